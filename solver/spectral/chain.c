#include "solver/spectral/chain.h"

#include <cblas.h>
#include <complex.h>
#include <lapacke.h>
#include <stdbool.h>

PetscErrorCode chain_create(Chain *chain, int links, int parts, const int *sizes) {
    *chain = (Chain){links, parts, .split = links};
    PetscCall(
        PetscCalloc2(links + 1, &chain->offset, links * (2 * CHAIN_REACH + 1), &chain->blocks));
    double total = 0;
    for (int row = 0; row < links; row++) {
        chain->offset[row + 1] = chain->offset[row] + sizes[row];
        total += pow(sizes[row], 2);
        for (int column = PetscMax(row - CHAIN_REACH, 0);
             column < PetscMin(row + CHAIN_REACH + 1, links); column++) {
            PetscCall(PetscMalloc1((size_t)parts * sizes[row] * sizes[column],
                                   chain_block(chain, row, column)));
        }
    }
    for (double last = 0; last < total / 2 && chain->split > 2 * CHAIN_REACH;) {
        last += pow(sizes[--chain->split], 2);
    }
    return 0;
}

PetscErrorCode chain_destroy(Chain *chain) {
    for (int block = 0; block < chain->links * (2 * CHAIN_REACH + 1); block++) {
        PetscCall(PetscFree(chain->blocks[block]));
    }
    return PetscFree2(chain->offset, chain->blocks);
}

/* Sets `target` to a block times `source`, or subtracts that. Both have `count` columns. */
static void multiply(float *target, int target_stride, bool subtract, const Chain *chain, int row,
                     int column, const float *source, int source_stride, int count) {
    const int m = chain_size(chain, row);
    const int n = chain_size(chain, column);
    const float *block = *chain_block(chain, row, column);
    const float factor[2] = {subtract ? -1.0F : 1.0F, 0};
    const float kept[2] = {subtract, 0};
    if (chain->parts == 1 && count == 1) {
        cblas_sgemv(CblasColMajor, CblasNoTrans, m, n, *factor, block, m, source, 1, *kept, target,
                    1);
    } else if (chain->parts == 1) {
        cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, count, n, *factor, block, m,
                    source, source_stride, *kept, target, target_stride);
    } else if (count == 1) {
        cblas_cgemv(CblasColMajor, CblasNoTrans, m, n, factor, block, m, source, 1, kept, target,
                    1);
    } else {
        cblas_cgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, count, n, factor, block, m,
                    source, source_stride, kept, target, target_stride);
    }
}

typedef struct {
    int first, end;
} Range;

/* The neighbours of a link that are eliminated after it. */
static Range later(const Chain *chain, int link) {
    return link < chain->split ? (Range){link + 1, PetscMin(link + CHAIN_REACH + 1, chain->split)}
                               : (Range){link - CHAIN_REACH, link};
}

/* Sweeps 0 and 1 start at the two ends and share no block. Sweep 2 takes what lies between. */
static int sweep_length(const Chain *chain, int sweep) {
    const int middle = PetscMin(2 * CHAIN_REACH, chain->split);
    return sweep == 0 ? chain->split - middle : sweep == 1 ? chain->links - chain->split : middle;
}

static int sweep_link(const Chain *chain, int sweep, int step) {
    return sweep == 1 ? chain->links - 1 - step : step + (sweep == 0 ? 0 : sweep_length(chain, 0));
}

/* Inverts a diagonal block, multiplies its row by that, and updates the later links. */
static bool eliminate(const Chain *chain, int link, float *work, lapack_int *pivots) {
    const int n = chain_size(chain, link);
    float *diagonal = *chain_block(chain, link, link);
    float complex *paired = (float complex *)diagonal;
    const bool singular =
        chain->parts == 1
            ? LAPACKE_sgetrf_work(LAPACK_COL_MAJOR, n, n, diagonal, n, pivots) ||
                  LAPACKE_sgetri_work(LAPACK_COL_MAJOR, n, diagonal, n, pivots, work, n * n)
            : LAPACKE_cgetrf_work(LAPACK_COL_MAJOR, n, n, paired, n, pivots) ||
                  LAPACKE_cgetri_work(LAPACK_COL_MAJOR, n, paired, n, pivots, (float complex *)work,
                                      n * n);
    const Range range = later(chain, link);
    for (int column = range.first; column < range.end; column++) {
        const int count = chain_size(chain, column);
        float *upper = *chain_block(chain, link, column);
        memcpy(work, upper, sizeof *work * chain->parts * n * count);
        multiply(upper, n, false, chain, link, link, work, n, count);
        for (int row = range.first; row < range.end; row++) {
            multiply(*chain_block(chain, row, column), chain_size(chain, row), true, chain, row,
                     link, upper, n, count);
        }
    }
    return singular;
}

PetscErrorCode chain_factor(Chain *chain) {
    size_t largest = 0;
    for (int link = 0; link < chain->links; link++) {
        largest = PetscMax(largest, (size_t)chain_size(chain, link));
    }
    const size_t room = chain->parts * largest * largest;
    float *work = NULL;
    lapack_int *pivots = NULL;
    int singular = 0;
    PetscCall(PetscMalloc2(2 * room, &work, 2 * largest, &pivots));
    for (int stage = 0; stage < 2; stage++) {
#pragma omp parallel for reduction(+ : singular)
        for (int sweep = 2 * stage; sweep < 2 + stage; sweep++) {
            for (int step = 0; step < sweep_length(chain, sweep); step++) {
                singular += eliminate(chain, sweep_link(chain, sweep, step),
                                      work + sweep % 2 * room, pivots + sweep % 2 * largest);
            }
        }
    }
    PetscCall(PetscFree2(work, pivots));
    PetscCheck(!singular, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT,
               "the linearised equation is singular on the splines");
    return 0;
}

static void substitute(float *solutions, const Chain *chain, float *right, int count, int sweep,
                       bool forward) {
    const int stride = chain->offset[chain->links];
    const int length = sweep_length(chain, sweep);
    for (int step = 0; step < length; step++) {
        const int link = sweep_link(chain, sweep, forward ? step : length - 1 - step);
        const Range range = later(chain, link);
        const int own = chain->parts * chain->offset[link];
        if (forward) {
            multiply(solutions + own, stride, false, chain, link, link, right + own, stride, count);
        }
        for (int other = range.first; other < range.end; other++) {
            const int at = chain->parts * chain->offset[other];
            multiply(forward ? right + at : solutions + own, stride, true, chain,
                     forward ? other : link, forward ? link : other,
                     solutions + (forward ? own : at), stride, count);
        }
    }
}

void chain_solve(float *solutions, const Chain *chain, float *right, int count) {
#pragma omp parallel for
    for (int sweep = 0; sweep < 2; sweep++) {
        substitute(solutions, chain, right, count, sweep, true);
    }
    substitute(solutions, chain, right, count, 2, true);
    substitute(solutions, chain, right, count, 2, false);
#pragma omp parallel for
    for (int sweep = 0; sweep < 2; sweep++) {
        substitute(solutions, chain, right, count, sweep, false);
    }
}
