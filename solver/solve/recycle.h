/* Solves many related systems, each from the best combination of the last solutions. */
#ifndef LERAY_SOLVER_SOLVE_RECYCLE_H
#define LERAY_SOLVER_SOLVE_RECYCLE_H

#include "solver/solve/system.h"

/* A zeroed struct is ready for use, with vectors of one size. */
typedef struct {
    int count, next;
    double *solutions, *images, *work;
    bool stale; /* the operator has changed since the last solve; its user sets this */
} Recycler;

/* As system_solve, but `solution` need not hold a guess. */
PetscErrorCode recycler_solve(double *solution, double *residual, Recycler *recycler,
                              System *system, const double *right, double tolerance);
PetscErrorCode recycler_destroy(Recycler *recycler);

#endif
