/* What the reports conclude from made-up ledgers of counts and branches. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

/* Adds a count whose last class, of wavenumber 1, has so many eigenvalues. */
static int add_count(Certificate *toy, int profile, double below, int eigenvalues) {
    int count = toy_add_count(toy, profile, 2, below);
    StoredLyapunov *last = &toy->claims[count - 1].lyapunov;
    assert_true(array_create(&last->weights, 1, 1, 3));
    last->count = eigenvalues;
    return count;
}

static void test_a_count_decides_only_from_its_own_side(void **state) {
    (void)state;
    static const struct {
        double below;
        int eigenvalues;
        const char *stability, *dimension;
    } cases[] = {{0.0, 0, "'stable'", "0"},         {0.125, 0, "'stable'", "null"},
                 {-1e-300, 0, "null", "null"},      {0.0, 3, "'unstable'", "6"},
                 {-0.125, 3, "'unstable'", "null"}, {1e-300, 3, "null", "null"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = toy_empty();
        toy_add_profile(&toy, EVEN(0, false));
        add_count(&toy, 0, cases[i].below, cases[i].eigenvalues);
        ledger_pretend(&toy);
        bool is_stable = i < 2;
        bool is_unstable = i == 3 || i == 4;
        assert_member("stability", cases[i].stability);
        assert_member("unstable_dimension", cases[i].dimension);
        assert_member("stable_solutions", is_stable ? "1" : "0");
        assert_member("counts", i < 3 ? "[]" : "[{'m': 1, 'parity': 'odd', 'count': 3}]");
        assert_true(json_real_value(member("below")) == cases[i].below);
        assert_int_equal(json_is_null(member("stability_radius")), !is_stable);
        assert_int_equal(says("So U_0 is stable"), is_stable);
        assert_int_equal(says("So U_0 is unstable"), is_unstable);
        assert_int_equal(says("does not claim nonuniqueness"), !is_unstable);
        assert_int_equal(says("does not treat one that is not real"), is_unstable);
        assert_true(says(i < 3 ? "has no spectrum with" : "has exactly 6 eigenvalues"));
        assert_false(says("Where no eigenvalues are counted"));
    }
}

/* A letter is a profile that is even or of no parity. E and N are stable, e and n have no count,
 * and u is even and unstable. */
static void test_stable_solutions(void **state) {
    (void)state;
    static const struct {
        const char *profiles, *stability, *solutions, *stable;
    } cases[] = {{"uN", "'unstable'", "3", "2"}, {"Nu", "'stable'", "3", "2"},
                 {"eN", "null", "3", "2"},       {"En", "'stable'", "3", "1"},
                 {"EN", "'stable'", "3", "3"},   {"NN", "'stable'", "2", "2"},
                 {"EE", "'stable'", "1", "1"},   {"un", "'unstable'", "3", "0"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = toy_empty();
        for (const char *letter = cases[i].profiles; *letter != '\0'; letter++) {
            bool is_even = strchr("Nn", *letter) == NULL;
            int profile = toy_add_profile(&toy, is_even ? EVEN(0, false) : NO_PARITY(0, false));
            if (strchr("ENu", *letter) != NULL) {
                add_count(&toy, profile, 0.0, *letter == 'u');
            }
        }
        ledger_pretend(&toy);
        assert_member("stability", cases[i].stability);
        assert_member("solutions", cases[i].solutions);
        assert_member("stable_solutions", cases[i].stable);
        assert_int_equal(json_is_null(member("counts")), cases[i].profiles[0] == 'e');
        assert_int_equal(says("At least two of them are stable"), cases[i].stable[0] == '2');
        assert_int_equal(says("Where no eigenvalues are counted"),
                         strpbrk(cases[i].profiles, "en") != NULL);
    }
}

static void test_a_critical_eigenpair_shows_no_instability(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    ledger_pretend(&toy);
    assert_member("stability", "'unstable'");
    toy.claims[TOY_EIGENPAIR].critical = true;
    ledger_pretend(&toy);
    assert_member("stability", "null");
    assert_true(says("has an eigenpair") && says("does not claim nonuniqueness"));
}

static void test_the_flat_list_holds_the_new_claims(void **state) {
    (void)state;
    static const struct {
        const char *name;
        Hypothesis hypothesis;
    } cases[] = {
        {"modes_other", HYPOTHESIS_MODES},           {"deflation_other", HYPOTHESIS_DEFLATION},
        {"coercivity_other", HYPOTHESIS_COERCIVITY}, {"perturbation", HYPOTHESIS_PERTURBATION},
        {"negative", HYPOTHESIS_NEGATIVE},           {"positive", HYPOTHESIS_POSITIVE}};
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    int class = add_count(&toy, 0, 0.0, 1) - 1;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        ledger_pretend(&toy);
        proof.claim[class].finding[cases[i].hypothesis].status = STATUS_FAILS;
        assert_string_equal(flat_text(cases[i].name, "status"), "fails");
        assert_true(says("fails for class 3 (wavenumber 1, parity odd)"));
    }
}

enum { PIECES = 3 };

/* Each piece has its Q, an odd and an even eigenpair, in that order. The list of claims has the
 * pieces in the opposite order to the branch. It returns the place of the last piece. */
static int add_branch(Certificate *toy, Symmetry symmetry) {
    int branch = toy_add(toy, CLAIM_BRANCH, 0);
    for (int k = PIECES - 1; k >= 0; k--) {
        int piece = toy_add_profile(toy, symmetry);
        toy_add_operator(toy, CLAIM_EIGENPAIR, piece, piece + 1, ODD(0, false));
        toy_add_operator(toy, CLAIM_EIGENPAIR, piece, piece + 1, EVEN(0, false));
    }
    for (int k = PIECES - 1; k >= 0; k--) {
        toy_rest_on(toy, branch, branch + 1 + 4 * k);
    }
    return branch + 1;
}

/* A made-up constant is the claim's place plus 1. */
static void test_an_enclosure_holds_for_the_whole_branch(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy.factors = (Factors){1.0 / 3.0, 2.0 / 3.0};
    int even = add_branch(&toy, EVEN(0, false));
    int other = add_branch(&toy, NO_PARITY(0, false));
    ledger_pretend(&toy);
    assert_ends(member("lambda"), even + 3, even + 11);
    assert_ends(member("asymmetry"), other + 1, other + 9);
    assert_member("factor", "['0.333333333334', '0.666666666666']");
    assert_member("solutions", "3");
    assert_member("stability", "'unstable'");
    assert_true(says("for every factor s in [0.333333333334, 0.666666666666]"));
    assert_true(says("lambda in [4, 12]") && says("lambda in [5, 13]"));
    assert_true(says("|U_0 - U_bar_0| <= 10,") && says("|U_1 - U_bar_1| <= 23,"));
    assert_true(says("is closer than 2 to U_bar_0") && !says("U_2"));
    assert_false(says("v = v_0 ") || says("v = v_2 "));
}

static void test_the_radius_of_stability_is_the_least_of_all_pieces(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy.factors = (Factors){1.0, 2.0};
    int branch = toy_add(&toy, CLAIM_BRANCH, 0);
    int counts[PIECES];
    for (int k = 0; k < PIECES; k++) {
        int piece = toy_add_profile(&toy, EVEN(0, false));
        toy_rest_on(&toy, branch, piece);
        counts[k] = add_count(&toy, piece, 0.0, 0);
    }
    ledger_pretend(&toy);
    ledger_put(counts[1], CONSTANT_STABILITY_RADIUS, 0.5);
    assert_ends(member("stability_radius"), 0.5, 0.5);
    assert_true(says("with the radius R = 0.5."));
    assert_member("stable_solutions", "1");
}

static void test_a_short_interval_keeps_its_ends_in_order(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy.factors = (Factors){1.0 / 3.0, nextafter(1.0 / 3.0, 1.0)};
    add_branch(&toy, EVEN(0, false));
    ledger_pretend(&toy);
    assert_member("factor", "['0.33333333333333331483', '0.33333333333333337034']");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_count_decides_only_from_its_own_side),
        cmocka_unit_test(test_stable_solutions),
        cmocka_unit_test(test_a_critical_eigenpair_shows_no_instability),
        cmocka_unit_test(test_the_flat_list_holds_the_new_claims),
        cmocka_unit_test(test_an_enclosure_holds_for_the_whole_branch),
        cmocka_unit_test(test_the_radius_of_stability_is_the_least_of_all_pieces),
        cmocka_unit_test(test_a_short_interval_keeps_its_ends_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
