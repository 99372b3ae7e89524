#include "solver/cli/command.h"

#include "common/escape.h"
#include "common/progress.h"
#include "solver/cli/runtime.h"
#include "solver/failure.h"
#include "solver/far_field/source.h"

#include <stdarg.h>
#include <stdio.h>

static void print_failure(const char *message) {
    char safe[4096];
    progress_set_quiet(true); /* clears a status line from the terminal */
    (void)fprintf(stderr, "leray-solve: %s\n", escape_text(safe, sizeof safe, message));
}

Status command_fail(Status status, const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (runtime_rank() == 0) {
        print_failure(message);
    }
    return status;
}

bool far_field_from_argument(FarField *far_field, const char *argument, Error *error) {
    const PetscErrorCode code = far_field_load(far_field, argument);
    return code == 0 || error_set(error, "%s", failure_message(code));
}

Status command_fail_petsc(int code) {
    Error error;
    Status status = runtime_describe_error(&error, code);
    runtime_yield_to_first_rank();
    print_failure(error.message);
    runtime_abort_if_parallel(status);
    return status;
}
