/* The solver's one format for saved work: an HDF5 file of named arrays and texts, which
 * docs/format.md describes. A name may hold slashes, as in "steps/3/gradient". The names kind,
 * version, key, leray_version and checksum are taken. No function here is collective. */
#ifndef LERAY_SOLVER_IO_CHECKPOINT_H
#define LERAY_SOLVER_IO_CHECKPOINT_H

#include "common/certificate.h"

#include <petscsys.h>

typedef struct Checkpoint Checkpoint;

typedef struct {
    const char *kind; /* what the file holds, such as "search" */
    int version;      /* of that kind's layout, from 1; a file of a later one is refused */
    const char *key;  /* the problem that it belongs to; NULL matches any when reading */
} CheckpointLabel;

PetscErrorCode checkpoint_create(const CheckpointLabel *label, Checkpoint **checkpoint);
PetscErrorCode checkpoint_destroy(Checkpoint **checkpoint);

/* Each adds an entry under a new name. Numbers and text are copied, but an array's values are
 * borrowed until the checkpoint is destroyed. An array without numbers is left out. */
PetscErrorCode checkpoint_put_array(Checkpoint *checkpoint, const char *name, const Array *array);
PetscErrorCode checkpoint_put_numbers(Checkpoint *checkpoint, const char *name, size_t count,
                                      const double *numbers);
PetscErrorCode checkpoint_put_text(Checkpoint *checkpoint, const char *name, const char *text);

/* Replaces the file atomically. */
PetscErrorCode checkpoint_write(const Checkpoint *checkpoint, const char *path);

/* Reads a whole file, locked or not. One that is damaged or has another label is bad input. */
PetscErrorCode checkpoint_read(const char *path, const CheckpointLabel *label,
                               Checkpoint **checkpoint);

/* Likewise, but gives NULL for a file of no use, with a progress note unless it is absent. */
PetscErrorCode checkpoint_resume(const char *path, const CheckpointLabel *label,
                                 Checkpoint **checkpoint);

/* Whether the file starts as HDF5 does, which the search and witness files of release 1.0 do not.
 */
bool checkpoint_is_hdf5(const char *path);

/* The entry of this name, owned by the checkpoint, or NULL. Numbers are a 1 x 1 x count array. */
const Array *checkpoint_array(const Checkpoint *checkpoint, const char *name);
const char *checkpoint_text(const Checkpoint *checkpoint, const char *name);

/* Copies an entry that must hold exactly `count` numbers. */
PetscErrorCode checkpoint_get_numbers(const Checkpoint *checkpoint, const char *name, size_t count,
                                      double *numbers);

/* Moves an array out of a checkpoint that was read. One that is absent has no numbers. */
Array checkpoint_take_array(Checkpoint *checkpoint, const char *name);

#endif
