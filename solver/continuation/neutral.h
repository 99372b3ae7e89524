/* Crossings followed through the plane of two far fields: see docs/continuation.md. */
#ifndef LERAY_SOLVER_CONTINUATION_NEUTRAL_H
#define LERAY_SOLVER_CONTINUATION_NEUTRAL_H

#include "solver/continuation/map.h"

/* Follows the first crossing of each wavenumber between two weights of the options' direction, from
 * where the folder's map ends if it has one. The file is replaced after each crossing. The caller
 * destroys `map`, and looks at how its curves end and whether one is overtaken. The name's identity
 * is completed. */
PetscErrorCode continuation_neutral_run(ContinuationMap *map, ProfileName *name,
                                        const ContinuationOptions *options);

#endif
