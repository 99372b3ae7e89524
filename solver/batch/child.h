/* The programs that a batch starts. A crash in one of them ends only its own case. */
#ifndef LERAY_SOLVER_BATCH_CHILD_H
#define LERAY_SOLVER_BATCH_CHILD_H

#include "common/error.h"

#include <limits.h>
#include <stdbool.h>

typedef struct {
    int status;   /* the exit status; 128 + the signal if one ended the program */
    char *output; /* all of standard output; the caller frees it */
    Error reason; /* the last line of standard error, or the signal */
    double seconds;
} ChildResult;

/* Runs words[0], a path, with `threads` threads and outside any MPI job, and appends its standard
 * error to `log` unless that is NULL. The child dies with its parent. False if it could not be
 * started. Thread-safe. */
bool child_run(ChildResult *result, const char *const *words, int threads, const char *log,
               Error *error);

/* The path of the running program. */
bool child_find_self(char path[PATH_MAX], Error *error);

/* The verifier: `chosen` if not NULL; else beside this program, in the build tree, or on PATH. */
bool child_find_verifier(char path[PATH_MAX], const char *chosen, Error *error);

#endif
