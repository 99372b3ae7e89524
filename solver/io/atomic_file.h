/* Files that are replaced whole or not at all, whatever interrupts the program. */
#ifndef LERAY_SOLVER_IO_ATOMIC_FILE_H
#define LERAY_SOLVER_IO_ATOMIC_FILE_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    FILE *stream;    /* write here; io_atomic_commit notices any failed write */
    char *path;      /* the file to replace, after following a symbolic link */
    char *temporary; /* the file behind `stream`; NULL when `path` is a device or a pipe */
} IoAtomicFile;

/* Opens a temporary file beside `path`. On success the caller must commit or discard it; on failure
 * errno has the cause. */
bool io_atomic_open(IoAtomicFile *file, const char *path, Error *error);

/* Flushes to the disk and renames. On failure, a full disk for one, the old file is untouched and
 * the temporary one is removed. Either way `file` is closed. */
bool io_atomic_commit(IoAtomicFile *file, Error *error);

/* Closes and removes the temporary file. Does nothing to a closed or zeroed `file`. */
void io_atomic_discard(IoAtomicFile *file);

/* Replaces `path` by `size` bytes. */
bool io_atomic_write(const char *path, const void *bytes, size_t size, Error *error);

/* Checks that `path` could be written, so that a long computation can fail before it starts. */
bool io_atomic_probe(const char *path, Error *error);

#endif
