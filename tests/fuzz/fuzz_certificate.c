/* Fuzzes certificate_read, child process and all. */
#include "common/certificate.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_file.h"

#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);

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
    fuzz_child_prepare();
    Certificate certificate;
    char sha256[65];
    Error error;
    if (certificate_read(&certificate, sha256, fuzz_file(bytes, size), &error)) {
        fuzz_require(strlen(sha256) == 64, "a certificate has a digest");
        certificate_destroy(&certificate);
    } else {
        fuzz_require_printable(error.message);
        fuzz_require(certificate.profile_count == 0, "a failure leaves nothing");
    }
    fuzz_child_collect();
    return 0;
}
