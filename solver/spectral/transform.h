/* Transforms between coefficients, jets, vector harmonics and grid values, as matrix products. */
#ifndef LERAY_SOLVER_SPECTRAL_TRANSFORM_H
#define LERAY_SOLVER_SPECTRAL_TRANSFORM_H

#include "solver/spectral/expansion.h"
#include "solver/spectral/stencil.h"

/* "Harmonics" are the radial and tangent parts of a vector field for each degree up to `degree`:
 * harmonics[(l * PART_COUNT + part) * radial + i]. The tangent part points along theta where l has
 * the field's parity, and otherwise along phi. */
typedef struct {
    Basis basis;
    Basis current; /* of the current field: `basis`, or its lowest modes */
    const Nodes *nodes;
    int degree;
    size_t harmonics_size;
    double *radial, *legendre, *slope, *cotangent; /* the tables of basis.h */
    double *jets;      /* of the current field: [(row * JET_ORDERS + k) * radial + i] */
    double *moments;   /* weighted, to pair with jets: [(row * TEST_ORDERS + k) * radial + i] */
    double *harmonics; /* scratch */
    Pool pool;
} Transform;

/* Harmonics reach `degree`, or the degree of the basis if that is higher. */
bool transform_create(Transform *transform, const Basis *basis, const Nodes *nodes, int degree,
                      Error *error);
void transform_destroy(Transform *transform);

/* Makes these coefficients the current field. */
void transform_load(Transform *transform, const double *coefficients);

/* The same for coefficients in the lowest modes only, which is cheaper. */
void transform_load_lowest(Transform *transform, const double *coefficients, const Basis *lowest);

/* Adds to `harmonics` an image of the current field, minus `shift` times the field. */
void transform_add_image(double *harmonics, const Transform *transform, Image image, double shift);

/* Writes the three components of the current field, or of its vorticity, on the grid. */
void transform_synthesize(double *values, Transform *transform, Image image);

/* Writes the nine entries of the current velocity's gradient, laid out as in spectral.h. */
void transform_gradient(double *values, Transform *transform);

/* Writes the harmonics of grid values, which are overwritten. */
void transform_analyse(double *harmonics, const Transform *transform, double *values);

/* Sets `moments` from harmonics. */
void transform_weigh(Transform *transform, const double *harmonics);

/* Writes the inner product of `moments` with each unknown basis field, and zero for the others. */
void transform_test(double *products, const Transform *transform);

/* Writes the inner products of the current field with the basis. */
void transform_mass(double *products, Transform *transform);

#endif
