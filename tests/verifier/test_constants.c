/* Every constant of random certificates of each kind of class, against the oracle. */
#include "common/progress.h"
#include "tests/verifier/expected.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/ball/modes.h"

static void expect(const Claim *claim, Constant constant, double value) {
    assert_near(claim_get(claim, constant), value, 1e-7 * fabs(value) + 1e-30);
}

/* The oracle's extreme is over its nodes, so the true one is a little beyond it. */
static void expect_least(Interval found, double sampled, double slack) {
    if (!(interval_lower(found) <= sampled && interval_upper(found) >= sampled - slack &&
          interval_lower(found) >= sampled - slack - 0.05)) {
        fail_msg("[%g, %g] is no infimum for the sample %g", interval_lower(found),
                 interval_upper(found), sampled);
    }
}

static void check_inverse(const Claim *claim, const Expected *expected, const Certificate *toy) {
    const StoredInverse *inverse = &claim->stored->inverse;
    const Claim *cover = &proof.claim[toy_majorant_of(toy, claim->place)];
    double lambda = claim->stored->lambda[REAL_PART];
    expect(claim, CONSTANT_EPSILON, expected->epsilon);
    expect(claim, CONSTANT_SIGMA, expected->sigma);
    expect(claim, CONSTANT_K6, fmax(expected->k6[PARITY_EVEN], expected->k6[PARITY_ODD]));
    expect(claim, CONSTANT_K7, expected->k7);
    expect(claim, CONSTANT_GZ, expected->gz);
    expect(claim, CONSTANT_G0, expected->g0);
    expect(claim, CONSTANT_G1, expected->g1);
    const StoredMajorant *majorant = &cover->stored->majorant;
    double radius = toy->kappa * tan(acos(majorant->edge));
    double largest_q = interval_upper(claim_get(cover, CONSTANT_Q_SUPREMUM));
    expect(cover, CONSTANT_R0, radius);
    double m1 = 0.0;
    size_t modes = 0;
    for (int parity = 0; parity < 2; parity++) {
        const StoredDeflation *deflation = &inverse->deflation[parity];
        double k5 = largest_q / (inverse->eta2 + pow(deflation->cutoff / radius, 2.0));
        m1 = deflation->modes.rows > 0 ? fmax(m1, k5 + expected->k6[parity]) : m1;
        modes += deflation->modes.rows;
    }
    expect(claim, CONSTANT_MODES, (double)modes);
    double c0 = 0.25 - majorant->eta1 - lambda - inverse->eta2 * m1 - expected->k7;
    assert_true(fabs(interval_upper(claim_get(claim, CONSTANT_M1)) - m1) < 1e-8);
    assert_true(fabs(interval_lower(claim_get(claim, CONSTANT_C0)) - c0) < 1e-8);
}

static void check_eigenpair(const Certificate *toy, int place) {
    const StoredClaim *stored = &toy->claims[place];
    const Claim *claim = &proof.claim[place];
    Expected expected = expected_constants(toy, place);
    check_inverse(claim, &expected, toy);
    expect(claim, CONSTANT_M0, expected.m0);
    expect(claim, CONSTANT_V_NORM, expected.norm);
    Interval supremum = claim_get(claim, CONSTANT_V_SUPREMUM);
    double blocks = stored->symmetry.has[PARITY_EVEN] + stored->symmetry.has[PARITY_ODD];
    if (interval_upper(supremum) < expected.supremum ||
        interval_lower(supremum) > 1.1 * expected.supremum ||
        interval_upper(supremum) > 1.13 * blocks * expected.supremum + 1e-30) {
        fail_msg("[%g, %g] is no supremum for the sample %g", interval_lower(supremum),
                 interval_upper(supremum), expected.supremum);
    }
}

