/* Stored fields on a caller's grid. */
#include "solver/spectral/transform.h"

static bool evaluate(double *values, bool gradient, const Expansion *velocity, double kappa,
                     const SpectralGrid *grid, Error *error) {
    Nodes nodes = {0};
    Transform transform = {0};
    const bool success = nodes_create_from_grid(&nodes, kappa, grid, error) &&
                         transform_create(&transform, &velocity->basis, &nodes, 0, error);
    for (size_t field = 0; success && field < velocity->count; field++) {
        transform_load(&transform, velocity->coefficients + field * basis_size(&velocity->basis));
        if (gradient) {
            transform_gradient(values + field * 9 * nodes.points, &transform);
        } else {
            transform_synthesize(values + field * 3 * nodes.points, &transform, IMAGE_FIELD);
        }
    }
    transform_destroy(&transform);
    nodes_destroy(&nodes);
    return success;
}

bool spectral_evaluate_velocity(double *values, const Fields *fields, size_t first, size_t count,
                                Parity parity, const FarField *far_field, double kappa,
                                const SpectralGrid *grid, Error *error) {
    Expansion velocity = {0};
    const bool success =
        expansion_load_velocity(&velocity, fields, first, count, parity, far_field, kappa, error) &&
        evaluate(values, false, &velocity, kappa, grid, error);
    expansion_destroy(&velocity);
    return success;
}

bool spectral_evaluate_gradient(double *values, const Fields *fields, size_t index, Parity parity,
                                const FarField *far_field, double kappa, const SpectralGrid *grid,
                                Error *error) {
    Expansion velocity = {0};
    const bool success =
        expansion_load_velocity(&velocity, fields, index, 1, parity, far_field, kappa, error) &&
        evaluate(values, true, &velocity, kappa, grid, error);
    expansion_destroy(&velocity);
    return success;
}

bool spectral_evaluate_strain(double *values, const Draft *certificate, const SpectralGrid *grid,
                              Error *error) {
    static const size_t axes[ENTRY_COUNT][2] = {
        [ENTRY_R_R] = {0, 0},     [ENTRY_THETA_THETA] = {1, 1}, [ENTRY_PHI_PHI] = {2, 2},
        [ENTRY_R_THETA] = {0, 1}, [ENTRY_R_PHI] = {0, 2},       [ENTRY_THETA_PHI] = {1, 2}};
    const size_t points = grid->radial * grid->angular;
    Pool pool = {0};
    double *gradient = pool_doubles(&pool, 9 * points);
    const bool success =
        pool_check(&pool, error) &&
        spectral_evaluate_gradient(gradient, &certificate->profile, 0, PARITY_EVEN,
                                   &certificate->far_field, certificate->kappa, grid, error);
    for (size_t entry = 0; success && entry < ENTRY_COUNT; entry++) {
        const double *upper = gradient + (3 * axes[entry][0] + axes[entry][1]) * points;
        const double *lower = gradient + (3 * axes[entry][1] + axes[entry][0]) * points;
        for (size_t p = 0; p < points; p++) {
            values[entry * points + p] = (upper[p] + lower[p]) / 2;
        }
    }
    pool_release(&pool);
    return success;
}
