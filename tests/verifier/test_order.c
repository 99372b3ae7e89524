/* The order in which claims take their turns: docs/proof.md, "Claims". */
#include "common/progress.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

enum { PROFILE, MAJORANT, FIRST_TAIL, TAILS = 12 };

/* The tails rest on one another at random, but only on those of a lower rank. The profile lacks its
 * inverse, so the run ends with the screening. */
static Certificate tangle(int rank[TAILS]) {
    Certificate toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    toy.claims[PROFILE].inverse.present = false;
    for (int i = 0; i < TAILS; i++) {
        int other = (int)integer_below(i + 1);
        rank[i] = i;
        rank[i] = rank[other];
        rank[other] = i;
        toy_add_tail(&toy, PROFILE, 1);
    }
    for (int i = 0; i < TAILS; i++) {
        for (int j = 0; j < TAILS; j++) {
            if (rank[j] == rank[i] - 1 || (rank[j] < rank[i] && integer_below(4) == 0)) {
                toy_rest_on(&toy, FIRST_TAIL + i, FIRST_TAIL + j);
            }
        }
    }
    return toy;
}

static void test_a_claim_comes_after_all_that_it_rests_on(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(20); n++) {
        int rank[TAILS];
        TOY toy = tangle(rank);
        ledger_run(&toy, SCOPE_FIRST_FAILURE);
        assert_null(proof.circle);
        assert_true(proof.order[0] == MAJORANT && proof.order[1] == PROFILE);
        for (int i = 0; i < TAILS; i++) {
            assert_int_equal(proof.order[FIRST_TAIL + rank[i]], FIRST_TAIL + i);
        }
    }
}

/* Each tail rests on that of the next lower rank, so one more support upward closes a circle. */
static void test_nothing_in_a_circle_is_checked(void **state) {
    (void)state;
    for (long n = 0; n < repetitions(30); n++) {
        int rank[TAILS];
        TOY toy = tangle(rank);
        toy.claims[PROFILE].inverse.present = true;
        int a = (int)integer_below(TAILS);
        int b = n % 2 == 0 ? a : (int)integer_below(TAILS);
        int low = rank[a] < rank[b] ? a : b;
        int high = a + b - low;
        toy_rest_on(&toy, FIRST_TAIL + low, FIRST_TAIL + high);
        assert_false(ledger_run(&toy, n % 3));
        assert_non_null(proof.circle);
        assert_in_range(rank[proof.circle->place - FIRST_TAIL], rank[low], rank[high]);
        for (int place = 0; place < toy.count; place++) {
            assert_int_equal(ledger_unchecked(place), proof.claim[place].required);
        }
        assert_true(says("rests on itself, through a circle of claims"));
    }
}

static void test_a_claim_that_nothing_uses_must_hold_too(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    int unused = toy_add_majorant(&toy, PROFILE, false);
    int last = toy_add_tail(&toy, PROFILE, 1);
    assert_true(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    *toy_q(&toy, unused, ENTRY_R_R, 0, 0) = -1.0;
    assert_false(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    assert_int_equal(ledger_unchecked(unused), ONLY(STRAIN_OUTSIDE) | ONLY(STRAIN_INSIDE));
    assert_int_equal(ledger_status(last, HYPOTHESIS_HARDY), STATUS_NOT_CHECKED);
}

/* The stored profile is kept from one claim to the next, and only while it is the same. */
static void test_each_claim_sees_its_own_profile(void **state) {
    (void)state;
    TOY toy = toy_empty();
    int profiles[2];
    for (int i = 0; i < 2; i++) {
        profiles[i] = toy_add_profile(&toy, EVEN(0, false));
    }
    toy.claims[profiles[1]].field.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 2.0;
    for (int i = 0; i < 3; i++) {
        toy_add_tail(&toy, profiles[i % 2], 1);
    }
    ledger_run(&toy, SCOPE_ALL);
    for (int i = 0; i < 3; i++) {
        ledger_expect(4 + i, HYPOTHESIS_HARDY, i % 2 == 0 ? NULL : "");
    }
}

static void test_residuals_prove_nothing(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    toy_add_count(&toy, PROFILE, 1, 0.0);
    assert_false(ledger_run(&toy, SCOPE_RESIDUALS));
    assert_true(interval_upper(ledger_get(PROFILE, CONSTANT_EPSILON)) < 1e-30);
    for (int place = 0; place < toy.count; place++) {
        assert_int_equal(ledger_unchecked(place), proof.claim[place].required);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_claim_comes_after_all_that_it_rests_on),
        cmocka_unit_test(test_nothing_in_a_circle_is_checked),
        cmocka_unit_test(test_a_claim_that_nothing_uses_must_hold_too),
        cmocka_unit_test(test_each_claim_sees_its_own_profile),
        cmocka_unit_test(test_residuals_prove_nothing)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
