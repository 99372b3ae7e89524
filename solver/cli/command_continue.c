/* leray-solve continue: a family of profiles, with its eigenvalues and bifurcations. */
#include "solver/cli/family.h"
#include "solver/cli/profile_options.h"
#include "solver/continuation/continuation.h"
#include "solver/terms/sector.h"

static ContinuationOptions chosen = {.from = NAN};
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;
static const char *direction_source;

static const Option options[] = {
    {"to", 0, "FACTOR", "The factor at which to end.", .required = true, .real = &chosen.to},
    {"from", 0, "FACTOR",
     "The factor at which to start (default 1; 0 with --direction, or for a table if --to is 1).",
     .real = &chosen.from},
    {"direction", 0, "FAR2", "Follow FAR + s FAR2, where s is the factor, and not s FAR.",
     .text = &direction_source, .file = FILE_INPUT},
    {"output", 'o', "FOLDER", "Where to put branch.json and the profiles.", .required = true,
     .text = &chosen.folder, .file = FILE_FOLDER,
     .companions = (const char *const[]){"branch.json", "branch-*.h5", "point-*.h5", NULL}},
    PROFILE_OPTIONS(choice),
    {"wavenumber", 0, "LIST",
     "The wavenumbers whose eigenvalues are tracked, as in 0,2-4 (default 0-3).",
     .text = &chosen.wavenumbers},
    FAMILY_FREQUENCY_OPTION(chosen),
    {"step", 0, "SHARE",
     "The longest step along a branch, as a share of the larger factor (default 0.2).",
     .real = &chosen.step, .positive = true},
    {"no-switch", 0, NULL, "Do not follow the branches that leave pitchforks.",
     .flag = &chosen.no_switch},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    {0}};

static void print_point(const ContinuationPoint *point) {
    const char *side = continuation_side_name(point);
    char error[16] = "-";
    char solutions[64] = "-";
    if (!isnan(point->error)) {
        (void)snprintf(error, sizeof error, "%.1e", point->error);
    }
    if (side) {
        (void)snprintf(solutions, sizeof solutions, "%s, %s", side,
                       stability_name(point->stability));
    }
    printf("%-6d  %-9s  %-2d  %-6s  %-12.8g  %-7s  %-9.4f  %-17s  %s%s\n", point->branch,
           continuation_kind_name(point->kind), point->sector.wavenumber,
           sector_parity_name(&point->sector), point->place.factor, error, cimag(point->lambda),
           solutions, point->place.file, point->located ? "" : " (not located, and may be none)");
}

static void print_branch(const ContinuationBranch *branch, int number) {
    const ContinuationStep *last = continuation_last_step(branch);
    if (!last) {
        printf("branch %d has not been followed\n", number);
        return;
    }
    if (branch->end == CONTINUATION_JOINED) {
        printf("branch %d ends in a pitchfork, beyond which it is its own mirror image\n", number);
        return;
    }
    const int growing = continuation_census_growing(&last->census);
    printf("branch %d ends at the factor %.6g; ", number, last->place.factor);
    if (growing >= 0) {
        printf("growing modes there: %d\n", growing);
    } else {
        printf("its stability there is unresolved\n");
    }
}

static void print_text(const ContinuationDiagram *diagram, const ProfileName *name) {
    printf("branch  kind       m   parity  factor        error    imaginary  new solutions      "
           "file\n");
    for (int k = 0; k < diagram->point_count; k++) {
        print_point(&diagram->points[k]);
    }
    if (diagram->point_count == 0 && diagram->gap_count == 0) {
        printf("(no bifurcation was found)\n");
    }
    for (int k = 0; k < diagram->gap_count; k++) {
        const ContinuationGap *gap = &diagram->gaps[k];
        printf("On branch %d, a change with m = %d between the factors %.6g and %.6g was not "
               "located.\n",
               gap->branch, gap->sector.wavenumber, gap->from, gap->to);
    }
    printf("\n");
    for (int number = 0; number < diagram->branch_count; number++) {
        print_branch(&diagram->branches[number], number);
    }
    family_print_scope(&diagram->request, name);
}

static PetscErrorCode check_complete(const ContinuationDiagram *diagram) {
    for (int number = 0; number < diagram->branch_count; number++) {
        const ContinuationBranch *branch = &diagram->branches[number];
        PetscCheck(
            branch->end != CONTINUATION_STALLED, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "branch %d stalled before it reached either factor: %s. Its steps so far are in %s",
            number, branch->reason, chosen.folder);
    }
    PetscCheck(diagram->gap_count == 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "a change between the factors %.6g and %.6g was not located; try that range with a "
               "smaller --step, in another folder",
               diagram->gaps->from, diagram->gaps->to);
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    static FarField direction;
    ProfileName name;
    ContinuationDiagram diagram;
    chosen.command = invocation->command_line;
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    if (direction_source) {
        PetscCall(profile_far_field_load(&direction, direction_source, 1));
        chosen.direction = &direction;
    }
    PetscCall(continuation_run(&diagram, &name, &chosen));
    if (options_json) {
        PetscCall(family_print_json(continuation_diagram_json(&diagram), &name, invocation));
    } else {
        print_text(&diagram, &name);
    }
    PetscCall(check_complete(&diagram));
    PetscCall(continuation_diagram_destroy(&diagram));
    return profile_name_destroy(&name);
}

const Command command_continue = {
    {"continue", "Follow a family of far fields, and locate its bifurcations",
     "FAR --to FACTOR -o FOLDER",
     "Follows the profile by pseudo-arclength, past folds, as the far field is multiplied or moves "
     "in a direction. FAR may be a saved profile. It tracks the eigenvalues of the chosen "
     "wavenumbers, locates pitchforks, Hopf points and folds, says on which side the new solutions "
     "lie and whether they are stable within their class, and then follows the axisymmetric "
     "branches that leave the pitchforks. Repeat the command to resume an interrupted run, or with "
     "a further --to to extend one. It is floating point, and proves nothing.",
     "leray-solve continue far.csv --to 1.25 -o branch\n"
     "leray-solve continue far.csv --direction swirl.csv --to 10 -o line\n"
     "leray-solve continue guillod-sverak:240 --to 1.05 --wavenumber 3 -o swirl",
     1, 1, options},
    .run = run,
    .serial = true};
