/* The steps that a search has taken: its history, and all that it needs to resume. */
#ifndef LERAY_SOLVER_SEARCH_JOURNAL_H
#define LERAY_SOLVER_SEARCH_JOURNAL_H

#include "solver/search/search.h"

/* The search moves up these meshes as it nears its target. */
typedef enum { LEVEL_COARSE, LEVEL_MEDIUM, LEVEL_FINAL, LEVEL_COUNT } Level;
extern const char *const JOURNAL_MESHES[LEVEL_COUNT];

/* One accepted far field. Arrays start at degree 1. */
typedef struct {
    int level;
    double gamma;
    double lambda;
    double next_lambda; /* the second real part, or 1/4 */
    double coefficient[SEARCH_MAX_DEGREES];
    double gradient[SEARCH_MAX_DEGREES]; /* of the far field that the step came from */
} JournalEntry;

typedef struct {
    int count;
    JournalEntry *entries; /* to free with PetscFree */
} Journal;

/* Appends a copy of the entry. */
PetscErrorCode journal_append(Journal *journal, const JournalEntry *entry);

/* The far field of an entry. */
FarField journal_far_field(const JournalEntry *entry);

/* Reads the checkpoint into an empty journal. It stays empty if there is no checkpoint, or if that
 * is of a search with other options. A file of another kind is an error. Collective. */
PetscErrorCode journal_load(MPI_Comm communicator, const SearchOptions *options, Journal *journal);

/* Replaces the checkpoint and the history, each atomically, on the first rank. */
PetscErrorCode journal_save(MPI_Comm communicator, const SearchOptions *options,
                            const Journal *journal);

#endif
