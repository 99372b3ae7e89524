#include "solver/spectral/coarse.h"

#include <cblas.h>
#include <string.h>

/* Writes the moments that answer a jet of ones in each order of one row. As the operator acts on
 * each radius separately, they give its action on every radial function of that row. */
static void probe_row(double *answers, Linearisation *linearisation, int row) {
    Transform *transform = &linearisation->transform;
    const size_t radial = linearisation->nodes.grid.radial;
    const size_t rows = basis_rows(&transform->basis);
    const size_t moments = rows * TEST_ORDERS * radial;
    for (size_t k = 0; k < JET_ORDERS; k++) {
        memset(transform->jets, 0, rows * JET_ORDERS * radial * sizeof(double));
        for (size_t i = 0; i < radial; i++) {
            transform->jets[((size_t)row * JET_ORDERS + k) * radial + i] = 1;
        }
        linearisation_apply_locally(linearisation);
        memcpy(answers + k * moments, transform->moments, moments * sizeof *answers);
    }
}

/* Sets the moments of the image of the basis field in `column` of the probed row. */
static void combine_answers(Transform *transform, const double *restrict answers, int column) {
    const size_t radial = transform->nodes->grid.radial;
    const size_t columns = basis_columns(&transform->basis);
    const size_t moments = radial * TEST_ORDERS * basis_rows(&transform->basis);
    double *restrict jet = transform->jets;
    for (size_t i = 0; i < JET_ORDERS * radial; i++) {
        jet[i] = transform->radial[i * columns + column];
    }
    for (size_t line = 0; line < moments; line += radial) {
        double *restrict target = transform->moments + line;
        for (size_t i = 0; i < radial; i++) {
            double sum = 0;
            for (size_t k = 0; k < JET_ORDERS; k++) {
                sum += answers[k * moments + line + i] * jet[k * radial + i];
            }
            target[i] = sum;
        }
    }
}

static void assemble(Coarse *coarse, Linearisation *linearisation, double *answers) {
    const Basis *basis = &coarse->basis;
    const int size = (int)coarse->size;
    for (int row = 0; row < basis_rows(basis); row++) {
        probe_row(answers, linearisation, row);
        for (int column = 0; column < basis_columns(basis); column++) {
            const size_t index = (size_t)row * basis_columns(basis) + column;
            double *entries = coarse->matrix + index * coarse->size;
            if (column < basis_first_unknown(basis, row)) {
                entries[index] = 1;
                continue;
            }
            combine_answers(&linearisation->transform, answers, column);
            transform_test(entries, &linearisation->transform);
            if (linearisation->deflated) {
                cblas_daxpy(size, linearisation->deflation[index], linearisation->deflation, 1,
                            entries, 1);
            }
        }
    }
}

bool coarse_factor(Coarse *coarse, Linearisation *linearisation, Error *error) {
    coarse_destroy(coarse);
    coarse->basis = linearisation->transform.basis;
    coarse->size = linearisation->size;
    const int size = (int)coarse->size;
    coarse->matrix = pool_doubles(&coarse->pool, coarse->size * coarse->size);
    coarse->pivots = pool_take(&coarse->pool, coarse->size, sizeof *coarse->pivots);
    double *answers = pool_doubles(&coarse->pool, linearisation->nodes.grid.radial * JET_ORDERS *
                                                      TEST_ORDERS * basis_rows(&coarse->basis));
    if (!pool_check(&coarse->pool, error)) {
        return false;
    }
    assemble(coarse, linearisation, answers);
    return LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, size, size, coarse->matrix, size,
                               coarse->pivots) == 0 ||
           error_set(error, "the linearised equation is singular on the lowest modes");
}

void coarse_solve(double *vectors, size_t count, const Coarse *coarse) {
    const int size = (int)coarse->size;
    LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', size, (int)count, coarse->matrix, size,
                        coarse->pivots, vectors, size);
}

void coarse_destroy(Coarse *coarse) {
    pool_release(&coarse->pool);
    *coarse = (Coarse){0};
}
