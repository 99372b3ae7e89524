/* Fuzzes the reader of MAT files, child process and all. */
#include "solver/io/matlab.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_petsc.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_child_prepare();
    Array matrices[MATLAB_COUNT];
    fuzz_start_petsc();
    const bool read = fuzz_accepted(matlab_read(fuzz_file(bytes, size), matrices));
    for (int k = 0; read && k < MATLAB_COUNT; k++) {
        fuzz_require(isfinite(matrices[k].values[matrices[k].rows * matrices[k].columns - 1]),
                     "the numbers are usable");
        array_destroy(&matrices[k]);
    }
    fuzz_child_collect();
    return 0;
}
