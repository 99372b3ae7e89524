/* <Q u, u> - sum_j |<u, z_j>|^2 <= M1 E(u) on the ball: docs/proof.md, "Deflation". */
#include "verifier/arith/eigenvalue.h"
#include "verifier/proof/steps.h"

void step_modes(Work *work) {
    Error fault;
    long count = 0;
    for (int parity = 0; parity < 2; parity++) {
        if (work->symmetry.has[parity] &&
            !roots_certify(&work->roots[parity], &work->inverse->deflation[parity], work->symmetry,
                           parity, &fault)) {
            claim_record(work->claim, HYPOTHESIS_MODES, fault.message);
            return;
        }
        count += work->roots[parity].count;
    }
    claim_record(work->claim, HYPOTHESIS_MODES, NULL);
    claim_set(work->claim, CONSTANT_MODES, interval_exact((double)count));
}

/* eta2 + (k / R0)^2 */
static Interval energy(const Modes *modes, double eta2, Interval k) {
    return interval_shift(eta2, interval_square(interval_div(k, modes->radius)));
}

/* The largest eigenvalue of a form in the modes, or its real form, against the energy E. The form
 * is used up. */
static Interval largest_against_energy(Matrix *form, const Modes *modes, double eta2) {
    OWNED Matrix scales = matrix_create(1, form->rows, PLAIN);
    for (long i = 0; i < form->rows; i++) {
        Interval k = modes->roots->root[i % modes->roots->count];
        matrix_set(scales, 0, i, interval_inverse(interval_sqrt(energy(modes, eta2, k))));
    }
    matrix_replace(form, matrix_entrywise(scales, *form));
    matrix_replace(form, matrix_entrywise(matrix_fold_row(scales, 0, form->rows), *form));
    return eigenvalue_largest(*form);
}

typedef struct {
    Interval sigma, k5, k6;
} Deflated;

static Deflated deflate(const Work *work, Parity parity) {
    const StoredDeflation *stored = &work->inverse->deflation[parity];
    const Modes *modes = &work->modes[parity];
    OWNED Matrix directions = work_matrix(&stored->directions[REAL_PART]);
    OWNED Matrix imaginary = work_matrix(&stored->directions[IMAGINARY_PART]);
    bool is_complex = !matrix_is_absent(imaginary) ||
                      (work->symmetry.wavenumber > 0 && class_majorant_couples(work->cover));
    if (is_complex) {
        matrix_replace(&directions, matrix_real_form(directions, imaginary));
    }
    OWNED Matrix form = modes_form(modes, &work->legendre, work->cover->majorant,
                                   work_ball(work->cover), is_complex);
    OWNED Matrix pairings = matrix_mul(directions, form); /* <z_j, p_i> */
    OWNED Matrix gram = matrix_mul_transposed(pairings, directions);
    /* Any sigma >= 1 with G_Q <= sigma I will do, so the upper end is taken as exact. */
    Interval sigma =
        interval_exact(interval_upper(interval_max(eigenvalue_largest(gram), interval_exact(1.0))));
    OWNED Matrix captured = matrix_transpose(pairings);
    matrix_replace(&captured, matrix_mul(captured, pairings));
    matrix_add_scaled(form, interval_scale(-1.0, interval_inverse(sigma)), captured);
    matrix_destroy(&captured);

    double eta2 = work->inverse->eta2;
    Interval largest_q = claim_get(work->cover->claim, CONSTANT_Q_SUPREMUM);
    Interval stand_ins =
        interval_mul(modes->defect, interval_sqrt(interval_div(largest_q, interval_exact(eta2))));
    Interval root = interval_sqrt_of_square(largest_against_energy(&form, modes, eta2));
    return (Deflated){sigma,
                      interval_div(largest_q, energy(modes, eta2, interval_exact(stored->cutoff))),
                      interval_square(interval_add(root, stand_ins))};
}

/* Q is even, so the two parities are deflated apart, and the worse one counts. */
void step_deflation(Work *work) {
    Claim *claim = work->claim;
    work_need_field(work);
    Interval m1 = interval_exact(0.0);
    Deflated worst = {m1, m1, m1};
    size_t rank = 0;
    for (int parity = 0; parity < 2; parity++) {
        Error fault;
        if (!work->symmetry.has[parity]) {
            continue;
        }
        if (!modes_create(&work->modes[parity], &work->roots[parity], work_ball(work->cover),
                          &fault)) {
            claim_record(claim, HYPOTHESIS_DEFLATION, fault.message);
            return;
        }
        Deflated found = deflate(work, parity);
        m1 = interval_max(m1, interval_add(found.k5, found.k6));
        worst = (Deflated){interval_max(worst.sigma, found.sigma), interval_max(worst.k5, found.k5),
                           interval_max(worst.k6, found.k6)};
        rank += work->inverse->deflation[parity].directions[REAL_PART].rows;
    }
    claim_set(claim, CONSTANT_ETA2, interval_exact(work->inverse->eta2));
    claim_set(claim, CONSTANT_RANK, interval_exact((double)rank));
    claim_set(claim, CONSTANT_SIGMA, worst.sigma);
    claim_set(claim, CONSTANT_K5, worst.k5);
    claim_set(claim, CONSTANT_K6, worst.k6);
    claim_set(claim, CONSTANT_M1, m1);
    claim_below(claim, HYPOTHESIS_DEFLATION, m1, interval_exact(1.0));
}
