/* leray-solve crossing: where a family of profiles becomes unstable. */
#include "solver/cli/mesh_options.h"

static MeshOptions mesh;
static bool json;

static const Option options[] = {
    {"json", 0, NULL, "Print JSON.", .flag = &json}, MESH_OPTIONS(mesh), {0}};

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    PetscCall(far_field_load(&far_field, invocation->operands[0]));
    const FemOptions chosen = mesh_options_resolve(&mesh);
    FemCrossing crossing;
    PetscCall(fem_crossing(PETSC_COMM_WORLD, &far_field, &chosen, &crossing));
    const double sigma = crossing.factor * far_field_sigma(invocation->operands[0]);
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
    return 0;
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
