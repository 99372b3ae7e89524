/* A Hermitian operator G = sum_j s_j <., phi_j> phi_j that nearly solves
 *
 *     (L - below) G + G (L - below)* = 2 Z Z*
 *
 * on the divergence-free fields of a class: see docs/counting.md. */
#ifndef LERAY_SOLVER_SOLVE_LYAPUNOV_H
#define LERAY_SOLVER_SOLVE_LYAPUNOV_H

#include "solver/solve/solve.h"

/* No residual of a profile is small enough for a G of this norm, so the solver gives up there. */
#define SOLVE_LYAPUNOV_NORM 1e7

typedef struct {
    Symmetry symmetry; /* of a class that L keeps */
    double below;
    SpectralResolution resolution; /* the first to try; it only rises */
    bool two_sided;                /* the defect is bounded from below too, as on a piece */
    const SpectralField *seeds;    /* the phi_j of a similar profile, or NULL */
} SolveLyapunovRequest;

/* The phi_j are orthogonal, and s_j = +-1 is the sign of the eigenvalue s_j |phi_j|^2 of G. Those
 * below -1 come first, and the others follow by falling absolute value. */
typedef struct {
    SpectralField *fields; /* phi_j with their pressures; there may be none */
    double *eigenvalues;
    int count;                /* of the eigenvalues below -1 */
    SpectralField *gradients; /* a pressure pi_j for each source, and no velocity */
    double defect;            /* K7 */
    double norm, gradient_norm;
    double complex nearest; /* an estimate of the eigenvalue of L that is nearest to the line */
    int degree;             /* on a piece, `fields` are the tables of a polynomial */
} SolveLyapunov;

/* Needs at least one source. The fields are complex if m >= 1 and the profile's class has swirl,
 * and only then may the sources be. As in solve_responses, the caller must look at the defect. */
PetscErrorCode solve_lyapunov(SolveLyapunov *lyapunov, const SpectralField *profile,
                              const SolveLyapunovRequest *request, const SolveSources *sources);

/* Frees everything and zeroes the struct. */
PetscErrorCode solve_lyapunov_destroy(SolveLyapunov *lyapunov);

#endif
