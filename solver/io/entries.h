/* Private to solver/io: the entries of a checkpoint, and how a file is parsed into them. */
#ifndef LERAY_SOLVER_IO_ENTRIES_H
#define LERAY_SOLVER_IO_ENTRIES_H

#include "solver/io/checkpoint.h"

#include <hdf5.h>

typedef struct NamedEntry {
    char name[128];
    Array array;
    char *text; /* NULL for an array */
    bool borrowed;
    struct NamedEntry *next;
} NamedEntry;

struct IoCheckpoint {
    NamedEntry *first;
    bool was_read;
};

/* Adds an empty entry, or returns NULL if the name is too long or memory runs out. */
NamedEntry *entries_add(IoCheckpoint *checkpoint, const char *name);

/* Fills `checkpoint` from the bytes of the file at `path`. */
typedef bool (*EntriesParser)(IoCheckpoint *checkpoint, const char *path, void *bytes, size_t size,
                              Error *error);

/* Runs the parser in a child process, since libraries crash or hang on some damaged files. */
bool entries_parse(IoCheckpoint *checkpoint, const char *path, EntriesParser parser, Error *error);

/* Opens the bytes of an HDF5 file, so that no lock on the file matters. Negative on failure. */
hid_t entries_open_hdf5(void *bytes, size_t size);

/* Adds a dataset that is one string, or real numbers in at most three dimensions. */
bool entries_read_dataset(IoCheckpoint *checkpoint, hid_t file, const char *name);

#endif
