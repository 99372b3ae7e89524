/* leray-solve spectrum: a profile's lowest eigenvalues. */
#include "solver/cli/mesh_options.h"

static MeshOptions mesh;
static bool odd_only;
static bool json;

static const Option options[] = {
    {"json", 0, NULL, "Print JSON. Its key lambda is the lowest odd eigenvalue.", .flag = &json},
    {"odd-only", 0, NULL, "Leave out the even eigenvalues.", .flag = &odd_only},
    MESH_OPTIONS(mesh),
    {0}};

static json_t *spectrum_json(const FemSpectrum *spectrum) {
    json_t *list = json_array();
    for (int index = 0; index < spectrum->count; index++) {
        json_t *pair = json_pack("[f, f]", spectrum->real[index], spectrum->imaginary[index]);
        if (json_array_append_new(list, pair) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static PetscErrorCode print_json(const FemSummary *summary, const Invocation *invocation) {
    const FemSpectrum *odd = &summary->spectrum[FEM_ODD];
    const FemSpectrum *even = &summary->spectrum[FEM_EVEN];
    return mesh_options_print_json(json_pack("{s:f, s:b, s:o, s:o, s:i}", "lambda", summary->lambda,
                                             "isolated", odd->count > 0, "odd", spectrum_json(odd),
                                             "even", odd_only ? json_null() : spectrum_json(even),
                                             "rejected", odd->rejected + even->rejected),
                                   summary, invocation);
}

static void print_spectrum(const char *parity, const FemSpectrum *spectrum) {
    printf("%-12s%s", parity, spectrum->count == 0 ? "no eigenvalue below 1/4" : "");
    for (int index = 0; index < spectrum->count; index++) {
        printf("%s%.6f", index > 0 ? ", " : "", spectrum->real[index]);
        if (spectrum->imaginary[index] != 0) {
            printf(" +- %.6fi", spectrum->imaginary[index]);
        }
    }
    if (spectrum->rejected > 0) {
        printf(" (%d spurious rejected)", spectrum->rejected);
    }
    printf("\n");
}

static PetscErrorCode print_text(const FemSummary *summary) {
    const bool isolated = summary->spectrum[FEM_ODD].count > 0;
    printf("lambda      %.6f%s\n", summary->lambda,
           isolated ? "" : " (the edge of the continuous spectrum)");
    print_spectrum("odd", &summary->spectrum[FEM_ODD]);
    if (!odd_only) {
        print_spectrum("even", &summary->spectrum[FEM_EVEN]);
    }
    mesh_options_print(summary);
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    PetscCall(far_field_load(&far_field, invocation->operands[0]));
    FemOptions chosen = mesh_options_resolve(&mesh);
    FemSolution *solution = NULL;
    chosen.even_modes = !odd_only;
    PetscCall(fem_solve(PETSC_COMM_WORLD, &far_field, &chosen, &solution));
    const FemSummary summary = *fem_solution_summary(solution);
    PetscCall(fem_solution_destroy(&solution));
    return json ? print_json(&summary, invocation) : print_text(&summary);
}

const Command command_spectrum = {
    {"spectrum", "Compute a far field's profile and its lowest eigenvalues", "FAR",
     "Solves for the self-similar profile with this far field by finite elements, and prints the "
     "eigenvalues of its linearisation that lie below the continuous spectrum at 1/4, in both "
     "parities. A negative eigenvalue means that the profile is unstable.",
     "leray-solve spectrum far.csv --json\n"
     "leray-solve spectrum guillod-sverak:292 --ball\n"
     "mpiexec -n 2 leray-solve spectrum far.csv --refine 1",
     1, 1, options},
    .run = run};
