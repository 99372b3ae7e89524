#include "solver/spectral/coarse.h"

#include <cblas.h>
#include <lapacke.h>

/* The unknowns are those of the basis, in order, and then the scalar. */
struct Coarse {
    Basis basis;
    int order;
    float *matrix; /* by columns, and complex if the basis is */
    float *packed; /* scratch */
    lapack_int *pivots;
};

/* Moves the unknowns to `packed`, or adds them back. The vector's basis has at least the coarse
 * modes. */
static void exchange(bool pack, float *packed, double *vector, const Basis *basis,
                     const Coarse *coarse) {
    const Basis *lowest = &coarse->basis;
    const int parts = lowest->space.parts;
    for (int part = 0; part < parts; part++) {
        float *number = packed + part;
        for (int index = 0; index <= lowest->sheets * lowest->rows; index++) {
            const int sheet = index / lowest->rows;
            const int row = index % lowest->rows;
            const bool scalar = sheet == lowest->sheets;
            double *values = vector + basis_offset(basis, part, sheet, row);
            for (int column = scalar ? 0 : basis_first_unknown(lowest, sheet, row);
                 column < (scalar ? 1 : lowest->columns); column++, number += parts) {
                if (pack) {
                    *number = (float)values[column];
                    values[column] = 0;
                } else {
                    values[column] += *number;
                }
            }
        }
    }
}

/* Sets the moments of the image of one radial function, from the answers to its jet. */
static void combine_answers(Transform *transform, const double *restrict answers,
                            const double *function) {
    const size_t radial = transform->nodes->grid.radial;
    const size_t size = transform->moments_size;
    double *restrict jet = transform->jets;
    for (size_t i = 0; i < JET_ORDERS * radial; i++) {
        jet[i] = function[i * transform->basis.columns];
    }
    for (size_t line = 0; line < size; line += radial) {
        double *restrict target = transform->moments + line;
        for (size_t i = 0; i < radial; i++) {
            double sum = 0;
            for (size_t k = 0; k < JET_ORDERS; k++) {
                sum += answers[k * size + line + i] * jet[k * radial + i];
            }
            target[i] = sum;
        }
    }
}

/* As the operator acts on each radius alone, its answers to a jet of ones in each order of a row
 * give its action on every radial function of that row. */
static void assemble(Coarse *coarse, Operator *linear, double *answers, double *products) {
    Transform *transform = &linear->transform;
    const Basis *basis = &coarse->basis;
    const size_t radial = linear->nodes->grid.radial;
    float *entries = coarse->matrix;
    for (int index = 0; index < basis->sheets * basis->rows; index++) {
        const int sheet = index / basis->rows;
        for (size_t k = 0; k < JET_ORDERS; k++) {
            memset(transform->jets, 0, transform->jets_size * sizeof(double));
            for (size_t i = 0; i < radial; i++) {
                transform->jets[((size_t)index * JET_ORDERS + k) * radial + i] = 1;
            }
            operator_act(linear, 1);
            memcpy(answers + k * transform->moments_size, transform->moments,
                   transform->moments_size * sizeof *answers);
        }
        for (int column = basis_first_unknown(basis, sheet, index % basis->rows);
             column < basis->columns; column++) {
            const double *border = linear->row + (size_t)index * basis->columns + column;
            combine_answers(transform, answers,
                            transform->radial[basis->sheet[sheet].parity] + column);
            transform_test(products, transform);
            basis_set_scalar(basis, products,
                             border[0] -
                                 (basis->space.parts == 2 ? border[basis->part_size] : 0) * I);
            exchange(true, entries, products, basis, coarse);
            entries += (size_t)coarse->order * basis->space.parts;
        }
    }
    memset(answers, 0, basis->size * sizeof *answers);
    basis_set_scalar(basis, answers, 1);
    operator_apply(products, linear, answers, 1);
    exchange(true, entries, products, basis, coarse);
}

PetscErrorCode coarse_create(Coarse **created, Operator *linear) {
    const Basis *basis = &linear->transform.basis;
    int order = 1;
    for (int index = 0; index < basis->sheets * basis->rows; index++) {
        order +=
            basis->columns - basis_first_unknown(basis, index / basis->rows, index % basis->rows);
    }
    double *answers = NULL;
    double *products = NULL;
    PetscCall(PetscNew(created));
    Coarse *coarse = *created;
    *coarse = (Coarse){.basis = *basis, .order = order};
    PetscCall(PetscMalloc3((size_t)order * order * basis->space.parts, &coarse->matrix,
                           order * basis->space.parts, &coarse->packed, order, &coarse->pivots));
    PetscCall(PetscMalloc2(JET_ORDERS * linear->transform.moments_size, &answers, basis->size,
                           &products));
    assemble(coarse, linear, answers, products);
    PetscCall(PetscFree2(answers, products));
    const lapack_int status =
        basis->space.parts == 1
            ? LAPACKE_sgetrf_work(LAPACK_COL_MAJOR, order, order, coarse->matrix, order,
                                  coarse->pivots)
            : LAPACKE_cgetrf_work(LAPACK_COL_MAJOR, order, order, (float complex *)coarse->matrix,
                                  order, coarse->pivots);
    PetscCheck(status == 0, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT,
               "the linearised equation is singular on the lowest modes");
    return 0;
}

PetscErrorCode coarse_destroy(Coarse **coarse) {
    PetscCall(*coarse ? PetscFree3((*coarse)->matrix, (*coarse)->packed, (*coarse)->pivots) : 0);
    return PetscFree(*coarse);
}

void coarse_solve(double *vector, const Basis *basis, const Coarse *coarse, const Band *rest) {
    const int n = coarse->order;
    const float *matrix = coarse->matrix;
    float *packed = coarse->packed;
    exchange(true, packed, vector, basis, coarse);
    if (basis->space.parts == 1) {
        LAPACKE_sgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, matrix, n, coarse->pivots, packed, n);
    } else {
        /* OpenBLAS's cgetrs would copy the whole matrix. */
        LAPACKE_claswp_work(LAPACK_COL_MAJOR, 1, (float complex *)packed, n, 1, n, coarse->pivots,
                            1);
        cblas_ctrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasUnit, n, matrix, n, packed, 1);
        cblas_ctrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, matrix, n, packed, 1);
    }
    if (rest) {
        band_apply(vector, rest, BAND_SOLVE);
    } else {
        memset(vector, 0, basis->size * sizeof *vector);
    }
    exchange(false, packed, vector, basis, coarse);
}
