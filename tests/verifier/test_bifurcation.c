/* The hypotheses of a bifurcation, with made-up ledgers for all that it rests on: docs/branches.md,
 * "Bifurcations". */
#include "common/progress.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

enum { PROFILE, MAJORANT, BRANCH, CRITICAL, TAIL, BIFURCATION, RESOLVENTS };

/* Re lambda_bar runs from 1/16 to -1/16. The tail begins at 1 until a test moves it. */
static Certificate crossing(Symmetry profile, Symmetry mode, double frequency) {
    Certificate toy = toy_empty();
    toy.factors = (Factors){2.0, 3.0};
    toy_add_profile(&toy, profile);
    toy.claims[MAJORANT].majorant.swirl = true;
    toy_rest_on(&toy, toy_add(&toy, CLAIM_BRANCH, 0), PROFILE);
    toy_add_operator(&toy, CLAIM_EIGENPAIR, PROFILE, MAJORANT, mode);
    StoredClaim *pair = &toy.claims[CRITICAL];
    toy_set_degrees(pair, 2, 0);
    pair->critical = true;
    pair->lambda[REAL_PART] = 0.0;
    pair->lambda[IMAGINARY_PART] = frequency;
    pair->drift[REAL_PART].values[0] = -0.0625;
    toy_add_tail(&toy, PROFILE, 1);
    toy_add(&toy, CLAIM_BIFURCATION, PROFILE);
    toy_rest_on(&toy, BIFURCATION, CRITICAL);
    toy_rest_on(&toy, BIFURCATION, TAIL);
    return toy;
}

static int add_resolvent(Certificate *toy, Symmetry symmetry, double frequency) {
    int place = toy_add_operator(toy, CLAIM_RESOLVENT, PROFILE, MAJORANT, symmetry);
    toy->claims[place].lambda[IMAGINARY_PART] = frequency;
    toy_rest_on(toy, BIFURCATION, place);
    return place;
}

/* Screens the toy, and pretends that every other claim holds, with lambda within 1/64 of
 * lambda_bar, and with the free radius 1/8. */
static void suppose(Certificate *toy) {
    ledger_screen(toy);
    for (int place = 0; place < toy->count; place++) {
        if (place == BIFURCATION) {
            continue;
        }
        ledger_grant(place, EVERYTHING);
        for (int i = 0; i < CONSTANT_COUNT; i++) {
            ledger_put(place, i, 0.125);
        }
    }
    Claim *pair = &proof.claim[CRITICAL];
    ledger_put(CRITICAL, CONSTANT_LAMBDA_RADIUS, 0x1p-6);
    pair->constant[CONSTANT_LAMBDA_IMAGINARY] =
        interval_widen(interval_exact(pair->stored->lambda[IMAGINARY_PART]),
                       interval_exact(pair->is_complex ? 0x1p-6 : 0.0));
}

static void decide(Certificate *toy) {
    ledger_check(toy, BIFURCATION);
    ledger_close(BIFURCATION);
}

static void expect(Certificate *toy, Hypothesis hypothesis, const char *fault) {
    suppose(toy);
    decide(toy);
    ledger_expect(BIFURCATION, hypothesis, fault);
    assert_int_equal(proof_is_complete(&proof), fault == NULL);
}

static void test_the_three_kinds(void **state) {
    (void)state;
    TOY pitchfork = crossing(EVEN(0, false), ODD(0, false), 0.0);
    toy_drop_support(&pitchfork, BIFURCATION, TAIL);
    expect(&pitchfork, HYPOTHESIS_CROSSING, NULL);
    assert_member("bifurcation", "{'kind': 'pitchfork', 'm': 0, 'factor': ['2', '3']}");
    assert_member("stability", "null");
    assert_true(says("mirror images") && says("It is not claimed on which side"));
    assert_false(says("is unstable") || says("does not claim nonuniqueness"));

    TOY circle = crossing(EVEN(0, false), EVEN(1, true), 0.0);
    expect(&circle, HYPOTHESIS_FREQUENCY, NULL);
    assert_member("bifurcation", "{'kind': 'circle', 'm': 1, 'factor': ['2', '3']}");
    assert_true(says("circle of self-similar solutions") && !says("rotating"));

    TOY rotating = crossing(EVEN(0, true), ODD(2, true), 1.0);
    expect(&rotating, HYPOTHESIS_FREQUENCY, NULL);
    assert_member("bifurcation", "{'kind': 'rotating', 'm': 2, 'factor': ['2', '3']}");
    assert_true(says("arbitrarily near [-0.507813, -0.492187]") && !says("circle of"));
}

