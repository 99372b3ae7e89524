/* The solver's errors are PETSc's: a code that is passed up, and a message that PETSc keeps. */
#ifndef LERAY_SOLVER_FAILURE_H
#define LERAY_SOLVER_FAILURE_H

#include "common/error.h"

#include <petscsys.h>

/* Refuses what the user gave, with a message in the style of printf. The exit status is 2. */
#define CHECK_INPUT(condition, ...)                                                                \
    PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, __VA_ARGS__)

/* For memory that does not come from PETSc, which raises this error itself. */
#define CHECK_MEMORY(allocated, subject)                                                           \
    PetscCheck(allocated, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for %s", subject)

/* Raises the Error of a function in common/ that returned false, as a PETSc error of that code. */
#define CHECK_COMMON(succeeded, code, error)                                                       \
    PetscCheck(succeeded, PETSC_COMM_SELF, code, "%s", (error).message)

/* The message of the error that has just returned `code`. The next error overwrites it. */
static inline const char *failure_message(PetscErrorCode code) {
    const char *generic = NULL;
    const char *specific = NULL;
    (void)PetscErrorMessage(code, &generic, (void *)&specific); /* its type varies by version */
    if (specific && specific[strspn(specific, " ")]) {
        return specific;
    }
    return generic ? generic : "PETSc failed";
}

#endif
