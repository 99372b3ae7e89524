#include "solver/spectral/residual.h"

#include "solver/spectral/band.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* Velocity and gradient, as planes of grid values. */
enum { FLOW_PLANES = 12 };

static void synthesize_flow(double *flow, Transform *transform, const double *coefficients) {
    transform_load(transform, coefficients);
    transform_synthesize(flow, transform, IMAGE_FIELD);
    transform_gradient(flow + 3 * transform->nodes->points, transform);
}

static bool synthesize_profile(double *flow, const Draft *certificate, const Nodes *nodes,
                               Error *error) {
    Expansion profile = {0};
    Transform transform = {0};
    const bool success =
        expansion_load_velocity(&profile, &certificate->profile, 0, 1, PARITY_EVEN,
                                &certificate->far_field, certificate->kappa, error) &&
        transform_create(&transform, &profile.basis, nodes, 0, error);
    if (success) {
        synthesize_flow(flow, &transform, profile.coefficients);
    }
    transform_destroy(&transform);
    expansion_destroy(&profile);
    return success;
}

/* Adds carrier . grad carried. */
static void add_advection(double *restrict values, const double *carrier, const double *carried,
                          size_t points) {
    for (size_t a = 0; a < 3; a++) {
        for (size_t b = 0; b < 3; b++) {
            for (size_t p = 0; p < points; p++) {
                values[a * points + p] +=
                    carrier[b * points + p] * carried[(3 + 3 * a + b) * points + p];
            }
        }
    }
}

static bool compute(Residuals *residuals, const Draft *certificate, bool is_profile, double shift,
                    Error *error) {
    const size_t points = residuals->nodes.points;
    Transform *transform = &residuals->transform;
    Pool pool = {0};
    double *flow = pool_doubles(&pool, FLOW_PLANES * points);
    double *base = is_profile ? flow : pool_doubles(&pool, FLOW_PLANES * points);
    double *advection = pool_doubles(&pool, 3 * points);
    const bool success =
        pool_check(&pool, error) &&
        (is_profile || synthesize_profile(base, certificate, &residuals->nodes, error));
    for (size_t field = 0; success && field < residuals->velocity.count; field++) {
        double *harmonics = residuals->harmonics + field * transform->harmonics_size;
        synthesize_flow(flow, transform,
                        residuals->velocity.coefficients + field * basis_size(&transform->basis));
        memset(advection, 0, 3 * points * sizeof *advection);
        add_advection(advection, base, flow, points);
        if (!is_profile) {
            add_advection(advection, flow, base, points);
        }
        transform_analyse(harmonics, transform, advection);
        transform_add_image(harmonics, transform, IMAGE_DRIFT_DIFFUSION, shift);
    }
    pool_release(&pool);
    return success;
}

bool residuals_create_grid(Nodes *nodes, Transform *transform, const Basis *basis, double kappa,
                           Error *error) {
    const int angular = basis->resolution.degree + 8;
    return nodes_create_quadrature(nodes, kappa, 2 * basis->resolution.terms + 32, angular,
                                   error) &&
           transform_create(transform, basis, nodes, 2 * angular - 1, error);
}

bool residuals_create(Residuals *residuals, const Draft *certificate, const Fields *fields,
                      Parity parity, bool is_profile, double shift, Error *error) {
    *residuals = (Residuals){0};
    if (!expansion_load_velocity(&residuals->velocity, fields, 0, fields->poloidal.count, parity,
                                 is_profile ? &certificate->far_field : NULL, certificate->kappa,
                                 error)) {
        return false;
    }
    if (!residuals_create_grid(&residuals->nodes, &residuals->transform, &residuals->velocity.basis,
                               certificate->kappa, error)) {
        return false;
    }
    residuals->harmonics = pool_doubles(&residuals->pool, residuals->velocity.count *
                                                              residuals->transform.harmonics_size);
    return pool_check(&residuals->pool, error) &&
           compute(residuals, certificate, is_profile, shift, error);
}

void residuals_destroy(Residuals *residuals) {
    transform_destroy(&residuals->transform);
    expansion_destroy(&residuals->velocity);
    nodes_destroy(&residuals->nodes);
    pool_release(&residuals->pool);
}

