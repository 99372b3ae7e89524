/* Under OMP_PROC_BIND or OMP_PLACES, OpenMP binds this process to the first of its places. A child
 * would inherit that one place, and given them all it would bind itself to the first again. */
#include "solver/batch/cores.h"

#include <omp.h>
#include <sched.h>
#include <stdlib.h>

/* The cores of all of OpenMP's places; none if it binds no threads. */
static cpu_set_t cores_of_places(void) {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int members[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE) {
            continue;
        }
        omp_get_place_proc_ids(place, members);
        for (int i = 0; i < count; i++) {
            CPU_SET(members[i], &cores);
        }
    }
    return cores;
}

int cores_count(void) {
    const cpu_set_t cores = cores_of_places();
    return CPU_COUNT(&cores) > 0 ? CPU_COUNT(&cores) : omp_get_num_procs();
}

void cores_release_binding(void) {
    static const char *const settings[] = {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY",
                                           "KMP_AFFINITY"};
    const cpu_set_t cores = cores_of_places();
    if (CPU_COUNT(&cores) > 0) {
        (void)sched_setaffinity(0, sizeof cores, &cores);
    }
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        (void)unsetenv(settings[i]);
    }
}
