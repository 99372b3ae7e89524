/* What the reports say of made-up ledgers. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

static void assert_enclosure(const json_t *enclosure, double value) {
    assert_ends(enclosure, value, value);
}

static const char *flat_status(const char *name) {
    return flat_text(name, "status");
}

/* The claims of two_of_each. Both eigenpairs are those of the second profile. */
enum { FIRST, FIRST_Q, SECOND, SECOND_Q, WAVE, AXISYMMETRIC };

static Certificate two_of_each(void) {
    Certificate toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    toy_add_profile(&toy, NO_PARITY(0, true));
    toy_add_operator(&toy, CLAIM_EIGENPAIR, SECOND, SECOND_Q, NO_PARITY(2, true));
    toy_add_operator(&toy, CLAIM_EIGENPAIR, SECOND, SECOND_Q, NO_PARITY(0, true));
    return toy;
}

/* Two profiles of no parity may be one and the same, and so may two even ones. */
static void test_the_count_of_solutions(void **state) {
    (void)state;
    static const struct {
        const char *profiles; /* even, or of no parity */
        double odd_far_field;
        int solutions;
    } cases[] = {{"e", 0, 1},  {"ee", 0, 1}, {"n", 0, 2}, {"nn", 0, 2},
                 {"en", 0, 3}, {"ne", 0, 3}, {"n", 1, 1}, {"nn", 1, 1}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = toy_empty();
        toy.far_field.odd[1] = cases[i].odd_far_field;
        for (const char *kind = cases[i].profiles; *kind != '\0'; kind++) {
            toy_add_profile(&toy, *kind == 'e' ? EVEN(0, true) : NO_PARITY(0, true));
        }
        toy_add_operator(&toy, CLAIM_EIGENPAIR, FIRST, FIRST_Q, NO_PARITY(0, true));
        ledger_pretend(&toy);
        int solutions = cases[i].solutions;
        assert_int_equal(json_integer_value(member("solutions")), solutions);
        assert_int_equal(json_is_null(member("asymmetry")), solutions == 1);
        assert_int_equal(says("mirror image"), solutions > 1);
        assert_int_equal(says("at least two distinct"), solutions == 2);
        assert_int_equal(says("at least three distinct"), solutions == 3);
    }
}

static void test_results_come_from_the_right_claim(void **state) {
    (void)state;
    TOY toy = two_of_each();
    ledger_pretend(&toy);
    ledger_put(WAVE, CONSTANT_LAMBDA_IMAGINARY, 9.0);
    assert_string_equal(json_string_value(member("verdict")), "proved");
    assert_enclosure(member("lambda"), WAVE + 1);
    assert_enclosure(member("lambda_imaginary"), 9.0);
    assert_enclosure(member("asymmetry"), SECOND + 1);
    assert_int_equal(json_integer_value(member("wavenumber")), 2);
    assert_enclosure(member("uniqueness_radius"), 1.0);
    proof.claim[SECOND].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_exact(0.5);
    assert_enclosure(member("uniqueness_radius"), 0.5);
    const json_t *constants = member("constants");
    assert_enclosure(json_object_get(constants, "c0_even"), 1.0);
    assert_enclosure(json_object_get(constants, "c0_odd"), WAVE + 1);
    assert_enclosure(json_object_get(constants, "sup_Q"), FIRST_Q + 1);
}

static void test_an_incomplete_proof_claims_nothing(void **state) {
    (void)state;
    static const char *const results[] = {"lambda", "lambda_imaginary", "asymmetry",
                                          "uniqueness_radius"};
    TOY toy = two_of_each();
    ledger_pretend(&toy);
    proof.claim[SECOND_Q].finding[HYPOTHESIS_STRAIN_INSIDE].status = STATUS_FAILS;
    assert_string_equal(json_string_value(member("verdict")), "not proved");
    assert_non_null(strstr(json_string_value(member("reason")), "fails for majorant 1"));
    assert_int_equal(json_integer_value(member("solutions")), 0);
    for (size_t i = 0; i < sizeof results / sizeof results[0]; i++) {
        assert_true(json_is_null(member(results[i])));
    }
    assert_false(says("Theorem") || says("\nproved"));
}

static void test_a_flat_hypothesis_is_the_worst_of_its_claims(void **state) {
    (void)state;
    static const Status order[] = {STATUS_HOLDS, STATUS_NOT_CHECKED, STATUS_FAILS};
    static const char *const words[] = {"holds", "not checked", "fails"};
    static const struct {
        const char *name, *twin;
        int first, second;
        Hypothesis hypothesis;
    } cases[] = {{"coercivity_even", "coercivity_odd", FIRST, SECOND, HYPOTHESIS_COERCIVITY},
                 {"modes_odd", "modes_even", WAVE, AXISYMMETRIC, HYPOTHESIS_MODES},
                 {"symmetry", "witness", FIRST, AXISYMMETRIC, HYPOTHESIS_SYMMETRY},
                 {"strain_inside", "strain_outside", FIRST_Q, SECOND_Q, HYPOTHESIS_STRAIN_INSIDE}};
    TOY toy = two_of_each();
    for (size_t n = 0; n < 9 * sizeof cases / sizeof cases[0]; n++) {
        long a = (long)n % 3;
        long b = (long)n / 3 % 3;
        ledger_pretend(&toy);
        proof.claim[cases[n / 9].first].finding[cases[n / 9].hypothesis].status = order[a];
        proof.claim[cases[n / 9].second].finding[cases[n / 9].hypothesis].status = order[b];
        assert_string_equal(flat_status(cases[n / 9].name), words[larger(a, b)]);
        assert_string_equal(flat_status(cases[n / 9].twin), "holds");
    }
}

