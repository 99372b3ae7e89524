#include "solver/cli/runtime.h"

#include "common/escape.h"
#include "common/progress.h"
#include "solver/batch/stamp.h"

#include <cblas.h>
#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <slepcsys.h>
#include <unistd.h>

/* How long a rank that has failed waits for the others, which may be waiting for it. */
static const double PATIENCE_SECONDS = 3;

enum { JSON_FORMAT = 1, JSON_DIGITS = 12 };

static const char *launcher_rank(void) {
    const char *value = getenv("OMPI_COMM_WORLD_RANK");
    value = value ? value : getenv("PMIX_RANK");
    return value ? value : getenv("PMI_RANK");
}

int runtime_rank(void) {
    const char *value = launcher_rank();
    return value ? (int)strtol(value, NULL, 10) : 0;
}

static void print(const char *first, const char *second) {
    char safe[2][4096];
    progress_clear();
    (void)fflush(stdout);
    (void)fprintf(stderr, "leray-solve: %s%s\n", escape_text(safe[0], sizeof safe[0], first),
                  escape_text(safe[1], sizeof safe[1], second));
}

int runtime_refuse(int status, const char *first, const char *second) {
    if (runtime_rank() == 0) {
        print(first, second);
    }
    return status;
}

void command_warn(const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    runtime_refuse(0, "warning: ", message);
}

PetscErrorCode command_print_json(json_t *result, const Invocation *invocation) {
    const IoJsonHeader header = {.version = JSON_FORMAT,
                                 .command = invocation->command_line,
                                 .petsc_options = invocation->petsc_options};
    PetscCall(io_json_set_header(result, &header));
    PetscCall(
        io_json_print(invocation->json, result, JSON_INDENT(2) | JSON_REAL_PRECISION(JSON_DIGITS)));
    json_decref(result);
    return 0;
}

static int exit_status(PetscErrorCode code) {
    const bool bad_input = code == PETSC_ERR_USER_INPUT || code == PETSC_ERR_FILE_OPEN ||
                           code == PETSC_ERR_FILE_READ || code == PETSC_ERR_FILE_UNEXPECTED ||
                           code == PETSC_ERR_ARG_UNKNOWN_TYPE;
    return bad_input ? 2 : code != 0;
}

/* Keeps standard output for the JSON alone. Whatever any library prints there goes to stderr. */
static FILE *reserve_output(void) {
    const int reserved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    return reserved >= 0 && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0 ? fdopen(reserved, "w") : NULL;
}

/* Each thread that calls OpenBLAS takes one of its buffers, whose number is fixed when it is built.
 * With more callers than that it may crash. */
static void limit_threads(void) {
    static const char key[] = "MAX_THREADS=";
    const char *setting = strstr(openblas_get_config(), key);
    const int most = setting ? (int)strtol(setting + strlen(key), NULL, 10) : 0;
    if (most > 0 && omp_get_max_threads() > most) {
        progress_note("using %d threads, the most that this OpenBLAS supports", most);
        omp_set_num_threads(most);
    }
}

static PetscErrorCode start_libraries(Invocation *invocation) {
    int count = invocation->petsc_count + 1;
    char **words = invocation->petsc - 1;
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

/* Notes PETSc's options, which PETSC_OPTIONS, .petscrc and -options_file may have added to. */
static PetscErrorCode record_options(Invocation *invocation) {
    char *typed = invocation->command_line;
    char *all = NULL;
    Error error;
    PetscCall(PetscOptionsGetAll(NULL, &all));
    invocation->petsc_options = strndup(all, *all ? strlen(all) - 1 : 0); /* it ends in a blank */
    CHECK_MEMORY(invocation->petsc_options, "PETSc's options");
    bool all_typed = true;
    for (char *rest = all, *word = NULL; (word = strsep(&rest, " "));) {
        bool found = *word == '\0';
        for (int i = 0; i < invocation->petsc_count; i++) {
            found |= strcmp(word, invocation->petsc[i]) == 0;
        }
        all_typed &= found;
        if (!io_file_set_add_word(invocation->files, word, &error)) {
            PetscCall(PetscOptionsClear(NULL)); /* or -log_view would write as PETSc stops */
            SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "%s", error.message);
        }
    }
    if (!all_typed) {
        CHECK_MEMORY(asprintf(&invocation->command_line, "%s # PETSc options: %s", typed,
                              invocation->petsc_options) >= 0,
                     "the command line");
        free(typed);
        progress_note("PETSc options in force: %s",
                      escape_text(error.message, sizeof error.message, invocation->petsc_options));
    }
    return PetscFree(all);
}

