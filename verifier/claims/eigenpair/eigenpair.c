/* The exact profile has an eigenpair near the stored one: docs/proof.md, "The exact eigenpair". */
#include "verifier/claims/eigenpair/sizes.h"
#include "verifier/linear/classes.h"
#include "verifier/linear/gains.h"
#include "verifier/linear/responses.h"
#include "verifier/report/words.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate;
    Hypotheses set = CLASS_HYPOTHESES | ONLY(PERTURBATION) | ONLY(EIGENPAIR) | ONLY(NONZERO);
    return stored->critical ? set : set | ONLY(CANDIDATE) | ONLY(UNSTABLE);
}

static void screen(const Task *task) {
    Claim *claim = task->claim;
    Interval lambda = operator_shift_range(claim, REAL_PART);
    claim_set(claim, CONSTANT_LAMBDA_BAR, lambda);
    claim_set(claim, CONSTANT_LAMBDA_BAR_IMAGINARY, operator_shift_range(claim, IMAGINARY_PART));
    if (claim_requires(claim, HYPOTHESIS_CANDIDATE)) {
        claim_below(claim, HYPOTHESIS_CANDIDATE, lambda, interval_exact(0.0));
    }
    class_screen(task, NULL);
}

/* F: what the residual, the exact profile and a change of the far field do to v_bar. */
static Interval forcing_of(const Task *task, const Gains *g) {
    const Claim *claim = task->claim;
    Interval w0 = claim_get(claim->profile, CONSTANT_DISTANCE);
    Interval w1 = claim_get(claim->profile, CONSTANT_GRADIENT_DISTANCE);
    Interval of_residual = interval_mul(g->a, claim_get(claim, CONSTANT_EPSILON));
    Interval of_profile =
        interval_mul(claim_get(claim, CONSTANT_V_SUPREMUM),
                     interval_hypot(interval_mul(w0, g->b), interval_mul(w1, g->a)));
    Interval speed = interval_div(gains_slack(task, g).size, interval_sqrt(interval_pi()));
    Interval of_far_field =
        gains_product(interval_scale(2.0, speed), claim_get(claim, CONSTANT_V_NORM), g->b);
    return interval_add(interval_add(of_residual, of_profile), of_far_field);
}

static void close_eigenpair(const Task *task) {
    Claim *claim = task->claim;
    if (!task_may(task, LINEAR_ESTIMATE | ONLY(PROFILE))) {
        return;
    }
    Gains g = gains_record(claim);
    Interval forcing = forcing_of(task, &g);
    Interval m0 = claim_get(claim, CONSTANT_M0);
    claim_set(claim, CONSTANT_FORCING, forcing);
    if (!gains_perturb(task, &g) ||
        !gains_close(claim, HYPOTHESIS_EIGENPAIR, &g, gains_product(m0, interval_square(g.a), g.n0),
                     claim_get(claim, CONSTANT_M5), forcing)) {
        return;
    }
    Interval radius = gains_product(m0, g.a, claim_get(claim, CONSTANT_RHO));
    Interval lambda = interval_widen(claim_get(claim, CONSTANT_LAMBDA_BAR), radius);
    Interval frequency = claim_get(claim, CONSTANT_LAMBDA_BAR_IMAGINARY);
    claim_set(claim, CONSTANT_LAMBDA_RADIUS, radius);
    claim_set(claim, CONSTANT_LAMBDA, lambda);
    claim_set(claim, CONSTANT_LAMBDA_IMAGINARY,
              claim->is_complex ? interval_widen(frequency, radius) : frequency);
    claim_below(claim, HYPOTHESIS_NONZERO, claim_get(claim, CONSTANT_DISTANCE),
                claim_get(claim, CONSTANT_V_NORM));
    if (claim_requires(claim, HYPOTHESIS_UNSTABLE)) {
        claim_below(claim, HYPOTHESIS_UNSTABLE, lambda, interval_exact(0.0));
    }
}

static void check(const Task *task) {
    OPERATOR op = operator_create(task);
    responses_check(&op);
    if (task_step(task, "residual", 0)) {
        operator_record_residual(&op);
    }
    if (task_step(task, "size of the eigenfunction", ONLY(WITNESS))) {
        sizes_record(&op);
    }
}

static void residual(const Task *task) {
    class_classify(task);
    if (task_step(task, "residual", 0)) {
        OPERATOR op = operator_create(task);
        operator_record_residual(&op);
    }
}

static void describe(FILE *stream, const Proof *proof, const Claim *claim) {
    int profile = conclusion_solution(claim);
    int own = claim->index;
    bool is_real = interval_is(conclusion_range(proof, claim, CONSTANT_LAMBDA_IMAGINARY), 0.0);
    (void)fprintf(stream, "\nU = U_%d %s. There is a divergence-free v = v_%d != 0 in H1,\n",
                  profile, claim->stored->critical ? "has an eigenpair" : "is unstable", own);
    words_class(stream, claim);
    (void)fprintf(stream,
                  ",\nand a %s number lambda such that, with Leray's pressure q,\n"
                  "    -v/2 - x.grad v/2 - Laplace v + U.grad v + v.grad U + grad q = lambda v,\n",
                  is_real ? "real" : "complex");
    WordsEnds real = words_range(proof, claim, CONSTANT_LAMBDA, WORDS_DIGITS);
    WordsEnds imaginary = words_range(proof, claim, CONSTANT_LAMBDA_IMAGINARY, WORDS_DIGITS);
    (void)fprintf(stream, "    lambda in [%s, %s]", real.lower, real.upper);
    if (!is_real) {
        (void)fprintf(stream, " + i [%s, %s]", imaginary.lower, imaginary.upper);
    }
    (void)fputs(",\n", stream);
    words_distances(stream, proof, claim, 'v', own);
}

const Kind kind_eigenpair = {required, screen, check, close_eigenpair, residual, describe};
