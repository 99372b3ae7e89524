/* Fuzzes the reader of far-field tables, and the fit to a table of samples. */
#include "solver/far_field/source.h"
#include "tests/fuzz/fuzz_petsc.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FarField far_field;
    fuzz_start_petsc();
    if (!fuzz_accepted(far_field_table_read(&far_field, fuzz_file(bytes, size)))) {
        return 0;
    }
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        fuzz_require(isfinite(far_field.coefficient[degree]), "every coefficient is finite");
    }
    return 0;
}
