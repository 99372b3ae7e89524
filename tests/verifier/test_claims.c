/* Files with several claims: what each rests on, and the claim that a profile is not even. */
#include "common/progress.h"
#include "tests/verifier/expected.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/proof/conclusion.h"

/* The claims of two_profiles. */
enum { FIRST, FIRST_Q, SECOND, SECOND_Q, EIGENPAIR, EIGENPAIR_Q };

#define EIGENVALUE (ONLY(PERTURBATION) | ONLY(EIGENPAIR) | ONLY(NONZERO) | ONLY(UNSTABLE))

/* The eigenpair is the second profile's, and has a Q of its own. */
static Certificate two_profiles(void) {
    Certificate toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    toy_add_profile(&toy, NO_PARITY(0, false));
    toy_add_operator(&toy, CLAIM_EIGENPAIR, SECOND, EIGENPAIR_Q, NO_PARITY(0, false));
    toy_add_majorant(&toy, SECOND, false);
    return toy;
}

static void run(Certificate *toy) {
    assert_false(ledger_run(toy, SCOPE_ALL));
    assert_int_equal(conclusion_draw(&proof).solutions, 0);
}

/* One hypothesis fails, and exactly these are then left unchecked for the second profile and the
 * eigenpair. At rest, `asymmetric` and `nonzero` fail whenever they are reached. */
static void expect(Certificate *toy, int claim, Hypothesis failed, Hypotheses profile,
                   Hypotheses eigenpair) {
    run(toy);
    assert_int_equal(claim_having(&proof.claim[claim], STATUS_FAILS), (Hypotheses)1 << failed);
    assert_int_equal(ledger_unchecked(SECOND), profile);
    assert_int_equal(ledger_unchecked(EIGENPAIR), eigenpair);
    assert_true(claim == FIRST_Q || ledger_unchecked(FIRST) == 0);
}

typedef enum {
    NO_INVERSE,
    OUTSIDE_THE_CLASS,
    Q_NOT_POSITIVE,
    MODE_MISSING,
    STRAIN_OUTSIDE,
    STRAIN_INSIDE,
    Q_TOO_LARGE,
    WRONG_RESPONSE,
    FAULTS
} Fault;

/* Spoils one hypothesis alone, of a claim or of its Q, and returns it. */
static Hypothesis spoil(Certificate *toy, int claim, Fault fault, Parity parity) {
    StoredInverse *inverse = &toy->claims[claim].inverse;
    StoredMajorant *majorant = &toy->claims[claim + 1].majorant;
    switch (fault) {
    case NO_INVERSE:
        inverse->present = false;
        return HYPOTHESIS_WITNESS;
    case OUTSIDE_THE_CLASS:
        inverse->responses.block[parity][REAL_PART].toroidal.values[0] = 1e-30;
        return HYPOTHESIS_SYMMETRY;
    case Q_NOT_POSITIVE:
        *toy_q(toy, claim + 1, ENTRY_R_R, 0, 0) = -1e-9;
        return HYPOTHESIS_MAJORANT;
    case MODE_MISSING:
        inverse->deflation[parity].cutoff += 3.0;
        return HYPOTHESIS_MODES;
    case STRAIN_OUTSIDE: /* Q covers this weak strain, but only on the ball */
        majorant->eta1 = 1e-9;
        toy->claims[SECOND].field.block[parity][REAL_PART].poloidal.values[0] = 1e-4;
        return HYPOTHESIS_STRAIN_OUTSIDE;
    case STRAIN_INSIDE:
        majorant->eta1 = 0.05;
        toy->claims[SECOND].field.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 0.25;
        return HYPOTHESIS_STRAIN_INSIDE;
    case Q_TOO_LARGE: /* for the constant field, which is odd */
        *toy_q(toy, claim + 1, ENTRY_R_R, 0, 0) = 0.07;
        *toy_q(toy, claim + 1, ENTRY_THETA_THETA, 0, 0) = 0.07;
        return HYPOTHESIS_DEFLATION;
    default:
        inverse->deflation[PARITY_EVEN].directions->values[0] = 10.0;
        inverse->responses.block[parity][REAL_PART].pressure.values[0] = 100.0;
        return HYPOTHESIS_COERCIVITY;
    }
}

