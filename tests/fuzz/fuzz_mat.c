/* Fuzzes the reader of MAT files, child process and all. */
#include "solver/spectral/published.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_child_prepare();
    Published published;
    Error error;
    if (published_read(&published, fuzz_file(bytes, size), &error)) {
        const Array *radial = &published.radial;
        fuzz_require(published.kappa > 0 &&
                         isfinite(radial->values[radial->rows * radial->columns - 1]),
                     "the numbers are usable");
        published_destroy(&published);
    } else {
        fuzz_require_printable(error.message);
    }
    fuzz_child_collect();
    return 0;
}
