/* Fuzzes the reader of MAT files, child process and all. */
#include "solver/io/matlab.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>

static PetscErrorCode check_message(MPI_Comm communicator, int line, const char *function,
                                    const char *file, PetscErrorCode code, PetscErrorType type,
                                    const char *message, void *context) {
    (void)communicator, (void)line, (void)function, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        fuzz_require_printable(message);
    }
    return code;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_child_prepare();
    Array matrices[MATLAB_COUNT];
    fuzz_require(PetscInitializeCalled ||
                     (PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) == 0 &&
                      PetscInitializeNoArguments() == 0 &&
                      PetscPushErrorHandler(check_message, NULL) == 0),
                 "PETSc starts");
    const bool read = matlab_read(fuzz_file(bytes, size), matrices) == 0;
    for (int k = 0; read && k < MATLAB_COUNT; k++) {
        fuzz_require(isfinite(matrices[k].values[matrices[k].rows * matrices[k].columns - 1]),
                     "the numbers are usable");
        array_destroy(&matrices[k]);
    }
    fuzz_child_collect();
    return 0;
}
