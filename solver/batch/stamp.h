/* The record by which finished work is known: which program made which result from what. */
#ifndef LERAY_SOLVER_BATCH_STAMP_H
#define LERAY_SOLVER_BATCH_STAMP_H

#include <petscsys.h>
#include <stdbool.h>

typedef struct {
    char hexadecimal[65];
} BatchDigest;

typedef struct {
    char path[PATH_MAX];
    const char *result;
    BatchDigest inputs;
    bool current;   /* the result, as it is, was made from these inputs */
    double seconds; /* that it took, if so */
} BatchStamp;

/* SHA-256 of a text, and of a regular file; all zero if the file cannot be read. */
BatchDigest batch_digest_text(const char *text);
BatchDigest batch_digest_file(const char *path);

/* Reads the stamp .NAME.done beside `result`; a NULL name is the result's own. The inputs are the
 * command `words`, which end in NULL, and PETSc's options in force. The program, and each word that
 * names a file other than the result, count by content, so that a folder may be moved. */
PetscErrorCode batch_stamp_read(BatchStamp *stamp, const char *name, const char *result,
                                const char *const *words, const char *petsc_options);

/* Records that the result has just been made. */
PetscErrorCode batch_stamp_write(const BatchStamp *stamp, double seconds);

#endif
