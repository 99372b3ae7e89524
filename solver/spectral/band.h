/* Factored Galerkin matrices of the operators that keep the degree: one band for each row. They
 * leave the scalar of a vector alone. */
#ifndef LERAY_SOLVER_SPECTRAL_BAND_H
#define LERAY_SOLVER_SPECTRAL_BAND_H

#include "solver/spectral/transform.h"

typedef struct Band Band;

/* Factors the drift-diffusion operator minus `shift`, or for IMAGE_FIELD, with no shift, the mass
 * matrix: the Gram matrix of the basis fields, or of the gradients of a pressure basis. */
PetscErrorCode band_create(Band **created, const Transform *transform, Image image, double shift);
PetscErrorCode band_destroy(Band **destroyed);

/* Any band can solve. The rest is for the lower Cholesky factor C of a mass matrix: C^-1 takes the
 * inner products of a field to coordinates whose Euclidean norm is the norm of its projection. */
typedef enum { BAND_SOLVE, BAND_FACTOR, BAND_INVERSE } BandAction;

void band_apply(double *vector, const Band *band, BandAction action);

#endif
