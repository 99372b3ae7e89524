#include "verifier/field/legendre.h"

#include <stdlib.h>

/* A list c_0, ..., c_n stands for sum_j c_j cos (n - 2j) theta, or the same sum of sines. This
 * writes the first half of the list of a solution of Legendre's equation, with n = l and c_0 = 1:
 * docs/proof.md, "Fields". The recurrence widens its enclosures, so it runs with more bits. */
static void solve_legendre(Interval *list, long m, long degree) {
    mpfi_t higher, present, lower;
    mpfr_prec_t bits = INTERVAL_BITS + 2 * degree;
    mpfi_init2(higher, bits);
    mpfi_init2(present, bits);
    mpfi_init2(lower, bits);
    mpfi_set_si(higher, 0);
    mpfi_set_si(present, 1);
    long eigenvalue = degree * (degree + 1);
    for (long k = degree; k >= 0; k -= 2) {
        list[(degree - k) / 2] = interval_from_mpfi(present);
        if (k >= 2) {
            mpfi_mul_si(lower, present, 2 * (eigenvalue - k * k) - 4 * m * m);
            mpfi_mul_si(higher, higher, eigenvalue - (k + 1) * (k + 2));
            mpfi_sub(lower, lower, higher);
            mpfi_div_si(lower, lower, eigenvalue - (k - 1) * (k - 2));
            mpfi_swap(higher, present);
            mpfi_swap(present, lower);
        }
    }
    mpfi_clear(higher);
    mpfi_clear(present);
    mpfi_clear(lower);
}

/* Stores `factor` times a list that is symmetric (cosines) or antisymmetric (sines). For Y it
 * stores Y', Y'' and K too, and for V also V'. */
static void store(Matrix table[LEGENDRE_KINDS], LegendreKind kind, long degree,
                  const Interval *list, Interval factor, bool sine) {
    long n = kind == LEGENDRE_VALUE ? degree : degree - 1;
    for (long frequency = n; frequency >= sine; frequency -= 2) {
        Interval value = interval_mul(factor, list[(n - frequency) / 2]);
        value = frequency == 0 ? value : interval_scale(2.0, value);
        long square = frequency * frequency;
        const long multiples[] = {1, sine ? frequency : -frequency, -square,
                                  square - degree * (degree + 1)};
        for (unsigned k = 0; k < (kind == LEGENDRE_VALUE ? 4 : 2); k++) {
            matrix_set(table[kind + k], frequency / 2, degree / 2,
                       interval_scale((double)multiples[k], value));
        }
    }
}

/* The c_0 of Y is (-1)^floor(m/2) (2l - 1)!! / (2^l sqrt((l - m)! (l + m)!)). Given that of the
 * degree before, this returns that of a degree l > m. */
static Interval next_leading(Interval leading, long m, long degree) {
    Interval root = interval_sqrt(interval_exact((double)((degree - m) * (degree + m))));
    return interval_div(interval_scale((double)degree - 0.5, leading), root);
}

static Interval first_leading(long m) {
    Interval square = interval_exact(1.0);
    for (long i = 1; i <= m; i++) {
        square = interval_mul(square, interval_ratio((double)(2 * i - 1), (double)(8 * i)));
    }
    return interval_scale(m / 2 % 2 == 0 ? 1.0 : -1.0, interval_sqrt(square));
}

/* Dividing by sin theta turns a list into its running sums, times 2 for sines and -2 for cosines.
 */
static void fill_degree(Matrix table[LEGENDRE_KINDS], Interval leading, long m, long degree) {
    Interval *list = runtime_allocate((size_t)degree / 2 + 1, sizeof *list);
    bool sine = m % 2 == 1;
    solve_legendre(list, m, degree);
    store(table, LEGENDRE_VALUE, degree, list, leading, sine);
    if (m > 0) {
        for (long j = 1; j <= degree / 2; j++) {
            list[j] = interval_add(list[j], list[j - 1]);
        }
        store(table, LEGENDRE_AZIMUTHAL, degree, list,
              interval_scale((double)(sine ? 2 * m : -2 * m), leading), !sine);
    }
    free(list);
}

Legendre legendre_create(int wavenumber, long highest_degree) {
    long order = highest_degree / 2 + 1;
    Interval *leading = runtime_allocate((size_t)(2 * order), sizeof *leading);
    for (long degree = wavenumber; degree < 2 * order; degree++) {
        leading[degree] = degree == wavenumber
                              ? first_leading(wavenumber)
                              : next_leading(leading[degree - 1], wavenumber, degree);
    }
    Legendre legendre = {.wavenumber = wavenumber};
    int tables = 2 * (wavenumber == 0 ? LEGENDRE_AZIMUTHAL : LEGENDRE_KINDS);
    for (int i = 0; i < tables; i++) {
        legendre.table[EXTENDED][i % 2][i / 2] = matrix_create(order, order, EXTENDED);
    }
#pragma omp parallel for schedule(dynamic)
    for (long degree = wavenumber; degree < 2 * order; degree++) {
        fill_degree(legendre.table[EXTENDED][degree % 2], leading[degree], wavenumber, degree);
    }
    for (int i = 0; i < tables; i++) {
        legendre.table[PLAIN][i % 2][i / 2] =
            matrix_copy(legendre.table[EXTENDED][i % 2][i / 2], PLAIN);
    }
    free(leading);
    return legendre;
}

void legendre_destroy(Legendre *legendre) {
    for (int i = 0; i < 4; i++) {
        matrix_destroy_all(legendre->table[i / 2][i % 2], LEGENDRE_KINDS);
    }
}

Series legendre_waves(int wavenumber, LegendreKind kind, int first) {
    bool turned = kind == LEGENDRE_SLOPE || kind == LEGENDRE_AZIMUTHAL;
    return (Series){.first = (first + (kind >= LEGENDRE_AZIMUTHAL)) % 2,
                    .sine = (wavenumber + turned) % 2 == 1};
}

static Matrix block(const Legendre *legendre, Precision precision, LegendreKind kind, int first,
                    long count) {
    Matrix table = legendre->table[precision][first % 2][kind];
    return matrix_columns(matrix_rows(table, 0, first / 2 + count), first / 2, count);
}

Series legendre_expand(const Legendre *legendre, Series series, LegendreKind kind) {
    if (series_is_zero(series) || (legendre->wavenumber == 0 && kind >= LEGENDRE_AZIMUTHAL)) {
        return (Series){0};
    }
    Matrix rows = series.coefficients;
    Series result = legendre_waves(legendre->wavenumber, kind, series.first);
    result.coefficients =
        matrix_mul(block(legendre, matrix_precision(rows), kind, series.first, rows.rows), rows);
    result.s_power = series.s_power;
    result.t_power = series.t_power;
    return result;
}

Matrix legendre_values(const Legendre *legendre, const Angles *angles, LegendreKind kind, int first,
                       long count) {
    Series shape = legendre_waves(legendre->wavenumber, kind, first);
    Matrix waves = angles->table[shape.sine][shape.first];
    Matrix table = block(legendre, matrix_precision(waves), kind, first, count);
    return matrix_mul(matrix_columns(waves, 0, table.rows), table);
}
