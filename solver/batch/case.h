/* One case of a batch, from its far field to its verdict. */
#ifndef LERAY_SOLVER_BATCH_CASE_H
#define LERAY_SOLVER_BATCH_CASE_H

#include "common/far_field.h"
#include "solver/batch/plan.h"
#include "solver/batch/stage.h"

#include <jansson.h>
#include <limits.h>

typedef enum { STEP_SEARCH, STEP_SPECTRUM, STEP_CERTIFICATE, STEP_VERIFY, STEP_COUNT } Step;

typedef struct {
    const char *folder; /* of the batch; it must exist */
    char solver[PATH_MAX], verifier[PATH_MAX];
    Words options[STEP_COUNT];
    bool search;        /* each far field is the start of a search */
    bool spectrum_only; /* attempt no proof */
    int threads;
} CaseSettings;

/* Does what remains to be done in the case's folder. Returns its row of the summary, in which any
 * failure is recorded. Thread-safe for different cases. */
json_t *case_run(const Case *subject, const CaseSettings *settings);

/* Makes a folder, and those above it. */
bool folder_create(const char *path, Error *error);

#endif
