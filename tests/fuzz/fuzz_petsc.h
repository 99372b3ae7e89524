/* For the solver's readers, whose errors are PETSc's. */
#ifndef LERAY_TESTS_FUZZ_FUZZ_PETSC_H
#define LERAY_TESTS_FUZZ_FUZZ_PETSC_H

#include "common/progress.h"
#include "solver/failure.h"
#include "tests/fuzz/fuzz_file.h"

/* Starts PETSc, silent, on the first call. */
static inline void fuzz_start_petsc(void) {
    progress_set_quiet(true);
    fuzz_require(PetscInitializeCalled ||
                     (PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) == 0 &&
                      PetscInitializeNoArguments() == 0 &&
                      PetscPushErrorHandler(PetscReturnErrorHandler, NULL) == 0),
                 "PETSc starts");
}

/* Whether a reader succeeded. If not, its message must be fit to print. */
static inline bool fuzz_accepted(PetscErrorCode code) {
    if (code != 0) {
        Error error;
        error_set(&error, "%s", failure_message(code));
        /* A quoted cell may hold a tab, which leray-solve escapes when it prints the message. */
        for (char *tab = NULL; (tab = strchr(error.message, '\t'));) {
            *tab = ' ';
        }
        fuzz_require_printable(error.message);
    }
    return code == 0;
}

#endif
