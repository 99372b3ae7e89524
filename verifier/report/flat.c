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

/* The kind CLAIM_KINDS stands for all. */
static const struct {
    const char *name, *statement;
    ClaimKind kind;
    Hypothesis hypothesis;
} hypotheses[] = {
    {"candidate", "Re lambda_bar < 0", CLAIM_KINDS, HYPOTHESIS_CANDIDATE},
    {"witness", "the file has a witness", CLAIM_KINDS, HYPOTHESIS_WITNESS},
    {"eta1", "eta1 < 1/4 - Re lambda_bar", CLAIM_KINDS, HYPOTHESIS_ETA1},
    {"symmetry", "all keeps to the class", CLAIM_KINDS, HYPOTHESIS_SYMMETRY},
    {"majorant", "Q > 0 on the ball", CLAIM_KINDS, HYPOTHESIS_MAJORANT},
    {"modes_even", "no ball mode is missing", CLAIM_PROFILE, HYPOTHESIS_MODES},
    {"modes_odd", "no ball mode is missing", CLAIM_EIGENPAIR, HYPOTHESIS_MODES},
    {"strain_outside", "S > -eta1 outside the ball", CLAIM_KINDS, HYPOTHESIS_STRAIN_OUTSIDE},
    {"strain_inside", "S + Q > -eta1 on the ball", CLAIM_KINDS, HYPOTHESIS_STRAIN_INSIDE},
    {"deflation_even", "M1_even < 1", CLAIM_PROFILE, HYPOTHESIS_DEFLATION},
    {"deflation_odd", "M1_odd < 1", CLAIM_EIGENPAIR, HYPOTHESIS_DEFLATION},
    {"coercivity_even", "c0_even > 0", CLAIM_PROFILE, HYPOTHESIS_COERCIVITY},
    {"coercivity_odd", "c0_odd > 0", CLAIM_EIGENPAIR, HYPOTHESIS_COERCIVITY},
    {"profile", "M4_even > 0", CLAIM_KINDS, HYPOTHESIS_PROFILE},
    {"perturbation", "M5 > 0", CLAIM_KINDS, HYPOTHESIS_PERTURBATION},
    {"eigenpair", "M4_odd > 0", CLAIM_KINDS, HYPOTHESIS_EIGENPAIR},
    {"nonzero", "distance_v < norm_v", CLAIM_KINDS, HYPOTHESIS_NONZERO},
    {"unstable", "Re lambda < 0", CLAIM_KINDS, HYPOTHESIS_UNSTABLE},
    {"asymmetric", "asymmetry > 0", CLAIM_KINDS, HYPOTHESIS_ASYMMETRIC},
};

/* Each is the worst finding among the claims. Of those that none needs, a complete proof leaves out
 * all, and any other only the last. */
json_t *report_flat_hypotheses(const Proof *proof) {
    static const Finding unchecked = {.status = STATUS_NOT_CHECKED};
    static const int badness[] = {[STATUS_HOLDS] = 0, [STATUS_NOT_CHECKED] = 1, [STATUS_FAILS] = 2};
    json_t *list = json_array();
    for (size_t i = 0; i < sizeof hypotheses / sizeof hypotheses[0]; i++) {
        const Finding *worst = NULL;
        for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
            const Finding *finding = &claim->finding[hypotheses[i].hypothesis];
            if ((hypotheses[i].kind == CLAIM_KINDS || hypotheses[i].kind == claim->kind) &&
                claim_requires(claim, hypotheses[i].hypothesis) &&
                (worst == NULL || badness[finding->status] > badness[worst->status])) {
                worst = finding;
            }
        }
        bool optional = hypotheses[i].hypothesis == HYPOTHESIS_ASYMMETRIC;
        if (worst != NULL || !(optional || proof_is_complete(proof))) {
            json_array_append_new(list,
                                  report_json_finding(worst != NULL ? worst : &unchecked,
                                                      hypotheses[i].name, hypotheses[i].statement));
        }
    }
    return list;
}