static void check_majorant(const Certificate *toy, int place) {
    const Claim *claim = &proof.claim[place];
    Extremes expected = expected_extremes(toy, place);
    expect_least(interval_scale(-1.0, claim_get(claim, CONSTANT_Q_SUPREMUM)), -expected.q_largest,
                 3e-4);
    expect_least(claim->finding[HYPOTHESIS_MAJORANT].enclosure, expected.q_least, 3e-4);
    for (int inside = 0; inside < 2; inside++) {
        expect_least(claim->finding[HYPOTHESIS_STRAIN_OUTSIDE + inside].enclosure,
                     expected.strain_least[inside], -0.1 * expected.strain_least[inside]);
    }
}

static void check_certificate(Certificate *toy) {
    ledger_run(toy, SCOPE_ALL);
    for (int place = 0; place < toy->count; place++) {
        if (toy->claims[place].kind == CLAIM_PROFILE) {
            Expected expected = expected_constants(toy, place);
            check_inverse(&proof.claim[place], &expected, toy);
        } else if (toy->claims[place].kind == CLAIM_EIGENPAIR) {
            check_eigenpair(toy, place);
        } else {
            check_majorant(toy, place);
        }
    }
}

static void check_class(Symmetry profile, Symmetry eigenpair, bool has_imaginary, bool is_complex) {
    for (long n = 0; n < repetitions(1); n++) {
        TOY toy = toy_random(profile, eigenpair, has_imaginary);
        check_certificate(&toy);
        assert_int_equal(proof.claim[0].finding[HYPOTHESIS_SYMMETRY].status, STATUS_HOLDS);
        assert_int_equal(proof.claim[1].finding[HYPOTHESIS_SYMMETRY].status, STATUS_HOLDS);
        assert_int_equal(proof.claim[1].is_complex, is_complex);
    }
}

static void test_real_axisymmetric(void **state) {
    (void)state;
    check_class(EVEN(0, true), ODD(0, true), false, false);
}

static void test_real_tilt(void **state) {
    (void)state;
    check_class(EVEN(0, false), EVEN(1, true), false, false);
}

static void test_complex_axisymmetric(void **state) {
    (void)state;
    check_class(EVEN(0, false), EVEN(0, false), true, true);
}

static void test_complex_with_coupling(void **state) {
    (void)state;
    check_class(EVEN(0, true), ODD(3, true), true, true);
}

/* The stored numbers are real, and Q and the profile alone make the imaginary parts. */
static void test_real_numbers_in_a_complex_class(void **state) {
    (void)state;
    check_class(EVEN(0, true), ODD(2, true), false, true);
}

static void test_no_parity(void **state) {
    (void)state;
    check_class(NO_PARITY(0, true), NO_PARITY(1, true), true, true);
}

static void negate(const Array *array) {
    for (size_t at = 0; at < array_size(array); at++) {
        array->values[at] = -array->values[at];
    }
}

/* The worst strain of a profile, or else that of its mirror image, lies where z < 0. */
static void test_strain_on_both_hemispheres(void **state) {
    (void)state;
    for (int swirl = 0; swirl < 2; swirl++) {
        TOY toy = toy_empty();
        toy_add_profile(&toy, NO_PARITY(0, swirl));
        StoredClaim *profile = toy.claims;
        toy_randomise(&toy, false);
        profile->inverse.deflation[PARITY_EVEN].cutoff = 9.0; /* spares the later steps */
        for (int side = 0; side < 2; side++) {
            ledger_run(&toy, SCOPE_ALL);
            check_majorant(&toy, 1);
            const Fields *odd = &profile->field.block[PARITY_ODD][REAL_PART];
            negate(&odd->poloidal);
            negate(&odd->toroidal);
            negate(&odd->axial);
            negate(&(Array){1, 1, FAR_FIELD_MAX_DEGREE + 1, toy.far_field.odd});
        }
    }
}

