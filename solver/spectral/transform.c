#include "solver/spectral/transform.h"

#include "solver/far_field/legendre.h"
#include "solver/spectral/dense.h"

#include <omp.h>

static PetscErrorCode tabulate_angular(double *angular, int degree, int m, const Nodes *nodes) {
    const size_t count = nodes->grid.angular;
    FarFieldLegendre *tables = NULL;
    PetscCall(PetscMalloc1(omp_get_max_threads() * (degree + 1), &tables));
#pragma omp parallel for
    for (size_t j = 0; j < count; j++) {
        FarFieldLegendre *table = tables + omp_get_thread_num() * (degree + 1);
        far_field_legendre(table, degree, m, nodes->cosine[j], nodes->sine[j]);
        for (int l = 0; l <= degree; l++) {
            const long double unit = sqrtl((2 * l + 1) / (4 * M_PIl));
            const long double tangent = l == 0 ? 0 : unit / sqrtl(l * (l + 1.0L));
            double *entry = angular + (size_t)l * TABLE_COUNT * count + j;
            entry[TABLE_Y * count] = (double)(unit * table[l].value);
            entry[TABLE_D * count] = (double)(tangent * table[l].slope);
            entry[TABLE_W * count] = (double)(tangent * table[l].azimuthal);
        }
    }
    return PetscFree(tables);
}

PetscErrorCode transform_create(Transform *transform, const Basis *basis, const Nodes *nodes,
                                int degree) {
    const size_t radial = nodes->grid.radial;
    const size_t lines = radial * basis->space.parts * basis->sheets * basis->rows;
    const int sheets = basis_of(basis->space, false).sheets;
    const int rows = PetscMax(basis->rows, degree / 2 + 1);
    const size_t harmonics_lines = (size_t)basis->space.parts * sheets * LINE_COUNT * rows;
    *transform = (Transform){.basis = *basis,
                             .nodes = nodes,
                             .sheets = sheets,
                             .rows = rows,
                             .harmonics_lines = harmonics_lines,
                             .harmonics_size = radial * harmonics_lines,
                             .jets_size = JET_ORDERS * lines,
                             .moments_size = TEST_ORDERS * lines};
    dense_claim_threads();
    PetscCall(PetscMalloc5(nodes->grid.angular * TABLE_COUNT * 2 * rows, &transform->angular,
                           transform->jets_size, &transform->jets, transform->moments_size,
                           &transform->moments, transform->harmonics_size, &transform->harmonics,
                           radial * rows, &transform->lines));
    for (int index = 0; index < basis->sheets; index++) {
        double **table = &transform->radial[basis->sheet[index].parity];
        if (!*table) {
            PetscCall(PetscMalloc1(radial * JET_ORDERS * basis->columns, table));
            PetscCall(radial_tabulate(*table, basis, basis->sheet[index], nodes));
        }
    }
    return tabulate_angular(transform->angular, 2 * rows - 1, basis->space.symmetry.wavenumber,
                            nodes);
}

PetscErrorCode transform_destroy(Transform *transform) {
    if (transform->angular) {
        dense_release_threads();
    }
    PetscCall(PetscFree(transform->radial[PARITY_EVEN]));
    PetscCall(PetscFree(transform->radial[PARITY_ODD]));
    return PetscFree5(transform->angular, transform->jets, transform->moments, transform->harmonics,
                      transform->lines);
}

/* One sheet of one part, and where its numbers begin. */
typedef struct {
    Sheet sheet;
    int part, index;
    size_t coefficients, harmonics;
    double *jets, *moments;
    const double *radial;
} Slab;

static int slab_count(const Transform *transform) {
    return transform->basis.space.parts * transform->basis.sheets;
}

static Slab slab_of(const Transform *transform, int number) {
    const Basis *basis = &transform->basis;
    const size_t radial = transform->nodes->grid.radial;
    const int part = number / basis->sheets;
    const int index = number % basis->sheets;
    return (Slab){.sheet = basis->sheet[index],
                  .part = part,
                  .index = index,
                  .coefficients = basis_offset(basis, part, index, 0),
                  .harmonics =
                      radial * transform->rows * LINE_COUNT * (part * transform->sheets + index),
                  .jets = transform->jets + radial * JET_ORDERS * basis->rows * number,
                  .moments = transform->moments + radial * TEST_ORDERS * basis->rows * number,
                  .radial = transform->radial[basis->sheet[index].parity]};
}

