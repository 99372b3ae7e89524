/* For each hypothesis, a certificate that is altered to fail on it. */
#include "common/progress.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

enum { PROFILE = TOY_PROFILE, EIGENPAIR = TOY_EIGENPAIR, MAJORANT = TOY_MAJORANT };

static Certificate at_rest(bool swirl) {
    return toy_at_rest(EVEN(0, swirl), ODD(0, swirl));
}

/* The profile's inverse is even, and the eigenpair's odd. */
static StoredInverse *inverse_of(Certificate *toy, int claim) {
    return &toy->claims[claim].inverse;
}

static void assert_first_failure(Certificate *toy, int claim, Hypothesis hypothesis) {
    assert_false(ledger_run(toy, SCOPE_FIRST_FAILURE));
    assert_int_equal(proof.claim[claim].finding[hypothesis].status, STATUS_FAILS);
    for (int k = 0; k < proof.count; k++) {
        for (unsigned i = 0; i < hypothesis + (k < claim); i++) {
            assert_int_not_equal(proof.claim[k].finding[i].status, STATUS_FAILS);
        }
    }
    assert_true(hypothesis >= HYPOTHESIS_NONZERO ||
                proof.claim[EIGENPAIR].finding[HYPOTHESIS_UNSTABLE].status == STATUS_NOT_CHECKED);
    if (hypothesis >= HYPOTHESIS_WITNESS && hypothesis < HYPOTHESIS_NONZERO) {
        ledger_run(toy, SCOPE_ALL); /* draws no conclusion from a failed premise */
        assert_false(proof.claim[EIGENPAIR].known[CONSTANT_LAMBDA_RADIUS]);
        assert_false(claim != EIGENPAIR && proof.claim[PROFILE].known[CONSTANT_DISTANCE]);
    }
}

static void test_nonzero(void **state) {
    (void)state;
    for (int swirl = 0; swirl < 2; swirl++) {
        TOY toy = at_rest(swirl);
        assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_NONZERO);
        for (int k = 0; k < proof.count; k++) {
            assert_int_equal(claim_having(&proof.claim[k], STATUS_HOLDS),
                             proof.claim[k].required & ~ONLY(NONZERO));
        }
        toy.claims[EIGENPAIR].field.block[PARITY_ODD][REAL_PART].axial.values[0] =
            1e-20; /* tiny, so its residual is tiny too */
        assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_NONZERO);
    }
}

static void test_candidate_witness_and_eta1(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    toy.claims[MAJORANT].majorant.eta1 = 0.25;
    assert_first_failure(&toy, PROFILE, HYPOTHESIS_ETA1);
    for (int claim = EIGENPAIR; claim >= PROFILE; claim--) {
        inverse_of(&toy, claim)->present = false;
        assert_first_failure(&toy, claim, HYPOTHESIS_WITNESS);
    }
    toy.claims[EIGENPAIR].lambda[REAL_PART] = 0.0;
    assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_CANDIDATE);
}

/* In the released formats, "proved" means nonuniqueness. */
static void test_a_lone_profile_is_a_theorem_from_version_3_on(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    for (toy.version = 0; toy.version <= CERTIFICATE_VERSION; toy.version++) {
        bool is_released = toy.version == 1 || toy.version == 2;
        assert_int_equal(ledger_run(&toy, SCOPE_ALL), !is_released);
        assert_int_equal(ledger_failed(PROFILE), is_released ? ONLY(WITNESS) : 0);
        assert_int_equal(proof.claim[PROFILE].known[CONSTANT_DISTANCE], !is_released);
    }
}

static void test_swirl(void **state) {
    (void)state;
    TOY toy = at_rest(false);
    const struct {
        int claim;
        double *place;
    } cases[] = {
        {PROFILE, &toy.far_field.coefficient[1]},
        {PROFILE, &toy.far_field.coefficient[255]},
        {PROFILE, &toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].toroidal.values[5]},
        {EIGENPAIR, &toy.claims[EIGENPAIR].field.block[PARITY_ODD][REAL_PART].toroidal.values[0]},
        {PROFILE, &inverse_of(&toy, PROFILE)->responses.block[0][0].toroidal.values[7]},
        {EIGENPAIR, &inverse_of(&toy, EIGENPAIR)->responses.block[1][0].toroidal.values[7]},
        {PROFILE, toy_q(&toy, MAJORANT, ENTRY_R_PHI, 0, 0)},
        {PROFILE, toy_q(&toy, MAJORANT, ENTRY_THETA_PHI, 2, 3)}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        *cases[i].place = 1e-300;
        assert_first_failure(&toy, cases[i].claim, HYPOTHESIS_SYMMETRY);
        *cases[i].place = 0.0;
    }
}

static void test_majorant(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    *toy_q(&toy, MAJORANT, ENTRY_PHI_PHI, 2, 3) = 1.001 * 0x1p-7;
    assert_first_failure(&toy, MAJORANT, HYPOTHESIS_MAJORANT);
}

