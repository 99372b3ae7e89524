/* A profile and its eigenvalues, followed from far field to far field. All collective. */
#ifndef LERAY_SOLVER_FEM_TRACK_H
#define LERAY_SOLVER_FEM_TRACK_H

#include "solver/fem/fem.h"

typedef struct FemTrack FemTrack;

/* Turns the options' wavenumbers into a set. `all` is true if the survey may end early. */
PetscErrorCode fem_wavenumbers_parse(const char *text, bool wanted[FEM_MAX_WAVENUMBER + 1],
                                     bool *all);

/* Refuses options that cannot be used, so that a long computation need not precede the error. */
PetscErrorCode fem_track_check(const FemOptions *options);

/* Reaches the far field from rest and examines it, on a mesh that adapts if the options say so. */
PetscErrorCode fem_track_create(MPI_Comm communicator, const FarField *far_field,
                                const FemOptions *options, FemTrack **track, FemSummary *summary);

/* Frees the track, if any, and clears the pointer. */
PetscErrorCode fem_track_destroy(FemTrack **track);

/* Goes on to another far field, on the same mesh and domain. It examines only the sector of the
 * lowest mode, and leaves the errors NaN. If Newton's method stalls, which is no error, the
 * summary's lambda is infinite, and the track can still be moved elsewhere. */
PetscErrorCode fem_track_move(FemTrack *track, const FarField *far_field, const FemOptions *options,
                              FemSummary *summary);

/* Examines the present far field as fem_track_create does, if the track has moved since. */
PetscErrorCode fem_track_review(FemTrack *track, const FemOptions *options, FemSummary *summary);

/* At a zero of the track's lowest mode, looks among all modes for another that may grow. */
PetscErrorCode fem_track_seek_rival(FemTrack *track, FemMode *rival, bool *found);

/* Computes that mode on this track's mesh, unless it surely grows, and summarises again. It is no
 * longer `found` if it surely decays. */
PetscErrorCode fem_track_weigh_rival(FemTrack *track, const FemOptions *options, FemMode *rival,
                                     bool *found, FemSummary *summary);

/* The least real part in a summary: 1/4 without a mode, and infinite after a stall. */
double fem_track_lowest(const FemSummary *summary);

/* Writes the gradient of the least real part, which must be a mode's, by the coefficients of
 * degrees 1 to `degrees`, and the Gram matrix of the profile's derivatives. The geometry is held
 * fixed. */
PetscErrorCode fem_track_gradient(FemTrack *track, int degrees, double *gradient, double *metric);

#endif
