/* Where a run gets its first profile from, and the files in which it keeps the others. */
#ifndef LERAY_SOLVER_CONTINUATION_PLACE_H
#define LERAY_SOLVER_CONTINUATION_PLACE_H

#include "solver/continuation/diagram.h"
#include "solver/solve/critical.h"

/* The line of a request: the multiples of its far field, or that plus those of its direction. */
SolveLine place_line(const ContinuationRequest *request);

/* Creates the named profile at the request's first factor, and completes the name's identity. With
 * `profile` NULL it does only the second. */
PetscErrorCode place_first(SpectralField **profile, ProfileName *name,
                           const ContinuationRequest *request);

/* Writes a profile, with its mode unless that is NULL, to the file that a place names, and enters
 * its norms there. */
PetscErrorCode place_save(ContinuationPlace *place, const SpectralField *profile,
                          SpectralField *mode, const ContinuationOptions *options);

/* Creates the crossing that was sharpened and saved in a file of the folder, at the resolution that
 * it had before. The caller sets its coordinates. */
PetscErrorCode place_load_crossing(SolveCritical *crossing, const SolvePlane *plane,
                                   const char *folder, const char *file);

#endif