/* An option that nothing has read is probably mistyped. */
static PetscErrorCode warn_of_unused_options(void) {
    PetscInt count = 0;
    char **names = NULL;
    char **values = NULL;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    for (PetscInt i = 0; i < count; i++) {
        /* These two are read only when PETSc stops. */
        if (strncmp(names[i], "options_", 8) != 0 && !strstr(names[i], "_view")) {
            command_warn("PETSc did not use the option -%s", names[i]);
        }
    }
    return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

static PetscErrorCode perform(const Command *command, Invocation *invocation) {
    const double began = MPI_Wtime();
    BatchStamp stamp = {0};
    PetscCall(record_options(invocation));
    if (invocation->skip_finished) {
        PetscCall(batch_stamp_read(&stamp, NULL, options_text(&command->usage, "output"),
                                   (const char *const *)invocation->words,
                                   invocation->petsc_options));
    }
    const char *statement = options_text(&command->usage, "statement");
    if (stamp.current && (!statement || access(statement, F_OK) == 0)) {
        progress_note("keeping the result of an earlier run");
        return 0;
    }
    PetscCall(command->serial && invocation->rank != 0 ? 0 : command->run(invocation));
    if (invocation->skip_finished && invocation->rank == 0) {
        PetscCall(batch_stamp_write(&stamp, MPI_Wtime() - began));
    }
    if (!command->forwards_petsc_options) {
        PetscCall(warn_of_unused_options());
    }
    PetscCheck(fflush(NULL) == 0 && !ferror(invocation->json ? invocation->json : stdout),
               PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot write the results: %s", strerror(errno));
    return 0;
}

/* Waits for every rank, and reports an error that they share once. Returns the worst status. */
static int conclude(MPI_Comm communicator, const Invocation *invocation, PetscErrorCode code) {
    const int status = exit_status(code);
    const bool first = invocation->rank == 0;
    int worst[2] = {status, first && status != 0};
    if (first && status != 0) {
        print("", failure_message(code));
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
        print("", failure_message(code));
    }
    if (!done) {
        MPI_Abort(PETSC_COMM_WORLD, status);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return worst[0];
}

int runtime_run(const Command *command, Invocation *invocation) {
    MPI_Comm ending = MPI_COMM_NULL; /* its own, since a failure may leave others mid-message */
    Error error;
    progress_set_quiet(invocation->quiet || runtime_rank() != 0);
    invocation->files = json_object();
    if (!options_add_files(invocation, &command->usage, runtime_rank() == 0, &error)) {
        return runtime_refuse(2, "", error.message);
    }
    if (options_json) {
        invocation->json = runtime_rank() == 0 ? reserve_output() : stdout;
        if (!invocation->json) {
            return runtime_refuse(1, "cannot write the results: ", strerror(errno));
        }
    }
    limit_threads();
    PetscErrorCode code = start_libraries(invocation);
    if (code != 0) {
        return runtime_refuse(
            2, "PETSc did not start; check the single-dash options: ", failure_message(code));
    }
    MPI_Comm_dup(PETSC_COMM_WORLD, &ending);
    const int status = conclude(ending, invocation, perform(command, invocation));
    MPI_Comm_free(&ending);
    code = SlepcFinalize();
    return code == 0 || status != 0
               ? status
               : runtime_refuse(1, "PETSc did not stop cleanly: ", failure_message(code));
}
