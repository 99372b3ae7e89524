/* <Q u, u> - sum_j <z_j, u>^2 <= M1 E(u) on the ball: docs/proof.md, "Deflation". */
#include "verifier/arith/eigenvalue.h"
#include "verifier/proof/steps.h"

void step_modes(Work *work, Parity parity) {
    const Certificate *certificate = work->certificate;
    const Deflation *deflation = &certificate->deflation[parity];
    Error *detail = &work->proof->finding[HYPOTHESIS_MODES_EVEN + parity].detail;
    if (proof_record(work->proof, HYPOTHESIS_MODES_EVEN + parity,
                     roots_certify(&work->roots[parity], &deflation->modes, parity,
                                   certificate->swirl, deflation->cutoff, detail))) {
        proof_set(work->proof, CONSTANT_MODES_EVEN + parity,
                  interval_exact((double)work->roots[parity].count));
    }
}

/* eta2 + (k / R0)^2 */
static Interval energy(const Modes *modes, double eta2, Interval k) {
    return interval_shift(eta2, interval_square(interval_div(k, modes->radius)));
}

/* The largest eigenvalue of a form in the modes, against the energy E. */
static Interval largest_against_energy(Matrix form, const Modes *modes, double eta2) {
    OWNED Matrix scales = matrix_create(1, form.rows, PLAIN);
    for (long i = 0; i < form.rows; i++) {
        Interval size = interval_sqrt(energy(modes, eta2, modes->roots->root[i]));
        matrix_set(scales, 0, i, interval_inverse(size));
    }
    OWNED Matrix scaled = matrix_entrywise(scales, form);
    matrix_replace(&scaled, matrix_entrywise(matrix_fold_row(scales, 0, form.rows), scaled));
    return eigenvalue_largest(scaled);
}

void step_deflation(Work *work, Parity parity) {
    Proof *proof = work->proof;
    const Deflation *deflation = &work->certificate->deflation[parity];
    unsigned hypothesis = HYPOTHESIS_DEFLATION_EVEN + parity;
    Modes *modes = &work->modes[parity];
    work_need_fields(work);
    if (!modes_create(modes, &work->roots[parity], work_ball(work),
                      &proof->finding[hypothesis].detail)) {
        proof_record(proof, hypothesis, false);
        return;
    }
    OWNED Matrix form = modes_form(modes, &work->legendre, work->majorant, work_ball(work));
    OWNED Matrix directions = work_matrix(&deflation->directions);
    OWNED Matrix pairings = matrix_mul(directions, form); /* <z_j, p_i> */
    OWNED Matrix gram = matrix_mul_transposed(pairings, directions);
    /* Any sigma >= 1 with G_Q <= sigma I will do, so the upper end is taken as exact. */
    Interval sigma =
        interval_exact(interval_upper(interval_max(eigenvalue_largest(gram), interval_exact(1.0))));
    OWNED Matrix turned = matrix_transpose(pairings);
    OWNED Matrix captured = matrix_mul(turned, pairings);
    matrix_add_scaled(form, interval_scale(-1.0, interval_inverse(sigma)), captured);

    Interval largest_q = proof_get(proof, CONSTANT_Q_SUPREMUM);
    Interval eta2 = interval_exact(deflation->eta2);
    Interval stand_ins = interval_mul(modes->defect, interval_sqrt(interval_div(largest_q, eta2)));
    Interval k6 = interval_square(interval_add(
        interval_sqrt_of_square(largest_against_energy(form, modes, deflation->eta2)), stand_ins));
    Interval k5 =
        interval_div(largest_q, energy(modes, deflation->eta2, interval_exact(deflation->cutoff)));
    proof_set(proof, CONSTANT_ETA2_EVEN + parity, eta2);
    proof_set(proof, CONSTANT_RANK_EVEN + parity, interval_exact((double)directions.rows));
    proof_set(proof, CONSTANT_SIGMA_EVEN + parity, sigma);
    proof_set(proof, CONSTANT_K5_EVEN + parity, k5);
    proof_set(proof, CONSTANT_K6_EVEN + parity, k6);
    proof_set(proof, CONSTANT_M1_EVEN + parity, interval_add(k5, k6));
    proof_below(proof, hypothesis, interval_add(k5, k6), interval_exact(1.0));
}
