/* Fuzzes certificate_read, child process and all. The linker's wrappers, which tools/fuzz
 * asks for, bring the child's coverage, and its sanitizer findings, back to libFuzzer. */
#include "common/certificate.h"
#include "tests/fuzz/fuzz_file.h"

#include <dlfcn.h>
#include <execinfo.h>
#include <hdf5.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker and the sanitizers choose these names. */
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);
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

/* A fault inside libhdf5 is what the child process is there to contain. */
static void judge_fault(void) {
    void *frames[64];
    int count = backtrace(frames, 64);
    for (int i = 0; i < count; i++) {
        Dl_info place;
        if (dladdr(frames[i], &place) && strstr(place.dli_fname, "libhdf5")) {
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

/* An HDF5 file is full of offsets, so nearly every mutation must leave the rest in place. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed) {
    enum { WINDOW = 16 };
    if (size <= WINDOW || seed % 64 == 0) {
        return LLVMFuzzerMutate(bytes, size, capacity);
    }
    for (unsigned left = 1 + seed % 4; left > 0; left--) {
        LLVMFuzzerMutate(bytes + (size_t)rand_r(&seed) % (size - WINDOW), WINDOW, WINDOW);
    }
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!shared) {
        shared =
            mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        fuzz_require(shared != MAP_FAILED, "memory can be shared");
        fuzz_require(counter_count <= sizeof shared->counters, "the counters fit");
        H5open(); /* once, not in every child */
    }
    Certificate certificate;
    char sha256[65];
    Error error;
    if (certificate_read(&certificate, sha256, fuzz_file(bytes, size), &error)) {
        fuzz_require(strlen(sha256) == 64, "a certificate has a digest");
        certificate_destroy(&certificate);
    } else {
        fuzz_require_printable(error.message);
        fuzz_require(!certificate.profile.poloidal.values, "a failure leaves nothing");
    }
    fuzz_require(!shared->fault_in_our_code, "the parser trips no sanitizer");
    move_counters(counters, shared->counters);
    return 0;
}
