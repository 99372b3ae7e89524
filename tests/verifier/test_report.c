/* What the reports say of made-up ledgers. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/report/report.h"

#include <jansson.h>

/* The text and the JSON last until the next call. */
static const char *written(const Certificate *toy, bool (*write)(FILE *, const Report *)) {
    static char text[1 << 17];
    FILE *stream = fmemopen(text, sizeof text, "w");
    assert_non_null(stream);
    assert_true(write(stream, &(Report){toy, &proof, "digest", "fast", SCOPE_ALL, .threads = 1}));
    assert_int_equal(fclose(stream), 0);
    return text;
}

static const json_t *member(const Certificate *toy, const char *key) {
    static json_t *root;
    json_decref(root);
    root = json_loads(written(toy, report_write_json), 0, NULL);
    assert_non_null(json_object_get(root, key));
    return json_object_get(root, key);
}

static const char *text_of(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static void assert_enclosure(const json_t *enclosure, double value) {
    assert_int_equal(json_array_size(enclosure), 2);
    for (size_t end = 0; end < 2; end++) {
        assert_true(strtod(json_string_value(json_array_get(enclosure, end)), NULL) == value);
    }
}

static bool says(const Certificate *toy, const char *words) {
    return strstr(written(toy, report_write_text), words) != NULL;
}

/* NULL if the top-level list has no such hypothesis. */
static const json_t *flat_entry(const Certificate *toy, const char *name) {
    const json_t *list = member(toy, "hypotheses");
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (strcmp(text_of(json_array_get(list, i), "name"), name) == 0) {
            return json_array_get(list, i);
        }
    }
    return NULL;
}

static const char *flat_status(const Certificate *toy, const char *name) {
    const json_t *entry = flat_entry(toy, name);
    return entry != NULL ? text_of(entry, "status") : "absent";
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
        assert_int_equal(json_integer_value(member(&toy, "solutions")), solutions);
        assert_int_equal(json_is_null(member(&toy, "asymmetry")), solutions == 1);
        assert_int_equal(says(&toy, "mirror image"), solutions > 1);
        assert_int_equal(says(&toy, "at least two distinct"), solutions == 2);
        assert_int_equal(says(&toy, "at least three distinct"), solutions == 3);
    }
}

static void test_results_come_from_the_right_claim(void **state) {
    (void)state;
    TOY toy = two_of_each();
    ledger_pretend(&toy);
    ledger_put(WAVE, CONSTANT_LAMBDA_IMAGINARY, 9.0);
    assert_string_equal(json_string_value(member(&toy, "verdict")), "proved");
    assert_enclosure(member(&toy, "lambda"), WAVE + 1);
    assert_enclosure(member(&toy, "lambda_imaginary"), 9.0);
    assert_enclosure(member(&toy, "asymmetry"), SECOND + 1);
    assert_int_equal(json_integer_value(member(&toy, "wavenumber")), 2);
    assert_enclosure(member(&toy, "uniqueness_radius"), 1.0);
    proof.claim[SECOND].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_exact(0.5);
    assert_enclosure(member(&toy, "uniqueness_radius"), 0.5);
    const json_t *constants = member(&toy, "constants");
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
    assert_string_equal(json_string_value(member(&toy, "verdict")), "not proved");
    assert_non_null(strstr(json_string_value(member(&toy, "reason")), "fails for majorant 1"));
    assert_int_equal(json_integer_value(member(&toy, "solutions")), 0);
    for (size_t i = 0; i < sizeof results / sizeof results[0]; i++) {
        assert_true(json_is_null(member(&toy, results[i])));
    }
    assert_false(says(&toy, "Theorem") || says(&toy, "\nproved"));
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
        assert_string_equal(flat_status(&toy, cases[n / 9].name), words[larger(a, b)]);
        assert_string_equal(flat_status(&toy, cases[n / 9].twin), "holds");
    }
}

