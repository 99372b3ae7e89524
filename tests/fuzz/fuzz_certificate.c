/* Fuzzes certificate_read, child process and all. */
#include "common/certificate.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_file.h"

#include <string.h>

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
        fuzz_require(certificate.count == 0, "a failure leaves nothing");
    }
    fuzz_child_collect();
    return 0;
}
