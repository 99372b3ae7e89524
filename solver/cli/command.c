#include "solver/cli/command.h"

#include "solver/cli/runtime.h"

Status command_fail(Status status, const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (runtime_rank() == 0) {
        runtime_print("", message);
    }
    return status;
}

bool far_field_from_argument(FarField *far_field, const char *argument, Error *error) {
    const PetscErrorCode code = far_field_load(far_field, argument);
    return code == 0 || error_set(error, "%s", failure_message(code));
}

Status runtime_describe_error(Error *error, int code) {
    error_set(error, "%s", failure_message(code));
    return runtime_status(code);
}
