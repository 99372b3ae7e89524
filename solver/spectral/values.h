/* Fields as values on a grid. */
#ifndef LERAY_SOLVER_SPECTRAL_VALUES_H
#define LERAY_SOLVER_SPECTRAL_VALUES_H

#include "solver/spectral/transform.h"

/* Writes `count` images of each field on the nodes of a transform. That transform does the work if
 * it has the field's basis, and then loses its current field. */
PetscErrorCode values_of_field(double *values, const SpectralField *field, int count,
                               const Image *images, Transform *transform);

/* Sampled vector fields, on the radii of some nodes that lie in a ball. */
typedef struct {
    const Nodes *nodes;
    int parts;
    size_t points; /* in the ball */
    double *values;
} Samples;

/* The caller frees `values`. */
PetscErrorCode values_sample(Samples *samples, const Nodes *nodes, double edge, size_t count,
                             int parts, SpectralSampler sample, void *context);

/* Adds a multiple of one of the samples to values on all the nodes. */
void values_add_sample(double *values, const Samples *samples, size_t index, double factor);

/* Writes the inner products of one of the samples with the basis. `values` is scratch. */
void values_test_sample(double *products, Transform *transform, double *values,
                        const Samples *samples, size_t index);

#endif
