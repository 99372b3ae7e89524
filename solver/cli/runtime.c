#include "solver/cli/runtime.h"

#include "common/progress.h"

#include <errno.h>
#include <slepcsys.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int own_rank = -1;
static int rank_count = 1;
static Error latest_error;
static char **petsc_words; /* PETSc keeps pointers into this until it stops */

static const char *launcher_rank(void) {
    static const char *const names[] = {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const char *value = getenv(names[i]);
        if (value) {
            return value;
        }
    }
    return NULL;
}

int runtime_rank(void) {
    if (own_rank >= 0) {
        return own_rank;
    }
    const char *value = launcher_rank();
    return value ? (int)strtol(value, NULL, 10) : 0;
}

/* Keeps the message in place of printing a traceback. */
static PetscErrorCode remember_error(MPI_Comm communicator, int line, const char *function,
                                     const char *file, PetscErrorCode code, PetscErrorType type,
                                     const char *message, void *context) {
    (void)communicator, (void)line, (void)function, (void)file;
    if (type == PETSC_ERROR_INITIAL) {
        error_set(context, "%s", message ? message : "");
    }
    return code;
}

static PetscErrorCode start_libraries(int count) {
    PetscCall(SlepcInitialize(&count, &petsc_words, NULL, NULL));
    /* Signals keep their usual meaning: every file is replaced atomically. */
    PetscCall(PetscPopSignalHandler());
    PetscBool traceback = PETSC_FALSE;
    PetscCall(PetscOptionsGetBool(NULL, NULL, "-traceback", &traceback, NULL));
    if (!traceback) {
        PetscCall(PetscPushErrorHandler(remember_error, &latest_error));
    }
    PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &own_rank));
    PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &rank_count));
    return 0;
}

bool runtime_start(Invocation *invocation, Error *error) {
    if (!launcher_rank()) {
        /* Alone, Open MPI needs no daemon, no ssh and no network; a container may have none. */
        (void)setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
        (void)setenv("OMPI_MCA_pml", "ob1", 0);
        (void)setenv("OMPI_MCA_btl", "self", 0);
    }
    petsc_words = calloc((size_t)invocation->petsc_count + 2, sizeof *petsc_words);
    if (!petsc_words) {
        return error_set(error, "out of memory");
    }
    petsc_words[0] = program_invocation_name;
    memcpy(petsc_words + 1, invocation->petsc, (size_t)invocation->petsc_count * sizeof(char *));
    if (start_libraries(invocation->petsc_count + 1) != 0) {
        return error_set(error, "PETSc did not start; check the single-dash options");
    }
    invocation->rank = own_rank;
    invocation->ranks = rank_count;
    if (own_rank != 0) {
        progress_set_quiet(true);
        if (!freopen("/dev/null", "w", stdout)) {
            return error_set(error, "cannot open /dev/null");
        }
    }
    return true;
}

void runtime_warn_of_unused_options(void) {
    PetscInt count = 0;
    char **names = NULL;
    char **values = NULL;
    if (PetscOptionsLeftGet(NULL, &count, &names, &values) != 0) {
        return;
    }
    for (PetscInt i = 0; i < count; i++) {
        /* These two are read only when PETSc stops. */
        if (strncmp(names[i], "options_", 8) != 0 && !strstr(names[i], "_view")) {
            command_fail(STATUS_OK, "warning: PETSc did not use the option -%s", names[i]);
        }
    }
    (void)PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

Status runtime_stop(Status status) {
    int worst = (int)status;
    if (rank_count > 1) {
        /* A blocking call would spin, and take a core from a rank that is still working. */
        MPI_Request request = MPI_REQUEST_NULL;
        int done = 0;
        MPI_Iallreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, PETSC_COMM_WORLD, &request);
        while (MPI_Request_get_status(request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && !done) {
            (void)usleep(20000);
        }
        MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
    if (SlepcFinalize() != 0 && worst == STATUS_OK) {
        worst = command_fail(STATUS_FAILED, "PETSc did not stop cleanly: %s", latest_error.message);
    }
    free(petsc_words);
    return (Status)worst;
}

Status runtime_describe_error(Error *error, int code) {
    const char *generic = NULL;
    (void)PetscErrorMessage(code, &generic, NULL);
    if (strspn(latest_error.message, " ") < strlen(latest_error.message)) {
        *error = latest_error;
    } else {
        error_set(error, "%s", generic ? generic : "PETSc failed");
    }
    bool bad_input = code == PETSC_ERR_USER_INPUT || code == PETSC_ERR_FILE_OPEN ||
                     code == PETSC_ERR_FILE_READ || code == PETSC_ERR_FILE_UNEXPECTED ||
                     code == PETSC_ERR_ARG_UNKNOWN_TYPE;
    return bad_input ? STATUS_BAD_INPUT : STATUS_FAILED;
}

void runtime_yield_to_first_rank(void) {
    if (own_rank > 0) {
        (void)sleep(3);
    }
}

void runtime_abort_if_parallel(Status status) {
    if (rank_count > 1) {
        MPI_Abort(PETSC_COMM_WORLD, (int)status);
    }
}
