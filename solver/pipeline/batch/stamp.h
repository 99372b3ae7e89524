/* The record by which finished work is known: which program made which result from what. */
#ifndef LERAY_SOLVER_PIPELINE_BATCH_STAMP_H
#define LERAY_SOLVER_PIPELINE_BATCH_STAMP_H

#include <petscsys.h>
#include <stdbool.h>

typedef struct {
    char hexadecimal[65];
} Digest;

typedef struct {
    char path[PATH_MAX];
    const char *result;
    Digest inputs;
    bool current;   /* the result, as it is, was made from these inputs */
    double seconds; /* that it took, if so */
} Stamp;

/* SHA-256 of a text, and of a regular file; all zero if the file cannot be read. */
Digest digest_text(const char *text);
Digest digest_file(const char *path);

/* Reads the stamp .NAME.done beside `result`; a NULL name is the result's own. The inputs are the
 * command `words`, which end in NULL, and PETSc's options in force. The program, and each word that
 * names a file other than the result, count by content, so that a folder may be moved. */
PetscErrorCode stamp_read(Stamp *stamp, const char *name, const char *result,
                          const char *const *words, const char *petsc_options);

/* Records that the result has just been made. */
PetscErrorCode stamp_write(const Stamp *stamp, double seconds);

#endif
