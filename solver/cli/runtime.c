#include "solver/cli/runtime.h"

#include "common/escape.h"
#include "common/progress.h"
#include "solver/pipeline/batch/stamp.h"

#include <errno.h>
#include <fcntl.h>
#include <slepcsys.h>
#include <unistd.h>

/* How long a rank that has failed waits for the others, which may be waiting for it. */
static const double PATIENCE_SECONDS = 3;

static const char *launcher_rank(void) {
    const char *value = getenv("OMPI_COMM_WORLD_RANK");
    value = value ? value : getenv("PMIX_RANK");
    return value ? value : getenv("PMI_RANK");
}

int runtime_rank(void) {
    const char *value = launcher_rank();
    return value ? (int)strtol(value, NULL, 10) : 0;
}

void runtime_print(const char *kind, const char *message) {
    char safe[4096];
    progress_clear();
    (void)fflush(stdout);
    (void)fprintf(stderr, "leray-solve: %s%s\n", kind, escape_text(safe, sizeof safe, message));
}

void command_warn(const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (runtime_rank() == 0) {
        runtime_print("warning: ", message);
    }
}

int runtime_status(PetscErrorCode code) {
    const bool bad_input = code == PETSC_ERR_USER_INPUT || code == PETSC_ERR_FILE_OPEN ||
                           code == PETSC_ERR_FILE_READ || code == PETSC_ERR_FILE_UNEXPECTED ||
                           code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == STATUS_BAD_INPUT;
    return bad_input ? 2 : code != 0;
}

/* Keeps standard output for the JSON alone. Whatever any library prints there goes to stderr. */
static FILE *reserve_output(void) {
    const int reserved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    return reserved >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 ? fdopen(reserved, "w") : NULL;
}

static PetscErrorCode start_libraries(Invocation *invocation, const Arguments *arguments) {
    int count = arguments->petsc_count + 1;
    char **words = arguments->petsc - 1;
    PetscBool traceback = PETSC_FALSE;
    if (!launcher_rank()) {
        /* Alone, Open MPI needs no daemon and no network, which a container may lack. Nor does it
         * need its session folder, which simultaneous runs would remove from under each other. */
        (void)setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        (void)setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
        (void)setenv("OMPI_MCA_pml", "ob1", 0);
        (void)setenv("OMPI_MCA_btl", "self", 0);
    }
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    PetscCall(SlepcInitialize(&count, &words, NULL, NULL));
    /* Signals keep their usual meaning: every file is replaced atomically. */
    PetscCall(PetscPopSignalHandler());
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-traceback", &traceback, NULL));
    PetscCall(PetscPushErrorHandler(
        traceback ? PetscTraceBackErrorHandler : PetscReturnErrorHandler, NULL));
    PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &invocation->rank));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &invocation->ranks));
    return 0;
}

/* Notes PETSc's options, which PETSC_OPTIONS, .petscrc and -options_file may have added to. The
 * two strings live as long as the process. */
static PetscErrorCode record_options(Invocation *invocation, const Arguments *arguments) {
    char *all = NULL;
    char *word = NULL;
    PetscToken token = NULL;
    bool all_typed = true;
    Error error;
    PetscFunctionBeginUser;
    PetscCall(PetscOptionsGetAll(NULL, &all));
    PetscCall(PetscTokenCreate(all, ' ', &token));
    while (PetscTokenFind(token, (void *)&word) == 0 && word) {
        bool typed = false;
        for (int i = 0; i < arguments->petsc_count; i++) {
            typed |= strcmp(word, arguments->petsc[i]) == 0;
        }
        all_typed &= typed || *word == '\0';
        if (!typed && !file_set_add_word(invocation->files, word, &error)) {
            PetscCall(PetscOptionsClear(NULL)); /* or -log_view would write as PETSc stops */
            SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "%s", error.message);
        }
    }
    static char *options, *line;
    const int length = *all ? (int)strlen(all) - 1 : 0; /* it ends in a blank */
    PetscCheck(asprintf(&options, "%.*s", length, all) >= 0 &&
                   asprintf(&line, all_typed ? "%s" : "%s # PETSc options: %s",
                            arguments->command_line, options) >= 0,
               PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
    invocation->petsc_options = options;
    invocation->command_line = line;
    if (!all_typed) {
        char safe[1024];
        progress_note("PETSc options in force: %s", escape_text(safe, sizeof safe, options));
    }
    PetscCall(PetscTokenDestroy(&token));
    PetscCall(PetscFree(all));
    PetscFunctionReturn(0);
}

