/* Private to this folder: unfinished work, in a folder beside the output with a checkpoint for each
 * field and each witness. docs/format.md lists their entries. */
#ifndef LERAY_SOLVER_CERTIFY_STORE_H
#define LERAY_SOLVER_CERTIFY_STORE_H

#include "solver/certify/certify.h"

#include <limits.h>

enum { STORE_NAME_SIZE = 64, STORE_KEY_SIZE = 256 };

/* The velocity of a field at a few points, in both parts. */
enum { SIGNATURE_PROBES = 4, SIGNATURE_SIZE = 2 * 3 * SIGNATURE_PROBES * SIGNATURE_PROBES };

/* A field changes at each level of its refinement and its witness does not, so they lie apart. */
typedef enum { STORE_FIELD, STORE_WITNESS } StorePart;

typedef struct {
    char folder[PATH_MAX];
    char problem[64 * FAR_FIELD_MAX_DEGREE]; /* the part of the key that all files share */
} Store;

/* What one file holds: a claim or a part of one, and what the solver must know beside it. */
typedef struct {
    StoredClaim claim; /* without `profile` and `rests_on`, which belong to the list */
    double kappa;
    double anchor[SIGNATURE_SIZE]; /* of a field: the signature by which its witnesses know it */
    WitnessConstants constants;
    double residual, greatest_speed; /* for a kind that does not measure them again */
    bool strong;                     /* the witness is not the small one */
} Record;

/* `subject` tells apart the problems of one far field. Nothing is made on the disk yet. */
PetscErrorCode store_open(Store *store, const char *output, const FarField *far_field,
                          const char *subject);

/* Replaces a file atomically. `key` says what else the record depends on. */
PetscErrorCode store_put(const Store *store, const char *name, StorePart part, const char *key,
                         const Record *record);

/* Reads a record, whose claim the caller destroys. One that is absent, damaged or has another key
 * is not `found`, and stays zero. */
PetscErrorCode store_find(Record *record, bool *found, const Store *store, const char *name,
                          StorePart part, const char *key);

/* Reads a record that this run has put or found. */
PetscErrorCode store_get(Record *record, const Store *store, const char *name, StorePart part);

bool store_has(const Store *store, const char *name, StorePart part);
bool store_has_witnesses(const Store *store);

/* Removes the checkpoints, and the folder if it holds nothing else. */
void store_remove(const Store *store);

#endif
