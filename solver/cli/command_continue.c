/* leray-solve continue: a family of profiles, with its eigenvalues and bifurcations. */
#include "solver/cli/command.h"
#include "solver/continuation/continuation.h"

static ContinuationOptions chosen = {.from = NAN};

static const Option options[] = {
    {"to", 0, "FACTOR", "The multiple of the far field at which to end.", .required = true,
     .real = &chosen.to},
    {"from", 0, "FACTOR", "The multiple at which to start (default 1, or 0 if --to is 1).",
     .real = &chosen.from},
    {"output", 'o', "FOLDER", "Where to put branch.json and the profiles.", .required = true,
     .text = &chosen.folder, .file = FILE_FOLDER,
     .companions = (const char *const[]){"branch.json", "branch-*.h5", "point-*.h5", NULL}},
    {"wavenumber", 0, "LIST",
     "The wavenumbers whose eigenvalues are tracked, as in 0,2-4 (default 0-3).",
     .text = &chosen.wavenumbers},
    {"step", 0, "SHARE",
     "The longest step along a branch, as a share of the larger factor (default 0.2).",
     .real = &chosen.step, .positive = true},
    {"no-switch", 0, NULL, "Do not follow the branches that leave pitchforks.",
     .flag = &chosen.no_switch},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    {0}};

static void print_text(const json_t *diagram) {
    size_t index = 0;
    json_t *item = NULL;
    printf("branch  kind       m   parity  factor      imaginary  file\n");
    json_array_foreach(json_object_get(diagram, "points"), index, item) {
        printf("%-6g  %-9s  %-2g  %-6s  %-10.5g  %-9.4f  %s%s\n", io_json_number(item, "branch"),
               io_json_text(item, "kind"), io_json_number(item, "m"), io_json_text(item, "parity"),
               io_json_number(item, "factor"), io_json_number(item, "imaginary"),
               io_json_text(item, "file"),
               json_is_true(json_object_get(item, "located")) ? "" : " (only roughly located)");
    }
    printf("%s\n", index ? "" : "(no bifurcation was found)\n");
    json_array_foreach(json_object_get(diagram, "branches"), index, item) {
        const json_t *last = continuation_last_step(item);
        if (!last) {
            printf("branch %zu has not been followed\n", index);
        } else if (json_is_integer(json_object_get(last, "growing"))) {
            printf("branch %zu ends at the factor %.6g; growing modes there: %g\n", index,
                   io_json_number(last, "factor"), io_json_number(last, "growing"));
        } else {
            printf("branch %zu ends at the factor %.6g; its stability there is unresolved\n", index,
                   io_json_number(last, "factor"));
        }
    }
    printf("Only these wavenumbers were examined:");
    json_array_foreach(json_object_get(diagram, "wavenumbers"), index, item) {
        printf(" %d", (int)json_integer_value(item));
    }
    printf("\n");
}

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    json_t *diagram = NULL;
    chosen.command = invocation->command_line;
    PetscCall(far_field_load(&far_field, invocation->operands[0]));
    PetscCall(continuation_run(&diagram, &far_field, &chosen));
    if (options_json) {
        PetscCall(command_print_json(json_copy(diagram), invocation));
    } else {
        print_text(diagram);
    }
    size_t index = 0;
    json_t *branch = NULL;
    json_array_foreach(json_object_get(diagram, "branches"), index, branch) {
        PetscCheck(strcmp(io_json_text(branch, "end"), "stalled") != 0, PETSC_COMM_SELF,
                   PETSC_ERR_NOT_CONVERGED,
                   "branch %zu stalled before it reached either factor; its steps so far are in %s",
                   index, chosen.folder);
    }
    json_decref(diagram);
    return 0;
}

const Command command_continue = {
    {"continue", "Follow the multiples of a far field, and locate their bifurcations",
     "FAR --to FACTOR -o FOLDER",
     "Follows the profile by pseudo-arclength as the far field is multiplied, past folds. It "
     "tracks the eigenvalues of the chosen wavenumbers, locates pitchforks, Hopf points and "
     "folds, and then follows the axisymmetric branches that leave the pitchforks. Repeat the "
     "command to resume an interrupted run, or with a further --to to extend one. It is floating "
     "point, and proves nothing.",
     "leray-solve continue far.csv --to 1.25 -o branch\n"
     "leray-solve continue guillod-sverak:240 --to 1.05 --wavenumber 3 -o swirl",
     1, 1, options},
    .run = run,
    .serial = true};