static void test_a_flat_hypothesis_shows_the_least_margin(void **state) {
    (void)state;
    TOY toy = two_of_each();
    for (int worst = FIRST; worst <= SECOND; worst += SECOND - FIRST) {
        ledger_create(&toy);
        for (int claim = FIRST; claim <= SECOND; claim += SECOND - FIRST) {
            claim_above(&proof.claim[claim], HYPOTHESIS_PROFILE,
                        interval_exact(claim == worst ? 0.25 : 0.5), interval_exact(0.0));
        }
        assert_true(strtod(flat_text("profile", "margin"), NULL) == 0.25);
    }
}

static void test_a_proof_without_an_eigenpair(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, NO_PARITY(0, true));
    ledger_pretend(&toy);
    assert_string_equal(flat_status("unstable"), "absent");
    assert_true(json_is_null(member("lambda")) && json_is_null(member("wavenumber")));
    assert_false(says("is unstable"));
    proof.claim[0].finding[HYPOTHESIS_ASYMMETRIC].status = STATUS_FAILS;
    assert_string_equal(flat_status("unstable"), "not checked");
    assert_string_equal(flat_status("asymmetric"), "fails");
    TOY even = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&even);
    proof.claim[0].finding[HYPOTHESIS_PROFILE].status = STATUS_FAILS;
    assert_string_equal(flat_status("asymmetric"), "absent");
}

static void test_the_theorem_says_what_was_shown(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&toy);
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 0.0);
    assert_true(says("U_0 that is axisymmetric, swirl-free and even in z,"));
    assert_true(says("exp(1 i phi) and even in z"));
    assert_true(says("No other profile of that class"));
    assert_false(says("] + i ["));
    TOY other = two_of_each();
    other.far_field = (FarField){.coefficient = {0, 1, 2}, .odd = {0, 0, 3, 4}};
    ledger_pretend(&other);
    proof.claim[0].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_exact(-1.0);
    proof.claim[SECOND].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_whole_line();
    assert_true(says("    A = 1 (0, 0, P_1')\n      + 2 (6 P_2, P_2', 0)\n"
                     "      + 3 (0, 0, P_2')\n      + 4 (12 P_3, P_3', 0)\n"));
    assert_true(says("U_1 that is axisymmetric, with"));
    assert_true(says("U_1 is unstable") && !says("U_0 is unstable"));
    assert_true(says("] + i ["));
    assert_false(says("No other profile of that class"));
}

static void test_a_real_eigenpair_is_not_called_complex(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&toy);
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 0.0);
    assert_true(says("a real number lambda"));
    assert_true(says("For a real\neigenvalue it is the analysis of arXiv:2509.25116"));
    assert_false(says("complex") || says("does not treat"));

    proof.claim[TOY_EIGENPAIR].is_complex = true;
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 1.0);
    assert_true(says("a complex number lambda"));
    assert_true(says("That paper does not treat one that is not real"));
}

static void test_two_profiles_have_two_names(void **state) {
    (void)state;
    TOY toy = two_of_each();
    ledger_pretend(&toy);
    assert_true(says("|U_0 - U_bar_0| <= 1") && says("|U_1 - U_bar_1| <= 3"));
    assert_true(says("|v_0 - v_bar_0| <= 5") && says("|v_1 - v_bar_1| <= 6"));
    assert_false(says("U_bar ") || says("U_bar|"));
}

/* A lone profile, one that is not even, and an unstable one. */
static void test_a_theorem_says_what_it_does_not_claim(void **state) {
    (void)state;
    for (int n = 0; n < 3; n++) {
        TOY toy = toy_empty();
        toy_add_profile(&toy, n == 1 ? NO_PARITY(0, true) : EVEN(0, true));
        if (n == 2) {
            toy_add_operator(&toy, CLAIM_EIGENPAIR, FIRST, FIRST_Q, ODD(0, true));
        }
        ledger_pretend(&toy);
        assert_true(says("\nproved\n"));
        assert_true(says("It is not claimed that there is no other profile."));
        assert_true(says("it is not claimed that a profile is stable"));
        assert_true(says("are not machine-checked"));
        assert_int_equal(says("does not claim nonuniqueness"), n == 0);
        assert_int_equal(says("Leray-Hopf"), n > 0);
        assert_int_equal(says("arXiv"), n == 2);
        assert_int_equal(json_is_null(member("stability")), n < 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_count_of_solutions),
        cmocka_unit_test(test_results_come_from_the_right_claim),
        cmocka_unit_test(test_an_incomplete_proof_claims_nothing),
        cmocka_unit_test(test_a_flat_hypothesis_is_the_worst_of_its_claims),
        cmocka_unit_test(test_a_flat_hypothesis_shows_the_least_margin),
        cmocka_unit_test(test_a_proof_without_an_eigenpair),
        cmocka_unit_test(test_a_real_eigenpair_is_not_called_complex),
        cmocka_unit_test(test_two_profiles_have_two_names),
        cmocka_unit_test(test_a_theorem_says_what_it_does_not_claim),
        cmocka_unit_test(test_the_theorem_says_what_was_shown)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
