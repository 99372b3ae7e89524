/* Bessel functions, the list of roots, and the modes of the ball. */
#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/ball/bessel.h"
#include "verifier/ball/grid.h"
#include "verifier/ball/modes.h"
#include "verifier/field/potentials.h"

#include <arb_hypgeom.h>

static void spherical(arb_t value, long order, double z) {
    ARB(x);
    ARB(nu);
    arb_set_d(x, z);
    arb_set_d(nu, (double)order + 0.5);
    arb_hypgeom_bessel_j(value, nu, x, 3L * BITS);
    arb_const_pi(nu, BITS);
    arb_div(nu, nu, x, BITS);
    arb_mul_2exp_si(nu, nu, -1);
    arb_sqrt(nu, nu, BITS);
    arb_mul(value, value, nu, BITS);
}

static void test_bessel_contains_arb(void **state) {
    (void)state;
    ARB(exact);
    for (long n = 0; n < repetitions(150); n++) {
        double z = exp(uniform(-6.0, 6.0));
        double spread = n % 3 == 0 ? z * 1e-3 : 0.0;
        long first = integer_below(n % 2 == 0 ? 3 : 200);
        long count = 2 + integer_below(200);
        Interval values[202];
        bessel_spherical(values, first, count,
                         interval_between(interval_exact(z), interval_exact(z + spread)));
        long i = integer_below(count);
        spherical(exact, first + i, z);
        assert_true(encloses(values[i], exact));
        assert_true(width(values[i]) < 1e-30 + 1.01 * spread);
    }
}

/* With few points, the error of interpolation is most of each radius. */
static void test_the_grid_contains_the_bessel_functions(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(8); n++) {
        double cutoff = uniform(2.0, 5.0);
        SCOPED(grid_destroy) BesselGrid grid = grid_create(cutoff, 4 + 5 * (n % 8), 5, n % 2);
        for (long k = 0; k < 20; k++) {
            long a = integer_below(grid.count);
            long b = integer_below(grid.count);
            Interval x = interval_mul(matrix_get(grid.points, 0, a), matrix_get(grid.points, 0, b));
            Interval j[6];
            bessel_spherical(j, 0, 6, interval_scale(cutoff, x));
            Interval found = matrix_get(grid.values[k % 3], a, b);
            assert_int_equal(interval_sign(interval_sub(found, j[2 * (k % 3) + n % 2])), 0);
            assert_true(width(found) < 1e-20 + interval_upper(grid.error));
        }
    }
}

static bool certify(Roots *roots, const Array *listed, Symmetry symmetry, Parity parity,
                    double cutoff) {
    Error error;
    StoredDeflation stored = {.cutoff = cutoff, .modes = *listed};
    return roots_certify(roots, &stored, symmetry, parity, &error);
}

static Interval root_of(const Roots *roots, long degree, long index) {
    return roots->root[roots->start[degree] + index - 1];
}

static void test_known_roots_and_counts(void **state) {
    (void)state;
    Roots roots[2];
    for (int parity = 0; parity < 2; parity++) {
        SCOPED(array_destroy) Array listed = {0};
        oracle_roots(&listed, NO_PARITY(0, true), parity, 100.0);
        assert_true(certify(&roots[parity], &listed, NO_PARITY(0, true), parity, 100.0));
        assert_int_equal(roots[parity].count, parity == PARITY_EVEN ? 1257 : 1260);
    }
    assert_near(root_of(&roots[0], 1, 1), 2.081575977818, 1e-12);
    assert_near(root_of(&roots[0], 2, 1), 2.110135082765, 1e-12);
    assert_near(root_of(&roots[0], 44, 14), 99.98644919791, 1e-11);
    assert_near(root_of(&roots[1], 1, 1), 0.0, 0.0);
    assert_near(root_of(&roots[1], 1, 2), 4.232865876413, 1e-12);
    assert_near(root_of(&roots[1], 2, 1), 3.342093657366, 1e-12);
    assert_near(root_of(&roots[1], 20, 23), 99.9836388685, 1e-10);
    Interval root = interval_centre(root_of(&roots[0], 2, 1));
    assert_true(width(roots_bracket(true, 2, root)) < 1e-18);
    assert_true(width(roots_bracket(true, 2, interval_shift(1e-18, root))) == INFINITY);
    roots_destroy(&roots[0]);
    roots_destroy(&roots[1]);
}

