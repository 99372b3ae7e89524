/* leray-solve: finds the command, parses its options and runs it. */
#include "solver/cli/runtime.h"

#include "solver/terms/spelling.h"

#include <omp.h>
#include <sys/auxv.h>
#include <unistd.h>

/* In the order of the help. */
static const Command *const commands[] = {
    &command_spectrum,    &command_search,
    &command_certificate, &command_import,
    &command_crossing,    &command_continue,
    &command_neutral,     &command_evolve,
    &command_export,      &command_batch,
    &command_reverify,    &command_poisson,
    &command_table,       NULL,
};

static void print_overview(FILE *stream) {
    (void)fputs("Usage: leray-solve COMMAND [ARGUMENTS] [OPTIONS] [PETSC OPTIONS]\n\n"
                "Finds unstable self-similar solutions of the Navier-Stokes equations, and\n"
                "writes certificates for leray-verify to prove.\n\nCommands:\n",
                stream);
    for (const Command *const *command = commands; *command; command++) {
        (void)fprintf(stream, "  %-12s %s\n", (*command)->usage.name, (*command)->usage.summary);
    }
    (void)fputs("\nFAR is a table degree,coefficient, a table theta,A_r,A_theta,A_phi, or\n"
                "guillod-sverak:SIGMA, and means the profile that is reached by scaling it up\n"
                "from zero. A saved profile may stand in its place.\n"
                "Options with one dash, such as -snes_monitor, go to PETSc.\n"
                "The exit status is 0 on success, 1 when the computation fails and 2 on bad input."
                "\n\nExamples:\n"
                "  leray-solve spectrum guillod-sverak:300\n"
                "  leray-solve search -o far.csv\n"
                "  leray-solve certificate far.csv -o proof.h5 && leray-verify proof.h5\n"
                "  leray-solve search --help\n",
                stream);
}

/* GCC's OpenMP lets an idle thread spin for milliseconds, which ruins short parallel regions on a
 * shared core. It reads its settings only as it loads, so the program starts again; but not with
 * bound threads, as it would keep the one core of the first. */
static void restart_with_short_spins(char **argv) {
    if (omp_get_max_threads() > 1 && omp_get_proc_bind() == omp_proc_bind_false &&
        !getenv("GOMP_SPINCOUNT") && !getenv("OMP_WAIT_POLICY") &&
        setenv("GOMP_SPINCOUNT", "3000", 1) == 0) {
        (void)execv((const char *)getauxval(AT_EXECFN), argv);
    }
}

static int dispatch(const Command *command, int argc, char **argv) {
    static Invocation invocation; /* what it owns lasts as long as the process */
    Error error;
    if (!options_parse(&invocation, &command->usage, argc, argv, &error)) {
        char advice[64];
        (void)snprintf(advice, sizeof advice, " (see leray-solve %s --help)", command->usage.name);
        return runtime_refuse(2, error.message, advice);
    }
    if (invocation.version) {
        return puts("leray-solve " LERAY_VERSION) < 0;
    }
    if (invocation.help) {
        options_print_help(stdout, &command->usage);
        return 0;
    }
    restart_with_short_spins(argv);
    return runtime_run(command, &invocation);
}

int main(int argc, char **argv) {
    if (runtime_rank() != 0 && !freopen("/dev/null", "w", stdout)) {
        return 1;
    }
    if (argc < 2 || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_overview(argc < 2 && runtime_rank() == 0 ? stderr : stdout);
        return argc < 2 ? 2 : 0;
    }
    if (strcmp(argv[1], "--version") == 0) {
        return puts("leray-solve " LERAY_VERSION) < 0;
    }
    if (strcmp(argv[1], "--man") == 0) {
        manual_print(commands);
        return fflush(stdout) != 0;
    }
    Error error;
    error_set(&error, "unknown command '%s'; see leray-solve --help", argv[1]);
    for (const Command *const *command = commands; *command; command++) {
        const char *name = (*command)->usage.name;
        if (strcmp(argv[1], name) == 0) {
            return dispatch(*command, argc, argv);
        }
        if (spelling_resembles(argv[1], name)) {
            error_set(&error, "unknown command '%s'; did you mean '%s'?", argv[1], name);
        }
    }
    return runtime_refuse(2, "", error.message);
}
