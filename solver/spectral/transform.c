#include "solver/spectral/transform.h"

#include "solver/far_field/legendre.h"

#include <cblas.h>

typedef enum { TABLE_Y, TABLE_D, TABLE_W, TABLE_COUNT } Table;

static PetscErrorCode tabulate_angular(double *angular, int degree, int m, const Nodes *nodes) {
    const size_t count = nodes->grid.angular;
    FarFieldLegendre *table = NULL;
    PetscCall(PetscMalloc1(degree + 1, &table));
    for (size_t j = 0; j < count; j++) {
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
    return PetscFree(table);
}

PetscErrorCode transform_create(Transform *transform, const Basis *basis, const Nodes *nodes,
                                int degree) {
    const size_t radial = nodes->grid.radial;
    const size_t lines = radial * basis->space.parts * basis->sheets * basis->rows;
    const int sheets = basis_of(basis->space, false).sheets;
    const int rows = PetscMax(basis->rows, degree / 2 + 1);
    *transform =
        (Transform){.basis = *basis,
                    .nodes = nodes,
                    .sheets = sheets,
                    .rows = rows,
                    .harmonics_size = radial * basis->space.parts * sheets * LINE_COUNT * rows,
                    .jets_size = JET_ORDERS * lines,
                    .moments_size = TEST_ORDERS * lines};
    PetscCall(PetscCalloc5(nodes->grid.angular * TABLE_COUNT * 2 * rows, &transform->angular,
                           transform->jets_size, &transform->jets, transform->moments_size,
                           &transform->moments, transform->harmonics_size, &transform->harmonics,
                           radial * rows, &transform->lines));
    for (int index = 0; index < basis->sheets; index++) {
        double **table = &transform->radial[basis->sheet[index].parity];
        if (!*table) {
            PetscCall(PetscMalloc1(radial * JET_ORDERS * basis->columns, table));
            PetscCall(radial_tabulate(*table, basis->sheet[index], basis->columns, nodes));
        }
    }
    return tabulate_angular(transform->angular, 2 * rows - 1, basis->space.symmetry.wavenumber,
                            nodes);
}

PetscErrorCode transform_destroy(Transform *transform) {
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
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, transform->basis.rows,
                    orders[slab.sheet.family] * radial, columns, 1,
                    coefficients + slab.coefficients, columns, slab.radial, columns, 0, slab.jets,
                    JET_ORDERS * radial);
    }
}

/* Adds a multiple of one line of a slab's image to `lines`, for every row. */
static void add_line(double *restrict lines, const Transform *transform, const Slab *slab,
                     Image image, int line, double factor) {
    const size_t radial = transform->nodes->grid.radial;
    const double *restrict inverse_r = transform->nodes->inverse_r;
    for (int row = 0; row < transform->basis.rows; row++, lines += radial) {
        const Stencil stencil =
            radial_stencil(image, slab->sheet.family, slab->sheet.first + 2 * row);
        const double *restrict jet = slab->jets + radial * JET_ORDERS * row;
        for (int power = 0; power < STENCIL_POWERS; power++) {
            const double *w = stencil.weight[line][power];
            if (w[0] == 0 && w[1] == 0) {
                continue;
            }
            for (size_t i = 0; i < radial; i++) {
                const double sum = w[0] * jet[i] + w[1] * jet[radial + i] +
                                   w[2] * jet[2 * radial + i] + w[3] * jet[3 * radial + i];
                lines[i] +=
                    factor * sum * (power > 0 ? inverse_r[i] : 1) * (power > 1 ? inverse_r[i] : 1);
            }
        }
    }
}

void transform_add_image(double *harmonics, const Transform *transform, Image image,
                         double complex factor) {
    const int sheets = transform->basis.sheets;
    const size_t block = transform->nodes->grid.radial * transform->rows;
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        for (int part = 0; part < transform->basis.space.parts; part++) {
            const double weight =
                part == slab.part ? creal(factor) : (part - slab.part) * cimag(factor);
            double *target = harmonics + slab_of(transform, part * sheets + slab.index).harmonics;
            for (int line = 0; weight != 0 && line < LINE_COUNT; line++) {
                add_line(target + line * block, transform, &slab, image, line, weight);
            }
        }
    }
}

/* The component that a table serves in a field of this family, or -1 if it serves none. */
static int component_of(const Transform *transform, Table table, bool toroidal) {
    if (table == TABLE_Y) {
        return toroidal ? -1 : 0;
    }
    if (table == TABLE_W && transform->basis.space.symmetry.wavenumber == 0) {
        return -1;
    }
    return (table == TABLE_D) == toroidal ? 2 : 1;
}

static const double *table_of(const Transform *transform, Sheet sheet, Table table) {
    return transform->angular +
           transform->nodes->grid.angular * (sheet.first * TABLE_COUNT + table);
}

void transform_synthesize(double *values, Transform *transform, Image image) {
    const int radial = (int)transform->nodes->grid.radial;
    const int angular = (int)transform->nodes->grid.angular;
    const size_t points = transform->nodes->points;
    const bool curl = image == IMAGE_VORTICITY;
    memset(values, 0, 3 * points * transform->basis.space.parts * sizeof *values);
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        for (Table table = TABLE_Y; table < TABLE_COUNT; table++) {
            const int c =
                component_of(transform, table, (slab.sheet.family == FAMILY_TOROIDAL) != curl);
            if (c < 0) {
                continue;
            }
            if (table != TABLE_W) { /* W multiplies the same line as D */
                memset(transform->lines, 0, sizeof(double) * radial * transform->basis.rows);
                add_line(transform->lines, transform, &slab, image,
                         table == TABLE_Y ? LINE_NORMAL : LINE_TANGENT, 1);
            }
            cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, radial, angular,
                        transform->basis.rows, curl && table == TABLE_W ? -1 : 1, transform->lines,
                        radial, table_of(transform, slab.sheet, table), 2 * TABLE_COUNT * angular,
                        1, values + (3 * slab.part + c) * points, angular);
        }
    }
}

static void weigh_angles(double *values, const Transform *transform, int components) {
    const SpectralGrid *grid = &transform->nodes->grid;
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
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, transform->rows, radial, angular, 1,
                table_of(transform, sheet, table), 2 * TABLE_COUNT * angular, plane, angular, kept,
                lines, radial);
}

void transform_analyse(double *harmonics, const Transform *transform, double *values) {
    const size_t block = transform->nodes->grid.radial * transform->rows;
    weigh_angles(values, transform, 3);
    memset(harmonics, 0, transform->harmonics_size * sizeof *harmonics);
    for (int number = 0; number < slab_count(transform); number++) {
        const Slab slab = slab_of(transform, number);
        for (Table table = TABLE_Y; table < TABLE_COUNT; table++) {
            const int c = component_of(transform, table, slab.sheet.family == FAMILY_TOROIDAL);
            if (c >= 0) {
                sum_angles(harmonics + slab.harmonics + (table == TABLE_Y ? 0 : block), 1,
                           transform, slab.sheet, table,
                           values + (3 * slab.part + c) * transform->nodes->points);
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
        double *restrict moments = slab.moments;
        for (int row = 0; row < transform->basis.rows; row++) {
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
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, basis->rows, basis->columns,
                    orders * radial, 1, slab.moments, TEST_ORDERS * radial, slab.radial,
                    basis->columns, 0, target, basis->columns);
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
