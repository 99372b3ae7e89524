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

static void close_profile(Claim *claim) {
    Gains g = gains_record(claim);
    Interval g1 = claim_get(claim, CONSTANT_G1);
    Interval transport = gains_product(g.sobolev, g.n, g.h);
    if (!gains_close(claim, HYPOTHESIS_PROFILE, &g, gains_product(transport, g1, g.a),
                     interval_exact(1.0), interval_mul(g.a, claim_get(claim, CONSTANT_EPSILON)))) {
        return;
    }
    /* docs/proof.md, "Local uniqueness". A radius that is not positive claims nothing. */
    Interval left =
        interval_complement(interval_mul(transport, claim_get(claim, CONSTANT_GRADIENT_DISTANCE)));
    Interval radius = interval_div(left, gains_product(interval_mul(g.sobolev, g.h), g1, g.a));
    claim_set(claim, CONSTANT_UNIQUENESS_RADIUS, radius);
    if (claim_requires(claim, HYPOTHESIS_ISOLATED)) { /* docs/branches.md, "Pieces" */
        claim_below(claim, HYPOTHESIS_ISOLATED, gains_profile_distance(claim), radius);
    }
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

/* Establishes that the exact profile is not even: docs/proof.md, "Three solutions". */
static void check_asymmetry(const Task *task) {
    Claim *claim = task->claim;
    Interval asymmetry = interval_widen(odd_norm(task, 0), claim_get(claim, CONSTANT_DISTANCE));
    for (int k = 1; k <= claim->stored->degree; k++) {
        asymmetry = interval_widen(asymmetry, odd_norm(task, k));
    }
    claim_set(claim, CONSTANT_ASYMMETRY, asymmetry);
    claim_above(claim, HYPOTHESIS_ASYMMETRIC, asymmetry, interval_exact(0.0));
}

static void check(const Task *task) {
    OPERATOR op = operator_create(task);
    responses_check(&op);
    if (task_step(task, "residual", 0)) {
        operator_record_residual(&op);
    }
    if (task_step(task, "the exact profile", LINEAR_ESTIMATE)) {
        close_profile(task->claim);
    }
    if (claim_requires(task->claim, HYPOTHESIS_ASYMMETRIC) &&
        task_step(task, "its odd part", ONLY(PROFILE))) {
        check_asymmetry(task);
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

const Kind kind_profile = {required, screen, check, residual, describe};
