/* Whether a complete proof implies a statement: docs/statements.md, "What each line needs". */
#include "verifier/claims/bifurcation/bifurcation.h"
#include "verifier/report/words.h"
#include "verifier/statement/statement.h"

#include <string.h>

static Interval enclose(const mpq_t value) {
    mpfi_t enclosure;
    mpfi_init2(enclosure, INTERVAL_BITS);
    mpfi_set_q(enclosure, value);
    Interval result = interval_from_mpfi(enclosure);
    mpfi_clear(enclosure);
    return result;
}

/* True when a line's range holds all of x. */
static bool range_holds(const Line *line, Interval x) {
    mpfi_srcptr ends = interval_view(&x);
    return mpfr_cmp_q(&ends->left, line->value[0]) >= 0 &&
           mpfr_cmp_q(&ends->right, line->value[1]) <= 0;
}

static const Line *first_line(const Statement *statement, LineKind kind) {
    for (int i = 0; i < statement->count; i++) {
        if (statement->line[i].kind == kind) {
            return &statement->line[i];
        }
    }
    return NULL;
}

/* The line of one term of the far field, or NULL. */
static const Line *term_line(const Statement *statement, long degree, bool poloidal) {
    for (const Line *line = statement->line; line < statement->line + statement->count; line++) {
        if (line->kind == LINE_COEFFICIENT && line->integer == degree &&
            (strcmp(line->word, "poloidal") == 0) == poloidal) {
            return line;
        }
    }
    return NULL;
}

/* How the stated far field differs from the certificate's. */
typedef struct {
    Interval distance; /* bounds the supremum of the difference */
    bool in_class;
    double largest; /* the rest describes the term that leaves the class, or else differs most */
    long degree;
    bool poloidal;
} Difference;

/* |P_l| <= 1, and |dP_l/dtheta| <= l by Bernstein's inequality. */
static void add_term(Difference *difference, const Statement *statement, const FarField *far_field,
                     const Neighbourhood *near, long degree, bool poloidal) {
    bool is_even = (degree % 2 == 0) == poloidal;
    const Line *line = term_line(statement, degree, poloidal);
    Interval stated = line != NULL ? enclose(line->value[0]) : interval_exact(0.0);
    double stored = is_even ? far_field->coefficient[degree] : far_field->odd[degree];
    Interval change = interval_abs(interval_shift(-stored, stated));
    if (interval_is(change, 0.0) || !difference->in_class) {
        return;
    }
    Interval size = interval_hypot(interval_exact(poloidal ? (double)(degree * (degree + 1)) : 0.0),
                                   interval_exact((double)degree));
    Interval term = interval_mul(change, size);
    difference->distance = interval_add(difference->distance, term);
    difference->in_class = (is_even || !near->is_even) && (poloidal || near->may_have_swirl);
    if (!difference->in_class || interval_upper(term) > difference->largest) {
        difference->largest = interval_upper(term);
        difference->degree = degree;
        difference->poloidal = poloidal;
    }
}

/* Closes the proof for the stated far field, and returns 0; or else the number of a line. */
static int close_for_far_field(const Statement *statement, Proof *proof, const Neighbourhood *near,
                               Error *reason) {
    Difference difference = {interval_exact(0.0), .in_class = true};
    for (long degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        add_term(&difference, statement, &proof->certificate->far_field, near, degree, true);
        add_term(&difference, statement, &proof->certificate->far_field, near, degree, false);
    }
    double distance = interval_upper(difference.distance);
    if (difference.in_class && distance <= near->radius && proof_close(proof, distance)) {
        return 0;
    }
    const Line *line = term_line(statement, difference.degree, difference.poloidal);
    const char *family = difference.poloidal ? "poloidal" : "toroidal";
    if (line == NULL) {
        error_set(reason, "the certificate's far field also has a %s term of degree %ld", family,
                  difference.degree);
        return first_line(statement, LINE_COEFFICIENT)->number;
    }
    if (!difference.in_class) {
        error_set(reason, "this term lacks a symmetry on which the proof rests");
    } else {
        error_set(reason,
                  "the stated far field may be %.3g from the certificate's, and the theorem holds "
                  "only within %.3g",
                  distance, near->radius);
    }
    return line->number;
}

