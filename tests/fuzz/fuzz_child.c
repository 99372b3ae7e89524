#include "tests/fuzz/fuzz_child.h"

#include "tests/fuzz/fuzz_file.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <hdf5.h>
#include <stdbool.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker and the sanitizers choose these names. */
void __real___sanitizer_cov_8bit_counters_init(uint8_t *start, uint8_t *stop);
void __sanitizer_set_death_callback(void (*callback)(void));
pid_t __real_fork(void);
void __real__exit(int status);

static struct {
    bool fault_in_our_code;
    uint8_t counters[1 << 16];
} * shared;
static bool in_child;
static volatile uint8_t *counters;
static size_t counter_count;

void __wrap___sanitizer_cov_8bit_counters_init(uint8_t *start, uint8_t *stop) {
    counters = start;
    counter_count = (size_t)(stop - start);
    __real___sanitizer_cov_8bit_counters_init(start, stop);
}

/* A fault inside these libraries is what the child process is there to contain. */
static void judge_fault(void) {
    void *frames[64];
    int count = backtrace(frames, 64);
    for (int i = 0; i < count; i++) {
        Dl_info place;
        if (dladdr(frames[i], &place) &&
            (strstr(place.dli_fname, "libhdf5") || strstr(place.dli_fname, "libmatio"))) {
            return;
        }
    }
    shared->fault_in_our_code = true;
}

pid_t __wrap_fork(void) {
    pid_t child = __real_fork();
    if (child == 0) {
        in_child = true;
        __sanitizer_set_death_callback(judge_fault);
    }
    return child;
}

/* The counters lie outside every object that AddressSanitizer knows. */
__attribute__((no_sanitize("address"))) static void move_counters(volatile uint8_t *to,
                                                                  volatile uint8_t *from) {
    for (size_t i = 0; i < counter_count; i++) {
        to[i] |= from[i];
        from[i] = 0;
    }
}

void __wrap__exit(int status) {
    if (in_child) {
        move_counters(shared->counters, counters);
    }
    __real__exit(status);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void fuzz_child_prepare(void) {
    if (!shared) {
        shared =
            mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        fuzz_require(shared != MAP_FAILED, "memory can be shared");
        fuzz_require(counter_count <= sizeof shared->counters, "the counters fit");
        H5open(); /* once, not in every child */
    }
}

void fuzz_child_collect(void) {
    fuzz_require(!shared->fault_in_our_code, "the parser trips no sanitizer");
    move_counters(counters, shared->counters);
}