void transform_load(Transform *transform, const double *coefficients) {
    static const int orders[] = {
        [FAMILY_POLOIDAL] = 4, [FAMILY_TOROIDAL] = 3, [FAMILY_PRESSURE] = 2};
    const int radial = (int)transform->nodes->grid.radial;
    const int columns = transform->basis.columns;
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        dense_multiply(CblasNoTrans, CblasTrans, transform->basis.rows,
                       orders[slab.sheet.family] * radial, columns, 1,
                       coefficients + slab.coefficients, columns, slab.radial, columns, 0,
                       slab.jets, JET_ORDERS * radial);
    }
}

/* Adds a multiple of one line of a slab's image to `sum`, for one row. */
VECTORISED static void add_line(double *restrict sum, const Transform *transform, const Slab *slab,
                                int row, Image image, int line, double factor) {
    const size_t radial = transform->nodes->grid.radial;
    const double *restrict inverse_r = transform->nodes->inverse_r;
    const Stencil stencil = radial_stencil(image, slab->sheet.family, slab->sheet.first + 2 * row);
    for (int k = 0; k < JET_ORDERS; k++) {
        const double *restrict jet = slab->jets + radial * (JET_ORDERS * row + k);
        const double w[] = {factor * stencil.weight[line][0][k],
                            factor * stencil.weight[line][1][k],
                            factor * stencil.weight[line][2][k]};
        if (w[0] != 0 || w[1] != 0 || w[2] != 0) {
            for (size_t i = 0; i < radial; i++) {
                sum[i] += (w[0] + inverse_r[i] * (w[1] + inverse_r[i] * w[2])) * jet[i];
            }
        }
    }
}

void transform_add_image(double *harmonics, const Transform *transform, Image image,
                         double complex factor) {
    const int sheets = transform->basis.sheets;
    const size_t radial = transform->nodes->grid.radial;
#pragma omp parallel for if (factor != 0)
    for (int row = 0; row < transform->basis.rows; row++) {
        for (int number = 0; number < slab_count(transform); number++) {
            const Slab slab = slab_of(transform, number);
            for (int part = 0; part < transform->basis.space.parts; part++) {
                const double weight =
                    part == slab.part ? creal(factor) : (part - slab.part) * cimag(factor);
                double *target =
                    harmonics + slab_of(transform, part * sheets + slab.index).harmonics;
                for (int line = 0; weight != 0 && line < LINE_COUNT; line++) {
                    add_line(target + radial * (line * transform->rows + row), transform, &slab,
                             row, image, line, weight);
                }
            }
        }
    }
}

int transform_component(const Transform *transform, Table table, bool toroidal) {
    if (table == TABLE_Y) {
        return toroidal ? -1 : 0;
    }
    if (table == TABLE_W && transform->basis.space.symmetry.wavenumber == 0) {
        return -1;
    }
    return (table == TABLE_D) == toroidal ? 2 : 1;
}

void transform_synthesize(double *values, Transform *transform, Image image) {
    const int radial = (int)transform->nodes->grid.radial;
    const int angular = (int)transform->nodes->grid.angular;
    const size_t points = transform->nodes->points;
    const bool curl = image == IMAGE_VORTICITY;
    bool written[6] = {false};
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        for (Table table = TABLE_Y; table < TABLE_COUNT; table++) {
            const int c = transform_component(transform, table,
                                              (slab.sheet.family == FAMILY_TOROIDAL) != curl);
            if (c < 0) {
                continue;
            }
            if (table != TABLE_W) { /* W multiplies the same line as D */
#pragma omp parallel for
                for (int row = 0; row < transform->basis.rows; row++) {
                    add_line(
                        memset(transform->lines + (size_t)row * radial, 0, radial * sizeof(double)),
                        transform, &slab, row, image, table == TABLE_Y ? LINE_NORMAL : LINE_TANGENT,
                        1);
                }
            }
            dense_multiply(CblasTrans, CblasNoTrans, radial, angular, transform->basis.rows,
                           curl && table == TABLE_W ? -1 : 1, transform->lines, radial,
                           transform_table(transform, slab.sheet.first, table),
                           2 * TABLE_COUNT * angular, written[3 * slab.part + c],
                           values + (3 * slab.part + c) * points, angular);
            written[3 * slab.part + c] = true;
        }
    }
    for (int plane = 0; plane < 3 * transform->basis.space.parts; plane++) {
        memset(values + plane * points, 0, written[plane] ? 0 : points * sizeof *values);
    }
}

