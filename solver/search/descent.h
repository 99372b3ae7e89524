/* One step of the descent, and the state that it moves. All collective. */
#ifndef LERAY_SOLVER_SEARCH_DESCENT_H
#define LERAY_SOLVER_SEARCH_DESCENT_H

#include "solver/fem/track.h"
#include "solver/search/journal.h"

/* The track and the summary are those of `current`. Start with only the first two members set. */
typedef struct {
    MPI_Comm communicator;
    const SearchOptions *options;
    JournalEntry current;
    FemSummary summary;
    FemTrack *track;
    double growth; /* the derivative of lambda by log(size), where the last step began */
} Descent;

/* Solves for the far field of `entry` on the mesh of its level, with the scale of its gamma. */
PetscErrorCode descent_place(Descent *descent, const JournalEntry *entry);

/* Takes a projected Barzilai-Borwein step that lowers the eigenvalue, but not far past `aim`.
 * `previous` is the entry that the last step came from, or NULL. If no worthwhile step exists
 * under the present gamma, `moved` is false and the far field is unchanged. */
PetscErrorCode descent_step(Descent *descent, const JournalEntry *previous, double aim,
                            bool *moved);

/* Brings the summary up to date, with errors and every sector. It may change lambda. */
PetscErrorCode descent_review(Descent *descent);

#endif
