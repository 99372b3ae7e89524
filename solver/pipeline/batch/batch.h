/* Many cases taken to a verdict side by side: see docs/batches.md. */
#ifndef LERAY_SOLVER_PIPELINE_BATCH_BATCH_H
#define LERAY_SOLVER_PIPELINE_BATCH_BATCH_H

#include "solver/io/file_set.h"

#include <jansson.h>
#include <petscsys.h>

typedef enum { STEP_SEARCH, STEP_SPECTRUM, STEP_CERTIFICATE, STEP_VERIFY, STEP_COUNT } Step;

typedef struct {
    const char *folder;  /* for the cases and the summary; an audit may have none */
    const char *audited; /* a folder of certificates to verify afresh, in place of far fields */
    int source_count;
    char **sources;                       /* FAR arguments */
    const char *list, *amplitudes;        /* as plan.h describes them, or NULL */
    const char *solver, *verifier;        /* paths; a NULL verifier is looked for */
    const char *step_options[STEP_COUNT]; /* words for each stage, quoted as in a shell, or NULL */
    int petsc_count;
    char **petsc;              /* words for every stage of the solver */
    const char *petsc_options; /* those in force, which the stages inherit */
    bool search;               /* each far field is the start of a search */
    bool spectrum_only;        /* attempt no proof */
    int jobs, threads;         /* cases at once on each rank, and threads of each; 0 is automatic */
} BatchOptions;

/* Does what remains to be done. Collective: rank r of n takes the cases r, r + n, ..., and every
 * rank receives the rows of summary.h, in order. A case's failure is recorded in its row. The
 * batch's inputs and outputs are added to `files`, and a clash stops it before it writes. */
PetscErrorCode batch_run(MPI_Comm communicator, const BatchOptions *options, FileSet *files,
                         json_t **rows);

#endif
