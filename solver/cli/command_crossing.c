/* leray-solve crossing: where a family of profiles becomes unstable. */
#include "solver/cli/mesh_options.h"

static MeshOptions mesh = MESH_DEFAULTS;

static const Option options[] = {
    {"wavenumber", 0, "LIST",
     "Follow the lowest eigenvalue of these wavenumbers, in either parity: 1, 0,2-4 or all.",
     .text = &mesh.fem.wavenumbers},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    MESH_OPTIONS(mesh),
    {0}};

static void print_estimate(const char *label, double value, double error) {
    const int decimals = isfinite(error) ? mesh_options_decimals(error) + 1 : 3;
    printf("%-12s%.*f  (error %.*f)\n", label, decimals, value, decimals,
           error + pow(10, -decimals));
}

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    PetscCall(far_field_load(&far_field, invocation->operands[0]));
    FemOptions chosen;
    PetscCall(mesh_options_resolve(&mesh, &chosen));
    FemCrossing crossing;
    PetscCall(fem_crossing(PETSC_COMM_WORLD, &far_field, &chosen, &crossing));
    const double sigma = crossing.factor * far_field_sigma(invocation->operands[0]);
    const FemMode *mode = &crossing.summary.modes[0];
    /* Without a slope, the far field was the crossing already. */
    const double error = (mode->error + fabs(mode->real)) / fabs(crossing.slope);
    if (options_json) {
        return mesh_options_print_json(json_pack("{s:f, s:o?, s:o?, s:i, s:f, s:f, s:f}", "factor",
                                                 crossing.factor, "factor_error", json_real(error),
                                                 "sigma", json_real(sigma), "m", mode->m, "lambda",
                                                 crossing.summary.lambda, "imaginary",
                                                 mode->imaginary, "slope", crossing.slope),
                                       &crossing.summary, invocation);
    }
    if (!isnan(sigma)) {
        print_estimate("sigma", sigma, fabs(error * sigma / crossing.factor));
    }
    print_estimate("factor", crossing.factor, error);
    printf("slope       %.3g (of lambda, for each unit of the factor)\n", crossing.slope);
    mesh_options_print_mode("mode", mode, mode->m == 0 || !far_field_has_swirl(&far_field));
    mesh_options_print(&crossing.summary);
    return 0;
}

const Command command_crossing = {
    {"crossing", "Find the multiple of a far field that becomes unstable", "FAR",
     "Follows the lowest odd axisymmetric eigenvalue, or the lowest of the given wavenumbers, "
     "along the multiples of this far field, starting from the "
     "far field itself. Prints the factor at which its real part crosses zero, and for the "
     "Guillod-Sverak family also sigma.",
     "leray-solve crossing guillod-sverak:250\n"
     "leray-solve crossing far.csv --wavenumber all --json",
     1, 1, options},
    .run = run};
