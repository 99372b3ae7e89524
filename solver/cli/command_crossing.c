/* leray-solve crossing: where a family of profiles becomes unstable. */
#include <string.h>

#include "solver/cli/mesh_options.h"

static MeshOptions mesh;
static bool json;

static const Option options[] = {
    {"json", 0, NULL, "Print JSON.", .flag = &json}, MESH_OPTIONS(mesh), {0}};

/* The sigma of an argument that has been accepted, or NaN if it is not of the built-in family. */
static double sigma_of(const char *argument, const FarField *far_field) {
    static const char FAMILY[] = "guillod-sverak:";
    if (strncmp(argument, FAMILY, sizeof FAMILY - 1) != 0) {
        return NAN;
    }
    FarField unit;
    far_field_guillod_sverak(&unit, 1);
    return far_field->coefficient[1] / unit.coefficient[1];
}

static Status run(const Invocation *invocation) {
    FarField far_field;
    Error error;
    if (!far_field_from_argument(&far_field, invocation->operands[0], &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    const FemOptions chosen = mesh_options_resolve(&mesh);
    FemCrossing crossing;
    COMMAND_CALL(fem_crossing(PETSC_COMM_WORLD, &far_field, &chosen, &crossing));
    const double sigma = crossing.factor * sigma_of(invocation->operands[0], &far_field);
    const double frequency = crossing.summary.spectrum[FEM_ODD].imaginary[0];
    if (json) {
        return mesh_options_print_json(
            json_pack("{s:f, s:o, s:f, s:f, s:f}", "factor", crossing.factor, "sigma",
                      isnan(sigma) ? json_null() : json_real(sigma), "lambda",
                      crossing.summary.lambda, "imaginary", frequency, "slope", crossing.slope),
            &crossing.summary, invocation);
    }
    if (!isnan(sigma)) {
        printf("sigma       %.3f\n", sigma);
    }
    printf("factor      %.6g\n", crossing.factor);
    printf("slope       %.4g (of lambda, for each unit of the factor)\n", crossing.slope);
    if (frequency != 0) {
        printf("imaginary   +- %.6f\n", frequency);
    }
    mesh_options_print(&crossing.summary);
    return STATUS_OK;
}

const Command command_crossing = {
    {"crossing", "Find the multiple of a far field that becomes unstable", "FAR",
     "Follows the lowest odd eigenvalue along the multiples of this far field, starting from the "
     "far field itself, and prints the factor at which it crosses zero. For the Guillod-Sverak "
     "family it also prints sigma.",
     "leray-solve crossing guillod-sverak:250\n"
     "leray-solve crossing far.csv --ball --json",
     1, 1, options},
    .run = run};
