/* leray-solve evolve: a perturbed profile in self-similar time. */
#include "solver/cli/profile_options.h"
#include "solver/evolution/evolution.h"

static EvolutionOptions chosen = {.every = 1, .residual = 2, .tolerance = 1e-3};
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;

static const Option options[] = {
    {"perturb", 0, "EPS", "Start from U + EPS v, where v has unit norm.", .required = true,
     .real = &chosen.perturbation},
    {"until", 0, "TAU", "Stop at this time, which is log t.", .required = true,
     .real = &chosen.until},
    {"output", 'o', "DIR", "The folder for the snapshots.", .required = true,
     .text = &chosen.folder, .file = FILE_FOLDER,
     .companions = (const char *const[]){IO_HISTORY_PROFILE, "snapshot-*.h5", IO_HISTORY_INDEX,
                                         EVOLUTION_CHECKPOINT, NULL}},
    {"every", 0, "TAU", "The time between snapshots (default 1).", .real = &chosen.every},
    {"parity", 0, "PARITY", "Take the lowest even or odd mode for v, not the lower of the two.",
     .text = &chosen.parity},
    {"residual", 0, "EPSILON",
     "Use the resolution at which the profile has this residual (default 2).",
     .real = &chosen.residual, .positive = true},
    {"tolerance", 0, "ERROR",
     "The error of a step, relative to the distance from the profile (default 1e-3).",
     .real = &chosen.tolerance, .positive = true},
    {"step", 0, "TAU", "Take equal steps of at most this length, with no control of their error.",
     .real = &chosen.step, .positive = true},
    PROFILE_OPTIONS(choice),
    {"json", 0, NULL, "Print JSON, with the lists times and distance.", .flag = &options_json},
    {0}};

static void print_text(const IoHistory *history) {
    const double *last = history->rows[history->count - 1];
    printf("profile      %s\n", io_json_text(history->which_profile, "description"));
    if (isfinite(creal(history->lambda))) {
        printf(cimag(history->lambda) != 0 ? "lambda       %.6f +- %.6fi\n" : "lambda       %.6f\n",
               creal(history->lambda), cimag(history->lambda));
    }
    if (isfinite(history->growth.rate)) {
        printf("growth rate  %.6f, measured at the start\n", history->growth.rate);
    } else {
        printf("no rate of growth is measured: %s\n", history->growth.doubt);
    }
    printf("tau          %g\ndistance     %.6g\nodd part     %.6g\n", last[IO_HISTORY_TIME],
           last[IO_HISTORY_DISTANCE], last[IO_HISTORY_ODD_NORM]);
    printf("resolution   %d terms to degree %d%s\n", history->resolution.terms,
           history->resolution.degree,
           io_history_first_unresolved(history) < history->count ? ", which the flow outgrew" : "");
    printf("snapshots    %zu in %s\n" IO_HISTORY_NOTE "\n", history->count, chosen.folder);
}

static PetscErrorCode run(const Invocation *invocation) {
    ProfileName name;
    IoHistory history;
    chosen.command = invocation->command_line;
    chosen.warn = command_warn;
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    PetscCall(evolution_run(&history, &name, &chosen));
    PetscCall(profile_name_destroy(&name));
    if (options_json) {
        PetscCall(command_print_json(io_history_json(&history), invocation));
    } else {
        print_text(&history);
    }
    return io_history_destroy(&history);
}

const Command command_evolve = {
    {"evolve", "Follow a perturbed profile in self-similar time",
     "FAR --perturb EPS --until TAU -o DIR",
     "Integrates the axisymmetric equations from U + EPS v, and saves snapshots. U is the profile "
     "that FAR names: a saved one, or the one reached by scaling the far field up from zero. v is "
     "the real part of its lowest axisymmetric eigenfunction. "
     "The same command resumes an interrupted run, and a later --until extends "
     "it. " IO_HISTORY_NOTE,
     "leray-solve evolve far.csv --perturb 0.1 --until 100 -o plus\n"
     "leray-solve evolve far.csv --perturb 0.1 --until 500 --every 20 -o plus",
     1, 1, options},
    .run = run,
    .serial = true};
