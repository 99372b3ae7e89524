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

/* The two halves of band_create. Only between them can a band multiply, and can the entry of two
 * columns within it be read, in a row that is counted through all sheets. */
PetscErrorCode band_assemble(Band **created, const Transform *transform, Image image, double shift);
PetscErrorCode band_factor(Band *band);
double band_entry(const Band *band, int index, int test, int trial);

/* The last four are for the lower Cholesky factor C of a mass matrix: C^-1 takes the inner
 * products of a field to coordinates whose Euclidean norm is the norm of its projection, C^-T
 * takes those to its coefficients, and C^T takes these back. */
typedef enum {
    BAND_MULTIPLY,
    BAND_SOLVE,
    BAND_FACTOR,
    BAND_INVERSE,
    BAND_COEFFICIENTS,
    BAND_COORDINATES
} BandAction;

/* Acts in place on vectors that follow each other. Two threads cannot share a band. */
void band_apply_all(double *vectors, int count, const Band *band, BandAction action);

static inline void band_apply(double *vector, const Band *band, BandAction action) {
    band_apply_all(vector, 1, band, action);
}

#endif
