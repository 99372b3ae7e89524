#include "solver/spectral/pool.h"

#include <stdint.h>
#include <stdlib.h>

typedef struct PoolBlock {
    struct PoolBlock *next;
    max_align_t data[];
} PoolBlock;

void *pool_take(Pool *pool, size_t count, size_t size) {
    PoolBlock *block = NULL;
    if (count <= (SIZE_MAX - sizeof *block) / size) {
        block = calloc(1, sizeof *block + count * size);
    }
    if (!block) {
        pool->exhausted = true;
        return NULL;
    }
    block->next = pool->blocks;
    pool->blocks = block;
    return block->data;
}

double *pool_doubles(Pool *pool, size_t count) {
    return pool_take(pool, count, sizeof(double));
}

bool pool_check(const Pool *pool, Error *error) {
    return !pool->exhausted || error_set(error, "out of memory in the spectral solver");
}

void pool_release(Pool *pool) {
    while (pool->blocks) {
        PoolBlock *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
    pool->exhausted = false;
}
