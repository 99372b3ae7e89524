#include "solver/spectral/band.h"

#include <cblas.h>
#include <lapacke.h>

/* The weights are analytic up to t = -1, so entries fall by 3 + sqrt(8) from one diagonal to the
 * next, and the rest are rounding errors. */
enum { HALF_WIDTH = 20 };

/* One matrix in LAPACK's band storage, for the columns from `first` on. */
typedef struct BandRow {
    int first, order, width, leading;
    double *entries;
    lapack_int *pivots;
} BandRow;

/* Dense Gram matrices of the jets, made on demand: test order, power of 1/r, trial order. */
typedef struct {
    const Transform *transform;
    double *matrix[TEST_ORDERS][STENCIL_POWERS][JET_ORDERS];
    double *weighted;
    Pool pool;
} Grams;

/* Entry [trial * columns + test], or NULL when memory runs out. */
static const double *gram_of(Grams *grams, int test, int power, int trial) {
    double **matrix = &grams->matrix[test][power][trial];
    if (*matrix) {
        return *matrix;
    }
    const Nodes *nodes = grams->transform->nodes;
    const size_t radial = nodes->grid.radial;
    const int columns = basis_columns(&grams->transform->basis);
    const double *table = grams->transform->radial;
    *matrix = pool_doubles(&grams->pool, (size_t)columns * columns);
    if (!*matrix) {
        return NULL;
    }
    for (size_t i = 0; i < radial; i++) {
        double weight = nodes->radial_weight[i];
        for (int p = 0; p < power; p++) {
            weight *= nodes->inverse_r[i];
        }
        for (int n = 0; n < columns; n++) {
            grams->weighted[i * columns + n] = weight * table[(test * radial + i) * columns + n];
        }
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, columns, (int)radial, 1,
                table + trial * radial * columns, columns, grams->weighted, columns, 0, *matrix,
                columns);
    return *matrix;
}

static void add_gram(BandRow *row, bool symmetric, double factor, const double *gram) {
    const size_t columns = row->first + row->order;
    for (int j = 0; j < row->order; j++) {
        const int above = j < row->width ? 0 : j - row->width;
        const int below = j + row->width < row->order ? j + row->width : row->order - 1;
        double *column = row->entries + (size_t)j * row->leading + (symmetric ? 0 : 2 * row->width);
        const double *source = gram + (j + row->first) * columns + row->first;
        for (int i = symmetric ? j : above; i <= below; i++) {
            column[i - j] += factor * source[i];
        }
    }
}

static bool assemble_row(BandRow *row, bool symmetric, Grams *grams, const Stencil *test,
                         const Stencil *trial) {
    for (int j = 0; j < TEST_ORDERS; j++) {
        for (int power = 0; power < STENCIL_POWERS; power++) {
            for (int k = 0; k < JET_ORDERS; k++) {
                double factor = 0;
                for (int part = 0; part < PART_COUNT; part++) {
                    factor += test->weight[part][0][j] * trial->weight[part][power][k];
                }
                if (factor == 0) {
                    continue;
                }
                const double *gram = gram_of(grams, j, power, k);
                if (!gram) {
                    return false;
                }
                add_gram(row, symmetric, factor, gram);
            }
        }
    }
    return true;
}

static bool create_row(Band *band, int index, Grams *grams, double shift, Error *error) {
    BandRow *row = &band->rows[index];
    const int degree = basis_degree(&band->basis, index);
    row->first = basis_first_unknown(&band->basis, index);
    row->order = basis_columns(&band->basis) - row->first;
    /* The function s t^2 couples with every other. */
    row->width = row->first == 0 || row->order <= HALF_WIDTH ? row->order - 1 : HALF_WIDTH;
    row->leading = (band->symmetric ? 1 : 3) * row->width + 1;
    row->entries = pool_doubles(&band->pool, (size_t)row->leading * row->order);
    row->pivots = pool_take(&band->pool, row->order, sizeof *row->pivots);
    if (!pool_check(&band->pool, error)) {
        return false;
    }

    const Stencil test = stencil_of(IMAGE_FIELD, 0, &band->basis, degree);
    const Stencil trial =
        band->symmetric ? test : stencil_of(IMAGE_DRIFT_DIFFUSION, shift, &band->basis, degree);
    if (!assemble_row(row, band->symmetric, grams, &test, &trial)) {
        return pool_check(&grams->pool, error);
    }
    const lapack_int status =
        band->symmetric ? LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', row->order, row->width,
                                              row->entries, row->leading)
                        : LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, row->order, row->order, row->width,
                                              row->width, row->entries, row->leading, row->pivots);
    return status == 0 || error_set(error, "the radial matrix of degree %d is singular at %d terms",
                                    degree, band->basis.resolution.terms);
}

static bool create(Band *band, const Transform *transform, bool symmetric, double shift,
                   Error *error) {
    const Basis *basis = &transform->basis;
    *band = (Band){.basis = *basis, .symmetric = symmetric};
    band->rows = pool_take(&band->pool, basis_rows(basis), sizeof *band->rows);
    Grams grams = {.transform = transform};
    grams.weighted =
        pool_doubles(&grams.pool, transform->nodes->grid.radial * basis_columns(basis));
    bool success = pool_check(&band->pool, error) && pool_check(&grams.pool, error);
    for (int index = 0; success && index < basis_rows(basis); index++) {
        success = create_row(band, index, &grams, shift, error);
    }
    pool_release(&grams.pool);
    return success;
}

bool band_create_mass(Band *band, const Transform *transform, Error *error) {
    return create(band, transform, true, 0, error);
}

bool band_create_drift_diffusion(Band *band, const Transform *transform, double shift,
                                 Error *error) {
    return create(band, transform, false, shift, error);
}

void band_destroy(Band *band) {
    pool_release(&band->pool);
}

void band_solve(double *vectors, size_t count, const Band *band) {
    const int size = (int)basis_size(&band->basis);
    for (int index = 0; index < basis_rows(&band->basis); index++) {
        const BandRow *row = &band->rows[index];
        double *values = vectors + (size_t)index * basis_columns(&band->basis) + row->first;
        if (band->symmetric) {
            LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', row->order, row->width, (int)count,
                                row->entries, row->leading, values, size);
        } else {
            LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', row->order, row->width, row->width,
                                (int)count, row->entries, row->leading, row->pivots, values, size);
        }
    }
}

void band_apply(double *vectors, size_t count, const Band *mass, BandAction action) {
    const enum CBLAS_TRANSPOSE transpose =
        action == BAND_TRANSPOSE || action == BAND_INVERSE_TRANSPOSE ? CblasTrans : CblasNoTrans;
    for (int index = 0; index < basis_rows(&mass->basis); index++) {
        const BandRow *row = &mass->rows[index];
        double *values = vectors + (size_t)index * basis_columns(&mass->basis) + row->first;
        for (size_t vector = 0; vector < count; vector++, values += basis_size(&mass->basis)) {
            if (action == BAND_FACTOR || action == BAND_TRANSPOSE) {
                cblas_dtbmv(CblasColMajor, CblasLower, transpose, CblasNonUnit, row->order,
                            row->width, row->entries, row->leading, values, 1);
            } else {
                cblas_dtbsv(CblasColMajor, CblasLower, transpose, CblasNonUnit, row->order,
                            row->width, row->entries, row->leading, values, 1);
            }
        }
    }
}
