#include "verifier/arith/runtime.h"

#include "common/control_group.h"

#include <cblas.h>
#include <malloc.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void runtime_fail(const char *cause) {
    (void)fprintf(stderr, "leray-verify: %s\n", cause);
    _Exit(2);
}

static void *granted(void *memory) {
    if (memory == NULL) {
        runtime_fail("out of memory; fewer threads need less");
    }
    return memory;
}

void *runtime_allocate(size_t count, size_t size) {
    return granted(calloc(count > 0 ? count : 1, size));
}

double *runtime_allocate_unset(size_t count) {
    return granted(reallocarray(NULL, count > 0 ? count : 1, sizeof(double)));
}

/* The machine's memory, or the limit of a container if that is less. */
static double physical_memory(void) {
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return fmin(bytes, control_group_memory_limit());
}

void runtime_require_memory(double bytes, int threads) {
    /* A thread reserves, but hardly touches, a stack, a malloc arena and a BLAS buffer. */
    size_t addresses = (size_t)(bytes + 272e6 * threads);
    void *trial = mmap(NULL, addresses, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    Error error;
    if (trial == MAP_FAILED) {
        error_set(
            &error,
            "not enough memory: %.0f MB more of address space are needed; raise ulimit -v, or "
            "use fewer --threads",
            (double)addresses / 1e6);
        runtime_fail(error.message);
    }
    (void)munmap(trial, addresses);
    if (bytes > 0.0 && bytes > physical_memory()) {
        error_set(
            &error,
            "not enough memory: about %.0f MB are needed, and there are %.0f; fewer --threads "
            "need less",
            bytes / 1e6, physical_memory() / 1e6);
        runtime_fail(error.message);
    }
}

void runtime_configure(int threads) {
    /* Read the default first: an OpenMP build of OpenBLAS overwrites it. */
    int count = threads > 0 ? threads : omp_get_max_threads();
    const char *most = strstr(openblas_get_config(), "MAX_THREADS=");
    if (most != NULL) {
        count = (int)smaller(count, larger(strtol(strchr(most, '=') + 1, NULL, 10), 1));
    }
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
