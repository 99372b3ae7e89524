/* Private to the continuation: the file branch.json, which docs/format.md describes. */
#ifndef LERAY_SOLVER_CONTINUATION_DIAGRAM_H
#define LERAY_SOLVER_CONTINUATION_DIAGRAM_H

#include "solver/continuation/continuation.h"

/* Reads and checks the folder's diagram, or begins one, and enters the options in it. */
PetscErrorCode diagram_open(json_t **diagram, const FarField *far_field,
                            const ContinuationOptions *options);

PetscErrorCode diagram_save(const json_t *diagram, const char *folder);

/* Appends a new value to the list of this name. A NULL value is out of memory. */
PetscErrorCode diagram_append(json_t *object, const char *list, json_t *value);

#endif
