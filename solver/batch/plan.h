/* The cases of a batch: each far field at each amplitude. */
#ifndef LERAY_SOLVER_BATCH_PLAN_H
#define LERAY_SOLVER_BATCH_PLAN_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { PLAN_MAX_CASES = 10000 };

typedef struct {
    char name[160]; /* of its folder; it begins with "case-", so it is never a number or a date */
    const char *source; /* a FAR argument */
    double amplitude;
} Case;

/* Begin with a zeroed plan. */
typedef struct {
    char **sources;
    size_t source_count;
    Case *cases;
    size_t count;
} Plan;

/* Adds a FAR argument, unless it is there already. */
bool plan_add_source(Plan *plan, const char *source, Error *error);

/* Adds the FAR arguments that a file lists, one a line. Paths are relative to that file. */
bool plan_add_list(Plan *plan, const char *path, Error *error);

/* Makes the cases. `amplitudes` is FIRST:LAST:COUNT, or A,B,..., or NULL for the factor 1. */
bool plan_complete(Plan *plan, const char *amplitudes, Error *error);

void plan_destroy(Plan *plan);

#endif
