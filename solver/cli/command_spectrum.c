/* leray-solve spectrum: a profile's lowest eigenvalues. */
#include "solver/cli/mesh_options.h"
#include "solver/cli/profile_options.h"
#include "solver/cli/save.h"
#include "solver/profile/elements.h"

static MeshOptions mesh = MESH_DEFAULTS;
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;
static bool odd_only;
static const char *save;
static int save_from = 1;

static const Option options[] = {
    {"wavenumber", 0, "LIST",
     "Examine these wavenumbers, as in 1 or 0,2-4. By default, all until the real parts rise.",
     .text = &mesh.fem.wavenumbers},
    {"odd-only", 0, NULL, "Take a quick look at the odd axisymmetric modes alone.",
     .flag = &odd_only},
    {"json", 0, NULL,
     "Print JSON. Its key deciding_mode is the mode on which the verdict rests; lambda is only the "
     "lowest odd axisymmetric eigenvalue.",
     .flag = &options_json},
    SAVE_OPTION(save),
    {"save-from", 0, "N", "Save the Nth listed mode and the next, not the lowest two.",
     .integer = &save_from},
    PROFILE_OPTIONS(choice),
    MESH_OPTIONS(mesh),
    {0}};

static json_t *spectrum_json(const FemSpectrum *spectrum) {
    json_t *list = json_array();
    for (int index = 0; index < spectrum->count; index++) {
        list = io_json_push(list,
                            json_pack("[f, f]", spectrum->real[index], spectrum->imaginary[index]));
    }
    return list;
}

/* The lowest mode that surely grows, or else the lowest of all. */
static json_t *deciding_mode_json(const FemSummary *summary) {
    for (int index = 0; index < summary->mode_count; index++) {
        const FemMode *mode = &summary->modes[index];
        if (mode->real + mode->error < 0) {
            return mesh_options_mode_json(mode);
        }
    }
    return summary->mode_count > 0 ? mesh_options_mode_json(&summary->modes[0]) : json_null();
}

static PetscErrorCode print_json(const FemSummary *summary, const ProfileName *name,
                                 const Invocation *invocation) {
    const bool lists = !isnan(summary->lambda) && summary->has_parity;
    return mesh_options_print_json(
        json_pack("{s:o?, s:b, s:o, s:o, s:i, s:o}", "lambda", json_real(summary->lambda),
                  "isolated", summary->lambda < FEM_CONTINUUM_EDGE, "odd",
                  lists ? spectrum_json(&summary->spectrum[FEM_ODD]) : json_null(), "even",
                  lists && !odd_only ? spectrum_json(&summary->spectrum[FEM_EVEN]) : json_null(),
                  "rejected", summary->rejected, "deciding_mode", deciding_mode_json(summary)),
        summary, name, invocation);
}

static void print_text(const FemSummary *summary, const ProfileName *name) {
    const bool has_swirl = far_field_has_swirl(&name->far_field);
    const char *kind = summary->has_parity ? "odd axisymmetric" : "axisymmetric";
    if (summary->lambda == FEM_CONTINUUM_EDGE) {
        printf("lambda      0.25 (the edge of the continuous spectrum: no %s eigenvalue)\n", kind);
    }
    for (const FemMode *mode = summary->modes; mode < summary->modes + summary->mode_count;
         mode++) {
        if (mode->real == summary->lambda && mode->m == 0) {
            printf("lambda      %.*f (the lowest %s real part)\n",
                   mesh_options_decimals(mode->error), mode->real, kind);
        }
    }
    for (int index = 0; index < summary->mode_count; index++) {
        const FemMode *mode = &summary->modes[index];
        mesh_options_print_mode(index == 0 ? "modes" : "", mode, mode->m == 0 || !has_swirl);
    }
    if (summary->mode_count == 0) {
        printf("modes       none\n");
    }
    mesh_options_print(summary, name);
}

static PetscErrorCode run(const Invocation *invocation) {
    ProfileName name;
    FemOptions chosen;
    FemSummary summary;
    CHECK_INPUT(!odd_only || mesh.fem.wavenumbers == NULL,
                "--odd-only looks at m = 0 alone. Give it or --wavenumber, not both");
    CHECK_INPUT(save_from == 1 || (save_from > 1 && save != NULL),
                "--save-from counts the modes from 1, and needs --save");
    PetscCall(mesh_options_resolve(&mesh, &chosen));
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    if (!odd_only && chosen.wavenumbers == NULL) {
        chosen.wavenumbers = "all";
    }
    if (save != NULL) {
        PetscCall(save_fields(&summary, save, &name, chosen, save_from, invocation));
    } else {
        PetscCall(profile_spectrum(PETSC_COMM_WORLD, &name, &chosen, &summary));
    }
    if (options_json) {
        PetscCall(print_json(&summary, &name, invocation));
    } else {
        print_text(&summary, &name);
    }
    return profile_name_destroy(&name);
}

const Command command_spectrum = {
    {"spectrum", "Compute a far field's profile and its lowest eigenvalues", "FAR",
     "Solves for the self-similar profile with this far field by finite elements, on a mesh that "
     "adapts to it. Prints the lowest eigenvalues of its linearisation, wavenumber by wavenumber "
     "in both parities, each with an estimate of its error. A negative real part means that the "
     "profile is unstable. A table means the profile that is reached by scaling it up from zero. "
     "FAR may also be a saved profile: a certificate, a step of a branch or a snapshot.",
     "leray-solve spectrum far.csv --json\n"
     "leray-solve spectrum guillod-sverak:260 --wavenumber 3 --tolerance 1e-4\n"
     "leray-solve spectrum three.h5 --profile 2\n"
     "mpiexec -n 2 leray-solve spectrum far.csv --odd-only --mesh fine --ball",
     1, 1, options},
    .run = run};
