/* An exact profile lies near the stored one: docs/proof.md, "The exact profile". */
#include "verifier/linear/classes.h"
#include "verifier/linear/gains.h"
#include "verifier/linear/responses.h"
#include "verifier/report/words.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    Hypotheses set = CLASS_HYPOTHESES | ONLY(PROFILE);
    if (class_breaks_symmetry(certificate, stored)) {
        set |= ONLY(ASYMMETRIC);
    }
    if (certificate_is_interval(certificate)) {
        set |= ONLY(ISOLATED);
    }
    return set;
}

/* Says why the profile is not about the far fields of the theorem, or gives NULL. */
static const char *piece_fault(const Task *task) {
    Factors piece = task->claim->stored->piece;
    if (certificate_is_interval(task->certificate)) {
        return task->claim->branch == NULL ? "exactly one branch must list it, once" : NULL;
    }
    return piece.from == 1.0 && piece.to == 1.0 ? NULL : "its factor is not 1";
}

static void screen(const Task *task) {
    class_screen(task, piece_fault(task));
}

/* The norm of the odd block of the coefficient of T_k. */
static Interval odd_norm(const Task *task, int k) {
    const StoredClaim *stored = task->claim->stored;
    Blocks odd = {0};
    odd.block[PARITY_ODD][REAL_PART] = stored->field.block[PARITY_ODD][REAL_PART];
    StoredField part = base_decaying_part(task->certificate, stored);
    part.blocks = &odd;
    Blend coefficient = piece_coefficient(stored->piece, k);
    SCOPED(field_destroy)
    Field precise =
        field_create(&part, &coefficient, &task_base(task)->legendre, interval_exact(0.0));
    SCOPED(field_destroy) Field rounded = field_round(&precise);
    return field_norm(&rounded, FIELD_VELOCITY, 3, part.kappa);
}

static void measure_odd_part(const Task *task) {
    Interval norm = odd_norm(task, 0);
    for (int k = 1; k <= task->claim->stored->degree; k++) {
        norm = interval_widen(norm, odd_norm(task, k));
    }
    claim_set(task->claim, CONSTANT_ODD_NORM, norm);
}

/* A bound on the norm of U_bar / r, where 1 / r = t / (kappa s), from the control points. */
static void measure_over_r(const Task *task) {
    Base *base = task_base(task);
    double kappa = task->certificate->kappa;
    Interval largest = interval_exact(0.0);
    for (int i = 0; i <= base->degree; i++) {
        Blend control = piece_control(base->stored->piece, i, base->degree);
        base_move(base, &control);
        Field view = {0};
        for (int k = 0; k < 6; k++) {
            view.part[k / 3][REAL_PART][k % 3] =
                series_times(base->rounded.part[k / 3][REAL_PART][FIELD_VELOCITY + k % 3], -1, 1);
        }
        largest = interval_max(largest, field_norm(&view, FIELD_VELOCITY, 3, kappa));
    }
    claim_set(task->claim, CONSTANT_OVER_R_NORM, interval_div(largest, interval_exact(kappa)));
}

static void check(const Task *task) {
    OPERATOR op = operator_create(task);
    responses_check(&op);
    if (task_step(task, "residual", 0)) {
        operator_record_residual(&op);
    }
    if (task_step(task, "size of the profile", ONLY(COERCIVITY))) {
        measure_over_r(task);
        if (claim_requires(task->claim, HYPOTHESIS_ASYMMETRIC)) {
            measure_odd_part(task);
        }
    }
}

/* Bounds the pairing of the residual of U_bar + E with a field of coercive norm 1. */
static Interval forcing(const Claim *claim, const Gains *g, const Slack *slack) {
    Interval mixed = interval_mul(slack->size, claim_get(claim, CONSTANT_OVER_R_NORM));
    Interval stress = interval_add(interval_scale(2.0, mixed), interval_square(slack->l4));
    return interval_add(interval_mul(g->a, claim_get(claim, CONSTANT_EPSILON)),
                        interval_mul(g->b, stress));
}

static void close_profile(const Task *task) {
    Claim *claim = task->claim;
    if (!task_may(task, LINEAR_ESTIMATE)) {
        return;
    }
    Gains g = gains_record(claim);
    Slack slack = gains_slack(task, &g);
    Interval slope = interval_complement(slack.share);
    Interval g1 = claim_get(claim, CONSTANT_G1);
    Interval transport = gains_product(g.sobolev, g.n, g.h);
    if (interval_sign(slope) <= 0 && task->slack > 0.0) {
        claim_record(claim, HYPOTHESIS_PROFILE, "the change of the far field is too large");
        return;
    }
    if (!gains_close(claim, HYPOTHESIS_PROFILE, &g, gains_product(transport, g1, g.a), slope,
                     forcing(claim, &g, &slack))) {
        return;
    }
    /* docs/proof.md, "Local uniqueness". A radius that is not positive claims nothing. */
    Interval left =
        interval_sub(slope, interval_mul(transport, claim_get(claim, CONSTANT_GRADIENT_DISTANCE)));
    Interval radius = interval_div(left, gains_product(interval_mul(g.sobolev, g.h), g1, g.a));
    claim_set(claim, CONSTANT_UNIQUENESS_RADIUS, radius);
    if (claim_requires(claim, HYPOTHESIS_ISOLATED)) { /* docs/branches.md, "Pieces" */
        claim_below(claim, HYPOTHESIS_ISOLATED, gains_profile_distance(claim), radius);
    }
    if (claim_requires(claim, HYPOTHESIS_ASYMMETRIC)) { /* docs/proof.md, "Three solutions" */
        Interval asymmetry = interval_widen(claim_get(claim, CONSTANT_ODD_NORM),
                                            claim_get(claim, CONSTANT_DISTANCE));
        claim_set(claim, CONSTANT_ASYMMETRY, asymmetry);
        claim_above(claim, HYPOTHESIS_ASYMMETRIC, asymmetry, interval_exact(0.0));
    }
}

static void residual(const Task *task) {
    if (task_step(task, "residual", 0)) {
        OPERATOR op = operator_create(task);
        operator_record_residual(&op);
    }
}

static void describe(FILE *stream, const Proof *proof, const Claim *claim) {
    int number = conclusion_solution(claim);
    (void)fprintf(stream, "\nThere is a profile U_%d that is ", number);
    words_class(stream, claim);
    (void)fputs(", with\n", stream);
    words_distances(stream, proof, claim, 'U', number);
    if (interval_sign(conclusion_range(proof, claim, CONSTANT_UNIQUENESS_RADIUS)) > 0) {
        (void)fprintf(stream,
                      "No other profile of that class is closer than %s to U_bar_%d in H1.\n",
                      words_range(proof, claim, CONSTANT_UNIQUENESS_RADIUS, 3).lower, number);
    }
    if (claim->branch != NULL) {
        (void)fprintf(stream, "These profiles U_%d form one continuous branch.\n", number);
    }
    if (claim_requires(claim, HYPOTHESIS_ASYMMETRIC)) {
        WordsEnds norm = words_range(proof, claim, CONSTANT_ASYMMETRY, WORDS_DIGITS);
        (void)fprintf(stream,
                      "It is not even in z: its odd part has a norm in [%s, %s].\n"
                      "Its mirror image is another profile with the same far field.\n",
                      norm.lower, norm.upper);
    }
}

const Kind kind_profile = {required, screen, check, close_profile, residual, describe};
