/* The constants of random classes, resolvents and tails, against the oracle. */
#include "common/progress.h"
#include "tests/verifier/expected.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

enum { PROFILE, MAJORANT, SUBJECT };

static void expect(Constant constant, double value) {
    assert_near(ledger_get(SUBJECT, constant), value, 1e-7 * fabs(value) + 1e-12);
}

static Certificate with_subject(ClaimKind kind, Symmetry profile, Symmetry own) {
    Certificate toy = toy_empty();
    toy_add_profile(&toy, profile);
    toy.claims[MAJORANT].majorant.swirl = own.swirl;
    toy_add_operator(&toy, kind, PROFILE, MAJORANT, own);
    return toy;
}

/* c0 is what eta1, the line, the deflation and K7 leave of 1/4. */
static void expect_coercivity(double line, double k7) {
    double c0 = 0.125 - line - 0.0625 * interval_upper(ledger_get(SUBJECT, CONSTANT_M1)) - k7;
    assert_true(fabs(interval_lower(ledger_get(SUBJECT, CONSTANT_C0)) - c0) < 1e-7 * (1.0 + k7));
    assert_int_equal(ledger_status(SUBJECT, HYPOTHESIS_COERCIVITY) == STATUS_HOLDS, c0 > 0.0);
}

static void check_class(Certificate *toy, bool is_complex) {
    const StoredClaim *stored = &toy->claims[SUBJECT];
    ledger_measure(toy, SUBJECT);
    ledger_expect(SUBJECT, HYPOTHESIS_SYMMETRY, NULL);
    assert_int_equal(proof.claim[SUBJECT].is_complex, is_complex);
    Expected expected = expected_constants(toy, SUBJECT);
    expect(CONSTANT_SIGMA, expected.sigma);
    expect(CONSTANT_K6, fmax(expected.k6[PARITY_EVEN], expected.k6[PARITY_ODD]));
    expect(CONSTANT_K7, expected.k7);
    expect(CONSTANT_G0, expected.g0);
    expect(CONSTANT_G1, expected.g1);
    expect(CONSTANT_FLOOR, 1.0 - expected.negative_rest);
    expect_coercivity(stored->below, expected.k7);
    assert_int_equal(ledger_status(SUBJECT, HYPOTHESIS_POSITIVE),
                     expected.negative_rest < 1.0 ? STATUS_HOLDS : STATUS_FAILS);
    assert_int_equal(claim_requires(&proof.claim[SUBJECT], HYPOTHESIS_NEGATIVE),
                     stored->lyapunov.count > 0);
    if (stored->lyapunov.count > 0) {
        const Finding *negative = &proof.claim[SUBJECT].finding[HYPOTHESIS_NEGATIVE];
        assert_near(negative->enclosure, expected.on_first, 1e-7 * fabs(expected.on_first));
        assert_int_equal(negative->status, expected.on_first < 0.0 ? STATUS_HOLDS : STATUS_FAILS);
    }
}

/* The first weight and the last are negative. */
static void check_random_class(Symmetry profile, Symmetry own, bool has_imaginary, bool is_complex,
                               int count) {
    for (long n = 0; n < repetitions(1); n++) {
        TOY toy = with_subject(CLAIM_CLASS, profile, own);
        toy_randomise(&toy, has_imaginary);
        StoredClaim *class = &toy.claims[SUBJECT];
        class->below = uniform(-0.1, 0.1);
        class->lyapunov.count = count;
        class->lyapunov.weights.values[0] = uniform(-9.0, -1.0);
        class->lyapunov.weights.values[TOY_FIELDS - 1] = uniform(-0.9, -0.1);
        check_class(&toy, is_complex);
    }
}

static void test_a_real_class(void **state) {
    (void)state;
    check_random_class(EVEN(0, false), EVEN(1, true), false, false, 1);
    check_random_class(EVEN(0, true), ODD(0, true), false, false, 0);
}

static void test_a_complex_class(void **state) {
    (void)state;
    check_random_class(EVEN(0, true), ODD(2, true), true, true, 2);
}

static void test_a_class_of_no_parity(void **state) {
    (void)state;
    check_random_class(NO_PARITY(0, true), NO_PARITY(1, true), true, true, 1);
}

