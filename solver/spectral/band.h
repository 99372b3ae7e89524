/* Factored Galerkin matrices of the operators that keep the degree: one band for each row. */
#ifndef LERAY_SOLVER_SPECTRAL_BAND_H
#define LERAY_SOLVER_SPECTRAL_BAND_H

#include "solver/spectral/transform.h"

typedef struct {
    Basis basis;
    bool symmetric;
    struct BandRow *rows;
    Pool pool;
} Band;

/* The lower Cholesky factor C of a mass matrix, and what can be done with it. C^-1 takes the inner
 * products of a field to coordinates whose Euclidean norm is the L^2 norm of its projection. */
typedef enum { BAND_FACTOR, BAND_TRANSPOSE, BAND_INVERSE, BAND_INVERSE_TRANSPOSE } BandAction;

/* Factors the Gram matrix of the basis fields, or of the gradients of a pressure basis. */
bool band_create_mass(Band *band, const Transform *transform, Error *error);

/* Factors the drift-diffusion operator minus `shift`. */
bool band_create_drift_diffusion(Band *band, const Transform *transform, double shift,
                                 Error *error);

void band_destroy(Band *band);

/* Solves in place for `count` vectors. */
void band_solve(double *vectors, size_t count, const Band *band);

/* Applies the Cholesky factor of a mass matrix in place to `count` vectors. */
void band_apply(double *vectors, size_t count, const Band *mass, BandAction action);

#endif
