/* Allocations that are checked together and freed together. */
#ifndef LERAY_SOLVER_SPECTRAL_POOL_H
#define LERAY_SOLVER_SPECTRAL_POOL_H

#include "common/error.h"

#include <stddef.h>

/* A zeroed pool is empty. */
typedef struct {
    struct PoolBlock *blocks;
    bool exhausted;
} Pool;

/* Returns zeroed memory, or NULL after marking the pool as exhausted. */
void *pool_take(Pool *pool, size_t count, size_t size);
double *pool_doubles(Pool *pool, size_t count);

/* False, with a message, if any request has failed. */
bool pool_check(const Pool *pool, Error *error);

void pool_release(Pool *pool);

#endif
