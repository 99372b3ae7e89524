/* The snapshots of a flow in time, and the index of their folder: see docs/format.md. */
#ifndef LERAY_SOLVER_IO_HISTORY_H
#define LERAY_SOLVER_IO_HISTORY_H

#include "solver/spectral/spectral.h"

#include <jansson.h>

#define HISTORY_INDEX "evolution.json"
#define HISTORY_PROFILE "profile.h5"
#define HISTORY_SNAPSHOT "snapshot-%04zu.h5"
#define HISTORY_NOTE "This is floating point and proves nothing."

enum { HISTORY_MOST_SNAPSHOTS = 100000 };

typedef enum {
    HISTORY_TIME,
    HISTORY_DISTANCE,
    HISTORY_ODD_NORM,
    HISTORY_TAIL,
    HISTORY_COLUMNS
} HistoryColumn;

/* A flow with a larger tail has outgrown its resolution. */
#define HISTORY_TAIL_LIMIT 1e-2

typedef struct {
    double perturbation;
    double complex lambda; /* NaN without a mode */
    Symmetry symmetry;     /* of the mode */
    SpectralResolution resolution;
    size_t count;
    double (*rows)[HISTORY_COLUMNS]; /* one for each snapshot; freed with PetscFree */
} History;

/* The first snapshot that has outgrown its resolution, or `count`. */
size_t history_first_unresolved(const History *history);

/* The slope of log distance, fitted to the first snapshots until the distance has changed tenfold.
 * NaN without a perturbation, or with a single snapshot. */
double history_growth_rate(const History *history);

/* Creates the object that the index and --json share. NULL when memory runs out. */
json_t *history_json(const History *history);

/* Joins a folder and a name. */
PetscErrorCode history_locate(char path[PETSC_MAX_PATH_LEN], const char *folder, const char *name);

/* Replaces the folder's index atomically. */
PetscErrorCode history_write(const char *folder, const History *history, const char *command);

/* Reads an index whose `times` increase, with a name in `snapshots` for each. The caller releases
 * it. */
PetscErrorCode history_read(json_t **index, const char *folder);

#endif
