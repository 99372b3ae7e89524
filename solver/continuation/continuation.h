/* A family of far fields followed in its amplitude, with its bifurcations: see docs/researchers.md.
 */
#ifndef LERAY_SOLVER_CONTINUATION_CONTINUATION_H
#define LERAY_SOLVER_CONTINUATION_CONTINUATION_H

#include "common/far_field.h"
#include "solver/io/json.h"

#include <stdbool.h>

typedef struct {
    const char *folder;
    const char *command;     /* to record in the outputs */
    const char *wavenumbers; /* as in "0,2-4"; NULL is those of the saved branch, or 0-3 */
    double from;             /* NAN is that of the saved branch, or 1, or 0 if `to` is 1 */
    double to;
    double step;    /* the longest, as a share of the larger factor; 0 is 0.2 */
    bool no_switch; /* leave the branches at pitchforks alone */
} ContinuationOptions;

/* Follows the branches between two factors, from where the folder's branch.json ends if there is
 * one. That file is replaced after each step, and `diagram` receives its last contents. */
PetscErrorCode continuation_run(json_t **diagram, const FarField *far_field,
                                const ContinuationOptions *options);

/* The last step of a branch in the diagram, or NULL. */
json_t *continuation_last_step(const json_t *branch);

#endif
