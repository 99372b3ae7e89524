#include "verifier/arith/tables.h"

#include "verifier/arith/kernels.h"

Matrix table_circle(long denominator, Precision precision) {
    REQUIRE(denominator > 0 && denominator % 2 == 0);
    Matrix circle = matrix_create(1, 2 * denominator, precision);
    for (long k = 0; k <= denominator / 2; k++) {
        Interval value = interval_cos_pi(k, denominator);
        matrix_set(circle, 0, k, value);
        matrix_set(circle, 0, denominator - k, interval_scale(-1.0, value));
    }
    for (long k = 1; k < denominator; k++) {
        kernel_copy_entry(circle, 2 * denominator - k, circle, k);
    }
    return circle;
}

Matrix table_trigonometric(Matrix circle, Progression rows, Progression columns, bool sine) {
    Matrix table = matrix_create(rows.count, columns.count, matrix_precision(circle));
    long period = circle.columns;
    long phase = sine ? 3 * period / 4 : 0; /* sin x = cos(x + 3 pi / 2) */
    for (long i = 0; i < rows.count; i++) {
        long factor = rows.first + i * rows.step;
        long step = factor * columns.step % period;
        long at = (factor * columns.first + phase) % period;
        for (long j = 0; j < columns.count; j++) {
            kernel_copy_entry(table, i * table.stride + j, circle, at);
            at = at + step < period ? at + step : at + step - period;
        }
    }
    return table;
}

Matrix table_chebyshev(Matrix points, long count, Precision precision) {
    OWNED Matrix table = matrix_create(larger(count, 2), points.columns, EXTENDED);
    for (long j = 0; j < points.columns; j++) {
        table.high[j] = 1.0;
    }
    matrix_assign(matrix_rows(table, 1, 1), points);
    /* T_(i+j) = 2 T_i T_j - T_(j-i) with j - i <= 1, so that radii grow only like n^2. */
    for (long n = 2; n < count; n++) {
        OWNED Matrix product =
            matrix_entrywise(matrix_rows(table, n / 2, 1), matrix_rows(table, n - n / 2, 1));
        matrix_add(matrix_rows(table, n, 1), 2.0, product);
        matrix_add(matrix_rows(table, n, 1), -1.0, matrix_rows(table, n % 2, 1));
    }
    return matrix_copy(matrix_rows(table, 0, count), precision);
}

Matrix table_powers(Progression integers, int exponent, Precision precision) {
    Matrix row = matrix_create(1, integers.count, precision);
    for (long j = 0; j < integers.count; j++) {
        row.high[j] = 1.0;
        for (int k = 0; k < exponent; k++) {
            row.high[j] *= (double)(integers.first + j * integers.step);
        }
        REQUIRE(row.high[j] < 0x1p53);
    }
    return row;
}

Matrix table_interpolation(long count) {
    OWNED Matrix circle = table_circle(2 * count, EXTENDED);
    OWNED Matrix cosines =
        table_trigonometric(circle, (Progression){1, 2, count}, (Progression){0, 1, count}, false);
    OWNED Matrix scales = matrix_create(1, count, EXTENDED);
    for (long n = 0; n < count; n++) {
        matrix_set(scales, 0, n, interval_ratio(n == 0 ? 1.0 : 2.0, (double)count));
    }
    return matrix_entrywise(scales, cosines);
}
