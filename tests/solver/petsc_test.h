/* For cmocka tests of functions that return a PetscErrorCode. */
#ifndef LERAY_TESTS_SOLVER_PETSC_TEST_H
#define LERAY_TESTS_SOLVER_PETSC_TEST_H

#include "common/progress.h"
#include "solver/failure.h"
#include "tests/scratch.h"

/* A group fixture: starts PETSc in one quiet process, whose errors are only returned. */
static inline int petsc_test_start(void **state) {
    (void)state;
    progress_set_quiet(true);
    return setenv("OMPI_MCA_orte_create_session_dirs", "0", 0) ||
           setenv("OMPI_MCA_ess_singleton_isolated", "1", 0) || setenv("OMPI_MCA_pml", "ob1", 0) ||
           setenv("OMPI_MCA_btl", "self", 0) || PetscInitializeNoArguments() ||
           PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
}

static inline int petsc_test_stop(void **state) {
    (void)state;
    return PetscFinalize();
}

static inline void assert_done(PetscErrorCode code) {
    if (code != 0) {
        fail_msg("%s", failure_message(code));
    }
}

static inline void assert_raises(PetscErrorCode code, const char *text) {
    if (code == 0) {
        fail_msg("accepted what should give '%s'", text);
    }
    assert_contains(failure_message(code), text);
}

#endif
