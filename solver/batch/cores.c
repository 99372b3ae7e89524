/* Under OMP_PROC_BIND or OMP_PLACES, OpenMP binds this process to the first of its places. A child
 * would inherit that one place, and given them all it would bind itself to the first again. */
#include "solver/batch/cores.h"

#include <omp.h>
#include <sched.h>
#include <stdlib.h>

/* The cores that the process was given; none if they could not be read. */
static cpu_set_t given;

static void read_given_cores(void) {
    if (sched_getaffinity(0, sizeof given, &given) != 0) {
        CPU_ZERO(&given);
    }
}

/* This runs before any library starts. Asking OpenMP later would not do: with clang, PETSc brings
 * a second runtime, which binds the process before ours has seen its cores. */
static void (*const at_start)(void)
    __attribute__((used, section(".preinit_array"))) = read_given_cores;

int cores_count(void) {
    return CPU_COUNT(&given) > 0 ? CPU_COUNT(&given) : omp_get_num_procs();
}

void cores_release_binding(void) {
    static const char *const settings[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY",
                                           "KMP_AFFINITY"};
    if (CPU_COUNT(&given) > 0) {
        (void)sched_setaffinity(0, sizeof given, &given);
    }
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        (void)unsetenv(settings[i]);
    }
}
