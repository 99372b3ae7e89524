/* A run of `evolve`, and what its folder holds: see docs/format.md#flows-in-time. */
#ifndef LERAY_SOLVER_EVOLUTION_RUN_H
#define LERAY_SOLVER_EVOLUTION_RUN_H

#include "solver/evolution/evolution.h"
#include "solver/evolution/onset.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/solve/flow.h"

typedef struct {
    ProfileName *name;
    const EvolutionOptions *options;
    IoHistory *history;
    SpectralField *profile, *modes[IO_FIELDS_MODES];
    SolveFlow *flow;
    SolveFlowOptions stepping;
    Onset onset;
    IoFolderLock lock;
    char checkpoint_path[PETSC_MAX_PATH_LEN], profile_path[PETSC_MAX_PATH_LEN];
} Run;

/* Claims the folder, and says whether a run has begun in it. */
PetscErrorCode folder_open(Run *run, bool *begun);

/* Restores the profile, the history and the flow of that run. If it is another run, or is not
 * whole, that is bad input and the folder stays as it is. */
PetscErrorCode folder_resume(Run *run);

/* Saves the flow as the snapshot of the history's last row, and the checkpoint to go on from it. */
PetscErrorCode folder_save_snapshot(const Run *run);

#endif
