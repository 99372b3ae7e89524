/* From a change of sign within a step to the crossing itself. */
#ifndef LERAY_SOLVER_CONTINUATION_LOCATE_H
#define LERAY_SOLVER_CONTINUATION_LOCATE_H

#include "solver/solve/critical.h"

/* What changes sign: the slope of the branch, or the real part at a place in a sector's order. */
typedef struct {
    bool turn;
    Symmetry sector;
    int place;
    double before, after;
} Signal;

/* A step along a branch. */
typedef struct {
    const SolveBranch *from, *to;
    const SolveStepping *stepping;
} Stride;

/* Creates the crossing, solved at the resolution of the step, and gives its position along the
 * step. `point` has no fields if it was not found. */
PetscErrorCode locate_crossing(SolveCritical *point, double *position, const Signal *signal,
                               const Stride *stride);

#endif