static bool accepted(const Array *listed, Parity parity, bool swirl, double cutoff) {
    SCOPED(roots_destroy) Roots roots = {0};
    return certify(&roots, listed, NO_PARITY(0, swirl), parity, cutoff);
}

static void test_wrong_lists_are_refused(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(24); n++) {
        Parity parity = n % 2;
        bool swirl = n % 4 < 2;
        double cutoff = uniform(9.0, 22.0);
        SCOPED(array_destroy) Array listed = {0};
        oracle_roots(&listed, NO_PARITY(0, swirl), parity, cutoff);
        assert_true(accepted(&listed, parity, swirl, cutoff));
        assert_false(accepted(&listed, parity, !swirl, cutoff));
        double *values = listed.values;

        double second = values[3]; /* the first root twice, in place of the second */
        values[3] = values[1] + 1e-9 * values[1];
        assert_false(accepted(&listed, parity, swirl, cutoff));
        values[3] = second + 1e-3; /* no root */
        assert_false(accepted(&listed, parity, swirl, cutoff));
        values[3] = second;

        size_t highest = 0; /* the highest mode once more, after the last degree */
        for (size_t i = 0; i < listed.rows; i++) {
            highest = values[2 * i + 1] > values[2 * highest + 1] ? i : highest;
        }
        memcpy(values + 2 * listed.rows++, values + 2 * highest, 2 * sizeof *values);
        assert_false(accepted(&listed, parity, swirl, cutoff));
        listed.rows -= 2;

        size_t missing = (size_t)integer_below((long)listed.rows + 1);
        memmove(values + 2 * missing, values + 2 * missing + 2,
                (listed.rows - missing) * 2 * sizeof *values);
        assert_false(accepted(&listed, parity, swirl, cutoff));
    }
}

/* Wavenumber m has the degrees from max(m, 1) on, in the families of wavenumber plus parity. */
static void test_lists_of_other_wavenumbers(void **state) {
    (void)state;
    for (int n = 0; n < 64; n++) {
        int listed_for = n % 4;
        int m = n / 4 % 4;
        Parity parity = n / 16 % 2;
        Parity listed_parity = n / 32;
        SCOPED(array_destroy) Array listed = {0};
        SCOPED(roots_destroy) Roots roots = {0};
        oracle_roots(&listed, NO_PARITY(listed_for, true), listed_parity, 7.0);
        bool same = larger(m, 1) == larger(listed_for, 1) &&
                    (m + parity) % 2 == (listed_for + listed_parity) % 2;
        assert_int_equal(certify(&roots, &listed, NO_PARITY(m, true), parity, 7.0), same);
    }
}

/* The count is right, but one root below the cut-off is replaced by one a hair above it. */
static void test_root_above_the_cutoff_is_refused(void **state) {
    (void)state;
    SCOPED(array_destroy) Array listed = {0};
    oracle_roots(&listed, NO_PARITY(0, true), PARITY_EVEN, 6.0);
    double cutoff = listed.values[3] - 1e-8;
    assert_true(listed.values[2] == 1.0 && listed.values[4] == 2.0);
    memmove(listed.values + 2, listed.values + 4, (--listed.rows - 1) * 2 * sizeof(double));
    assert_true(accepted(&listed, PARITY_EVEN, true, cutoff));
    listed.values[1] = cutoff - 1e-8;
    assert_false(accepted(&listed, PARITY_EVEN, true, cutoff));
}

