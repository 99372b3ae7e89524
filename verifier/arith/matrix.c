/* Storage, views and conversions of matrices. */
#include "verifier/arith/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Matrix kernel_create(long rows, long columns, Precision precision, bool zeroed) {
    REQUIRE(rows >= 0 && columns >= 0 && rows < (1L << 30) && columns < (1L << 30));
    size_t size = (size_t)rows * (size_t)columns;
    size_t count = size * (precision == EXTENDED ? 3 : 2);
    double *memory =
        zeroed ? runtime_allocate(count, sizeof(double)) : runtime_allocate_unset(count);
    return (Matrix){.rows = rows,
                    .columns = columns,
                    .stride = columns,
                    .high = memory,
                    .radius = memory + size,
                    .low = precision == EXTENDED ? memory + 2 * size : NULL,
                    .owned = memory};
}

Matrix matrix_create(long rows, long columns, Precision precision) {
    return kernel_create(rows, columns, precision, true);
}

Matrix matrix_scalar(Interval value, Precision precision) {
    Matrix result = matrix_create(1, 1, precision);
    matrix_set(result, 0, 0, value);
    return result;
}

void matrix_destroy(Matrix *matrix) {
    free(matrix->owned);
    *matrix = (Matrix){0};
}

void matrix_destroy_all(Matrix *matrices, long count) {
    for (long i = 0; i < count; i++) {
        matrix_destroy(&matrices[i]);
    }
}

void matrix_replace(Matrix *target, Matrix value) {
    matrix_destroy(target);
    *target = value;
}

Precision matrix_precision(Matrix matrix) {
    return matrix.low != NULL ? EXTENDED : PLAIN;
}

static Matrix view(Matrix matrix, long offset, long rows, long columns, long stride) {
    return (Matrix){.rows = rows,
                    .columns = columns,
                    .stride = stride,
                    .high = matrix.high + offset,
                    .radius = matrix.radius + offset,
                    .low = matrix.low != NULL ? matrix.low + offset : NULL};
}

Matrix matrix_rows(Matrix matrix, long first, long count) {
    REQUIRE(first >= 0 && count >= 0 && first + count <= matrix.rows);
    return view(matrix, first * matrix.stride, count, matrix.columns, matrix.stride);
}

Matrix matrix_columns(Matrix matrix, long first, long count) {
    REQUIRE(first >= 0 && count >= 0 && first + count <= matrix.columns);
    return view(matrix, first, matrix.rows, count, matrix.stride);
}

Matrix matrix_alternate_rows(Matrix matrix, long first) {
    REQUIRE(first >= 0 && first < matrix.rows);
    return view(matrix, first * matrix.stride, (matrix.rows - first + 1) / 2, matrix.columns,
                2 * matrix.stride);
}

Matrix matrix_fold_row(Matrix matrix, long row, long rows) {
    REQUIRE(row >= 0 && row < matrix.rows && rows > 0 && matrix.columns % rows == 0);
    return view(matrix, row * matrix.stride, rows, matrix.columns / rows, matrix.columns / rows);
}

void matrix_assign(Matrix target, Matrix source) {
    REQUIRE(target.rows == source.rows && target.columns == source.columns);
    size_t bytes = (size_t)source.columns * sizeof(double);
    for (long i = 0; i < source.rows; i++) {
        long to = i * target.stride;
        long from = i * source.stride;
        memcpy(target.high + to, source.high + from, bytes);
        memcpy(target.radius + to, source.radius + from, bytes);
        if (target.low != NULL && source.low != NULL) {
            memcpy(target.low + to, source.low + from, bytes);
        } else if (target.low != NULL) {
            memset(target.low + to, 0, bytes);
        } else if (source.low != NULL) {
            for (long j = 0; j < source.columns; j++) {
                target.radius[to + j] =
                    kernel_round_up(source.radius[from + j] + fabs(source.low[from + j]));
            }
        }
    }
}

Matrix matrix_copy(Matrix matrix, Precision precision) {
    Matrix result = kernel_create(matrix.rows, matrix.columns, precision, false);
    matrix_assign(result, matrix);
    return result;
}

Matrix matrix_transpose(Matrix matrix) {
    Matrix result = kernel_create(matrix.columns, matrix.rows, matrix_precision(matrix), false);
    for (long i = 0; i < matrix.rows; i++) {
        for (long j = 0; j < matrix.columns; j++) {
            kernel_copy_entry(result, j * result.stride + i, matrix, i * matrix.stride + j);
        }
    }
    return result;
}

Matrix matrix_real_form(Matrix real, Matrix imaginary) {
    Matrix result = matrix_create(2 * real.rows, 2 * real.columns, PLAIN);
    for (long k = 0; k < 2; k++) {
        Matrix half = matrix_rows(result, k * real.rows, real.rows);
        matrix_assign(matrix_columns(half, k * real.columns, real.columns), real);
        if (!matrix_is_absent(imaginary)) {
            matrix_add(matrix_columns(half, (1 - k) * real.columns, real.columns),
                       k == 0 ? 1.0 : -1.0, imaginary);
        }
    }
    return result;
}

Interval matrix_get(Matrix matrix, long row, long column) {
    REQUIRE(row >= 0 && row < matrix.rows && column >= 0 && column < matrix.columns);
    long at = row * matrix.stride + column;
    Interval centre = interval_exact(matrix.high[at]);
    if (matrix.low != NULL) {
        centre = interval_shift(matrix.low[at], centre);
    }
    return interval_widen(centre, interval_exact(matrix.radius[at]));
}

void matrix_set(Matrix matrix, long row, long column, Interval value) {
    REQUIRE(row >= 0 && row < matrix.rows && column >= 0 && column < matrix.columns);
    long at = row * matrix.stride + column;
    /* Any centre will do, because the radius is measured from the one that is stored. */
    matrix.high[at] = mpfi_get_d(interval_view(&value));
    Interval rest = interval_shift(-matrix.high[at], value);
    if (matrix.low != NULL) {
        matrix.low[at] = mpfi_get_d(interval_view(&rest));
        rest = interval_shift(-matrix.low[at], rest);
    }
    matrix.radius[at] = interval_magnitude(rest);
}

void matrix_widen(Matrix matrix, Interval error) {
    double size = interval_magnitude(error);
    for (long i = 0; i < matrix.rows; i++) {
        double *radius = matrix.radius + i * matrix.stride;
        for (long j = 0; j < matrix.columns; j++) {
            radius[j] = kernel_round_up(radius[j] + size);
        }
    }
}

Interval matrix_minimum(Matrix matrix) {
    REQUIRE(matrix.low == NULL && matrix.rows > 0 && matrix.columns > 0);
    double lower = INFINITY;
    double upper = INFINITY;
    bool finite = true;
    for (long i = 0; i < matrix.rows; i++) {
        for (long at = i * matrix.stride; at < i * matrix.stride + matrix.columns; at++) {
            double below = matrix.high[at] - matrix.radius[at];
            double above = matrix.high[at] + matrix.radius[at];
            finite = finite && isfinite(below) && isfinite(above);
            lower = below < lower ? below : lower;
            upper = above < upper ? above : upper;
        }
    }
    Interval result = interval_between(interval_exact(nextafter(lower, -INFINITY)),
                                       interval_exact(nextafter(upper, INFINITY)));
    return finite ? result : interval_whole_line();
}
