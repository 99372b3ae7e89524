/* leray-solve: finds the command, parses its options and runs it. */
#include "common/progress.h"
#include "solver/cli/command.h"
#include "solver/cli/manual.h"
#include "solver/cli/runtime.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* In the order of the help. */
static const Command *const commands[] = {
    &command_spectrum, &command_search,   &command_certificate,
    &command_import,   &command_crossing, &command_export,
    &command_batch,    &command_reverify, NULL,
};

static Status print_version(void) {
    if (runtime_rank() == 0) {
        printf("leray-solve %s\n", LERAY_VERSION);
    }
    return STATUS_OK;
}

static void print_overview(FILE *stream) {
    if (runtime_rank() != 0) {
        return;
    }
    (void)fputs("Usage: leray-solve COMMAND [ARGUMENTS] [OPTIONS] [PETSC OPTIONS]\n\n"
                "Finds unstable self-similar solutions of the Navier-Stokes equations, and\n"
                "writes certificates for leray-verify to prove.\n\nCommands:\n",
                stream);
    for (const Command *const *command = commands; *command; command++) {
        (void)fprintf(stream, "  %-12s %s\n", (*command)->usage.name, (*command)->usage.summary);
    }
    (void)fputs("\nFAR is a table degree,coefficient, a table theta,A_r,A_theta,A_phi, or\n"
                "guillod-sverak:SIGMA. Options with one dash, such as -snes_monitor, go to PETSc.\n"
                "The exit status is 0 on success, 1 when the computation fails and 2 on bad input."
                "\n\nExamples:\n"
                "  leray-solve spectrum guillod-sverak:300\n"
                "  leray-solve search -o far.csv\n"
                "  leray-solve certificate far.csv -o proof.h5 && leray-verify proof.h5\n"
                "  leray-solve search --help\n",
                stream);
}

static const Command *find_command(const char *name) {
    const char *similar = NULL;
    for (const Command *const *command = commands; *command; command++) {
        if (strcmp(name, (*command)->usage.name) == 0) {
            return *command;
        }
        if (options_resemble(name, (*command)->usage.name)) {
            similar = (*command)->usage.name;
        }
    }
    if (similar) {
        command_fail(STATUS_BAD_INPUT, "unknown command '%s'; did you mean '%s'?", name, similar);
    } else {
        command_fail(STATUS_BAD_INPUT, "unknown command '%s'; see leray-solve --help", name);
    }
    return NULL;
}

static void print_quoted(FILE *stream, const char *word) {
    bool plain = *word != '\0';
    for (const char *letter = word; *letter; letter++) {
        plain = plain && (isalnum((unsigned char)*letter) || strchr("%+,-./:=@_", *letter));
    }
    (void)fputs(plain ? " " : " '", stream);
    for (const char *letter = word; *letter; letter++) {
        (void)fprintf(stream, *letter == '\'' ? "%c\\''" : "%c", *letter);
    }
    (void)fputs(plain ? "" : "'", stream);
}

/* The command line as a shell would take it, in memory that the caller frees. */
static char *join_words(int argc, char **argv) {
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    if (stream) {
        (void)fputs("leray-solve", stream);
        for (int i = 1; i < argc; i++) {
            print_quoted(stream, argv[i]);
        }
        (void)fclose(stream);
    }
    return line;
}

static Status run(const Command *command, const Arguments *arguments, const char *command_line) {
    Invocation invocation = {.operand_count = arguments->operand_count,
                             .operands = arguments->operands,
                             .command_line = command_line,
                             .petsc_count = arguments->petsc_count,
                             .petsc = arguments->petsc};
    Error error;
    progress_set_quiet(arguments->quiet);
    if (!runtime_start(&invocation, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    Status status = command->run(&invocation);
    if (status == STATUS_OK && !command->forwards_petsc_options) {
        runtime_warn_of_unused_options();
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        status = command_fail(STATUS_FAILED, "cannot write the results: %s", strerror(errno));
    }
    return runtime_stop(status);
}

static Status dispatch(const Command *command, int argc, char **argv) {
    Arguments arguments;
    Error error;
    Status status = STATUS_OK;
    if (!options_parse(&arguments, &command->usage, argc - 2, argv + 2, &error)) {
        status = command_fail(STATUS_BAD_INPUT, "%s (see leray-solve %s --help)", error.message,
                              command->usage.name);
    } else if (arguments.version) {
        status = print_version();
    } else if (!arguments.help) {
        char *command_line = join_words(argc, argv);
        status = command_line ? run(command, &arguments, command_line)
                              : command_fail(STATUS_FAILED, "out of memory");
        free(command_line);
    } else if (runtime_rank() == 0) {
        options_print_help(stdout, &command->usage);
    }
    arguments_destroy(&arguments);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
        print_overview(stdout);
        return STATUS_OK;
    }
    if (strcmp(argv[1], "--version") == 0) {
        return print_version();
    }
    if (strcmp(argv[1], "--man") == 0) {
        manual_print(commands);
        return fflush(stdout) == 0 ? STATUS_OK : STATUS_FAILED;
    }
    const Command *command = find_command(argv[1]);
    return command ? dispatch(command, argc, argv) : STATUS_BAD_INPUT;
}