static void test_no_step_rests_on_a_failed_hypothesis(void **state) {
    (void)state;
    static const Hypotheses skipped[FAULTS] = {
        [NO_INVERSE] = ONLY(ETA1) | ONLY(MODES) | ONLY(DEFLATION) | ONLY(COERCIVITY),
        [OUTSIDE_THE_CLASS] = ONLY(DEFLATION) | ONLY(COERCIVITY),
        [Q_NOT_POSITIVE] = ONLY(DEFLATION) | ONLY(COERCIVITY),
        [MODE_MISSING] = ONLY(DEFLATION) | ONLY(COERCIVITY),
        [Q_TOO_LARGE] = ONLY(COERCIVITY)};
    for (int n = 0; n < 2 * FAULTS; n++) {
        int claim = n % 2 == 0 ? SECOND : EIGENPAIR;
        Fault fault = n / 2;
        TOY toy = two_profiles();
        Hypothesis failed = spoil(&toy, claim, fault, n % 2);
        bool of_q = fault == Q_NOT_POSITIVE || fault == STRAIN_OUTSIDE || fault == STRAIN_INSIDE;
        Hypotheses profile = skipped[fault] | ONLY(PROFILE) | ONLY(ASYMMETRIC);
        expect(&toy, of_q ? claim + 1 : claim, failed, claim == SECOND ? profile : 0,
               claim == SECOND ? EIGENVALUE : skipped[fault] | EIGENVALUE);
    }
}

static void test_an_eigenpair_rests_on_its_own_profile(void **state) {
    (void)state;
    TOY toy = two_profiles();
    *toy_q(&toy, FIRST_Q, ENTRY_R_R, 0, 0) = -1e-9;
    expect(&toy, FIRST_Q, HYPOTHESIS_MAJORANT, 0, 0);
    assert_true((ledger_unchecked(FIRST) & ONLY(PROFILE)) != 0);
}

static void test_the_first_failure_ends_the_run(void **state) {
    (void)state;
    TOY toy = two_profiles();
    toy.claims[EIGENPAIR].lambda[REAL_PART] = 0.0;
    ledger_run(&toy, SCOPE_FIRST_FAILURE);
    assert_int_equal(ledger_unchecked(FIRST_Q), proof.claim[FIRST_Q].required);
}

/* Both profiles are the even one, which exists. The second is listed as having no parity, first as
 * it is and then with an odd part that is only an error. */
static void test_the_even_profile_is_not_the_asymmetric_one(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy.far_field.coefficient[2] = 1e-7;
    toy_add_profile(&toy, EVEN(0, true));
    toy_add_profile(&toy, NO_PARITY(0, true));
    const StoredClaim *second = &toy.claims[SECOND];
    for (int n = 0; n < 2; n++) {
        run(&toy);
        for (int i = 0; i < proof.count; i++) {
            assert_int_equal(claim_having(&proof.claim[i], STATUS_HOLDS),
                             proof.claim[i].required & ~ONLY(ASYMMETRIC));
        }
        assert_int_equal(proof.claim[SECOND].finding[HYPOTHESIS_ASYMMETRIC].status, STATUS_FAILS);
        Interval asymmetry = claim_get(&proof.claim[SECOND], CONSTANT_ASYMMETRY);
        double norm = n == 0 ? 0.0 : expected_constants(&toy, SECOND).odd_norm;
        double distance = interval_upper(claim_get(&proof.claim[SECOND], CONSTANT_DISTANCE));
        assert_true(n == 0 || norm > 1e-4 * distance);
        assert_true(fabs(interval_upper(asymmetry) - norm - distance) < 1e-9 * distance);
        assert_true(fabs(interval_lower(asymmetry) - norm + distance) < 1e-9 * distance);
        toy_shake(&second->field, second->symmetry, false, 1e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_even_profile_is_not_the_asymmetric_one),
        cmocka_unit_test(test_the_first_failure_ends_the_run),
        cmocka_unit_test(test_an_eigenpair_rests_on_its_own_profile),
        cmocka_unit_test(test_no_step_rests_on_a_failed_hypothesis)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
