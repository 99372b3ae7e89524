#include "verifier/report/json.h"

typedef struct {
    const char *name;
    ClaimKind kind;
    Constant constant;
} FlatConstant;

// clang-format off
#define TWINS(name, constant) \
    {name "_even", CLAIM_PROFILE, CONSTANT_##constant}, {name "_odd", CLAIM_EIGENPAIR, CONSTANT_##constant}

static const FlatConstant constants[] = {
    {"epsilon_U", CLAIM_PROFILE, CONSTANT_EPSILON}, {"epsilon_v", CLAIM_EIGENPAIR, CONSTANT_EPSILON},
    {"lambda_bar", CLAIM_EIGENPAIR, CONSTANT_LAMBDA_BAR},
    {"norm_v", CLAIM_EIGENPAIR, CONSTANT_V_NORM}, {"sup_v", CLAIM_EIGENPAIR, CONSTANT_V_SUPREMUM},
    {"eta1", CLAIM_MAJORANT, CONSTANT_ETA1}, {"R0", CLAIM_MAJORANT, CONSTANT_R0},
    {"sup_Q", CLAIM_MAJORANT, CONSTANT_Q_SUPREMUM}, {"K4", CLAIM_PROFILE, CONSTANT_K4},
    TWINS("eta2", ETA2), TWINS("modes", MODES), TWINS("rank", RANK), TWINS("sigma", SIGMA),
    TWINS("K5", K5), TWINS("K6", K6), TWINS("K7", K7), TWINS("norm_Gz", GZ), TWINS("g0", G0),
    TWINS("g1", G1), TWINS("M1", M1), TWINS("M2", M2), TWINS("c0", C0), TWINS("M3", M3),
    TWINS("M4", M4), TWINS("rho", RHO),
    {"distance_U", CLAIM_PROFILE, CONSTANT_DISTANCE},
    {"distance_v", CLAIM_EIGENPAIR, CONSTANT_DISTANCE},
    {"distance_grad_U", CLAIM_PROFILE, CONSTANT_GRADIENT_DISTANCE},
    {"distance_grad_v", CLAIM_EIGENPAIR, CONSTANT_GRADIENT_DISTANCE},
    {"M0", CLAIM_EIGENPAIR, CONSTANT_M0}, {"M5", CLAIM_EIGENPAIR, CONSTANT_M5},
    {"F", CLAIM_EIGENPAIR, CONSTANT_FORCING},
    {"distance_lambda", CLAIM_EIGENPAIR, CONSTANT_LAMBDA_RADIUS},
};
// clang-format on

/* Each is that of the first claim of its kind. */
json_t *report_flat_constants(const Proof *proof) {
    json_t *map = json_object();
    for (size_t i = 0; i < sizeof constants / sizeof constants[0]; i++) {
        const Claim *claim = proof_first(proof, constants[i].kind);
        if (claim != NULL && claim->known[constants[i].constant]) {
            json_object_set_new(map, constants[i].name,
                                report_json_enclosure(claim->constant[constants[i].constant]));
        }
    }
    return map;
}

enum {
    PROFILES = 1 << CLAIM_PROFILE,
    EIGENPAIRS = 1 << CLAIM_EIGENPAIR,
    ALL = (1 << CLAIM_KINDS) - 1,
    OTHERS = ALL - PROFILES - EIGENPAIRS
};

/* The first ALWAYS_LISTED are those of an unstable eigenpair. */
enum { ALWAYS_LISTED = 18 };
static const struct {
    const char *name, *statement;
    unsigned kinds;
    Hypothesis hypothesis;
} hypotheses[] = {
    {"candidate", "Re lambda_bar < 0", ALL, HYPOTHESIS_CANDIDATE},
    {"witness", "the file has a witness", ALL, HYPOTHESIS_WITNESS},
    {"eta1", "eta1 < 1/4 - Re lambda_bar", ALL, HYPOTHESIS_ETA1},
    {"symmetry", "all keeps to the class", ALL, HYPOTHESIS_SYMMETRY},
    {"majorant", "Q > 0 on the ball", ALL, HYPOTHESIS_MAJORANT},
    {"modes_even", "no ball mode is missing", PROFILES, HYPOTHESIS_MODES},
    {"modes_odd", "no ball mode is missing", EIGENPAIRS, HYPOTHESIS_MODES},
    {"strain_outside", "S > -eta1 outside the ball", ALL, HYPOTHESIS_STRAIN_OUTSIDE},
    {"strain_inside", "S + Q > -eta1 on the ball", ALL, HYPOTHESIS_STRAIN_INSIDE},
    {"deflation_even", "M1_even < 1", PROFILES, HYPOTHESIS_DEFLATION},
    {"deflation_odd", "M1_odd < 1", EIGENPAIRS, HYPOTHESIS_DEFLATION},
    {"coercivity_even", "c0_even > 0", PROFILES, HYPOTHESIS_COERCIVITY},
    {"coercivity_odd", "c0_odd > 0", EIGENPAIRS, HYPOTHESIS_COERCIVITY},
    {"profile", "M4_even > 0", ALL, HYPOTHESIS_PROFILE},
    {"perturbation", "M5 > 0", ALL, HYPOTHESIS_PERTURBATION},
    {"eigenpair", "M4_odd > 0", ALL, HYPOTHESIS_EIGENPAIR},
    {"nonzero", "distance_v < norm_v", ALL, HYPOTHESIS_NONZERO},
    {"unstable", "Re lambda < 0", ALL, HYPOTHESIS_UNSTABLE},
    {"asymmetric", "asymmetry > 0", ALL, HYPOTHESIS_ASYMMETRIC},
    {"modes_other", "no ball mode is missing", OTHERS, HYPOTHESIS_MODES},
    {"deflation_other", "M1 < 1", OTHERS, HYPOTHESIS_DEFLATION},
    {"coercivity_other", "c0 > 0", OTHERS, HYPOTHESIS_COERCIVITY},
};

static bool is_worse(const Finding *a, const Finding *b) {
    static const int badness[] = {[STATUS_HOLDS] = 0, [STATUS_NOT_CHECKED] = 1, [STATUS_FAILS] = 2};
    if (a->status != b->status) {
        return badness[a->status] > badness[b->status];
    }
    return a->is_inequality &&
           (!b->is_inequality || interval_lower(a->margin) < interval_lower(b->margin));
}

/* The worst finding among the claims of some kinds, or NULL if none requires the hypothesis. */
static const Finding *worst_finding(const Proof *proof, unsigned kinds, Hypothesis hypothesis) {
    const Finding *worst = NULL;
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        const Finding *finding = &claim->finding[hypothesis];
        if ((kinds >> claim_kind(claim) & 1U) != 0 && claim_requires(claim, hypothesis) &&
            (worst == NULL || is_worse(finding, worst))) {
            worst = finding;
        }
    }
    return worst;
}

/* A hypothesis that no claim needs is left out, but a proof that is not complete always lists those
 * of an unstable eigenpair. */
json_t *report_flat_hypotheses(const Proof *proof) {
    static const Finding unchecked = {.status = STATUS_NOT_CHECKED};
    json_t *list = json_array();
    for (size_t i = 0; i < sizeof hypotheses / sizeof hypotheses[0]; i++) {
        const Finding *worst = worst_finding(proof, hypotheses[i].kinds, hypotheses[i].hypothesis);
        if (worst != NULL || (i < ALWAYS_LISTED && !proof_is_complete(proof))) {
            json_array_append_new(list,
                                  report_json_finding(worst != NULL ? worst : &unchecked,
                                                      hypotheses[i].name, hypotheses[i].statement));
        }
    }
    for (Hypothesis i = HYPOTHESIS_NEGATIVE; i < HYPOTHESIS_COUNT; i++) {
        const Finding *worst = worst_finding(proof, ALL, i);
        HypothesisText text = report_hypothesis(i);
        if (worst != NULL) {
            json_array_append_new(list, report_json_finding(worst, text.name, text.statement));
        }
    }
    return list;
}
