/* One case on its way from far field to verdict. Each stage is a child process. */
#ifndef LERAY_SOLVER_BATCH_JOB_H
#define LERAY_SOLVER_BATCH_JOB_H

#include "solver/batch/batch.h"
#include "solver/batch/child.h"
#include "solver/batch/plan.h"

typedef struct {
    const BatchOptions *options;
    char solver[PATH_MAX], verifier[PATH_MAX];
    Words words[BATCH_STEPS]; /* the user's options for each stage */
    int threads;
} JobSettings;

typedef struct Job Job;

/* Adds the case's source, and every file that its job may write or remove. */
PetscErrorCode job_declare_files(const BatchOptions *options, const Case *subject,
                                 IoFileSet *files);

/* The job fills in `row`, which summary_row made, as it goes. */
PetscErrorCode job_create(const JobSettings *settings, const Case *subject, json_t *row,
                          Job **created);
PetscErrorCode job_destroy(Job **job);

/* Goes on until a stage has to be waited for. `ended` and `status` come from waitpid, and count if
 * that is this job's process. True once the row has its verdict, which may be a failure. */
bool job_resume(Job *job, pid_t ended, int status);

#endif