/* An option that nothing has read is probably mistyped. */
static PetscErrorCode warn_of_unused_options(void) {
    PetscInt count = 0;
    char **names = NULL;
    char **values = NULL;
    PetscFunctionBeginUser;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    for (PetscInt i = 0; i < count; i++) {
        /* These two are read only when PETSc stops. */
        if (strncmp(names[i], "options_", 8) != 0 && !strstr(names[i], "_view")) {
            command_warn("PETSc did not use the option -%s", names[i]);
        }
    }
    PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
    PetscFunctionReturn(0);
}

static PetscErrorCode perform(const Command *command, Invocation *invocation,
                              const Arguments *arguments) {
    const double began = MPI_Wtime();
    Stamp stamp = {0};
    PetscFunctionBeginUser;
    PetscCall(record_options(invocation, arguments));
    if (arguments->skip_finished) {
        PetscCall(stamp_read(&stamp, NULL, options_text(&command->usage, "output"),
                             (const char *const *)arguments->words, invocation->petsc_options));
    }
    if (stamp.current) {
        progress_note("keeping the result of an earlier run");
        PetscFunctionReturn(0);
    }
    PetscCall(command->run(invocation));
    if (arguments->skip_finished && invocation->rank == 0) {
        PetscCall(stamp_write(&stamp, MPI_Wtime() - began));
    }
    if (!command->forwards_petsc_options) {
        PetscCall(warn_of_unused_options());
    }
    PetscCheck(fflush(NULL) == 0 && !ferror(invocation->json ? invocation->json : stdout),
               PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot write the results: %s", strerror(errno));
    PetscFunctionReturn(0);
}

/* Waits for every rank, and reports an error that they share once. Returns the worst status. */
static int conclude(MPI_Comm communicator, const Invocation *invocation, PetscErrorCode code) {
    const int status = runtime_status(code);
    const bool first = invocation->rank == 0;
    int worst[2] = {status, first && status != 0};
    if (first && code > STATUS_BAD_INPUT) {
        runtime_print("", failure_message(code));
    }
    /* A blocking call would spin, and take a core from a rank that is still working. */
    const double deadline = MPI_Wtime() + (first ? 1 : 2) * PATIENCE_SECONDS;
    MPI_Request request = MPI_REQUEST_NULL;
    int done = 0;
    MPI_Iallreduce(MPI_IN_PLACE, worst, 2, MPI_INT, MPI_MAX, communicator, &request);
    while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done &&
           (status == 0 || MPI_Wtime() < deadline)) {
        (void)usleep(20000);
    }
    if (!first && status != 0 && !(done && worst[1])) {
        runtime_print("", failure_message(code));
    }
    if (!done) {
        MPI_Abort(PETSC_COMM_WORLD, status);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return worst[0];
}

static int run_with_libraries(const Command *command, Invocation *invocation,
                              const Arguments *arguments) {
    MPI_Comm ending = MPI_COMM_NULL; /* its own, since a failure may leave others mid-message */
    if (runtime_rank() != 0 && !freopen("/dev/null", "w", stdout)) {
        return 1;
    }
    if (options_flag(&command->usage, "json")) {
        invocation->json = runtime_rank() == 0 ? reserve_output() : stdout;
        if (!invocation->json) {
            runtime_print("cannot write the results: ", strerror(errno));
            return 1;
        }
    }
    PetscErrorCode code = start_libraries(invocation, arguments);
    if (code != 0) {
        runtime_print("PETSc did not start; check the single-dash options: ",
                      failure_message(code));
        return 2;
    }
    MPI_Comm_dup(PETSC_COMM_WORLD, &ending);
    const int status = conclude(ending, invocation, perform(command, invocation, arguments));
    MPI_Comm_free(&ending);
    code = SlepcFinalize();
    if (code != 0 && status == 0) {
        runtime_print("PETSc did not stop cleanly: ", failure_message(code));
        return 1;
    }
    return status;
}

int runtime_run(const Command *command, const Arguments *arguments) {
    Invocation invocation = {.operand_count = arguments->operand_count,
                             .operands = arguments->operands,
                             .petsc_count = arguments->petsc_count,
                             .petsc = arguments->petsc,
                             .files = file_set_create()};
    Error error;
    int status = 2;
    progress_set_quiet(arguments->quiet || runtime_rank() != 0);
    if (files_add_arguments(invocation.files, &command->usage, arguments, runtime_rank() == 0,
                            &error)) {
        status = run_with_libraries(command, &invocation, arguments);
    } else if (runtime_rank() == 0) {
        runtime_print("", error.message);
    }
    file_set_destroy(invocation.files);
    return status;
}
