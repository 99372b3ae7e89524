/* The checkpoints that `certificate` and `import` of the releases 1.x left beside their output.
 * They are only read: docs/format.md describes them. Each holds two claims, a profile and then its
 * eigenpair or a second profile. */
#ifndef LERAY_SOLVER_RELEASED_RELEASED_H
#define LERAY_SOLVER_RELEASED_RELEASED_H

#include "solver/witness/witness.h"

#include <limits.h>

/* What the second field was sought as, if not as the eigenpair of one wavenumber. */
enum { RELEASED_ANY_WAVENUMBER = INT_MIN, RELEASED_SECOND_PROFILE = -1 };

/* A witness belongs to the fields that have its signature: Re lambda, then a part for the profile
 * and two for the other field. The raw format had real fields, and so a part less. */
enum {
    RELEASED_SIGNATURE_PART = 48,
    RELEASED_RAW_SIGNATURE_SIZE = 1 + 2 * RELEASED_SIGNATURE_PART,
    RELEASED_SIGNATURE_SIZE = 1 + 3 * RELEASED_SIGNATURE_PART
};

/* The run that would resume. A checkpoint of any other is ignored, with a note. */
typedef struct {
    const char *output;
    const FarField *far_field;
    const char *saved_digest; /* of the file of profiles that it starts from, or NULL */
    bool swirl, asymmetric;   /* the options of those names */
    double eta1, eta2;
} ReleasedRun;

typedef struct {
    double kappa; /* 0 if the field is absent */
    Symmetry symmetry;
    Blocks blocks;
    double lambda[2];
    int request;
} ReleasedField;

/* An eigenpair shares the majorant of its profile. What had not been built yet is zero. */
typedef struct {
    double signature[RELEASED_SIGNATURE_SIZE];
    WitnessMajorant majorant[2];
    WitnessInverse inverse[2];
} ReleasedWitness;

/* Reads OUTPUT.refinement.checkpoint into zeroed fields. The caller destroys their blocks. */
PetscErrorCode released_read_fields(ReleasedField fields[2], const ReleasedRun *run);

/* Reads OUTPUT.witness.checkpoint, for the profile of the other file, into a zeroed witness. */
PetscErrorCode released_read_witness(ReleasedWitness *witness, const ReleasedRun *run,
                                     const ReleasedField *profile);

/* The same for a file of the raw format. False unless it is whole and for this run; the witness may
 * then hold a part of it. */
bool released_read_raw_witness(ReleasedWitness *witness, const char *path, const ReleasedRun *run,
                               const ReleasedField *profile);

void released_witness_destroy(ReleasedWitness *witness);

/* Removes both files. */
void released_remove(const char *output);

#endif