/* The fluid at rest has no such eigenvalue, and nothing is concluded from it. */
static void test_it_rests_on_a_proved_eigenpair(void **state) {
    (void)state;
    TOY toy = crossing(EVEN(0, false), ODD(0, false), 0.0);
    toy_give_response(&toy.claims[PROFILE]);
    assert_false(ledger_run(&toy, SCOPE_ALL));
    assert_int_equal(ledger_failed(CRITICAL), ONLY(NONZERO));
    assert_int_equal(ledger_unchecked(CRITICAL), 0);
    assert_int_equal(ledger_unchecked(BIFURCATION),
                     ONLY(CROSSING) | ONLY(FREQUENCY) | ONLY(RESONANCES));
    assert_member("bifurcation", "null");
}

static void test_what_it_must_rest_on(void **state) {
    (void)state;
    for (int n = 0; n < 6; n++) {
        static const char *const faults[] = {"one eigenpair",   "one eigenpair",   "on its profile",
                                             "another profile", "another profile", "one far field"};
        TOY toy = crossing(EVEN(0, false), EVEN(1, true), 0.0);
        int other = toy_add_profile(&toy, EVEN(0, false));
        if (n == 0 || n == 2) {
            toy_drop_support(&toy, BIFURCATION, n == 0 ? CRITICAL : PROFILE);
        } else if (n == 1) {
            toy_rest_on(&toy, BIFURCATION, CRITICAL);
        } else if (n < 5) {
            toy.claims[n == 3 ? CRITICAL : TAIL].profile = other;
        } else {
            toy.factors = (Factors){1.0, 1.0};
            toy_set_degrees(&toy.claims[CRITICAL], 0, 0);
        }
        expect(&toy, HYPOTHESIS_WITNESS, faults[n]);
    }
}

static void test_the_class_of_the_mode(void **state) {
    (void)state;
    const struct {
        Symmetry profile, mode;
        double frequency;
        const char *fault;
    } cases[] = {{EVEN(0, true), ODD(0, true), 0.0, NULL},
                 {EVEN(0, false), ODD(0, true), 0.0, "the profile's none"},
                 {EVEN(0, false), EVEN(0, false), 0.0, "real and odd"},
                 {EVEN(0, false), ODD(0, false), 1.0, "real and odd"},
                 {NO_PARITY(0, false), NO_PARITY(0, false), 0.0, "real and odd"},
                 {EVEN(0, false), NO_PARITY(1, true), 0.0, "has no parity"},
                 {NO_PARITY(0, false), NO_PARITY(1, true), 0.0, NULL},
                 {EVEN(0, false), EVEN(1, true), 1.0, "needs swirl"},
                 {EVEN(0, true), EVEN(1, true), 1.0, NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = crossing(cases[i].profile, cases[i].mode, cases[i].frequency);
        expect(&toy, HYPOTHESIS_CRITICAL, cases[i].fault);
        assert_int_equal(ledger_status(BIFURCATION, HYPOTHESIS_CROSSING),
                         cases[i].fault == NULL ? STATUS_HOLDS : STATUS_NOT_CHECKED);
    }
}

/* The coefficients are in units of the radius of lambda. */
static void test_no_change_of_sign(void **state) {
    (void)state;
    static const struct {
        double coefficient[3];
        bool crosses;
    } cases[] = {{{0, 2, 0}, true},     {{0, -2, 0}, true},    {{3, 2, -3}, true},
                 {{9, 2, 0}, false},    {{-9, 2, 0}, false},   {{0, 0, 9}, false},
                 {{1.5, 2, 0}, false},  {{-1.5, 2, 0}, false}, {{0, 2, 1.5}, false},
                 {{0, 0.99, 0}, false}, {{0, 0, 0}, false}};
    TOY toy = crossing(EVEN(0, false), ODD(0, false), 0.0);
    StoredClaim *pair = &toy.claims[CRITICAL];
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        pair->lambda[REAL_PART] = 0x1p-6 * cases[i].coefficient[0];
        pair->drift[REAL_PART].values[0] = 0x1p-6 * cases[i].coefficient[1];
        pair->drift[REAL_PART].values[1] = 0x1p-6 * cases[i].coefficient[2];
        expect(&toy, HYPOTHESIS_CROSSING, cases[i].crosses ? NULL : "");
    }
}

static void test_the_frequency_does_not_vanish(void **state) {
    (void)state;
    static const double frequencies[] = {-0.02, -0.01, 0.0, 0.01, 0.02};
    for (int i = 0; i < 5; i++) {
        TOY toy = crossing(EVEN(0, true), EVEN(1, true), frequencies[i]);
        expect(&toy, HYPOTHESIS_FREQUENCY, i % 4 == 0 ? NULL : "");
    }
}

static void test_an_imaginary_drift_makes_the_class_complex(void **state) {
    (void)state;
    TOY toy = crossing(EVEN(0, false), ODD(0, false), 0.0);
    toy.claims[CRITICAL].drift[IMAGINARY_PART].values[1] = 1e-300;
    expect(&toy, HYPOTHESIS_CRITICAL, "real and odd");
}

