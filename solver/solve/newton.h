/* Newton's method for a profile or an eigenpair, at one resolution. */
#ifndef LERAY_SOLVER_SOLVE_NEWTON_H
#define LERAY_SOLVER_SOLVE_NEWTON_H

#include "solver/solve/solve.h"
#include "solver/solve/system.h"

typedef struct {
    const SpectralField *base; /* the profile of an eigenpair */
    /* If given, a profile's amplitude a is free, and <U, tangent> + corner a keeps its value. On
     * success, `tangent` becomes that of the branch along which this value grows at the rate 1. */
    SpectralField *tangent;
    double corner;
    double tolerance; /* of the projected residual */
    double reduction; /* of that residual, which is enough too */
    int most_steps;   /* 0 for the default */

    const char *failure; /* NULL at the tolerance, or as near it as rounding allows */
    double residual;
    int steps;
} Newton;

/* Improves a field and drops its pressure. A failure to converge is an outcome, not an error. */
PetscErrorCode newton_solve(SpectralField *field, Newton *newton, Preconditioner *preconditioner);

#endif
