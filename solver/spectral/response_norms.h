/* The pressures, Gram matrices and defect of stored responses. */
#ifndef LERAY_SOLVER_SPECTRAL_RESPONSE_NORMS_H
#define LERAY_SOLVER_SPECTRAL_RESPONSE_NORMS_H

#include "solver/spectral/residual.h"

/* Completes responses that have their velocities and shifts. `sources` holds the harmonics of the
 * z_j on the grid of residuals_create_grid, and is overwritten. */
bool response_norms_measure(SpectralResponses *responses, ResidualNorms *norms,
                            const Draft *certificate, Parity parity, double *sources, Error *error);

#endif
