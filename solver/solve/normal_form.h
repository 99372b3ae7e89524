/* The cubic term of the normal form at a pitchfork or a Hopf point: see docs/continuation.md. */
#ifndef LERAY_SOLVER_SOLVE_NORMAL_FORM_H
#define LERAY_SOLVER_SOLVE_NORMAL_FORM_H

#include "solver/spectral/spectral.h"

/* Finds c in  da/dtau = -(lambda + c |a|^2) a,  where |a| is the norm of the perturbation along the
 * mode, in the mean over time. The mode has unit norm and Re lambda = 0. If it is real and
 * axisymmetric it must be odd about an even profile, so that there is no quadratic term. For m >= 1
 * the perturbation is one rotating or standing pattern, a exp(i m phi) v and its conjugate.
 * `cubic` is NaN if a linear solve fails, as it does at a resonance. */
PetscErrorCode solve_normal_form(double complex *cubic, const SpectralField *profile,
                                 const SpectralField *mode);

#endif
