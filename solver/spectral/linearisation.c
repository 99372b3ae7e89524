#include "solver/spectral/linearisation.h"

#include <cblas.h>

bool linearisation_create(Linearisation *linearisation, const Basis *basis, double kappa,
                          Error *error) {
    *linearisation = (Linearisation){.size = basis_size(basis)};
    Nodes *nodes = &linearisation->nodes;
    if (!nodes_create_quadrature(nodes, kappa, 3 * basis->resolution.terms / 2 + 16,
                                 3 * basis->resolution.degree / 4 + 2, error)) {
        return false;
    }
    linearisation->deflation = pool_doubles(&linearisation->pool, linearisation->size);
    linearisation->base = pool_doubles(&linearisation->pool, 6 * nodes->points);
    linearisation->field = pool_doubles(&linearisation->pool, 6 * nodes->points);
    return pool_check(&linearisation->pool, error) &&
           transform_create(&linearisation->transform, basis, nodes, 0, error) &&
           band_create_mass(&linearisation->mass, &linearisation->transform, error);
}

void linearisation_destroy(Linearisation *linearisation) {
    band_destroy(&linearisation->mass);
    transform_destroy(&linearisation->transform);
    nodes_destroy(&linearisation->nodes);
    pool_release(&linearisation->pool);
}

static void synthesize_pair(double *values, Transform *transform) {
    transform_synthesize(values, transform, IMAGE_FIELD);
    transform_synthesize(values + 3 * transform->nodes->points, transform, IMAGE_VORTICITY);
}

bool linearisation_set_profile(Linearisation *linearisation, const Expansion *profile,
                               Error *error) {
    Transform transform;
    const bool success =
        transform_create(&transform, &profile->basis, &linearisation->nodes, 0, error);
    if (success) {
        transform_load(&transform, profile->coefficients);
        synthesize_pair(linearisation->base, &transform);
    }
    transform_destroy(&transform);
    return success;
}

void linearisation_deflate(Linearisation *linearisation, const double *eigenfunction) {
    transform_load(&linearisation->transform, eigenfunction);
    transform_mass(linearisation->deflation, &linearisation->transform);
    linearisation->deflated = true;
}

/* Replaces the velocity u in `field` by factor (curl U x u + curl u x U). */
static void advect(double *restrict field, const double *restrict base, size_t points,
                   double factor) {
    for (size_t p = 0; p < points; p++) {
        double product[3];
        for (size_t c = 0; c < 3; c++) {
            const size_t next = (c + 1) % 3 * points + p;
            const size_t last = (c + 2) % 3 * points + p;
            product[c] =
                base[3 * points + next] * field[last] - base[3 * points + last] * field[next] +
                field[3 * points + next] * base[last] - field[3 * points + last] * base[next];
        }
        for (size_t c = 0; c < 3; c++) {
            field[c * points + p] = factor * product[c];
        }
    }
}

static void apply_to_jets(Linearisation *linearisation, double advection) {
    Transform *transform = &linearisation->transform;
    synthesize_pair(linearisation->field, transform);
    advect(linearisation->field, linearisation->base, linearisation->nodes.points, advection);
    transform_analyse(transform->harmonics, transform, linearisation->field);
    transform_add_image(transform->harmonics, transform, IMAGE_DRIFT_DIFFUSION,
                        linearisation->shift);
    transform_weigh(transform, transform->harmonics);
}

void linearisation_apply_locally(Linearisation *linearisation) {
    apply_to_jets(linearisation, 1);
}

void linearisation_apply_lowest(double *products, Linearisation *linearisation, const double *field,
                                const Basis *lowest) {
    Transform *transform = &linearisation->transform;
    transform_load_lowest(transform, field, lowest);
    apply_to_jets(linearisation, 1);
    transform_test(products, transform);
    if (!linearisation->deflated) {
        return;
    }
    const size_t stride = basis_columns(&transform->basis);
    const size_t columns = basis_columns(lowest);
    double along = 0;
    for (int row = 0; row < basis_rows(lowest); row++) {
        along += cblas_ddot((int)columns, linearisation->deflation + row * stride, 1,
                            field + row * columns, 1);
    }
    cblas_daxpy((int)linearisation->size, along, linearisation->deflation, 1, products, 1);
}

void linearisation_apply(double *products, Linearisation *linearisation, const double *field) {
    linearisation_apply_lowest(products, linearisation, field, &linearisation->transform.basis);
}

void linearisation_profile_residual(double *products, Linearisation *linearisation,
                                    const double *profile) {
    transform_load(&linearisation->transform, profile);
    synthesize_pair(linearisation->base, &linearisation->transform);
    apply_to_jets(linearisation, 0.5);
    transform_test(products, &linearisation->transform);
}
