/* The directions psi_j, in which Q is too strong for the ball's energy E to absorb.
 *
 * For m >= 1 the third stored component is v_phi / i, so Q_rphi and Q_thetaphi act on the stored
 * components with a factor i. Where they do not vanish there are two `parts`, and otherwise one. */
#ifndef LERAY_SOLVER_WITNESS_DIRECTIONS_H
#define LERAY_SOLVER_WITNESS_DIRECTIONS_H

#include "solver/witness/ball.h"

/* The Gram matrix <Q psi_i, psi_j> is 1 - DIRECTIONS_SHORTFALL times the identity. */
#define DIRECTIONS_SHORTFALL 1e-5

typedef struct {
    double threshold; /* positive */
    /* Shortens each direction so that its eigenvalue falls to the threshold and no further. There
     * may then be none. */
    bool excess_only;
} DirectionsAim;

/* Allocates by Part the eigenvectors of <Q u, u> against E whose eigenvalues exceed the threshold:
 * at least one, and at most LIMIT_RANK. `remainder` receives K6, the greatest eigenvalue of the
 * deflated form. SLEPc must be initialised. */
PetscErrorCode directions_find(Array directions[2], double *remainder, Ball *ball,
                               const StoredMajorant *majorant, size_t parts, double eta2,
                               DirectionsAim aim);

/* Writes the sources z_j = Q psi_j on a grid with t >= edge, as a SpectralSampler does. */
PetscErrorCode directions_sample_sources(double *values, const Array directions[2], Ball *ball,
                                         const StoredMajorant *majorant, const SpectralGrid *grid);

#endif
