#include "verifier/arith/runtime.h"

#include <cblas.h>
#include <malloc.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

void runtime_fail(const char *cause) {
    (void)fprintf(stderr, "leray-verify: %s\n", cause);
    _Exit(2);
}

void *runtime_allocate(size_t count, size_t size) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (memory == NULL) {
        runtime_fail("out of memory; fewer threads need less");
    }
    return memory;
}

void runtime_configure(int threads) {
    /* Read the default first: an OpenMP build of OpenBLAS overwrites it. */
    int count = threads > 0 ? threads : omp_get_max_threads();
    openblas_set_num_threads(1);
    omp_set_dynamic(0);
    /* A serial build of OpenBLAS may give wrong products when two threads call it at once. */
    omp_set_num_threads(openblas_get_parallel() == OPENBLAS_SEQUENTIAL ? 1 : count);
#ifdef __GLIBC__
    /* Tiles are freed and allocated all the time; keep their pages. */
    (void)mallopt(M_MMAP_THRESHOLD, 32 << 20);
    (void)mallopt(M_TRIM_THRESHOLD, 256 << 20);
    (void)mallopt(M_TOP_PAD, 16 << 20);
#endif
}
