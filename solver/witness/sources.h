/* The sources z_j = Q psi_j of the responses. */
#ifndef LERAY_SOLVER_WITNESS_SOURCES_H
#define LERAY_SOLVER_WITNESS_SOURCES_H

#include "solver/witness/ball.h"

typedef struct {
    const Ball *ball;
    const Array *directions;
    const Draft *certificate; /* for its Q */
} Sources;

/* Writes every psi_j on a grid with t >= edge, in the layout of SpectralGrid. */
bool sources_evaluate_directions(double *values, const Ball *ball, const Array *directions,
                                 const SpectralGrid *grid, Error *error);

/* A SpectralSampler of every z_j. `context` points to a Sources. */
bool sources_sample(void *context, double kappa, const SpectralGrid *grid, double *values,
                    Error *error);

#endif
