#include "solver/batch/schedule.h"

#include "common/progress.h"

#include <omp.h>
#include <string.h>
#include <unistd.h>

enum { MAX_PARALLEL = 1024 };

bool schedule_resolve(Schedule *schedule, size_t count, Error *error) {
    if (schedule->jobs < 0 || schedule->jobs > MAX_PARALLEL || schedule->threads < 0 ||
        schedule->threads > MAX_PARALLEL) {
        return error_set(error, "--jobs and --threads must be from 1 to %d", MAX_PARALLEL);
    }
    int ranks = 1;
    MPI_Comm_size(schedule->communicator, &ranks);
    int cores = ranks > 1 ? 1 : omp_get_num_procs();
    if (schedule->jobs == 0) {
        int fitting = schedule->threads ? cores / schedule->threads : cores;
        fitting = (size_t)fitting > count ? (int)count : fitting;
        schedule->jobs = fitting > 1 ? fitting : 1;
    }
    if (schedule->threads == 0) {
        schedule->threads = cores > schedule->jobs ? cores / schedule->jobs : 1;
    }
    return true;
}

bool schedule_all_ready(const Schedule *schedule, bool ready, Error *error) {
    int all = ready;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, schedule->communicator);
    return ready && (all || error_set(error, "another rank cannot find the inputs or the programs; "
                                             "all ranks must share one file system"));
}

/* Sleeps until the message comes: a blocking call would spin on a core that a case may need. */
static json_t *receive_rows(MPI_Comm communicator, int rank) {
    MPI_Status status;
    int arrived = 0;
    while (MPI_Iprobe(rank, 0, communicator, &arrived, &status) == MPI_SUCCESS && !arrived) {
        (void)usleep(20000);
    }
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    char *text = malloc((size_t)length + 1);
    MPI_Recv(text, text ? length : 0, MPI_CHAR, rank, 0, communicator, MPI_STATUS_IGNORE);
    json_t *rows = json_loadb(text, (size_t)length, 0, NULL);
    free(text);
    return rows;
}

static void send_rows(MPI_Comm communicator, const json_t *rows) {
    char *text = json_dumps(rows, 0);
    MPI_Request request = MPI_REQUEST_NULL;
    int sent = 0;
    MPI_Isend(text, text ? (int)strlen(text) : 0, MPI_CHAR, 0, 0, communicator, &request);
    while (MPI_Request_get_status(request, &sent, MPI_STATUS_IGNORE) == MPI_SUCCESS && !sent) {
        (void)usleep(20000);
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    free(text);
}

/* Returns `count` entries, with null for the cases of other ranks. */
static json_t *run_share(int jobs, size_t count, size_t rank, size_t ranks, ScheduleWork work,
                         const void *context) {
    json_t *rows = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(rows, json_null());
    }
    const char *stage = ranks > 1 ? "cases of the first rank" : "cases";
    long share = (long)((count + ranks - 1 - rank) / ranks);
    long done = 0;
    progress_step(stage, done, share);
#pragma omp parallel for schedule(dynamic) num_threads(jobs)
    for (size_t i = rank; i < count; i += ranks) {
        json_t *row = work(i, context);
#pragma omp critical
        {
            json_array_set_new(rows, i, row);
            progress_step(stage, ++done, share);
        }
    }
    return rows;
}

json_t *schedule_run(const Schedule *schedule, size_t count, ScheduleWork work,
                     const void *context) {
    int rank = 0;
    int ranks = 1;
    MPI_Comm_rank(schedule->communicator, &rank);
    MPI_Comm_size(schedule->communicator, &ranks);
    json_object_seed(0);
    json_t *rows = run_share(schedule->jobs, count, (size_t)rank, (size_t)ranks, work, context);
    if (rank != 0) {
        send_rows(schedule->communicator, rows);
        json_decref(rows);
        return NULL;
    }
    for (int other = 1; other < ranks; other++) {
        json_t *received = receive_rows(schedule->communicator, other);
        for (size_t i = (size_t)other; i < count; i += (size_t)ranks) {
            json_array_set(rows, i, json_array_get(received, i));
        }
        json_decref(received);
    }
    for (size_t i = 0; i < count; i++) {
        if (!json_is_object(json_array_get(rows, i))) {
            json_decref(rows);
            return NULL;
        }
    }
    return rows;
}
