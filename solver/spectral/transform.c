#include "solver/spectral/transform.h"

#include <cblas.h>
#include <string.h>

bool transform_create(Transform *transform, const Basis *basis, const Nodes *nodes, int degree,
                      Error *error) {
    const size_t radial = nodes->grid.radial;
    if (degree < basis->resolution.degree) {
        degree = basis->resolution.degree;
    }
    *transform = (Transform){.basis = *basis,
                             .current = *basis,
                             .nodes = nodes,
                             .degree = degree,
                             .harmonics_size = radial * PART_COUNT * (degree + 1)};
    Pool *pool = &transform->pool;
    transform->radial = pool_doubles(pool, radial * JET_ORDERS * basis_columns(basis));
    transform->legendre = pool_doubles(pool, nodes->grid.angular * (degree + 1));
    transform->slope = pool_doubles(pool, nodes->grid.angular * (degree + 1));
    transform->cotangent = pool_doubles(pool, nodes->grid.angular * (degree + 1));
    transform->jets = pool_doubles(pool, radial * JET_ORDERS * basis_rows(basis));
    transform->moments = pool_doubles(pool, radial * TEST_ORDERS * basis_rows(basis));
    transform->harmonics = pool_doubles(pool, transform->harmonics_size);
    if (!pool_check(pool, error)) {
        return false;
    }
    basis_tabulate_angular(transform->legendre, transform->slope, transform->cotangent, degree,
                           nodes);
    return basis_tabulate_radial(transform->radial, basis, nodes, error);
}

void transform_destroy(Transform *transform) {
    pool_release(&transform->pool);
}

void transform_load_lowest(Transform *transform, const double *coefficients, const Basis *lowest) {
    const int columns = basis_columns(lowest);
    const int width = JET_ORDERS * (int)transform->nodes->grid.radial;
    transform->current = *lowest;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, basis_rows(lowest), width, columns, 1,
                coefficients, columns, transform->radial, basis_columns(&transform->basis), 0,
                transform->jets, width);
}

void transform_load(Transform *transform, const double *coefficients) {
    transform_load_lowest(transform, coefficients, &transform->basis);
}

/* Adds r^-power times a combination of one row's jet. */
static void add_combination(double *restrict target, const double *restrict jet,
                            const double weight[JET_ORDERS], int power, const Nodes *nodes) {
    const size_t radial = nodes->grid.radial;
    const double w0 = weight[0], w1 = weight[1], w2 = weight[2], w3 = weight[3];
    if (w0 == 0 && w1 == 0 && w2 == 0 && w3 == 0) {
        return;
    }
    const double *inverse_r = nodes->inverse_r;
    for (size_t i = 0; i < radial; i++) {
        const double sum = w0 * jet[i] + w1 * jet[radial + i] + w2 * jet[2 * radial + i] +
                           w3 * jet[3 * radial + i];
        target[i] += sum * (power > 0 ? inverse_r[i] : 1) * (power > 1 ? inverse_r[i] : 1);
    }
}

void transform_add_image(double *harmonics, const Transform *transform, Image image, double shift) {
    const Basis *basis = &transform->current;
    const size_t radial = transform->nodes->grid.radial;
    for (int row = 0; row < basis_rows(basis); row++) {
        const int degree = basis_degree(basis, row);
        const Stencil stencil = stencil_of(image, shift, basis, degree);
        for (int part = 0; part < PART_COUNT; part++) {
            for (int power = 0; power < STENCIL_POWERS; power++) {
                add_combination(harmonics + radial * (degree * PART_COUNT + part),
                                transform->jets + radial * JET_ORDERS * row,
                                stencil.weight[part][power], power, transform->nodes);
            }
        }
    }
}

/* Where one spherical component sits among the harmonics: in every second degree from `first`. */
typedef struct {
    int first;
    size_t offset;
    const double *table;
} Component;

