/* The Galerkin profile at one resolution, in Jacobi polynomials. */
#ifndef LERAY_SOLVER_SPECTRAL_PROFILE_H
#define LERAY_SOLVER_SPECTRAL_PROFILE_H

#include "solver/spectral/linear_solve.h"

typedef struct {
    bool converged;  /* to the tolerance, or as far as rounding allows */
    double residual; /* the L^2 norm of the projected residual */
    int newton_steps, gmres_steps;
} NewtonOutcome;

/* True if a step from residual `before` to `after` has met only rounding errors. */
bool newton_at_rounding_floor(double before, double after);

/* The tolerance of the linear solve in a step from `residual` toward `tolerance`. */
double newton_linear_tolerance(double residual, double tolerance);

/* Improves a profile by damped Newton steps. A failure to converge is an outcome, not an error. */
bool profile_newton(Expansion *profile, NewtonOutcome *outcome, Preconditioner *preconditioner,
                    double kappa, double tolerance, Error *error);

/* Sets a profile, whose far field is in place, to the L^2 projection of a sampled field. */
bool profile_project(Expansion *profile, double kappa, SpectralSampler sample, void *context,
                     Error *error);

/* Follows the profile from rest to the whole far field. The resolution may be raised. */
bool profile_continue(Expansion *profile, const FarField *far_field, double kappa, Error *error);

#endif
