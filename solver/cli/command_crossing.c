/* leray-solve crossing: where a family of profiles becomes unstable. */
#include "solver/cli/mesh_options.h"
#include "solver/cli/profile_options.h"
#include "solver/profile/elements.h"

static MeshOptions mesh = MESH_DEFAULTS;
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;

static const Option options[] = {
    {"wavenumber", 0, "LIST",
     "Follow the lowest eigenvalue of these wavenumbers, in either parity: 1, 0,2-4 or all.",
     .text = &mesh.fem.wavenumbers},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    PROFILE_OPTIONS(choice),
    MESH_OPTIONS(mesh),
    {0}};

static void print_estimate(const char *label, double value, double error) {
    const int decimals = isfinite(error) ? mesh_options_decimals(error) + 1 : 3;
    printf("%-12s%.*f  (error %.*f)\n", label, decimals, value, decimals,
           error + pow(10, -decimals));
}

/* Without a slope, the far field was the crossing already, and the error is infinite. */
static double factor_error(const FemCrossing *crossing) {
    const FemMode *mode = &crossing->summary.modes[0];
    return (mode->error + fabs(mode->real)) / fabs(crossing->slope);
}

static bool rival_grows(const FemCrossing *crossing) {
    return crossing->has_rival && crossing->rival.real + crossing->rival.error < 0;
}

static void describe_meaning(char text[FEM_MAX_TEXT], const FemCrossing *crossing) {
    const char *wavenumbers = mesh.fem.wavenumbers;
    const char *verdict = "No other mode was found to grow there";
    if (rival_grows(crossing)) {
        verdict = "It is not the threshold of instability";
    } else if (crossing->has_rival) {
        verdict = "It may not be the threshold of instability";
    }
    if (wavenumbers != NULL) {
        (void)snprintf(text, FEM_MAX_TEXT,
                       "where the lowest mode of wavenumber %.100s is neutral. %s", wavenumbers,
                       verdict);
    } else {
        (void)snprintf(text, FEM_MAX_TEXT, "where the lowest %saxisymmetric mode is neutral. %s",
                       crossing->summary.has_parity ? "odd " : "", verdict);
    }
    if (wavenumbers != NULL && strcmp(wavenumbers, "all") == 0) {
        (void)snprintf(text, FEM_MAX_TEXT, "where the lowest mode of all wavenumbers is neutral");
    }
}

static json_t *result_json(const FemCrossing *crossing, double sigma, const char *meaning) {
    const FemMode *mode = &crossing->summary.modes[0];
    json_t *is_threshold = json_boolean(!crossing->has_rival);
    if (crossing->has_rival && !rival_grows(crossing)) {
        is_threshold = json_null();
    }
    return json_pack("{s:f, s:o?, s:o?, s:i, s:f, s:f, s:f, s:s, s:o, s:o}", "factor",
                     crossing->factor, "factor_error", json_real(factor_error(crossing)), "sigma",
                     json_real(sigma), "m", mode->m, "lambda", crossing->summary.lambda,
                     "imaginary", mode->imaginary, "slope", crossing->slope, "meaning", meaning,
                     "is_threshold", is_threshold, "other_mode",
                     crossing->has_rival ? mesh_options_mode_json(&crossing->rival) : json_null());
}

static void print_text(const FemCrossing *crossing, double sigma, const char *meaning,
                       const ProfileName *name) {
    const bool has_swirl = far_field_has_swirl(&name->far_field);
    const FemMode *mode = &crossing->summary.modes[0];
    const double error = factor_error(crossing);
    if (!isnan(sigma)) {
        print_estimate("sigma", sigma, fabs(error * sigma / crossing->factor));
    }
    print_estimate("factor", crossing->factor, error);
    printf("meaning     %s\n", meaning);
    printf("slope       %.3g (of lambda, for each unit of the factor)\n", crossing->slope);
    mesh_options_print_mode("mode", mode, mode->m == 0 || !has_swirl);
    if (crossing->has_rival) {
        mesh_options_print_mode("other mode", &crossing->rival,
                                crossing->rival.m == 0 || !has_swirl);
    }
    mesh_options_print(&crossing->summary, name);
}

static PetscErrorCode find(FemCrossing *crossing, ProfileName *name) {
    FemOptions chosen;
    FemStart *start = NULL;
    PetscCall(mesh_options_resolve(&mesh, &chosen));
    PetscCall(profile_start_of_name(&start, name));
    chosen.start = start;
    chosen.seek_rival = true;
    const PetscErrorCode code = fem_crossing(PETSC_COMM_WORLD, &name->far_field, &chosen, crossing);
    PetscCall(profile_start_destroy(&start));
    PetscCall(code);
    name->identity.way = crossing->summary.way;
    name->identity.way.factor *= crossing->factor;
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    ProfileName name;
    FemCrossing crossing;
    char meaning[FEM_MAX_TEXT];
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    PetscCall(find(&crossing, &name));
    const double sigma =
        crossing.factor * choice.amplitude * far_field_sigma(invocation->operands[0]);
    describe_meaning(meaning, &crossing);
    if (options_json) {
        PetscCall(mesh_options_print_json(result_json(&crossing, sigma, meaning), &crossing.summary,
                                          &name, invocation));
    } else {
        print_text(&crossing, sigma, meaning, &name);
    }
    if (crossing.has_rival) {
        command_warn("a mode of wavenumber %d %s at this factor; --wavenumber all gives the "
                     "threshold of instability",
                     crossing.rival.m,
                     rival_grows(&crossing) ? "already grows" : "may already grow");
    }
    return profile_name_destroy(&name);
}

const Command command_crossing = {
    {"crossing", "Find the multiple of a far field at which a mode becomes unstable", "FAR",
     "Follows the lowest odd axisymmetric eigenvalue, or the lowest of the given wavenumbers, "
     "along the multiples of this far field, starting from the far field itself. Prints the factor "
     "at which its real part crosses zero, and for the Guillod-Sverak family also sigma. That is "
     "the threshold of instability only with --wavenumber all; otherwise a warning says if another "
     "mode already grows there. FAR may also be a saved profile, whose branch is then followed.",
     "leray-solve crossing guillod-sverak:250\n"
     "leray-solve crossing far.csv --wavenumber all --json",
     1, 1, options},
    .run = run};
