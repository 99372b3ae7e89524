/* The readers take a path, and libFuzzer gives bytes. */
#ifndef LERAY_TESTS_FUZZ_FUZZ_FILE_H
#define LERAY_TESTS_FUZZ_FUZZ_FILE_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Reports a broken promise as a crash, so that libFuzzer keeps the input. */
static inline void fuzz_require(int condition, const char *promise) {
    if (!condition) {
        (void)fprintf(stderr, "broken promise: %s\n", promise);
        abort();
    }
}

/* Returns the path of a file in memory that holds these bytes until the next call. */
static inline const char *fuzz_file(const uint8_t *bytes, size_t size) {
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    fuzz_require(ftruncate(descriptor, (off_t)size) == 0 &&
                     pwrite(descriptor, bytes, size, 0) == (ssize_t)size,
                 "the input can be stored");
    return path;
}

static inline void fuzz_require_printable(const char *message) {
    fuzz_require(*message != '\0', "a failure has a message");
    for (; *message; message++) {
        fuzz_require(*message >= ' ' && *message <= '~', "a message is printable ASCII");
    }
}

#endif
