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

void linearisation_apply(double *products, Linearisation *linearisation, const double *field) {
    const int size = (int)linearisation->size;
    transform_load(&linearisation->transform, field);
    apply_to_jets(linearisation, 1);
    transform_test(products, &linearisation->transform);
    if (linearisation->deflated) {
        cblas_daxpy(size, cblas_ddot(size, linearisation->deflation, 1, field, 1),
                    linearisation->deflation, 1, products, 1);
    }
}

void linearisation_profile_residual(double *products, Linearisation *linearisation,
                                    const double *profile) {
    transform_load(&linearisation->transform, profile);
    synthesize_pair(linearisation->base, &linearisation->transform);
    apply_to_jets(linearisation, 0.5);
    transform_test(products, &linearisation->transform);
}
