/* Arrays that grow by one entry at a time. */
#ifndef LERAY_SOLVER_CONTINUATION_LIST_H
#define LERAY_SOLVER_CONTINUATION_LIST_H

#include <petscsys.h>

/* Appends a value to an array from PetscMalloc, or to NULL. Pointers into the array go stale. */
#define LIST_APPEND(entries, count, value)                                                         \
    do {                                                                                           \
        PetscCall(PetscRealloc(((size_t)(count) + 1) * sizeof *(entries), &(entries)));            \
        (entries)[(count)++] = (value);                                                            \
    } while (0)

#endif
