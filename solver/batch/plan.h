/* The cases of a batch: each far field at each amplitude, or each certificate in a folder. */
#ifndef LERAY_SOLVER_BATCH_PLAN_H
#define LERAY_SOLVER_BATCH_PLAN_H

#include <petscsys.h>

enum { PLAN_MAX_CASES = 10000 };

typedef struct {
    char *name;         /* a far field's begins with "case-", so it is never a number or a date */
    const char *source; /* a FAR argument, or a certificate */
    double amplitude;
} Case;

/* Begin with a zeroed plan. */
typedef struct {
    char *sources[PLAN_MAX_CASES];
    Case cases[PLAN_MAX_CASES];
    int source_count, count;
} Plan;

/* Adds a FAR argument, unless it is there already. */
PetscErrorCode plan_add_source(Plan *plan, const char *source);

/* Adds the FAR arguments that a file lists, one a line. Paths are relative to that file. */
PetscErrorCode plan_add_list(Plan *plan, const char *path);

/* Makes the cases. `amplitudes` is FIRST:LAST:COUNT, or A,B,..., or NULL for the factor 1. */
PetscErrorCode plan_complete(Plan *plan, const char *amplitudes);

/* Makes a case of every *.h5 and *.hdf5 in and below a folder, named by its path from there. */
PetscErrorCode plan_find_certificates(Plan *plan, const char *folder);

PetscErrorCode plan_destroy(Plan *plan);

#endif
