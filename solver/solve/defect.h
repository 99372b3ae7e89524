/* The defect of a Lyapunov operator over all space: Z Z* - (Y S Phi* + Phi S Y*) / 2. Here
 * y_j = (L - shift) phi_j + grad p_j, and the z_j have their gradients too. Fields are columns of
 * the weighted harmonics of residual.h. */
#ifndef LERAY_SOLVER_SOLVE_DEFECT_H
#define LERAY_SOLVER_SOLVE_DEFECT_H

#include "solver/solve/matrix.h"
#include "solver/spectral/residual.h"

/* Three families of vectors, in any orthonormal coordinates. */
typedef struct {
    Matrix whole; /* owns the numbers of the others */
    Matrix fields, images, sources;
    bool two_sided; /* K7 is the norm of the defect; false at first */
} Families;

PetscErrorCode families_create(Families *families, int parts, int rows, int fields, int sources);

/* The same vectors in as few coordinates as there are vectors. */
PetscErrorCode families_compress(Families *compressed, const Families *families);

/* K7: the greatest eigenvalue of the defect of the first `rank` fields, or 0. The s_j are the signs
 * of `weights`. The families should be compressed. */
PetscErrorCode defect_greatest(double *greatest, const Families *families, const double *weights,
                               int rank);

/* The least rank, within a few, at which K7 is within the tolerance, or else that of all fields. */
PetscErrorCode defect_least_rank(int *rank, double *greatest, const Families *families,
                                 const double *weights, double tolerance);

/* Measures the three families on the grid of `fine`, and gives their pressures to the fields and
 * to `gradients`, which are as many fields of zero velocity as there are samples. */
PetscErrorCode defect_measure(Families *families, SpectralField *fields, SpectralField *gradients,
                              Operator *fine, const Samples *samples);

/* The norm of the part of the defect that the basis cannot hold, within and above its degrees.
 * In `families`, the y_j and z_j lose their projections. */
PetscErrorCode defect_truncation(ResidualNorms *norms, Families *families,
                                 const Families *compressed, const double *weights,
                                 const Band *mass, Operator *fine);

#endif
