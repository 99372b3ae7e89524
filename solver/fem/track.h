/* A profile and its eigenvalues, followed from far field to far field. All collective. */
#ifndef LERAY_SOLVER_FEM_TRACK_H
#define LERAY_SOLVER_FEM_TRACK_H

#include "solver/fem/fem.h"
#include "solver/fem/sampler.h"

typedef struct FemTrack FemTrack;

/* Refuses a mesh that cannot be used, so that a long computation need not precede the error. */
PetscErrorCode fem_track_check_mesh(const FemOptions *options);

/* Reaches the far field from rest, and finds its eigenvalues. */
PetscErrorCode fem_track_create(MPI_Comm communicator, const FarField *far_field,
                                const FemOptions *options, FemTrack **track, FemSummary *summary);

/* Frees the track, if any, and clears the pointer. */
PetscErrorCode fem_track_destroy(FemTrack **track);

/* Goes on to another far field, on the same mesh and domain. If Newton's method stalls, which is no
 * error, the summary's lambda is infinite, and the track can still be moved elsewhere. */
PetscErrorCode fem_track_move(FemTrack *track, const FarField *far_field, const FemOptions *options,
                              FemSummary *summary);

/* Samples the profile, or the eigenfunction of lambda, which must then be an eigenvalue. */
PetscErrorCode fem_track_sample(FemTrack *track, FemField field, Sampler **sampler);

/* Writes the gradient of that eigenvalue with respect to the coefficients of degrees 1 to
 * `degrees`, and the Gram matrix of the profile's derivatives. The geometry is held fixed. */
PetscErrorCode fem_track_gradient(FemTrack *track, int degrees, double *gradient, double *metric);

#endif