static void weigh_angles(double *values, const Transform *transform, int components) {
    const SpectralGrid *grid = &transform->nodes->grid;
#pragma omp parallel for
    for (size_t line = 0; line < grid->radial * components * transform->basis.space.parts; line++) {
        for (size_t j = 0; j < grid->angular; j++) {
            values[line * grid->angular + j] *= grid->angular_weight[j];
        }
    }
}

/* Sets `lines` to `kept` times themselves, plus the sums of one plane against a table. */
static void sum_angles(double *lines, double kept, const Transform *transform, Sheet sheet,
                       Table table, const double *plane) {
    const int radial = (int)transform->nodes->grid.radial;
    const int angular = (int)transform->nodes->grid.angular;
    dense_multiply(CblasNoTrans, CblasTrans, transform->rows, radial, angular, 1,
                   transform_table(transform, sheet.first, table), 2 * TABLE_COUNT * angular, plane,
                   angular, kept, lines, radial);
}

void transform_analyse(double *harmonics, const Transform *transform, double *values) {
    const size_t block = transform->nodes->grid.radial * transform->rows;
    weigh_angles(values, transform, 3);
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        for (Table table = TABLE_Y; table < TABLE_COUNT; table++) {
            const int c =
                transform_component(transform, table, slab.sheet.family == FAMILY_TOROIDAL);
            if (c >= 0) {
                sum_angles(harmonics + slab.harmonics + (table == TABLE_Y ? 0 : block),
                           table == TABLE_W, transform, slab.sheet, table,
                           values + (3 * slab.part + c) * transform->nodes->points);
            } else if (table == TABLE_Y) {
                memset(harmonics + slab.harmonics, 0, block * sizeof *harmonics);
            }
        }
    }
}

void transform_add_gradient(double *harmonics, Transform *transform, double *values) {
    const Nodes *nodes = transform->nodes;
    const size_t radial = nodes->grid.radial;
    weigh_angles(values, transform, 1);
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        if (slab.sheet.family == FAMILY_TOROIDAL) {
            continue;
        }
        sum_angles(transform->lines, 0, transform, slab.sheet, TABLE_Y,
                   values + slab.part * nodes->points);
        for (int row = 0; row < transform->rows; row++) {
            const double degree = slab.sheet.first + 2 * row;
            const double n = sqrt(degree * (degree + 1));
            double *tangent = harmonics + slab.harmonics + radial * (transform->rows + row);
            for (size_t i = 0; i < radial; i++) {
                tangent[i] += n * nodes->inverse_r[i] * transform->lines[radial * row + i];
            }
        }
    }
}

void transform_weigh(Transform *transform, const double *harmonics) {
    const size_t radial = transform->nodes->grid.radial;
    const double *weight = transform->nodes->grid.radial_weight;
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
#pragma omp parallel for
        for (int row = 0; row < transform->basis.rows; row++) {
            double *restrict moments = slab.moments + TEST_ORDERS * radial * row;
            const Stencil field =
                radial_stencil(IMAGE_FIELD, slab.sheet.family, slab.sheet.first + 2 * row);
            const double *normal = harmonics + slab.harmonics + radial * row;
            const double *tangent = normal + radial * transform->rows;
            for (int k = 0; k < TEST_ORDERS; k++, moments += radial) {
                const double along = field.weight[LINE_NORMAL][0][k];
                const double across = field.weight[LINE_TANGENT][0][k];
                for (size_t i = 0; i < radial; i++) {
                    moments[i] = weight[i] * (along * normal[i] + across * tangent[i]);
                }
            }
        }
    }
}

void transform_test(double *products, const Transform *transform) {
    const Basis *basis = &transform->basis;
    const int radial = (int)transform->nodes->grid.radial;
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        const int orders = slab.sheet.family == FAMILY_TOROIDAL ? 1 : TEST_ORDERS;
        double *target = products + slab.coefficients;
        dense_multiply(CblasNoTrans, CblasNoTrans, basis->rows, basis->columns, orders * radial, 1,
                       slab.moments, TEST_ORDERS * radial, slab.radial, basis->columns, 0, target,
                       basis->columns);
        for (int row = 0; row < basis->rows; row++, target += basis->columns) {
            memset(target, 0, basis_first_unknown(basis, slab.index, row) * sizeof *target);
        }
    }
    basis_set_scalar(basis, products, 0);
}

void transform_test_image(double *products, Transform *transform, Image image,
                          const double *coefficients) {
    transform_load(transform, coefficients);
    memset(transform->harmonics, 0, transform->harmonics_size * sizeof(double));
    transform_add_image(transform->harmonics, transform, image, 1);
    transform_weigh(transform, transform->harmonics);
    transform_test(products, transform);
}
