/* The lowest real odd eigenvalue of a profile's linearisation, and its eigenfunction. */
#ifndef LERAY_SOLVER_SPECTRAL_EIGENPAIR_H
#define LERAY_SOLVER_SPECTRAL_EIGENPAIR_H

#include "solver/spectral/profile.h"

/* The continuous spectrum fills the half-plane to the right of this. */
#define EIGENPAIR_CONTINUUM 0.25

typedef struct {
    double lambda;
    Expansion function; /* in Jacobi polynomials, with unit norm; zeroed if there is no eigenpair */
    Preconditioner preconditioner;
} Eigenpair;

/* Improves an eigenpair by Newton steps. A failure to converge is an outcome, not an error. */
bool eigenpair_newton(Eigenpair *pair, NewtonOutcome *outcome, const Expansion *profile,
                      double kappa, double tolerance, Error *error);

/* Finds the lowest real eigenvalue at the resolution of the profile. Without one, lambda is
 * EIGENPAIR_CONTINUUM. */
bool eigenpair_find_lowest(Eigenpair *pair, const Expansion *profile, double kappa,
                           double tolerance, Error *error);

void eigenpair_destroy(Eigenpair *pair);

#endif
