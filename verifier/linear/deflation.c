#include "verifier/linear/deflation.h"

#include "verifier/arith/eigenvalue.h"
#include "verifier/linear/operator.h"

static void check_modes(Deflation *deflation, Claim *claim) {
    Symmetry symmetry = claim->stored->symmetry;
    Error fault;
    long count = 0;
    for (int parity = 0; parity < 2; parity++) {
        if (symmetry.has[parity] &&
            !roots_certify(&deflation->roots[parity], &deflation->stored[parity], symmetry, parity,
                           &fault)) {
            claim_record(claim, HYPOTHESIS_MODES, fault.message);
            return;
        }
        count += deflation->roots[parity].count;
    }
    claim_record(claim, HYPOTHESIS_MODES, NULL);
    claim_set(claim, CONSTANT_MODES, interval_exact((double)count));
}

Matrix deflation_directions(const Deflation *deflation, Parity parity, Part part) {
    const Array *array = &deflation->stored[parity].directions[part];
    if (array_size(array) == 0) {
        return (Matrix){0};
    }
    Matrix matrix = matrix_create((long)array->rows, (long)array->columns, PLAIN);
    for (size_t at = 0; at < array->rows * array->columns; at++) {
        matrix.high[at] = array->values[at];
    }
    return matrix;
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

/* Takes sum_j |<u, z_j>|^2 / sigma from the form of Q, and returns sigma. */
static Interval remove_directions(Matrix form, Matrix directions) {
    OWNED Matrix pairings = matrix_mul(directions, form); /* <z_j, p_i> */
    OWNED Matrix gram = matrix_mul_transposed(pairings, directions);
    /* Any sigma >= 1 with G_Q <= sigma I will do, so the upper end is taken as exact. */
    Interval sigma =
        interval_exact(interval_upper(interval_max(eigenvalue_largest(gram), interval_exact(1.0))));
    OWNED Matrix captured = matrix_transpose(pairings);
    matrix_replace(&captured, matrix_mul(captured, pairings));
    matrix_add_scaled(form, interval_scale(-1.0, interval_inverse(sigma)), captured);
    return sigma;
}

typedef struct {
    Interval sigma, k5, k6;
} Deflated;

static Deflated deflate(const Deflation *deflation, const Claim *claim, Parity parity) {
    const Modes *modes = &deflation->modes[parity];
    OWNED Matrix directions = deflation_directions(deflation, parity, REAL_PART);
    OWNED Matrix imaginary = deflation_directions(deflation, parity, IMAGINARY_PART);
    bool is_complex = !matrix_is_absent(imaginary) ||
                      (claim->stored->symmetry.wavenumber > 0 && claim->majorant->couples);
    OWNED Matrix form =
        modes_form(modes, deflation->legendre, deflation->majorant, deflation->ball, is_complex);
    Interval sigma = interval_exact(1.0);
    if (!matrix_is_absent(directions)) {
        if (is_complex) {
            matrix_replace(&directions, matrix_real_form(directions, imaginary));
        }
        sigma = remove_directions(form, directions);
    }

    double eta2 = claim->stored->inverse.eta2;
    Interval cutoff = interval_exact(deflation->stored[parity].cutoff);
    Interval largest_q = claim_get(claim->majorant, CONSTANT_Q_SUPREMUM);
    Interval stand_ins =
        interval_mul(modes->defect, interval_sqrt(interval_div(largest_q, interval_exact(eta2))));
    Interval root = interval_sqrt_of_square(largest_against_energy(&form, modes, eta2));
    return (Deflated){sigma, interval_div(largest_q, energy(modes, eta2, cutoff)),
                      interval_square(interval_add(root, stand_ins))};
}

/* Q is even, so the two parities are deflated apart, and the worse one counts. */
static void check_deflation(Deflation *deflation, Claim *claim) {
    Interval m1 = interval_exact(0.0);
    Deflated worst = {m1, m1, m1};
    for (int parity = 0; parity < 2; parity++) {
        Error fault;
        if (!claim->stored->symmetry.has[parity]) {
            continue;
        }
        if (!modes_create(&deflation->modes[parity], &deflation->roots[parity], deflation->ball,
                          &fault)) {
            claim_record(claim, HYPOTHESIS_DEFLATION, fault.message);
            return;
        }
        Deflated found = deflate(deflation, claim, parity);
        m1 = interval_max(m1, interval_add(found.k5, found.k6));
        worst = (Deflated){interval_max(worst.sigma, found.sigma), interval_max(worst.k5, found.k5),
                           interval_max(worst.k6, found.k6)};
        deflation->ranks[parity] = (long)deflation->stored[parity].directions[REAL_PART].rows;
        deflation->rank += deflation->ranks[parity];
    }
    claim_set(claim, CONSTANT_ETA2, interval_exact(claim->stored->inverse.eta2));
    claim_set(claim, CONSTANT_RANK, interval_exact((double)deflation->rank));
    claim_set(claim, CONSTANT_SIGMA, worst.sigma);
    claim_set(claim, CONSTANT_K5, worst.k5);
    claim_set(claim, CONSTANT_K6, worst.k6);
    claim_set(claim, CONSTANT_M1, m1);
    claim_below(claim, HYPOTHESIS_DEFLATION, m1, interval_exact(1.0));
}

void deflation_check(Deflation *deflation, const Task *task, const Legendre *legendre) {
    Claim *claim = task->claim;
    deflation->stored = claim->stored->inverse.deflation;
    deflation->legendre = legendre;
    if (task_step(task, "ball modes", ONLY(WITNESS))) {
        check_modes(deflation, claim);
    }
    if (task_step(task, "deflation", ONLY(SYMMETRY) | ONLY(MAJORANT) | ONLY(MODES))) {
        const StoredMajorant *majorant = &claim->majorant->stored->majorant;
        task_load(task, claim->majorant);
        deflation->ball = (Region){task->certificate->kappa, majorant->edge, 1.0};
        potentials_majorant(deflation->majorant, &majorant->entries);
        task_unload(task, claim->majorant);
        check_deflation(deflation, claim);
    }
}

void deflation_destroy(Deflation *deflation) {
    series_destroy_all(deflation->majorant, ENTRY_COUNT);
    for (int parity = 0; parity < 2; parity++) {
        modes_destroy(&deflation->modes[parity]);
        roots_destroy(&deflation->roots[parity]);
    }
}

/* Estimate (3) of docs/proof.md. */
void deflation_record_coercivity(Claim *claim, Interval k7) {
    Interval m2 = interval_add(
        interval_scale(claim->stored->inverse.eta2, claim_get(claim, CONSTANT_M1)), k7);
    Interval taken = interval_add(claim_get(claim->majorant, CONSTANT_ETA1), m2);
    Interval c0 = interval_sub(interval_exact(0.25),
                               interval_add(operator_shift_range(claim, REAL_PART), taken));
    claim_set(claim, CONSTANT_K7, k7);
    claim_set(claim, CONSTANT_M2, m2);
    claim_set(claim, CONSTANT_C0, c0);
    claim_above(claim, HYPOTHESIS_COERCIVITY, c0, interval_exact(0.0));
}