static Component component_of(const Transform *transform, int parity, int component) {
    const SpectralGrid *grid = &transform->nodes->grid;
    const int first = component == 2 ? 1 - parity : parity;
    const int part = component == 0 ? PART_RADIAL : PART_TANGENT;
    const double *table = component == 0 ? transform->legendre : transform->slope;
    return (Component){first, grid->radial * (first * PART_COUNT + part),
                       table + grid->angular * first};
}

void transform_synthesize(double *values, Transform *transform, Image image) {
    const Basis *basis = &transform->current;
    const int radial = (int)transform->nodes->grid.radial;
    const int angular = (int)transform->nodes->grid.angular;
    const size_t points = transform->nodes->points;
    const bool curl = image == IMAGE_VORTICITY;
    memset(transform->harmonics, 0,
           sizeof(double) * radial * PART_COUNT * (basis->resolution.degree + 1));
    transform_add_image(transform->harmonics, transform, image, 0);
    for (int c = 0; c < 3; c++, values += points) {
        if (basis->content != CONTENT_SWIRLING && (c == 2) != curl) {
            memset(values, 0, points * sizeof *values);
            continue;
        }
        const Component component = component_of(transform, (int)basis->parity ^ curl, c);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, radial, angular,
                    (basis->resolution.degree - component.first) / 2 + 1, 1,
                    transform->harmonics + component.offset, 2 * PART_COUNT * radial,
                    component.table, 2 * angular, 0, values, angular);
    }
}

void transform_analyse(double *harmonics, const Transform *transform, double *values) {
    const Nodes *nodes = transform->nodes;
    const int radial = (int)nodes->grid.radial;
    const int angular = (int)nodes->grid.angular;
    const int components = transform->basis.content == CONTENT_SWIRLING ? 3 : 2;
    memset(harmonics, 0, transform->harmonics_size * sizeof *harmonics);
    for (int c = 0; c < components; c++, values += nodes->points) {
        for (size_t i = 0; i < nodes->grid.radial; i++) {
            for (int j = 0; j < angular; j++) {
                values[i * angular + j] *= nodes->angular_weight[j];
            }
        }
        const Component component = component_of(transform, (int)transform->basis.parity, c);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans,
                    (transform->degree - component.first) / 2 + 1, radial, angular, 1,
                    component.table, 2 * angular, values, angular, 1, harmonics + component.offset,
                    2 * PART_COUNT * radial);
    }
}

void transform_weigh(Transform *transform, const double *harmonics) {
    const Basis *basis = &transform->basis;
    const size_t radial = transform->nodes->grid.radial;
    const double *weight = transform->nodes->radial_weight;
    double *moments = transform->moments;
    for (int row = 0; row < basis_rows(basis); row++) {
        const int degree = basis_degree(basis, row);
        const Stencil field = stencil_of(IMAGE_FIELD, 0, basis, degree);
        const double *parts = harmonics + radial * PART_COUNT * degree;
        for (int k = 0; k < TEST_ORDERS; k++, moments += radial) {
            const double along = field.weight[PART_RADIAL][0][k];
            const double across = field.weight[PART_TANGENT][0][k];
            for (size_t i = 0; i < radial; i++) {
                moments[i] = weight[i] * (along * parts[i] + across * parts[radial + i]);
            }
        }
    }
}

void transform_test(double *products, const Transform *transform) {
    const Basis *basis = &transform->basis;
    const int columns = basis_columns(basis);
    const int width = TEST_ORDERS * (int)transform->nodes->grid.radial;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, basis_rows(basis), columns, width, 1,
                transform->moments, width, transform->radial, columns, 0, products, columns);
    for (int row = 0; row < basis_rows(basis); row++) {
        if (basis_first_unknown(basis, row) > 0) {
            products[(size_t)row * columns] = 0;
        }
    }
}

void transform_mass(double *products, Transform *transform) {
    memset(transform->harmonics, 0, transform->harmonics_size * sizeof(double));
    transform_add_image(transform->harmonics, transform, IMAGE_FIELD, 0);
    transform_weigh(transform, transform->harmonics);
    transform_test(products, transform);
}
