/* Fuzzes the reader of the solver's HDF5 checkpoints, child process and all. */
#include "solver/io/checkpoint.h"
#include "tests/fuzz/fuzz_child.h"
#include "tests/fuzz/fuzz_petsc.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_child_prepare();
    fuzz_start_petsc();
    IoCheckpoint *checkpoint = NULL;
    const IoCheckpointLabel label = {"search", 1, NULL};
    if (fuzz_accepted(io_checkpoint_read(fuzz_file(bytes, size), &label, &checkpoint))) {
        fuzz_require(strcmp(io_checkpoint_text(checkpoint, "kind"), label.kind) == 0,
                     "the file is of the kind asked for");
        fuzz_require(io_checkpoint_destroy(&checkpoint) == 0, "the checkpoint can be freed");
    }
    fuzz_child_collect();
    return 0;
}
