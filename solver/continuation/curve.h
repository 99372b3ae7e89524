/* One curve of a stability map, followed crossing by crossing. */
#ifndef LERAY_SOLVER_CONTINUATION_CURVE_H
#define LERAY_SOLVER_CONTINUATION_CURVE_H

#include "solver/continuation/map.h"
#include "solver/solve/critical.h"

/* A map in the making. It is saved to `path` after each crossing. */
typedef struct {
    ContinuationMap *map;
    const ContinuationOptions *options;
    char path[PETSC_MAX_PATH_LEN];
    SolvePlane plane;
} Mapping;

/* Whether nothing is left to do for a curve, within the range of the request. */
bool curve_is_finished(const ContinuationCurve *curve, const ContinuationRequest *request);

/* Ends the curve of this number for a reason, and saves the map. */
PetscErrorCode curve_stall(const Mapping *mapping, int number, const char *reason);

/* Follows a curve without crossings from this one, to where the weight has the sign of `heading`
 * as its slope. */
PetscErrorCode curve_begin(const Mapping *mapping, int number, const SolveCritical *first,
                           double heading);

/* Follows a curve on from its last crossing. */
PetscErrorCode curve_resume(const Mapping *mapping, int number);

#endif
