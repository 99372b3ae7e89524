/* Fits a polynomial to fields that depend smoothly on x in [-1, 1], with the least degree that
 * serves: see docs/intervals.md. */
#ifndef LERAY_SOLVER_SOLVE_FIT_H
#define LERAY_SOLVER_SOLVE_FIT_H

#include "solver/spectral/polynomial.h"

/* The first nodes are the middle and the two ends. Until all three are known, the polynomial is a
 * poor guess. */
enum { FIT_FIRST_NODES = 3 };

typedef struct {
    const char *name; /* for the progress; NULL for none */
    /* Finds the fields at node number `node`, with their pressures. `value` starts as that of the
     * polynomial through the nodes before, or as NULL for the first, and may be replaced. */
    PetscErrorCode (*solve)(SpectralField **value, void *context, double x, int node);
    /* How far a value is from solving its equations at x. */
    PetscErrorCode (*measure)(double *error, void *context, SpectralField *value, double x);
    void *context;
    double target; /* of that error */
    int least_degree, most_degree;
} Fitting;

/* Creates the polynomial, and gives its greatest error. If that is above the target, no degree up
 * to the most is likely to do, and the polynomial is the best that was found. */
PetscErrorCode fit_polynomial(SpectralPolynomial *polynomial, double *error,
                              const Fitting *fitting);

#endif
