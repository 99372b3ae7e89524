/* Fuzzes the reader of the first release's witness checkpoint. */
#include "tests/fuzz/fuzz_petsc.h"
#include "tests/solver/certify/checkpoint_sample.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static Work work;
    double signature[SIGNATURE_RELEASED];
    fuzz_start_petsc();
    fuzz_require(work.field[0] || checkpoint_sample(&work) == 0, "the sample can be made");
    fuzz_require(!released_read_witness(&work, signature, fuzz_file(bytes, size)) ||
                     (work.inverse[1].stored.present && work.majorant->stored.edge == 0.5),
                 "a file is taken whole or not at all");
    work_discard_witness(&work);
    return 0;
}
