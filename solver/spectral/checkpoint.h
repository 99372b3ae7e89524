/* Checkpoints of the refinement, which are certificates without a witness. */
#ifndef LERAY_SOLVER_SPECTRAL_CHECKPOINT_H
#define LERAY_SOLVER_SPECTRAL_CHECKPOINT_H

#include "solver/io/draft.h"

/* Moves the profile and any eigenpair of the file into `certificate`, if the file can be read and
 * has the same kappa, swirl and far field. Says why when a file exists and is of no use. */
bool refinement_resume(Draft *certificate, const char *path);

#endif
