/* Many cases taken to a verdict side by side: see docs/batches.md. */
#ifndef LERAY_SOLVER_BATCH_BATCH_H
#define LERAY_SOLVER_BATCH_BATCH_H

#include "solver/io/file_set.h"

#include <jansson.h>
#include <petscsys.h>

typedef enum {
    BATCH_SEARCH,
    BATCH_SPECTRUM,
    BATCH_CERTIFICATE,
    BATCH_VERIFY,
    BATCH_STEPS
} BatchStep;

typedef struct {
    const char *folder;  /* for the cases and the summary; an audit may have none */
    const char *audited; /* a folder of certificates to verify afresh, in place of far fields */
    int source_count;
    char **sources;                        /* FAR arguments */
    const char *list, *amplitudes;         /* as plan.h describes them, or NULL */
    const char *solver, *verifier;         /* paths; a NULL verifier is looked for */
    const char *step_options[BATCH_STEPS]; /* words for each stage, quoted as in a shell, or NULL */
    int petsc_count;
    char **petsc;              /* words for every stage of the solver */
    const char *petsc_options; /* those in force, which the stages inherit */
    int profile;               /* as --profile; 0 is the first too */
    bool search;               /* each far field is the start of a search */
    bool spectrum_only;        /* attempt no proof */
    int jobs, threads;         /* cases at once on each rank, and threads of each; 0 is automatic */
} BatchOptions;

/* Does what remains to be done. Collective: rank r of n takes the cases r, r + n, ..., and every
 * rank receives the rows of summary.h, in order. A case's failure is recorded in its row. The
 * batch's inputs and outputs are added to `files`, and a clash stops it before it writes. */
PetscErrorCode batch_run(MPI_Comm communicator, const BatchOptions *options, IoFileSet *files,
                         json_t **rows);

typedef enum {
    BATCH_PROVED,
    BATCH_NOT_PROVED,
    BATCH_NOT_CHECKED,
    BATCH_FAILED,
    BATCH_VERDICTS
} BatchVerdict;

size_t batch_summary_count(const json_t *rows, BatchVerdict verdict);

void batch_summary_print_table(FILE *stream, const json_t *rows);

/* The contents of summary.json, which share the rows, and Jansson's flags for them. */
PetscErrorCode batch_summary_create(json_t **summary, json_t *rows, const char *command,
                                    const char *petsc_options);
#define BATCH_SUMMARY_STYLE (JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(10))

/* Replaces summary.csv and summary.json in a folder. */
PetscErrorCode batch_summary_write(const char *folder, const json_t *summary);

#endif
