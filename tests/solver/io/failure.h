/* For cmocka tests of functions that return a PetscErrorCode. */
#ifndef LERAY_TESTS_SOLVER_IO_FAILURE_H
#define LERAY_TESTS_SOLVER_IO_FAILURE_H

#include "tests/scratch.h"

#include <petscsys.h>

static char failure_message[1024];

static inline PetscErrorCode failure_keep(MPI_Comm communicator, int line, const char *function,
                                          const char *file, PetscErrorCode code,
                                          PetscErrorType type, const char *message, void *context) {
    (void)communicator, (void)line, (void)function, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        (void)snprintf(failure_message, sizeof failure_message, "%s", message);
    }
    return code;
}

static inline void failure_check(PetscErrorCode code, const char *cause, int line) {
    if (cause ? code == 0 || !strstr(failure_message, cause) : code != 0) {
        fail_msg("line %d: code %d, '%s'", line, (int)code, code ? failure_message : "");
    }
}

/* Call this first in main, and PetscFinalize last. */
#define failure_install()                                                                          \
    (PetscInitializeNoArguments() || PetscPushErrorHandler(failure_keep, NULL))

#define assert_ok(call) failure_check(call, NULL, __LINE__)
#define assert_fails(call, cause) failure_check(call, cause, __LINE__)

#endif