static void test_modes(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY toy = at_rest(true);
        inverse_of(&toy, parity)->deflation[parity].cutoff += 2.0;
        assert_first_failure(&toy, parity, HYPOTHESIS_MODES);
        ledger_expect(parity, HYPOTHESIS_MODES, "are listed");
    }
}

/* A far field too strong for its ball: the strain decays like r^-2 and is still large at R0. */
static void test_strain_outside(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    toy.far_field.coefficient[2] = -4.0;
    assert_first_failure(&toy, MAJORANT, HYPOTHESIS_STRAIN_OUTSIDE);
}

static void test_strain_inside(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 0.5;
    assert_first_failure(&toy, MAJORANT, HYPOTHESIS_STRAIN_INSIDE);
}

static void test_deflation(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY toy = at_rest(true);
        for (int entry = 0; entry < 3; entry++) {
            *toy_q(&toy, MAJORANT, entry, 0, 0) = parity == PARITY_EVEN ? 0.32 : 0.062;
        }
        assert_first_failure(&toy, parity, HYPOTHESIS_DEFLATION);
        assert_true(interval_upper(proof.claim[parity].constant[CONSTANT_K6]) < 1.0);
    }
}

static void test_coercivity(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY toy = at_rest(true);
        inverse_of(&toy, parity)->deflation[parity].directions->values[0] = 10.0;
        inverse_of(&toy, parity)->responses.block[parity][REAL_PART].pressure.values[0] = 10.0;
        assert_first_failure(&toy, parity, HYPOTHESIS_COERCIVITY);
    }
}

/* A wrong pressure changes the residual and nothing else. This one decays as slowly as any can. */
static void test_profile(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    inverse_of(&toy, PROFILE)->deflation[PARITY_EVEN].directions->values[0] = 10.0;
    inverse_of(&toy, PROFILE)->responses.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 0.1;
    toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].pressure.values[0] = 1.0;
    assert_first_failure(&toy, PROFILE, HYPOTHESIS_PROFILE);
}

static void test_perturbation(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].pressure.values[0] = 1.0;
    assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_PERTURBATION);
}

static void test_eigenpair_and_unstable(void **state) {
    (void)state;
    TOY toy = at_rest(true);
    toy.claims[EIGENPAIR].lambda[REAL_PART] = -1e-6;
    inverse_of(&toy, EIGENPAIR)->deflation[PARITY_ODD].directions->values[0] = 10.0;
    inverse_of(&toy, EIGENPAIR)->shifts[REAL_PART].values[0] = 1.0;
    toy.claims[EIGENPAIR].field.block[PARITY_ODD][REAL_PART].pressure.values[0] = 1.0;
    assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_EIGENPAIR);
    /* Nothing can pass `nonzero` here, since the fluid at rest has no such eigenvalue. */
    toy.claims[EIGENPAIR].field.block[PARITY_ODD][REAL_PART].pressure.values[0] = 1e-4;
    assert_first_failure(&toy, EIGENPAIR, HYPOTHESIS_NONZERO);
    assert_int_equal(proof.claim[EIGENPAIR].finding[HYPOTHESIS_UNSTABLE].status, STATUS_FAILS);
}

static void test_threads_change_no_digit(void **state) {
    (void)state;
    TOY toy = toy_random(EVEN(0, true), NO_PARITY(1, true), true);
    runtime_configure(1);
    ledger_run(&toy, SCOPE_ALL);
    runtime_configure(3);
    SCOPED(proof_destroy) Proof other = proof_run(&toy, SCOPE_ALL);
    runtime_configure(1);
    for (int at = 0; at < proof.count * CONSTANT_COUNT; at++) {
        const Claim *a = &proof.claim[at / CONSTANT_COUNT];
        const Claim *b = &other.claim[at / CONSTANT_COUNT];
        int i = at % CONSTANT_COUNT;
        assert_int_equal(a->known[i], b->known[i]);
        assert_true(!a->known[i] ||
                    (interval_lower(a->constant[i]) == interval_lower(b->constant[i]) &&
                     interval_upper(a->constant[i]) == interval_upper(b->constant[i])));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_nonzero),
        cmocka_unit_test(test_candidate_witness_and_eta1),
        cmocka_unit_test(test_a_lone_profile_is_a_theorem_from_version_3_on),
        cmocka_unit_test(test_swirl),
        cmocka_unit_test(test_majorant),
        cmocka_unit_test(test_modes),
        cmocka_unit_test(test_strain_outside),
        cmocka_unit_test(test_strain_inside),
        cmocka_unit_test(test_deflation),
        cmocka_unit_test(test_coercivity),
        cmocka_unit_test(test_profile),
        cmocka_unit_test(test_perturbation),
        cmocka_unit_test(test_eigenpair_and_unstable),
        cmocka_unit_test(test_threads_change_no_digit)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
