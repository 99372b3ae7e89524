/* Fuzzes the reader of far-field tables, and the fit to a table of samples. */
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/table.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FarField far_field;
    static bool started;
    if (!started) {
        progress_set_quiet(true);
        started = !PetscInitializeNoArguments() && !PetscPopSignalHandler() &&
                  !PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
        fuzz_require(started, "PETSc starts");
    }
    const PetscErrorCode code = far_field_table_read(&far_field, fuzz_file(bytes, size));
    if (code != 0) {
        Error error;
        error_set(&error, "%s", failure_message(code));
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
