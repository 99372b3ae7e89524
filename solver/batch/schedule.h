/* Shares independent cases among the cores and the MPI ranks. */
#ifndef LERAY_SOLVER_BATCH_SCHEDULE_H
#define LERAY_SOLVER_BATCH_SCHEDULE_H

#include "common/error.h"

#include <jansson.h>
#include <mpi.h>
#include <stdbool.h>

typedef struct {
    MPI_Comm communicator;
    int jobs;    /* cases at once on each rank */
    int threads; /* for each case */
} Schedule;

/* Does one case, and returns its row of the summary. Several threads call it at once. */
typedef json_t *(*ScheduleWork)(size_t index, const void *context);

/* Replaces a zero `jobs` or `threads` by its default: one case for each core, or for each rank,
 * and any cores left over shared out as threads. */
bool schedule_resolve(Schedule *schedule, size_t count, Error *error);

/* Collective. True if every rank is ready. A rank that is not keeps its own `error`. */
bool schedule_all_ready(const Schedule *schedule, bool ready, Error *error);

/* Collective. Rank r of n does the cases r, r + n, ... The first rank receives all rows, in order;
 * the others, and the first if memory runs out, receive NULL. */
json_t *schedule_run(const Schedule *schedule, size_t count, ScheduleWork work,
                     const void *context);

#endif
