/* Fuzzes the reader of MAT files. */
#include "solver/spectral/published.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>

/* libmatio leaks on damaged files, and the program ends after such an error anyway. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): the sanitizer chooses this name. */
const char *__lsan_default_suppressions(void) {
    return "leak:libmatio\nleak:libz\nleak:libhdf5\n";
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Published published;
    Error error;
    if (!published_read(&published, fuzz_file(bytes, size), &error)) {
        fuzz_require_printable(error.message);
        return 0;
    }
    const Array *radial = &published.radial;
    fuzz_require(published.kappa > 0 &&
                     isfinite(radial->values[radial->rows * radial->columns - 1]),
                 "the numbers are usable");
    published_destroy(&published);
    return 0;
}
