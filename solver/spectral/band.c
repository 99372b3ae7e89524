#include "solver/spectral/band.h"

#include <cblas.h>
#include <lapacke.h>

/* The weights are analytic up to t = -1, so entries fall by 3 + sqrt(8) from one diagonal to the
 * next. What is left out only changes a norm or a preconditioner, and by little. */
enum { HALF_WIDTH = 16 };

/* One matrix in LAPACK's band storage, for the columns from `first` on. */
typedef struct {
    int first, order, width, leading;
    double *entries;
    lapack_int *pivots;
} BandRow;

struct Band {
    Basis basis;
    bool is_mass;
    BandRow *rows;
};

/* Dense Gram matrices of the jets, made on demand: parity, test order, power of 1/r, trial order.
 */
enum { GRAMS = 2 * TEST_ORDERS * STENCIL_POWERS * JET_ORDERS };

/* Creates matrix[trial * columns + test]. */
static PetscErrorCode create_gram(double **matrix, const Transform *transform, Parity parity,
                                  int test, int power, int trial) {
    const Nodes *nodes = transform->nodes;
    const size_t radial = nodes->grid.radial;
    const int columns = transform->basis.columns;
    const double *table = transform->radial[parity];
    double *weighted = NULL;
    PetscCall(PetscMalloc1((size_t)columns * columns, matrix));
    PetscCall(PetscMalloc1(radial * columns, &weighted));
    for (size_t i = 0; i < radial; i++) {
        const double weight = nodes->grid.radial_weight[i] * pow(nodes->inverse_r[i], power);
        for (int n = 0; n < columns; n++) {
            weighted[i * columns + n] = weight * table[(test * radial + i) * columns + n];
        }
    }
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, columns, (int)radial, 1,
                table + trial * radial * columns, columns, weighted, columns, 0, *matrix, columns);
    return PetscFree(weighted);
}

static void add_gram(BandRow *row, const Band *band, double factor, const double *gram) {
    for (int j = 0; j < row->order; j++) {
        const int above = band->is_mass ? j : PetscMax(j - row->width, 0);
        const int below = PetscMin(j + row->width, row->order - 1);
        const size_t diagonal = (size_t)j * row->leading + (band->is_mass ? 0 : 2 * row->width);
        const double *source = gram + (size_t)(j + row->first) * band->basis.columns + row->first;
        for (int i = above; i <= below; i++) {
            row->entries[diagonal + i - j] += factor * source[i];
        }
    }
}

static PetscErrorCode factor_row(BandRow *row, const Band *band, double **grams,
                                 const Transform *transform, Sheet sheet, int degree,
                                 double shift) {
    const Stencil field = radial_stencil(IMAGE_FIELD, sheet.family, degree);
    const Stencil trial =
        band->is_mass ? field : radial_stencil(IMAGE_DRIFT_DIFFUSION, sheet.family, degree);
    for (int index = 0; index < GRAMS / 2; index++) {
        const int k = index % JET_ORDERS;
        const int power = index / JET_ORDERS % STENCIL_POWERS;
        const int test = index / JET_ORDERS / STENCIL_POWERS;
        double factor = 0;
        for (int line = 0; line < LINE_COUNT; line++) {
            factor += field.weight[line][0][test] *
                      (trial.weight[line][power][k] - shift * field.weight[line][power][k]);
        }
        double **gram = &grams[2 * index + sheet.parity];
        if (factor != 0) {
            PetscCall(*gram ? 0 : create_gram(gram, transform, sheet.parity, test, power, k));
            add_gram(row, band, factor, *gram);
        }
    }
    const int n = row->order;
    const lapack_int status =
        band->is_mass
            ? LAPACKE_dpbtrf_work(LAPACK_COL_MAJOR, 'L', n, row->width, row->entries, row->leading)
            : LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, row->width, row->width, row->entries,
                                  row->leading, row->pivots);
    PetscCheck(status == 0, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT,
               "the radial matrix of degree %d is singular at %d terms", degree, n);
    return 0;
}

PetscErrorCode band_create(Band **created, const Transform *transform, Image image, double shift) {
    const Basis *basis = &transform->basis;
    double *grams[GRAMS] = {0};
    PetscCall(PetscNew(created));
    Band *band = *created;
    *band = (Band){*basis, .is_mass = image == IMAGE_FIELD};
    PetscCall(PetscCalloc1(basis->sheets * basis->rows, &band->rows));
    for (int index = 0; index < basis->sheets * basis->rows; index++) {
        const Sheet sheet = basis->sheet[index / basis->rows];
        BandRow *row = &band->rows[index];
        row->first = basis_first_unknown(basis, index / basis->rows, index % basis->rows);
        row->order = basis->columns - row->first;
        if (row->order == 0) {
            continue;
        }
        /* The function s t^2 couples with every other. */
        row->width = PetscMin(row->first == AXIAL_COLUMN ? row->order : HALF_WIDTH, row->order - 1);
        row->leading = (band->is_mass ? 1 : 3) * row->width + 1;
        PetscCall(PetscCalloc2((size_t)row->leading * row->order, &row->entries, row->order,
                               &row->pivots));
        PetscCall(factor_row(row, band, grams, transform, sheet,
                             sheet.first + 2 * (index % basis->rows), shift));
    }
    for (int index = 0; index < GRAMS; index++) {
        PetscCall(PetscFree(grams[index]));
    }
    return 0;
}

PetscErrorCode band_destroy(Band **destroyed) {
    Band *band = *destroyed;
    for (int index = 0; band && index < band->basis.sheets * band->basis.rows; index++) {
        PetscCall(PetscFree2(band->rows[index].entries, band->rows[index].pivots));
    }
    PetscCall(band ? PetscFree(band->rows) : 0);
    return PetscFree(*destroyed);
}

void band_apply(double *vector, const Band *band, BandAction action) {
    const Basis *basis = &band->basis;
    for (int index = 0; index < basis->sheets * basis->rows; index++) {
        const BandRow *row = &band->rows[index];
        const int n = row->order;
        for (int part = 0; n > 0 && part < basis->space.parts; part++) {
            double *values = vector + basis_offset(basis, part, 0, index) + row->first;
            if (action != BAND_SOLVE) {
                (action == BAND_FACTOR ? cblas_dtbmv : cblas_dtbsv)(
                    CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, row->width,
                    row->entries, row->leading, values, 1);
            } else if (band->is_mass) {
                LAPACKE_dpbtrs_work(LAPACK_COL_MAJOR, 'L', n, row->width, 1, row->entries,
                                    row->leading, values, n);
            } else {
                LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, row->width, row->width, 1,
                                    row->entries, row->leading, row->pivots, values, n);
            }
        }
    }
}
