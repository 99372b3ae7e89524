/* The memory budget, which bounds every resolution. Sizes are in bytes. */
#ifndef LERAY_SOLVER_SOLVE_MEMORY_H
#define LERAY_SOLVER_SOLVE_MEMORY_H

#include <petscsys.h>

/* The least of the machine's available memory, the limits of this process's control groups, and
 * what its limit on address space leaves. */
double solve_memory_available(void);

/* Raises PETSC_ERR_MEM, naming both figures, if the program and `needed` more for the subject that
 * `format` describes exceed `budget`. A budget of 0 is no limit. */
PetscErrorCode solve_memory_check(double budget, double needed, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
