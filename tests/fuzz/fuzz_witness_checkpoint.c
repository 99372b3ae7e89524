/* Fuzzes the reader of the witness's checkpoint. */
#include "common/progress.h"
#include "tests/fuzz/fuzz_file.h"
#include "tests/solver/witness/checkpoint_sample.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    progress_set_quiet(true);
    Draft certificate = checkpoint_sample();
    const WitnessOptions options = checkpoint_sample_options(fuzz_file(bytes, size));
    WitnessReport report = {0};
    int stages = witness_checkpoint_load(&certificate, &report, &options);
    fuzz_require(stages == 0 ? certificate.majorant.values == NULL && report.margin == 0
                             : stages == 3 && certificate.edge == 0.5,
                 "a file is taken whole or not at all");
    witness_discard(&certificate);
    return 0;
}