/* Without a `factor` line the factor is 1, but a statement of bifurcations alone has none. */
static int check_factors(const Statement *statement, const Certificate *certificate,
                         Error *reason) {
    Factors proved = certificate->factors;
    const Line *line = first_line(statement, LINE_FACTOR);
    bool covered = proved.from <= 1.0 && proved.to >= 1.0;
    if (line != NULL) {
        Interval from = interval_exact(proved.from);
        Interval to = interval_exact(proved.to);
        covered = mpfr_cmp_q(&interval_view(&from)->left, line->value[0]) <= 0 &&
                  mpfr_cmp_q(&interval_view(&to)->right, line->value[1]) >= 0;
    }
    for (int i = 0; line == NULL && i < statement->count; i++) {
        LineKind kind = statement->line[i].kind;
        line = kind != LINE_COEFFICIENT && kind != LINE_BIFURCATION ? &statement->line[i] : NULL;
    }
    if (covered || (line == NULL && first_line(statement, LINE_BIFURCATION) != NULL)) {
        return 0;
    }
    WordsEnds ends = words_factors(certificate);
    error_set(reason, "the certificate covers only the factors from %s to %s", ends.lower,
              ends.upper);
    return (line != NULL ? line : statement->line)->number;
}

static bool has_eigenvalue(const Proof *proof, const Line *line, Error *reason) {
    error_set(reason, "no eigenvalue of wavenumber %ld is proved for the first profile",
              line->integer);
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim_kind(claim) != CLAIM_EIGENPAIR || !conclusion_is_about_first(proof, claim) ||
            claim->stored->symmetry.wavenumber != line->integer) {
            continue;
        }
        Interval lambda = conclusion_range(proof, claim, CONSTANT_LAMBDA);
        if (range_holds(line, lambda)) {
            return true;
        }
        WordsEnds ends = words_ends(lambda, WORDS_DIGITS);
        error_set(reason, "Re lambda is only proved to lie in [%s, %s]", ends.lower, ends.upper);
    }
    return false;
}

static bool has_bifurcation(const Proof *proof, const Line *line, Error *reason) {
    error_set(reason, "no such bifurcation is proved for the first profile");
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim_kind(claim) != CLAIM_BIFURCATION || !conclusion_is_about_first(proof, claim)) {
            continue;
        }
        const Claim *critical = bifurcation_critical(proof, claim);
        if (strcmp(bifurcation_name(critical), line->word) != 0 ||
            critical->stored->symmetry.wavenumber != line->integer) {
            continue;
        }
        if (range_holds(line, claim_get(claim, CONSTANT_FACTOR))) {
            return true;
        }
        WordsEnds ends = words_ends(claim_get(claim, CONSTANT_FACTOR), WORDS_DIGITS);
        error_set(reason, "its factor is only proved to lie in [%s, %s]", ends.lower, ends.upper);
    }
    return false;
}

static bool has_dimension(const Conclusion *conclusion, long dimension, Error *reason) {
    const Claim *count = conclusion->count;
    if (count != NULL && count->stored->below == 0.0) {
        Interval proved = claim_get(count, CONSTANT_DIMENSION);
        return interval_is(proved, (double)dimension) ||
               error_set(reason, "the unstable dimension is %.0f", interval_upper(proved));
    }
    return (dimension == 0 && conclusion->stability == CONCLUSION_STABLE) ||
           error_set(reason, "the unstable eigenvalues of the first profile are not counted");
}

static bool implies(const Proof *proof, const Line *line, Error *reason) {
    Conclusion conclusion = conclusion_draw(proof);
    switch (line->kind) {
    case LINE_COEFFICIENT:
    case LINE_FACTOR:
        return true; /* they say what the other lines are about */
    case LINE_EIGENVALUE:
        return has_eigenvalue(proof, line, reason);
    case LINE_SOLUTIONS:
        return conclusion.solutions >= line->integer ||
               error_set(reason, "the number proved is %d", conclusion.solutions);
    case LINE_STABLE:
        return conclusion.stability == CONCLUSION_STABLE ||
               error_set(reason, "the first profile is not proved stable");
    case LINE_STABLE_SOLUTIONS:
        return conclusion.stable_solutions >= line->integer ||
               error_set(reason, "the number proved is %d", conclusion.stable_solutions);
    case LINE_UNSTABLE_DIMENSION:
        return has_dimension(&conclusion, line->integer, reason);
    case LINE_BIFURCATION:
        return has_bifurcation(proof, line, reason);
    default:
        return error_set(reason, "it is of no known kind");
    }
}

int statement_check(const Statement *statement, Proof *proof, const Neighbourhood *near,
                    Error *reason) {
    REQUIRE(proof_is_complete(proof) && first_line(statement, LINE_COEFFICIENT) != NULL);
    if (certificate_is_poisson(proof->certificate)) {
        error_set(reason, "the certificate is of the Poisson model, and says nothing about fluids");
        return statement->line->number;
    }
    int failed = close_for_far_field(statement, proof, near, reason);
    if (failed == 0) {
        failed = check_factors(statement, proof->certificate, reason);
    }
    for (int i = 0; failed == 0 && i < statement->count; i++) {
        failed = implies(proof, &statement->line[i], reason) ? 0 : statement->line[i].number;
    }
    REQUIRE(proof_close(proof, 0.0));
    return failed;
}