static void test_the_tail_reaches_the_axis(void **state) {
    (void)state;
    TOY toy = crossing(EVEN(0, false), EVEN(1, true), 0.0);
    toy.claims[TAIL].below = -1e-300;
    expect(&toy, HYPOTHESIS_RESONANCES, "not left of 0");
    toy_drop_support(&toy, BIFURCATION, TAIL);
    expect(&toy, HYPOTHESIS_RESONANCES, "exactly one tail");
}

/* With m = 2 and a tail from 9 on, the multiples are 4, 6 and 8. The odd mode's square is even. */
static void test_a_resonant_class_left_out(void **state) {
    (void)state;
    static const char *const faults[2][3] = {
        {"even fields of wavenumber 4", "even fields of wavenumber 6", "of wavenumber 8"},
        {"even fields of wavenumber 4", "odd fields of wavenumber 6", "of wavenumber 8"}};
    for (int odd = 0; odd < 2; odd++) {
        TOY toy = crossing(EVEN(0, false), odd ? ODD(2, true) : EVEN(2, true), 0.0);
        toy.claims[TAIL].tail.wavenumber = 9;
        for (int k = 2; k <= 4; k++) {
            bool is_odd = odd && k == 3;
            add_resolvent(&toy, is_odd ? EVEN(2 * k, true) : ODD(2 * k, true), 0.0);
            add_resolvent(&toy, NO_PARITY(2 * k + 1, true), 0.0);
            expect(&toy, HYPOTHESIS_RESONANCES, faults[odd][k - 2]);
            add_resolvent(&toy, is_odd ? ODD(2 * k, true) : EVEN(2 * k, true), 0.0);
        }
        expect(&toy, HYPOTHESIS_RESONANCES, NULL);
        toy.claims[TAIL].tail.wavenumber = 10;
        expect(&toy, HYPOTHESIS_RESONANCES, NULL);
    }
}

static void test_a_mode_of_no_parity_resonates_with_both(void **state) {
    (void)state;
    for (int odd = 0; odd < 2; odd++) {
        TOY toy = crossing(NO_PARITY(0, false), NO_PARITY(1, true), 0.0);
        toy.claims[TAIL].tail.wavenumber = 3;
        add_resolvent(&toy, odd ? ODD(2, true) : EVEN(2, true), 0.0);
        expect(&toy, HYPOTHESIS_RESONANCES, odd ? "the even fields" : "the odd fields");
        add_resolvent(&toy, NO_PARITY(2, true), 0.0);
        expect(&toy, HYPOTHESIS_RESONANCES, NULL);
    }
}

static void test_only_a_resolvent_excludes(void **state) {
    (void)state;
    TOY toy = crossing(EVEN(0, false), EVEN(1, true), 0.0);
    toy.claims[TAIL].tail.wavenumber = 3;
    int class = toy_add_operator(&toy, CLAIM_CLASS, PROFILE, MAJORANT, EVEN(2, true));
    toy_rest_on(&toy, BIFURCATION, class);
    expect(&toy, HYPOTHESIS_RESONANCES, "no resolvent serves");
}

/* Twice the frequency is 2 +- 1/32, and the disc has the radius 1/8. */
static void test_the_disc_holds_the_whole_multiple(void **state) {
    (void)state;
    static const struct {
        double real, imaginary;
        bool holds;
    } cases[] = {{0.0, 2.0, true},   {0.0, 2.09, true},  {0.0, 1.91, true},    {-0.12, 2.0, true},
                 {0.0, 2.1, false},  {0.0, 1.9, false},  {-0.122, 2.0, false}, {0.0, 1.0, false},
                 {0.0, -2.0, false}, {0.09, 2.06, false}};
    TOY toy = crossing(EVEN(0, true), EVEN(1, true), 1.0);
    toy.claims[TAIL].tail.wavenumber = 3;
    add_resolvent(&toy, EVEN(2, true), 0.0);
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        toy.claims[RESOLVENTS].lambda[REAL_PART] = cases[i].real;
        toy.claims[RESOLVENTS].lambda[IMAGINARY_PART] = cases[i].imaginary;
        expect(&toy, HYPOTHESIS_RESONANCES, cases[i].holds ? NULL : "no resolvent serves");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_three_kinds),
        cmocka_unit_test(test_it_rests_on_a_proved_eigenpair),
        cmocka_unit_test(test_what_it_must_rest_on),
        cmocka_unit_test(test_the_class_of_the_mode),
        cmocka_unit_test(test_no_change_of_sign),
        cmocka_unit_test(test_the_frequency_does_not_vanish),
        cmocka_unit_test(test_an_imaginary_drift_makes_the_class_complex),
        cmocka_unit_test(test_the_tail_reaches_the_axis),
        cmocka_unit_test(test_a_resonant_class_left_out),
        cmocka_unit_test(test_a_mode_of_no_parity_resonates_with_both),
        cmocka_unit_test(test_only_a_resolvent_excludes),
        cmocka_unit_test(test_the_disc_holds_the_whole_multiple)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
