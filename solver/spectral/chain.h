/* A block-banded matrix in single precision, factored from both ends at once. Pivots are chosen
 * within the diagonal blocks only. */
#ifndef LERAY_SOLVER_SPECTRAL_CHAIN_H
#define LERAY_SOLVER_SPECTRAL_CHAIN_H

#include <petscsys.h>

enum { CHAIN_REACH = 3 }; /* blocks on each side of the diagonal */

/* Blocks are stored by columns. With two parts, each number of a block or vector is complex. */
typedef struct {
    int links, parts;
    int split;   /* the links from this one on are eliminated last to first */
    int *offset; /* of each link's unknowns, and then their number */
    float **blocks;
} Chain;

/* Creates a matrix whose diagonal blocks have these sizes. The caller writes every block. */
PetscErrorCode chain_create(Chain *chain, int links, int parts, const int *sizes);
PetscErrorCode chain_destroy(Chain *chain);

static inline int chain_size(const Chain *chain, int link) {
    return chain->offset[link + 1] - chain->offset[link];
}

static inline float **chain_block(const Chain *chain, int row, int column) {
    return &chain->blocks[row * (2 * CHAIN_REACH + 1) + CHAIN_REACH + column - row];
}

PetscErrorCode chain_factor(Chain *chain);

/* Solves for `count` vectors that follow each other. The right-hand sides are overwritten. */
void chain_solve(float *solutions, const Chain *chain, float *right, int count);

#endif
