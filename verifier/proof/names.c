/* The names in reports. Programs rely on them, so none may change. */
#include "verifier/proof/proof.h"

HypothesisText hypothesis_text(Hypothesis hypothesis) {
    static const char *const list = "the list of ball modes is not shown to be right";
    static const char *const small_rank =
        "the finite-rank part leaves too much of Q; raise the cut-off or the rank";
    static const char *const weak = "the responses are too inaccurate, or eta1 or eta2 too large";
    static const char *const coarse = "the residuals are too large; refine further";
    const HypothesisText texts[HYPOTHESIS_COUNT] = {
        {"candidate", "lambda_bar < 0",
         "the stored eigenvalue is not negative, so the profile is stable as far as this file "
         "shows"},
        {"witness", "the file has a witness", "the file holds no witness"},
        {"eta1", "eta1 < 1/4", "eta1 uses up all the damping"},
        {"symmetry", "swirl is absent if so claimed", "the file claims no swirl, but has some"},
        {"majorant", "Q > 0 on the ball", "Q is not shown to be positive"},
        {"modes_even", "no even ball mode is missing", list},
        {"modes_odd", "no odd ball mode is missing", list},
        {"strain_outside", "S > -eta1 outside the ball",
         "the ball is not shown to be large enough for eta1"},
        {"strain_inside", "S + Q > -eta1 on the ball", "Q is not shown to cover the strain"},
        {"deflation_even", "M1_even < 1", small_rank},
        {"deflation_odd", "M1_odd < 1", small_rank},
        {"coercivity_even", "c0_even > 0", weak},
        {"coercivity_odd", "c0_odd > 0", weak},
        {"profile", "M4_even > 0", "the profile's residual is too large; refine further"},
        {"perturbation", "M5 > 0", coarse},
        {"eigenpair", "M4_odd > 0", coarse},
        {"nonzero", "distance_v < norm_v", "the exact eigenfunction might be zero"},
        {"unstable", "lambda < 0", "the eigenvalue is too near zero for these residuals"},
    };
    REQUIRE(hypothesis < HYPOTHESIS_COUNT);
    return texts[hypothesis];
}

#define TWINS(constant, name) [constant] = name "_even", name "_odd"

const char *constant_name(Constant constant) {
    static const char *const names[CONSTANT_COUNT] = {
        [CONSTANT_EPSILON_U] = "epsilon_U",
        [CONSTANT_EPSILON_V] = "epsilon_v",
        [CONSTANT_LAMBDA_BAR] = "lambda_bar",
        [CONSTANT_V_NORM] = "norm_v",
        [CONSTANT_V_SUPREMUM] = "sup_v",
        [CONSTANT_ETA1] = "eta1",
        [CONSTANT_R0] = "R0",
        [CONSTANT_Q_SUPREMUM] = "sup_Q",
        [CONSTANT_K4] = "K4",
        TWINS(CONSTANT_ETA2_EVEN, "eta2"),
        TWINS(CONSTANT_MODES_EVEN, "modes"),
        TWINS(CONSTANT_RANK_EVEN, "rank"),
        TWINS(CONSTANT_SIGMA_EVEN, "sigma"),
        TWINS(CONSTANT_K5_EVEN, "K5"),
        TWINS(CONSTANT_K6_EVEN, "K6"),
        TWINS(CONSTANT_K7_EVEN, "K7"),
        TWINS(CONSTANT_GZ_EVEN, "norm_Gz"),
        TWINS(CONSTANT_G0_EVEN, "g0"),
        TWINS(CONSTANT_G1_EVEN, "g1"),
        TWINS(CONSTANT_M1_EVEN, "M1"),
        TWINS(CONSTANT_M2_EVEN, "M2"),
        TWINS(CONSTANT_C0_EVEN, "c0"),
        TWINS(CONSTANT_M3_EVEN, "M3"),
        TWINS(CONSTANT_M4_EVEN, "M4"),
        TWINS(CONSTANT_RHO_EVEN, "rho"),
        [CONSTANT_DISTANCE_EVEN] = "distance_U",
        "distance_v",
        [CONSTANT_GRADIENT_DISTANCE_EVEN] = "distance_grad_U",
        "distance_grad_v",
        [CONSTANT_M0] = "M0",
        [CONSTANT_M5] = "M5",
        [CONSTANT_FORCING] = "F",
        [CONSTANT_LAMBDA_RADIUS] = "distance_lambda",
    };
    REQUIRE(constant < CONSTANT_COUNT);
    return names[constant];
}
