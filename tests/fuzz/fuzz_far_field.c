/* Fuzzes the reader of far-field tables. */
#include "common/far_field_table.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FarField far_field;
    Error error;
    if (!far_field_table_read(&far_field, fuzz_file(bytes, size), &error)) {
        fuzz_require_printable(error.message);
        return 0;
    }
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        fuzz_require(isfinite(far_field.coefficient[degree]), "every coefficient is finite");
    }
    return 0;
}
