#include "solver/witness/directions.h"

#include "solver/witness/coupling.h"
#include "solver/witness/table.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* The greatest eigenpairs of a symmetric matrix, by increasing eigenvalue. */
typedef struct {
    Array values;  /* 1 x 1 x N, of which the first `vectors.rows` count */
    Array vectors; /* 1 x wanted x N */
} Eigenpairs;

/* Overwrites the matrix. */
static bool solve_greatest(Eigenpairs *pairs, Array *matrix, size_t wanted, Error *error) {
    lapack_int order = (lapack_int)matrix->rows;
    lapack_int found = 0;
    if (!table_create(&pairs->values, 1, 1, matrix->rows, error) ||
        !table_create(&pairs->vectors, 1, wanted, matrix->rows, error)) {
        return false;
    }
    lapack_int *support = calloc(2 * matrix->rows, sizeof *support);
    if (support == NULL) {
        return error_set(error, "out of memory for the eigenvalues of A_Q");
    }
    lapack_int status =
        LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', order, matrix->values, order, 0, 0,
                       order - (lapack_int)wanted + 1, order, 0, &found, pairs->values.values,
                       pairs->vectors.values, order, support);
    free(support);
    if (status != 0 || found != (lapack_int)wanted) {
        return error_set(error, "the eigenvalues of A_Q failed: LAPACK status %d", (int)status);
    }
    return true;
}

static bool select_pairs(Array *directions, double *remainder, const Eigenpairs *pairs,
                         const double *scales, double threshold, size_t most, Error *error) {
    size_t found = pairs->vectors.rows;
    const double *values = pairs->values.values;
    size_t rank = 1;
    while (rank < most && rank < found && values[found - 1 - rank] > threshold) {
        rank++;
    }
    if (!(values[found - rank] > 0)) {
        return error_set(error, "Q is not positive on the modes of the ball");
    }
    if (!table_create(directions, 1, rank, pairs->vectors.columns, error)) {
        return false;
    }
    for (size_t j = 0; j < rank; j++) {
        const double *vector = table_row(&pairs->vectors, 0, found - 1 - j);
        double length = sqrt((1 - DIRECTIONS_SHORTFALL) / values[found - 1 - j]);
        for (size_t mode = 0; mode < directions->columns; mode++) {
            table_row(directions, 0, j)[mode] = length * scales[mode] * vector[mode];
        }
    }
    *remainder =
        fmax(DIRECTIONS_SHORTFALL * values[found - 1], rank < found ? values[found - 1 - rank] : 0);
    return true;
}

bool directions_find(Array *directions, double *remainder, const Ball *ball,
                     const Draft *certificate, double eta2, double threshold, size_t most,
                     Error *error) {
    size_t count = ball->count;
    Array matrix = {0};
    Array scales = {0};
    Eigenpairs pairs = {0};
    bool ok = table_create(&scales, 1, 1, count, error) &&
              coupling_assemble(&matrix, ball, certificate, error);
    if (ok) {
        for (size_t mode = 0; mode < count; mode++) {
            scales.values[mode] = 1 / sqrt(eta2 + ball_eigenvalue(ball, mode));
        }
        for (size_t row = 0; row < count; row++) {
            for (size_t column = 0; column < count; column++) {
                table_row(&matrix, 0, row)[column] *= scales.values[row] * scales.values[column];
            }
        }
        ok = solve_greatest(&pairs, &matrix, most < count ? most + 1 : count, error) &&
             select_pairs(directions, remainder, &pairs, scales.values, threshold, most, error);
    }
    array_destroy(&pairs.values);
    array_destroy(&pairs.vectors);
    array_destroy(&scales);
    array_destroy(&matrix);
    return ok;
}
