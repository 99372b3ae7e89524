/* The programs that a batch starts. A crash in one of them ends only its own case. */
#ifndef LERAY_SOLVER_BATCH_CHILD_H
#define LERAY_SOLVER_BATCH_CHILD_H

#include "common/error.h"

#include <petscsys.h>
#include <sys/types.h>

enum { WORDS_MAX = 128 };

/* A command line, which ends in NULL. It does not own its words. */
typedef struct {
    const char *word[WORDS_MAX + 1];
    int count;
} Words;

/* Adds those of the `count` words that are not NULL. */
PetscErrorCode words_add(Words *words, int count, const char *const *more);

/* Cuts `text`, in place, into words at the blanks outside quotes, and adds them. */
PetscErrorCode words_split(Words *words, char *text);

typedef struct {
    pid_t process;      /* 0 unless it is running */
    FILE *log, *output; /* `output` is its standard output if that is kept, and else NULL */
    long log_start;
    double seconds;
    int status;   /* the exit status; 128 + the signal if one ended the program */
    Error reason; /* its message, or the signal */
} Child;

/* Starts word[0], a path, with `threads` threads and outside any MPI job. What it prints is
 * appended to `log`, if that is not NULL and can be written. It dies with its parent. */
PetscErrorCode child_start(Child *child, const Words *command, int threads, const char *log,
                           bool keeps_output);

/* Completes the record of a child of which waitpid gave `status`, and rewinds its output. */
void child_finish(Child *child, int status);

/* Closes what is left of a child that has finished or has not started. */
void child_destroy(Child *child);

/* The verifier: `chosen` if not NULL; else beside the solver, in its build tree, or on PATH. */
PetscErrorCode child_find_verifier(char path[PATH_MAX], const char *chosen, const char *solver);

#endif
