/* The solver's one format for saved work: an HDF5 file of named arrays and texts, which
 * docs/format.md describes. A name may hold slashes, as in "steps/3/gradient". The names kind,
 * version, key, leray_version and checksum are taken. No function here is collective. */
#ifndef LERAY_SOLVER_IO_CHECKPOINT_H
#define LERAY_SOLVER_IO_CHECKPOINT_H

#include "common/certificate.h"

#include <petscsys.h>

typedef struct IoCheckpoint IoCheckpoint;

typedef struct {
    const char *kind; /* what the file holds, such as "search" */
    int version;      /* of that kind's layout, from 1; a file of a later one is refused */
    const char *key;  /* the problem that it belongs to; NULL matches any when reading */
} IoCheckpointLabel;

PetscErrorCode io_checkpoint_create(const IoCheckpointLabel *label, IoCheckpoint **checkpoint);
PetscErrorCode io_checkpoint_destroy(IoCheckpoint **checkpoint);

/* Each adds an entry under a new name. Numbers and text are copied, but an array's values are
 * borrowed until the checkpoint is destroyed. An array without numbers is left out. */
PetscErrorCode io_checkpoint_put_array(IoCheckpoint *checkpoint, const char *name,
                                       const Array *array);
PetscErrorCode io_checkpoint_put_numbers(IoCheckpoint *checkpoint, const char *name, size_t count,
                                         const double *numbers);
PetscErrorCode io_checkpoint_put_text(IoCheckpoint *checkpoint, const char *name, const char *text);

/* Replaces the file atomically. */
PetscErrorCode io_checkpoint_write(const IoCheckpoint *checkpoint, const char *path);

/* Reads a whole file, locked or not. One that is damaged or has another label is bad input. */
PetscErrorCode io_checkpoint_read(const char *path, const IoCheckpointLabel *label,
                                  IoCheckpoint **checkpoint);

/* Likewise, but gives NULL for a file of no use, with a progress note unless it is absent. */
PetscErrorCode io_checkpoint_resume(const char *path, const IoCheckpointLabel *label,
                                    IoCheckpoint **checkpoint);

/* Whether the file starts as HDF5 does, which the search and witness files of release 1.0 do not.
 */
bool io_checkpoint_is_hdf5(const char *path);

/* The entry of this name, owned by the checkpoint, or NULL. Numbers are a 1 x 1 x count array. */
const Array *io_checkpoint_array(const IoCheckpoint *checkpoint, const char *name);
const char *io_checkpoint_text(const IoCheckpoint *checkpoint, const char *name);

/* Copies an entry that must hold exactly `count` numbers. */
PetscErrorCode io_checkpoint_get_numbers(const IoCheckpoint *checkpoint, const char *name,
                                         size_t count, double *numbers);

/* Moves an array out of a checkpoint that was read. One that is absent has no numbers. */
Array io_checkpoint_take_array(IoCheckpoint *checkpoint, const char *name);

/* Takes the tables PREFIX/poloidalSUFFIX and so on out of a checkpoint that was read, or puts them
 * into one that was created. */
PetscErrorCode io_checkpoint_pass_fields(IoCheckpoint *checkpoint, const char *prefix,
                                         const char *suffix, Fields *fields);

#endif