/* Orthogonality fails unless roots, boundary conditions, norms and the rule are all right. */
static void test_modes_are_orthonormal(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    Series majorant[ENTRY_COUNT];
    potentials_majorant(majorant, &toy.claims[TOY_MAJORANT].majorant.entries);
    for (long n = 0; n < repetitions(10); n++) {
        int m = n % 10 < 4 ? 0 : (int)(n % 10) / 2 - 1;
        SCOPED(legendre_destroy) Legendre legendre = legendre_create(m, 42);
        Parity parity = n % 2;
        double cutoff = uniform(8.0, m == 0 ? 40.0 : 20.0);
        Region ball = {uniform(5.0, 25.0), uniform(0.3, 0.9), 1.0};
        SCOPED(array_destroy) Array listed = {0};
        oracle_roots(&listed, NO_PARITY(m, true), parity, cutoff);
        SCOPED(roots_destroy) Roots roots = {0};
        SCOPED(modes_destroy) Modes modes = {0};
        Error error;
        assert_true(certify(&roots, &listed, NO_PARITY(m, true), parity, cutoff));
        assert_true(modes_create(&modes, &roots, ball, &error));
        assert_true(interval_upper(modes.defect) < 1e-8);
        OWNED Matrix form = modes_form(&modes, &legendre, majorant, ball, false);
        for (long at = 0; at < form.rows * form.rows; at++) {
            double exact = at / form.rows == at % form.rows ? 0x1p-7 : 0.0;
            assert_true(fabs(form.high[at] - exact) <= form.radius[at] && form.radius[at] < 1e-9);
        }
    }
    series_destroy_all(majorant, ENTRY_COUNT);
}

/* The error terms are far below rounding, so they are compared with their documented formulas. */
static void test_error_terms_of_the_stand_ins(void **state) {
    (void)state;
    Region ball = {3.0, 0.6, 1.0};
    SCOPED(array_destroy) Array listed = {0};
    oracle_roots(&listed, NO_PARITY(0, false), PARITY_ODD, 2.0); /* the constant field alone */
    SCOPED(roots_destroy) Roots roots = {0};
    SCOPED(modes_destroy) Modes modes = {0};
    Error error;
    assert_true(certify(&roots, &listed, NO_PARITY(0, false), PARITY_ODD, 2.0));
    assert_true(modes_create(&modes, &roots, ball, &error));
    Interval tail;
    long half = modes_stand_in_degree(&tail, ball, 2.0) - 3;
    double best = INFINITY;
    for (int k = 1; k < 1800; k++) {
        double ellipse = 1.0 + 0.001 * k;
        double t = 1.0 - 0.1 * pow(ellipse + 1.0 / ellipse, 2.0);
        double height = sqrt(0.1) * (ellipse - 1.0 / ellipse) * 6.0 / (t * t * sqrt(1.0 + t));
        best = fmin(best, 3.0 * exp(2.0 * height / 4.0) / (t * t * (ellipse - 1.0)) *
                              pow(ellipse, -2.0 * (double)half));
    }
    assert_true(interval_lower(tail) >= 0.999 * best && interval_upper(tail) < 1e-13);
    double volume = 4.0 * M_PI * 64.0 / 3.0;
    double amplitude = 1.0 / sqrt(volume);
    double points = (double)modes.normal.columns;
    double table = 6.0 * (4.0 * points + 1.0) * exp(8.0 / 3.0) * pow(3.0, -2.0 * points);
    double total = amplitude * (interval_upper(tail) + table);
    assert_near(modes.value_error, total, 1e-14 * total);
    assert_true(interval_lower(modes.defect) >=
                amplitude * interval_upper(tail) * sqrt(4.0 * volume));

    SCOPED(legendre_destroy) Legendre legendre = legendre_create(0, 4);
    SCOPED(rule_destroy) Rule rule = rule_create(ball, (Degree){2, 2}, (Degree){0, 4}, PLAIN);
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 0, 1);
    modes.value_error = interval_exact(0.5);
    SCOPED(mode_values_destroy) ModeValues values = modes_evaluate(&modes, &legendre, &tile);
    assert_true(values.radial[0].radius[0] >= 0.5 && values.radial[1].radius[0] >= 0.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_bessel_contains_arb),
        cmocka_unit_test(test_the_grid_contains_the_bessel_functions),
        cmocka_unit_test(test_known_roots_and_counts),
        cmocka_unit_test(test_wrong_lists_are_refused),
        cmocka_unit_test(test_lists_of_other_wavenumbers),
        cmocka_unit_test(test_root_above_the_cutoff_is_refused),
        cmocka_unit_test(test_modes_are_orthonormal),
        cmocka_unit_test(test_error_terms_of_the_stand_ins)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
