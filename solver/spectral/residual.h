/* Pressures, and full residuals on a grid that resolves them. */
#ifndef LERAY_SOLVER_SPECTRAL_RESIDUAL_H
#define LERAY_SOLVER_SPECTRAL_RESIDUAL_H

#include "solver/spectral/band.h"
#include "solver/spectral/operator.h"
#include "solver/spectral/values.h"

/* The norm of residuals, and its orthogonal parts within and above the degrees of the fields. */
typedef struct {
    double total, radial, angular;
} ResidualNorms;

/* Creates the operator on whose grid the residuals of `field` are measured. */
PetscErrorCode residual_create_operator(Operator *linear, const Linearisation *terms,
                                        const SpectralField *field);

/* Measures the images of the fields under that operator, with their pressure gradients and minus
 * the `sources`, if any; of a profile, it measures the nonlinear residual. Fields without pressures
 * get the best ones. `weighted` may be NULL, or receives each field's harmonics times the square
 * roots of the weights. */
PetscErrorCode residual_measure(ResidualNorms *norms, double *weighted, SpectralField *field,
                                Operator *linear, const Samples *sources);

/* Writes such weighted harmonics for a field in the transform's basis. */
void residual_weigh_field(double *weighted, Transform *transform, const double *coefficients);

/* Takes from them their projection onto that basis. `vector` is scratch of the basis's size. */
void residual_remove_projection(double *weighted, Transform *transform, const Band *mass,
                                double *vector);

/* Creates the operator and measures, for a profile (`base` is NULL) or an eigenpair. */
PetscErrorCode residual_of_solution(ResidualNorms *norms, SpectralField *field,
                                    const SpectralField *base);

#endif