/* Solves the normal equations, and then once more for what their rounding has left. */
static void fit_one(double *pressure, double *step, Transform *transform, const Band *gram,
                    const double *harmonics) {
    for (int pass = 0; pass < 2; pass++) {
        memcpy(transform->harmonics, harmonics, transform->harmonics_size * sizeof *harmonics);
        if (pass > 0) {
            transform_load(transform, pressure);
            transform_add_image(transform->harmonics, transform, IMAGE_FIELD, 0);
        }
        transform_weigh(transform, transform->harmonics);
        transform_test(step, transform);
        band_solve(step, 1, gram);
        cblas_daxpy((int)basis_size(&transform->basis), -1, step, 1, pressure, 1);
    }
}

bool residuals_fit_pressure(Fields *fields, const Residuals *residuals, Error *error) {
    const Basis *velocity = &residuals->velocity.basis;
    /* A few more modes than the velocity has take up the gradient part of the truncation. */
    const Basis basis = {velocity->parity,
                         CONTENT_PRESSURE,
                         POLYNOMIALS_JACOBI,
                         {velocity->resolution.terms + 12, velocity->resolution.degree + 8}};
    Expansion pressure = {0};
    Expansion step = {0};
    Transform transform = {0};
    Band gram = {0};
    bool success = expansion_create(&pressure, &basis, residuals->velocity.count, error) &&
                   expansion_create(&step, &basis, 1, error) &&
                   transform_create(&transform, &basis, &residuals->nodes, 0, error) &&
                   band_create_mass(&gram, &transform, error);
    for (size_t field = 0; success && field < pressure.count; field++) {
        fit_one(pressure.coefficients + field * basis_size(&basis), step.coefficients, &transform,
                &gram, residuals->harmonics + field * residuals->transform.harmonics_size);
    }
    success = success && expansion_store_pressure(fields, &pressure, error);
    band_destroy(&gram);
    transform_destroy(&transform);
    expansion_destroy(&step);
    expansion_destroy(&pressure);
    return success;
}

bool residuals_add_pressure(Residuals *residuals, const Fields *fields, Error *error) {
    Expansion pressure = {0};
    Transform transform = {0};
    const bool success =
        expansion_load_pressure(&pressure, fields, residuals->velocity.basis.parity, error) &&
        (pressure.basis.resolution.degree <= residuals->transform.degree ||
         error_set(error, "the pressure has over twice the degree of the velocity")) &&
        transform_create(&transform, &pressure.basis, &residuals->nodes, 0, error);
    for (size_t field = 0; success && field < pressure.count; field++) {
        transform_load(&transform, pressure.coefficients + field * basis_size(&pressure.basis));
        transform_add_image(residuals->harmonics + field * residuals->transform.harmonics_size,
                            &transform, IMAGE_FIELD, 0);
    }
    transform_destroy(&transform);
    expansion_destroy(&pressure);
    return success;
}

ResidualNorms residuals_norms(const Residuals *residuals, int degree) {
    const Nodes *nodes = &residuals->nodes;
    const double *value = residuals->harmonics;
    double squares[2] = {0, 0};
    for (size_t field = 0; field < residuals->velocity.count; field++) {
        for (int line = 0; line < PART_COUNT * (residuals->transform.degree + 1); line++) {
            for (size_t i = 0; i < nodes->grid.radial; i++, value++) {
                squares[line / PART_COUNT > degree] += nodes->radial_weight[i] * *value * *value;
            }
        }
    }
    return (ResidualNorms){sqrt(squares[0] + squares[1]), sqrt(squares[0]), sqrt(squares[1])};
}

bool residuals_measure(ResidualNorms *norms, Draft *certificate, Parity parity, int degree,
                       Error *error) {
    const bool is_profile = parity == PARITY_EVEN;
    Fields *fields = is_profile ? &certificate->profile : &certificate->eigenfunction;
    Residuals residuals;
    const bool success =
        residuals_create(&residuals, certificate, fields, parity, is_profile,
                         is_profile ? 0 : certificate->lambda, error) &&
        (fields->pressure.values || residuals_fit_pressure(fields, &residuals, error)) &&
        residuals_add_pressure(&residuals, fields, error);
    if (success) {
        *norms = residuals_norms(&residuals, degree);
    }
    residuals_destroy(&residuals);
    return success;
}

bool spectral_profile_residual(double *residual, const Draft *certificate, Error *error) {
    /* A valid certificate has its pressure, so the measurement adds nothing to this view of it. */
    Draft view = *certificate;
    ResidualNorms norms = {0};
    const bool success = draft_validate(certificate, error) &&
                         residuals_measure(&norms, &view, PARITY_EVEN, 0, error);
    *residual = norms.total;
    return success;
}
