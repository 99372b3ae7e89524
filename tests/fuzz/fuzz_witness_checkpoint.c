/* Fuzzes the reader of the first release's witness checkpoint. */
#include "tests/fuzz/fuzz_petsc.h"
#include "tests/solver/released/checkpoint_sample.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    ReleasedWitness witness = {0};
    fuzz_start_petsc();
    const bool taken =
        released_read_raw_witness(&witness, fuzz_file(bytes, size), &SAMPLE_RUN, &SAMPLE_PROFILE);
    fuzz_require(!taken ||
                     (witness.inverse[1].stored.present && witness.majorant->stored.edge == 0.5),
                 "a file is taken whole or not at all");
    released_witness_destroy(&witness);
    return 0;
}