/* A class may do without fields, and a parity without directions. */
static void test_a_class_with_parts_left_out(void **state) {
    (void)state;
    TOY toy = with_subject(CLAIM_CLASS, EVEN(0, true), NO_PARITY(3, true));
    StoredClaim *class = &toy.claims[SUBJECT];
    array_destroy(class->inverse.deflation[PARITY_EVEN].directions);
    for (int i = 0; i < 4; i++) {
        class->lyapunov.gradients.block[i / 2][i % 2].pressure.count = TOY_RANK;
    }
    blocks_destroy(&class->inverse.responses);
    array_destroy(&class->lyapunov.weights);
    toy_randomise(&toy, false);
    check_class(&toy, true);

    TOY other = with_subject(CLAIM_CLASS, EVEN(0, false), EVEN(0, false));
    array_destroy(other.claims[SUBJECT].inverse.deflation[PARITY_EVEN].directions);
    blocks_destroy(&other.claims[SUBJECT].lyapunov.gradients);
    toy_randomise(&other, false);
    check_class(&other, false);
}

/* Each has the degree 22, far above the cut-off. A gradient alone is all of its source. */
static void test_tables_of_a_higher_degree_than_the_modes(void **state) {
    (void)state;
    for (int of_gradient = 0; of_gradient < 2; of_gradient++) {
        TOY toy = with_subject(CLAIM_CLASS, EVEN(0, false), EVEN(0, false));
        StoredClaim *class = &toy.claims[SUBJECT];
        Blocks *blocks = of_gradient ? &class->lyapunov.gradients : &class->inverse.responses;
        Fields *fields = &blocks->block[PARITY_EVEN][REAL_PART];
        Array *table = of_gradient ? &fields->pressure : &fields->poloidal;
        size_t count = table->count;
        array_destroy(table);
        assert_true(array_create(table, count, 11 + (size_t)of_gradient, 1));
        table->values[table->rows - 1] = 1.0;
        class->lyapunov.weights.values[0] = 1.0;
        ledger_measure(&toy, SUBJECT);
        assert_true(interval_lower(ledger_get(SUBJECT, CONSTANT_K7)) > 1.0);
    }
}

static void test_a_resolvent(void **state) {
    (void)state;
    TOY toy = with_subject(CLAIM_RESOLVENT, EVEN(0, false), EVEN(2, true));
    toy_randomise(&toy, true);
    toy.claims[SUBJECT].lambda[REAL_PART] = 0.03125;
    ledger_measure(&toy, SUBJECT);
    Expected expected = expected_constants(&toy, SUBJECT);
    expect(CONSTANT_K7, expected.k7);
    expect(CONSTANT_G0, expected.g0);
    expect(CONSTANT_G1, expected.g1);
    expect_coercivity(0.03125, expected.k7);
}

static bool hardy_holds(Certificate *toy, double eta1) {
    toy->claims[SUBJECT].tail.eta1 = eta1;
    ledger_measure(toy, SUBJECT);
    return ledger_status(SUBJECT, HYPOTHESIS_HARDY) == STATUS_HOLDS;
}

/* The oracle's least value is over its nodes, so the true one is a little below it. A pure swirl
 * has no strain in the block of r and theta. */
static void test_the_bound_of_a_tail(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(4); n++) {
        TOY toy = toy_empty();
        toy_add_profile(&toy, n % 4 == 1 ? NO_PARITY(0, true) : EVEN(0, n % 4 == 3));
        toy_add_tail(&toy, PROFILE, 2 + (int)(n % 2));
        toy_randomise(&toy, false);
        if (n % 4 == 3) {
            array_destroy(&toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].poloidal);
            toy.far_field = (FarField){.coefficient[3] = 9.0};
        }
        double least = expected_hardy(&toy, SUBJECT);
        assert_true(least < -0.05);
        assert_false(hardy_holds(&toy, -least));
        assert_true(hardy_holds(&toy, 0.01 - 1.03 * least));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_real_class),
        cmocka_unit_test(test_a_complex_class),
        cmocka_unit_test(test_a_class_of_no_parity),
        cmocka_unit_test(test_a_class_with_parts_left_out),
        cmocka_unit_test(test_tables_of_a_higher_degree_than_the_modes),
        cmocka_unit_test(test_a_resolvent),
        cmocka_unit_test(test_the_bound_of_a_tail)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
