/* The outcome of each case as a row, and all rows as a table, CSV and JSON: docs/batches.md. */
#ifndef LERAY_SOLVER_BATCH_SUMMARY_H
#define LERAY_SOLVER_BATCH_SUMMARY_H

#include "solver/batch/batch.h"
#include "solver/terms/stability.h"

/* A row with every key, and null for each value but the name. NULL when memory runs out. */
json_t *summary_row(const char *name, const char *source);

/* `reason` may be NULL. */
void summary_set_verdict(json_t *row, BatchVerdict verdict, const char *reason);

/* Stores a number, to ten digits in the files. One that is not finite leaves the row as it is. */
void summary_set_number(json_t *row, const char *key, double value);

/* Copies the stability, its doubt and the eigenvalue from the JSON of `spectrum`, which owns
 * `*stability`. `*negative` tells whether an eigenvalue seems to lie left of the imaginary axis. */
PetscErrorCode summary_add_spectrum(json_t *row, const json_t *spectrum, Stability *stability,
                                    bool *negative);

/* Copies the verdict, the enclosure and the margins from the JSON of leray-verify, and notes the
 * size of the file at `certificate`. */
PetscErrorCode summary_add_report(json_t *row, const json_t *report, const char *certificate);

#endif
