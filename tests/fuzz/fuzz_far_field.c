/* Fuzzes the reader of far-field tables, and the fit to a table of samples. */
#include "common/far_field_table.h"
#include "solver/far_field/samples.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FarField far_field;
    NumberTable samples;
    Error error;
    bool valid = far_field_table_load(&far_field, &samples, fuzz_file(bytes, size), &error);
    if (valid) {
        double misfit = 0;
        valid = samples.count == 0 || far_field_from_samples(&far_field, &misfit, &samples, &error);
        number_table_destroy(&samples);
    }
    if (!valid) {
        /* A quoted cell may hold a tab, which leray-solve escapes when it prints the message. */
        for (char *tab = NULL; (tab = strchr(error.message, '\t'));) {
            *tab = ' ';
        }
        fuzz_require_printable(error.message);
        return 0;
    }
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        fuzz_require(isfinite(far_field.coefficient[degree]), "every coefficient is finite");
    }
    return 0;
}