/* Each claim has its own profile, Q, ball, eta1, eta2 and lambda. */
static void test_two_profiles_and_two_eigenpairs(void **state) {
    (void)state;
    TOY toy = certificate_create(2.5, NULL);
    int even = toy_add_profile(&toy, EVEN(0, false));
    int other = toy_add_profile(&toy, NO_PARITY(0, false));
    int third_q = toy_add_majorant(&toy, other, true);
    int wave = toy_add_operator(&toy, CLAIM_EIGENPAIR, other, third_q, NO_PARITY(2, true));
    int odd = toy_add_operator(&toy, CLAIM_EIGENPAIR, even, even + 1, ODD(0, false));
    toy.claims[other].inverse.eta2 = 0.125;
    toy.claims[other + 1].majorant.edge = 0.5;
    toy.claims[third_q].majorant.eta1 = 0.375;
    toy.claims[third_q].majorant.edge = 0.7;
    toy.claims[wave].lambda[REAL_PART] = -0.3;
    toy.claims[odd].inverse.eta2 = 0.25;
    toy_randomise(&toy, false);
    check_certificate(&toy);
}

static void thin(Blocks *blocks) {
    for (int i = 0; i < 16; i++) {
        Fields *fields = &blocks->block[i / 8][i / 4 % 2];
        Array *arrays[] = {&fields->poloidal, &fields->toroidal, &fields->pressure, &fields->axial};
        long choice = integer_below(3);
        if (choice == 0) {
            array_destroy(arrays[i % 4]);
        } else if (choice == 1 && arrays[i % 4] != &fields->axial) {
            arrays[i % 4]->rows = 1 + (size_t)integer_below(2);
            arrays[i % 4]->columns = 1;
        }
    }
}

/* An absent table stands for zeros, and the others may have any shape. */
static void test_absent_and_tiny_tables(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(4); n++) {
        int m = (int)(n % 4);
        bool swirl = integer_below(2) == 0;
        Symmetry eigenpair = NO_PARITY(m, swirl || m > 0);
        TOY toy = toy_random(n % 2 == 0 ? NO_PARITY(0, swirl) : EVEN(0, swirl), eigenpair,
                             integer_below(2) == 0);
        thin(&toy.claims[TOY_PROFILE].field);
        thin(&toy.claims[TOY_PROFILE].inverse.responses);
        thin(&toy.claims[TOY_EIGENPAIR].field);
        thin(&toy.claims[TOY_EIGENPAIR].inverse.responses);
        check_certificate(&toy);
    }
}

/* With Q = q I and no directions, K6 is q / eta2 (the constant field) plus the stand-ins' share. */
static void test_k6_pays_for_the_stand_ins(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    const StoredClaim *pair = &toy.claims[TOY_EIGENPAIR];
    SCOPED(roots_destroy) Roots roots = {0};
    SCOPED(modes_destroy) Modes modes = {0};
    Error error;
    assert_true(roots_certify(&roots, &pair->inverse.deflation[PARITY_ODD], pair->symmetry,
                              PARITY_ODD, &error));
    assert_true(modes_create(&modes, &roots, (Region){3.0, 0.6, 1.0}, &error));
    double exact = 0.125 * pow(1.0 + interval_upper(modes.defect), 2.0);
    ledger_run(&toy, SCOPE_ALL);
    Interval k6 = ledger_get(TOY_EIGENPAIR, CONSTANT_K6);
    assert_near(k6, exact, 1e-11);
    assert_true(interval_upper(interval_centre(k6)) - 0.125 > 0.9 * (exact - 0.125));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_k6_pays_for_the_stand_ins),
                                       cmocka_unit_test(test_real_axisymmetric),
                                       cmocka_unit_test(test_no_parity),
                                       cmocka_unit_test(test_real_tilt),
                                       cmocka_unit_test(test_complex_axisymmetric),
                                       cmocka_unit_test(test_complex_with_coupling),
                                       cmocka_unit_test(test_real_numbers_in_a_complex_class),
                                       cmocka_unit_test(test_strain_on_both_hemispheres),
                                       cmocka_unit_test(test_two_profiles_and_two_eigenpairs),
                                       cmocka_unit_test(test_absent_and_tiny_tables)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
