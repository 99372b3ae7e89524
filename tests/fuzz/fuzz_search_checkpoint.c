/* Fuzzes the reader of the search's checkpoint. */
#include "common/progress.h"
#include "solver/search/journal.h"
#include "tests/fuzz/fuzz_file.h"

#include <math.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer chooses these names. */
void __lsan_disable(void);
void __lsan_enable(void);
/* NOLINTEND(bugprone-reserved-identifier) */

static PetscErrorCode check_message(MPI_Comm communicator, int line, const char *function,
                                    const char *file, PetscErrorCode code, PetscErrorType type,
                                    const char *message, void *context) {
    (void)communicator, (void)line, (void)function, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        fuzz_require_printable(message);
    }
    return code;
}

static void start_petsc(void) {
    __lsan_disable(); /* MPI keeps what it allocates here */
    fuzz_require(PetscOptionsSetValue(NULL, "-no_signal_handler", NULL) == 0 &&
                     PetscInitializeNoArguments() == 0 &&
                     PetscPushErrorHandler(check_message, NULL) == 0,
                 "PETSc starts");
    __lsan_enable();
    progress_set_quiet(true);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!PetscInitializeCalled) {
        start_petsc();
    }
    /* These are the options in the seed. */
    const SearchOptions options = {.degrees = 2, .checkpoint = fuzz_file(bytes, size)};
    Journal journal = {0};
    if (journal_load(PETSC_COMM_SELF, &options, &journal) == 0) {
        for (int i = 0; i < journal.count; i++) {
            const JournalEntry *entry = &journal.entries[i];
            fuzz_require(entry->level >= 0 && entry->level < LEVEL_COUNT, "the mesh exists");
            fuzz_require(isfinite(entry->lambda + 0 * entry->coefficient[1]), "numbers are finite");
        }
    }
    fuzz_require(PetscFree(journal.entries) == 0, "the journal can be freed");
    return 0;
}
