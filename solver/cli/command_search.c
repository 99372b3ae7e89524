/* leray-solve search: the descent to an unstable profile. */
#include "solver/cli/mesh_options.h"
#include "solver/cli/save.h"
#include "solver/io/far_field_write.h"
#include "solver/search/search.h"

static SearchOptions search = SEARCH_DEFAULTS;
static const char *start;
static const char *output;
static const char *objective = "eigenvalue";
static double target = NAN;
static MeshOptions mesh = MESH_DEFAULTS;
static const char *save;
static double amplitude = 1;

static const Option options[] = {
    {"output", 'o', "FAR", "Where to write the far field.", .required = true, .text = &output,
     .file = FILE_OUTPUT, .companions = (const char *const[]){".checkpoint", NULL}},
    {"start", 0, "FAR",
     "Start from this far field, cut to --degrees. The default is a small swirl.", .text = &start,
     .file = FILE_INPUT},
    {"amplitude", 0, "S", "Start from S times that far field (default 1).", .real = &amplitude},
    {"degrees", 0, "N", "Move the coefficients of degrees 1 to N (default 4).",
     .integer = &search.degrees},
    {"wavenumber", 0, "LIST",
     "Follow the lowest eigenvalue of these wavenumbers, in either parity: 1, 0,2-4 or all.",
     .text = &mesh.fem.wavenumbers},
    {"objective", 0, "NAME",
     "eigenvalue (the default), or speed: shrink the top speed max |A| while the eigenvalue stays "
     "below the target. Gamma then bounds that speed.",
     .text = &objective},
    {"target", 0, "LAMBDA",
     "Stop a little below this eigenvalue (default -0.1, or -0.001 for the speed).",
     .real = &target},
    {"gamma", 0, "GAMMA", "The first bound on the far field. By default it just admits the start.",
     .real = &search.first_gamma, .positive = true},
    {"max-gamma", 0, "GAMMA", "Give up beyond this bound (default 2000).",
     .real = &search.last_gamma},
    {"max-steps", 0, "N", "Stop after N steps (default 400).", .integer = &search.max_steps},
    MESH_CHOICE_OPTIONS(mesh),
    {"history", 0, "FILE.csv", "Write the eigenvalue and the far field of every step.",
     .text = &search.history, .file = FILE_OUTPUT},
    {"checkpoint", 0, "FILE",
     "Keep the checkpoint here, also after success. By default it is the output's name with "
     ".checkpoint added, and is removed on success.",
     .text = &search.checkpoint, .file = FILE_OUTPUT},
    SAVE_OPTION(save),
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    {0}};

static PetscErrorCode print_result(const SearchResult *result, const ProfileName *name,
                                   const Invocation *invocation) {
    const FemSummary *summary = &result->summary;
    const double lambda = summary->modes[0].real;
    if (options_json) {
        return mesh_options_print_json(json_pack("{s:f, s:i, s:f, s:f, s:f, s:f, s:i}", "lambda",
                                                 lambda, "m", summary->modes[0].m, "speed",
                                                 result->speed, "strain", result->strain,
                                                 "curvature", result->curvature, "gamma",
                                                 result->gamma, "steps", result->steps),
                                       summary, name, invocation);
    }
    printf("lambda      %.*f\n", mesh_options_decimals(summary->modes[0].error), lambda);
    mesh_options_print_mode("mode", summary->modes,
                            summary->modes[0].m == 0 || !far_field_has_swirl(&result->far_field));
    printf(
        "speed       %.2f\nstrain      %.2f\ncurvature   %.2f\ngamma       %.2f\nsteps       %d\n",
        result->speed, result->strain, result->curvature, result->gamma, result->steps);
    mesh_options_print(summary, name);
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    static char beside_output[PETSC_MAX_PATH_LEN];
    SearchResult result;
    search.objective = strcmp(objective, "speed") == 0 ? SEARCH_SPEED : SEARCH_EIGENVALUE;
    CHECK_INPUT(search.objective == SEARCH_SPEED || strcmp(objective, "eigenvalue") == 0,
                "the objective is eigenvalue or speed, not '%s'", objective);
    search.target = !isnan(target)                     ? target
                    : search.objective == SEARCH_SPEED ? SEARCH_SPEED_TARGET
                                                       : search.target;
    PetscCall(mesh_options_resolve(&mesh, &search.fem));
    if (start != NULL) {
        PetscCall(profile_far_field_load(&search.start, start, amplitude));
    } else {
        far_field_combine(&search.start, amplitude, &search.start, 0, &search.start);
    }
    if (search.checkpoint == NULL) {
        PetscCall(PetscSNPrintf(beside_output, sizeof beside_output, "%s.checkpoint", output));
        search.checkpoint = beside_output;
    }
    search.command = invocation->command_line;

    PetscCall(search_run(PETSC_COMM_WORLD, &search, &result));
    ProfileName name = profile_name_of(&result.far_field);
    name.identity.source = output;
    name.identity.way = result.summary.way;
    if (save != NULL) {
        FemSummary again;
        PetscCall(save_fields(&again, save, &name, search.fem, 1, invocation));
    }
    if (invocation->rank != 0) {
        return 0;
    }
    PetscCall(io_far_field_write(output, &result.far_field, invocation->command_line));
    if (search.checkpoint == beside_output) {
        (void)remove(beside_output);
    }
    return print_result(&result, &name, invocation);
}

const Command command_search = {
    {"search", "Search for a small far field whose profile is unstable", "[--start FAR] -o FAR",
     "Lowers the lowest odd axisymmetric eigenvalue, or the lowest of the given wavenumbers, by "
     "projected gradient descent on the far field, under a "
     "bound gamma on its size that grows whenever the descent stalls. It begins on the coarse "
     "mesh, and ends on an adaptive one or on --mesh. After an interruption, the "
     "same command resumes from its checkpoint.",
     "leray-solve search -o far.csv --history descent.csv\n"
     "leray-solve search --start guillod-sverak:100 --degrees 8 -o far.csv\n"
     "leray-solve search --objective speed --wavenumber 1 -o slow.csv",
     0, 0, options},
    .run = run};
