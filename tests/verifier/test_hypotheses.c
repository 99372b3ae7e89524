/* For each hypothesis, a certificate that is altered to fail on it. */
#include "common/progress.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/proof/proof.h"

#define TOY(swirl) SCOPED(certificate_destroy) Certificate toy = toy_at_rest(swirl)

static Proof proof;

static void assert_first_failure(const Certificate *toy, unsigned hypothesis) {
    Error error;
    assert_true(certificate_validate(toy, &error));
    proof_run(&proof, toy, SCOPE_FIRST_FAILURE);
    assert_false(proof_is_complete(&proof));
    assert_int_equal(proof.finding[hypothesis].status, STATUS_FAILS);
    for (unsigned i = 0; i < hypothesis; i++) {
        assert_int_not_equal(proof.finding[i].status, STATUS_FAILS);
    }
    assert_true(hypothesis >= HYPOTHESIS_NONZERO ||
                proof.finding[HYPOTHESIS_UNSTABLE].status == STATUS_NOT_CHECKED);
    if (hypothesis >= HYPOTHESIS_SYMMETRY && hypothesis < HYPOTHESIS_NONZERO) {
        proof_run(&proof, toy, SCOPE_ALL); /* draws no conclusion from a failed premise */
        assert_false(proof.known[CONSTANT_LAMBDA_RADIUS]);
    }
}

static void test_nonzero(void **state) {
    (void)state;
    for (int swirl = 0; swirl < 2; swirl++) {
        TOY(swirl);
        assert_first_failure(&toy, HYPOTHESIS_NONZERO);
        for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
            assert_true(i == HYPOTHESIS_NONZERO || proof.finding[i].status == STATUS_HOLDS);
        }
        toy.eigenfunction.axial.values[0] = 1e-20; /* tiny, so its residual is tiny too */
        assert_first_failure(&toy, HYPOTHESIS_NONZERO);
    }
}

static void test_candidate_witness_and_eta1(void **state) {
    (void)state;
    TOY(true);
    toy.eta1 = 0.25;
    assert_first_failure(&toy, HYPOTHESIS_ETA1);
    toy.has_witness = false;
    assert_first_failure(&toy, HYPOTHESIS_WITNESS);
    toy.lambda = 0.0;
    assert_first_failure(&toy, HYPOTHESIS_CANDIDATE);
    toy.has_eigenpair = false;
    assert_first_failure(&toy, HYPOTHESIS_WITNESS);
}

static void test_symmetry(void **state) {
    (void)state;
    TOY(false);
    double *places[] = {&toy.far_field.coefficient[1],
                        &toy.far_field.coefficient[255],
                        &toy.profile.toroidal.values[5],
                        &toy.eigenfunction.toroidal.values[0],
                        &toy.deflation[0].responses.toroidal.values[7],
                        &toy.deflation[1].responses.toroidal.values[7],
                        toy_majorant(&toy, ENTRY_R_PHI, 0, 0),
                        toy_majorant(&toy, ENTRY_THETA_PHI, 2, 3)};
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        *places[i] = 1e-300;
        assert_first_failure(&toy, HYPOTHESIS_SYMMETRY);
        *places[i] = 0.0;
    }
}

static void test_majorant(void **state) {
    (void)state;
    TOY(true);
    *toy_majorant(&toy, ENTRY_PHI_PHI, 2, 3) = 1.001 * 0x1p-7;
    assert_first_failure(&toy, HYPOTHESIS_MAJORANT);
}

static void test_modes(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY(true);
        toy.deflation[parity].cutoff += 2.0;
        assert_first_failure(&toy, HYPOTHESIS_MODES_EVEN + parity);
        assert_non_null(
            strstr(proof.finding[HYPOTHESIS_MODES_EVEN + parity].detail.message, "are listed"));
    }
}

/* A far field too strong for its ball: the strain decays like r^-2 and is still large at R0. */
static void test_strain_outside(void **state) {
    (void)state;
    TOY(true);
    toy.far_field.coefficient[2] = -4.0;
    assert_first_failure(&toy, HYPOTHESIS_STRAIN_OUTSIDE);
}

static void test_strain_inside(void **state) {
    (void)state;
    TOY(true);
    toy.profile.poloidal.values[0] = 0.5;
    assert_first_failure(&toy, HYPOTHESIS_STRAIN_INSIDE);
}

static void test_deflation(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY(true);
        for (int entry = 0; entry < 3; entry++) {
            *toy_majorant(&toy, entry, 0, 0) = parity == PARITY_EVEN ? 0.32 : 0.062;
        }
        assert_first_failure(&toy, HYPOTHESIS_DEFLATION_EVEN + parity);
        assert_true(interval_upper(proof.constant[CONSTANT_K6_EVEN + parity]) < 1.0);
    }
}

static void test_coercivity(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY(true);
        toy.deflation[parity].directions.values[0] = 10.0;
        toy.deflation[parity].responses.pressure.values[0] = 10.0;
        assert_first_failure(&toy, HYPOTHESIS_COERCIVITY_EVEN + parity);
    }
}

/* A wrong pressure changes the residual and nothing else. This one decays as slowly as any can. */
static void test_profile(void **state) {
    (void)state;
    TOY(true);
    toy.deflation[PARITY_EVEN].directions.values[0] = 10.0;
    toy.deflation[PARITY_EVEN].responses.poloidal.values[0] = 0.1;
    toy.profile.pressure.values[0] = 1.0;
    assert_first_failure(&toy, HYPOTHESIS_PROFILE);
}

static void test_perturbation(void **state) {
    (void)state;
    TOY(true);
    toy.profile.pressure.values[0] = 1.0;
    assert_first_failure(&toy, HYPOTHESIS_PERTURBATION);
}

static void test_eigenpair_and_unstable(void **state) {
    (void)state;
    TOY(true);
    toy.lambda = -1e-6;
    toy.deflation[PARITY_ODD].directions.values[0] = 10.0;
    toy.deflation[PARITY_ODD].shifts.values[0] = 1.0;
    toy.eigenfunction.pressure.values[0] = 1.0;
    assert_first_failure(&toy, HYPOTHESIS_EIGENPAIR);
    /* Nothing can pass `nonzero` here, since the fluid at rest has no such eigenvalue. */
    toy.eigenfunction.pressure.values[0] = 1e-4;
    assert_first_failure(&toy, HYPOTHESIS_NONZERO);
    assert_int_equal(proof.finding[HYPOTHESIS_UNSTABLE].status, STATUS_FAILS);
}

static void test_threads_change_no_digit(void **state) {
    (void)state;
    static Proof other;
    SCOPED(certificate_destroy) Certificate toy = toy_random();
    runtime_configure(1);
    proof_run(&proof, &toy, SCOPE_ALL);
    runtime_configure(3);
    proof_run(&other, &toy, SCOPE_ALL);
    runtime_configure(1);
    for (int i = 0; i < CONSTANT_COUNT; i++) {
        assert_int_equal(proof.known[i], other.known[i]);
        assert_true(!proof.known[i] ||
                    (interval_lower(proof.constant[i]) == interval_lower(other.constant[i]) &&
                     interval_upper(proof.constant[i]) == interval_upper(other.constant[i])));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_nonzero),
                                       cmocka_unit_test(test_candidate_witness_and_eta1),
                                       cmocka_unit_test(test_symmetry),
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
