/* The solver's errors are PETSc's: a code that is passed up, and a message that PETSc keeps. */
#ifndef LERAY_SOLVER_FAILURE_H
#define LERAY_SOLVER_FAILURE_H

#include "common/error.h"

#include <petscsys.h>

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
