/* The factor at which a wavenumber turns unstable, at one weight of a plane of far fields. */
#ifndef LERAY_SOLVER_CONTINUATION_ONSET_H
#define LERAY_SOLVER_CONTINUATION_ONSET_H

#include "solver/continuation/request.h"
#include "solver/solve/critical.h"

/* Follows the profile of `start` in the factor, up if no mode of the wavenumber grows there and
 * otherwise down, and creates the crossing at which that changes. If there is none, `crossing` has
 * no fields and `reason` says why. */
PetscErrorCode onset_find(SolveCritical *crossing, char reason[CONTINUATION_REASON_SIZE],
                          const SolveCritical *start, int wavenumber,
                          const ContinuationRequest *request);

#endif