static const char *flat_margin(const Certificate *toy, const char *name) {
    return text_of(flat_entry(toy, name), "margin");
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
        assert_true(strtod(flat_margin(&toy, "profile"), NULL) == 0.25);
    }
}

static void test_a_proof_without_an_eigenpair(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, NO_PARITY(0, true));
    ledger_pretend(&toy);
    assert_string_equal(flat_status(&toy, "unstable"), "absent");
    assert_true(json_is_null(member(&toy, "lambda")) && json_is_null(member(&toy, "wavenumber")));
    assert_false(says(&toy, "is unstable"));
    proof.claim[0].finding[HYPOTHESIS_ASYMMETRIC].status = STATUS_FAILS;
    assert_string_equal(flat_status(&toy, "unstable"), "not checked");
    assert_string_equal(flat_status(&toy, "asymmetric"), "fails");
    TOY even = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&even);
    proof.claim[0].finding[HYPOTHESIS_PROFILE].status = STATUS_FAILS;
    assert_string_equal(flat_status(&even, "asymmetric"), "absent");
}

static void test_the_theorem_says_what_was_shown(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&toy);
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 0.0);
    assert_true(says(&toy, "U_0 that is axisymmetric, swirl-free and even in z,"));
    assert_true(says(&toy, "exp(1 i phi) and even in z"));
    assert_true(says(&toy, "No other profile of that class"));
    assert_false(says(&toy, "] + i ["));
    TOY other = two_of_each();
    other.far_field = (FarField){.coefficient = {0, 1, 2}, .odd = {0, 0, 3, 4}};
    ledger_pretend(&other);
    proof.claim[0].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_exact(-1.0);
    proof.claim[SECOND].constant[CONSTANT_UNIQUENESS_RADIUS] = interval_whole_line();
    assert_true(says(&other, "    A = 1 (0, 0, P_1')\n      + 2 (6 P_2, P_2', 0)\n"
                             "      + 3 (0, 0, P_2')\n      + 4 (12 P_3, P_3', 0)\n"));
    assert_true(says(&other, "U_1 that is axisymmetric, with"));
    assert_true(says(&other, "U_1 is unstable") && !says(&other, "U_0 is unstable"));
    assert_true(says(&other, "] + i ["));
    assert_false(says(&other, "No other profile of that class"));
}

static void test_a_real_eigenpair_is_not_called_complex(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), EVEN(1, true));
    ledger_pretend(&toy);
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 0.0);
    assert_true(says(&toy, "a real number lambda"));
    assert_true(says(&toy, "For a real\neigenvalue it is the analysis of arXiv:2509.25116"));
    assert_false(says(&toy, "complex") || says(&toy, "does not treat"));

    proof.claim[TOY_EIGENPAIR].is_complex = true;
    ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_IMAGINARY, 1.0);
    assert_true(says(&toy, "a complex number lambda"));
    assert_true(says(&toy, "That paper does not treat one that is not real"));
}

static void test_two_profiles_have_two_names(void **state) {
    (void)state;
    TOY toy = two_of_each();
    ledger_pretend(&toy);
    assert_true(says(&toy, "|U_0 - U_bar_0| <= 1") && says(&toy, "|U_1 - U_bar_1| <= 3"));
    assert_true(says(&toy, "|v_0 - v_bar_0| <= 5") && says(&toy, "|v_1 - v_bar_1| <= 6"));
    assert_false(says(&toy, "U_bar ") || says(&toy, "U_bar|"));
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
        assert_true(says(&toy, "\nproved\n"));
        assert_true(says(&toy, "It is not claimed that there is no other profile."));
        assert_true(says(&toy, "it is not claimed that a profile is stable"));
        assert_true(says(&toy, "are not machine-checked"));
        assert_int_equal(says(&toy, "does not claim nonuniqueness"), n == 0);
        assert_int_equal(says(&toy, "Leray-Hopf"), n > 0);
        assert_int_equal(says(&toy, "arXiv"), n == 2);
        assert_int_equal(json_is_null(member(&toy, "stability")), n < 2);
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
