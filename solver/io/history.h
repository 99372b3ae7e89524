/* The snapshots of a flow in time, and the index of their folder: see docs/format.md. */
#ifndef LERAY_SOLVER_IO_HISTORY_H
#define LERAY_SOLVER_IO_HISTORY_H

#include "solver/spectral/spectral.h"

#include <jansson.h>

#define IO_HISTORY_INDEX "evolution.json"
#define IO_HISTORY_PROFILE "profile.h5"
#define IO_HISTORY_SNAPSHOT "snapshot-%04zu.h5"
#define IO_HISTORY_NOTE "This is floating point and proves nothing."

enum { IO_HISTORY_MOST_SNAPSHOTS = 100000 };

typedef enum {
    IO_HISTORY_TIME,
    IO_HISTORY_DISTANCE,
    IO_HISTORY_ODD_NORM,
    IO_HISTORY_TAIL,
    IO_HISTORY_COLUMNS
} IoHistoryColumn;

/* A flow with a larger tail has outgrown its resolution. */
#define IO_HISTORY_TAIL_LIMIT 1e-2

/* The slope of log distance at the start. */
typedef struct {
    double rate;       /* NaN where the flow does not show one */
    const char *doubt; /* why not; else NULL */
} IoGrowth;

typedef struct {
    json_t *which_profile; /* as profile_identity_json makes it */
    IoGrowth growth;
    double perturbation;
    double complex lambda; /* NaN without a mode */
    Symmetry symmetry;     /* of the mode */
    SpectralResolution resolution;
    size_t count;
    double (*rows)[IO_HISTORY_COLUMNS]; /* one for each snapshot */
} IoHistory;

PetscErrorCode io_history_destroy(IoHistory *history);

/* The first snapshot that has outgrown its resolution, or `count`. */
size_t io_history_first_unresolved(const IoHistory *history);

/* Creates the object that the index and --json share. NULL when memory runs out. */
json_t *io_history_json(const IoHistory *history);

/* Replaces the folder's index atomically. */
PetscErrorCode io_history_write(const char *folder, const IoHistory *history, const char *command);

/* Reads an index whose `times` increase, with a name in `snapshots` for each. The caller releases
 * it. */
PetscErrorCode io_history_read(json_t **index, const char *folder);

#endif
