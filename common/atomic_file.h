/* Files that are replaced whole or not at all, whatever interrupts the program. */
#ifndef LERAY_COMMON_ATOMIC_FILE_H
#define LERAY_COMMON_ATOMIC_FILE_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    FILE *stream;    /* write here; atomic_file_commit notices any failed write */
    char *path;      /* the file to replace, after following a symbolic link */
    char *temporary; /* the file behind `stream`; NULL when `path` is a device or a pipe */
} AtomicFile;

/* Opens a temporary file beside `path`. On success the caller must commit or discard it. */
bool atomic_file_open(AtomicFile *file, const char *path, Error *error);

/* Flushes to the disk and renames. On failure, a full disk for one, the old file is untouched and
 * the temporary one is removed. Either way `file` is closed. */
bool atomic_file_commit(AtomicFile *file, Error *error);

/* Closes and removes the temporary file. Does nothing to a closed or zeroed `file`. */
void atomic_file_discard(AtomicFile *file);

/* Replaces `path` by `size` bytes. */
bool atomic_file_write(const char *path, const void *bytes, size_t size, Error *error);

/* Checks that `path` could be written, so that a long computation can fail before it starts. */
bool atomic_file_probe(const char *path, Error *error);

#endif
