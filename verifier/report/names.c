/* The names in reports. Programs rely on them, so none may change. */
#include "verifier/report/report.h"

HypothesisText report_hypothesis(Hypothesis hypothesis) {
    static const char *const coarse = "the residuals are too large; refine further";
    const HypothesisText texts[HYPOTHESIS_COUNT] = {
        {"candidate", "Re lambda_bar < 0",
         "the stored eigenvalue has no negative real part, so the stored mode is stable"},
        {"witness", "the file has a witness", "the claim lacks something that it must rest on"},
        {"eta1", "eta1 < 1/4 - Re lambda_bar", "eta1 uses up all the damping"},
        {"symmetry", "all keeps to the class", "the symmetry class is not respected"},
        {"majorant", "Q > 0 on the ball", "Q is not shown to be positive"},
        {"modes", "no ball mode is missing", "the list of ball modes is not shown to be right"},
        {"strain_outside", "S > -eta1 outside the ball",
         "the ball is not shown to be large enough for eta1"},
        {"strain_inside", "S + Q > -eta1 on the ball", "Q is not shown to cover the strain"},
        {"deflation", "M1 < 1",
         "the finite-rank part leaves too much of Q; raise the cut-off or the rank"},
        {"coercivity", "c0 > 0", "the responses are too inaccurate, or eta1 or eta2 too large"},
        {"profile", "M4 > 0", "the profile's residual is too large; refine further"},
        {"asymmetric", "asymmetry > 0", "the exact profile might be even"},
        {"perturbation", "M5 > 0", coarse},
        {"eigenpair", "M4 > 0", coarse},
        {"nonzero", "distance < norm_v", "the exact eigenfunction might be zero"},
        {"unstable", "Re lambda < 0", "the eigenvalue is too near zero for these residuals"},
        {"poisson_coercive", "c0 > 0", "the modes are too few, or the responses too inaccurate"},
        {"poisson_solution", "M4 > 0", "the residual is too large; take more terms"},
        {"negative", "I + G < 0 on `count` fields", "the stored count is not shown to be reached"},
        {"positive", "floor > 0", "there may be more eigenvalues than the stored count"},
        {"hardy", "S + barrier > -eta1", "the tail is not shown to begin high enough"},
        {"classes", "no class is left out", "the classes and the tail are not all fields"},
        {"isolated", "distance < uniqueness_radius", coarse},
        {"covers", "the pieces cover the factors", "the branch is not whole"},
        {"joins", "room at each joint > 0", "two pieces might belong to different branches"},
        {"critical", "the mode's class fits", "this kind of bifurcation is not covered"},
        {"crossing", "Re lambda changes sign", "the ends are not shown to have opposite signs"},
        {"frequency", "lambda is real or never real", "the frequency might vanish"},
        {"resonances", "no class resonates", "a multiple of the mode might be an eigenfunction"},
    };
    REQUIRE(hypothesis < HYPOTHESIS_COUNT && texts[hypothesis].name != NULL);
    return texts[hypothesis];
}

const char *report_constant(Constant constant) {
    // clang-format off
    static const char *const names[] = {
        "source", "norm_grad_w", "K0", "K1", "K2", "K3", "delta1", "gamma1", "gamma2", "epsilon1",
        "epsilon2",
        "eta1", "R0", "sup_Q", "epsilon", "lambda_bar", "lambda_bar_imaginary", "norm_v", "sup_v",
        "K4", "eta2", "modes", "rank", "sigma", "K5", "K6", "K7", "norm_Gz", "g0", "g1",
        "M0", "M1", "M2", "c0", "M3", "M4", "M5", "F", "rho", "x_w", "distance", "distance_grad",
        "uniqueness_radius", "asymmetry", "distance_lambda", "lambda", "lambda_imaginary", "gradient_norm",
        "below", "fields", "floor", "eigenvalues", "m0", "dimension", "stability_radius",
        "free_radius", "factor", "lambda_bar_from", "lambda_bar_to", "norm_odd", "norm_U_over_r"};
    // clang-format on
    _Static_assert(sizeof names / sizeof names[0] == CONSTANT_COUNT, "a name for each constant");
    return names[constant];
}
