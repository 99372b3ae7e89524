/* Fuzzes the reader of the first release's witness checkpoint. */
#include "tests/fuzz/fuzz_file.h"
#include "tests/solver/pipeline/checkpoint_sample.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static Work work;
    double signature[SIGNATURE_RELEASED];
    fuzz_require(work.field[0] ||
                     (PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) == 0 &&
                      PetscInitializeNoArguments() == 0 && checkpoint_sample(&work) == 0),
                 "PETSc starts");
    fuzz_require(!released_read_witness(&work, signature, fuzz_file(bytes, size)) ||
                     (work.inverse[1].stored.present && work.majorant->stored.edge == 0.5),
                 "a file is taken whole or not at all");
    work_discard_witness(&work);
    return 0;
}
