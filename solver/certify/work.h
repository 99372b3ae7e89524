/* Private to this folder: the work on one certificate, and the steps that add to it. */
#ifndef LERAY_SOLVER_CERTIFY_WORK_H
#define LERAY_SOLVER_CERTIFY_WORK_H

#include "solver/certify/certify.h"
#include "solver/failure.h"
#include "solver/solve/solve.h"
#include "solver/witness/witness.h"

/* Claim 0 is the profile, and claim 1 its eigenpair or the second profile. An eigenpair shares the
 * majorant of its profile. What has not been found yet is zero. */
typedef struct {
    const FarField *far_field;
    CertifyOptions options; /* with the defaults filled in */
    SpectralField *field[2];
    WitnessMajorant majorant[2];
    WitnessInverse inverse[2];
} Work;

/* Takes the saved profiles, or finds a coarse one from the guess or from finite elements. */
PetscErrorCode start_profile(Work *work);

/* Finds a rough field for claim 1, from the rough profile. If there is nothing to prove, `refusal`
 * says what was examined, and the field is a mode that decays, or NULL. */
PetscErrorCode start_second(Work *work, Error *refusal);

/* The two checkpoints, of this release or the first. A file of no use is ignored, with a note. */
PetscErrorCode saved_write_fields(const Work *work);
PetscErrorCode saved_read_fields(Work *work);
PetscErrorCode saved_write_witness(Work *work);
PetscErrorCode saved_read_witness(Work *work);
void saved_remove(const Work *work);

/* A witness belongs to the fields that have its signature: Re lambda, then each field's velocity on
 * a few points. The first release had real fields, and so a shorter one. */
enum { SIGNATURE_PROBES = 4, SIGNATURE_PART = 3 * SIGNATURE_PROBES * SIGNATURE_PROBES };
enum { SIGNATURE_RELEASED = 1 + 2 * SIGNATURE_PART, SIGNATURE_SIZE = 1 + 3 * SIGNATURE_PART };

/* Reads a witness checkpoint of release 1.0 into work that has no witness, if it is whole and for
 * this far field, class and options. On failure the work may hold a part of it. */
bool released_read_witness(Work *work, double signature[SIGNATURE_RELEASED], const char *path);

static inline void work_discard_witness(Work *work) {
    for (int claim = 0; claim < 2; claim++) {
        array_destroy(&work->majorant[claim].stored.entries);
        witness_inverse_destroy(&work->inverse[claim]);
    }
}

#endif
