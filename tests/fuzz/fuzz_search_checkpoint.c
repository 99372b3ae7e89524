/* Fuzzes the reader of the search's checkpoint. */
#include "solver/search/journal.h"
#include "tests/fuzz/fuzz_petsc.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_start_petsc();
    /* These are the options in the seed. */
    const SearchOptions options = {.degrees = 2, .checkpoint = fuzz_file(bytes, size)};
    Journal journal = {0};
    if (fuzz_accepted(journal_load(PETSC_COMM_SELF, &options, &journal))) {
        for (int i = 0; i < journal.count; i++) {
            const JournalEntry *entry = &journal.entries[i];
            fuzz_require(entry->level >= 0 && entry->level < LEVEL_COUNT, "the mesh exists");
            fuzz_require(isfinite(entry->lambda + 0 * entry->coefficient[1]), "numbers are finite");
        }
    }
    fuzz_require(PetscFree(journal.entries) == 0, "the journal can be freed");
    return 0;
}
