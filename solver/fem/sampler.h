/* A velocity field that every rank can evaluate anywhere, apart from its mesh. */
#ifndef LERAY_SOLVER_FEM_SAMPLER_H
#define LERAY_SOLVER_FEM_SAMPLER_H

#include "solver/fem/space.h"
#include "solver/fem/track.h"

typedef struct Sampler Sampler;

/* Copies the velocity of `vector` to every rank. Collective. */
PetscErrorCode sampler_create(Space *space, Vec vector, Sampler **sampler);

/* Frees the sampler, if any, and clears the pointer. */
PetscErrorCode sampler_destroy(Sampler **sampler);

/* The cylindrical components of the velocity at r >= 0 and an angle that the mesh covers. Outside
 * a ball the field continues as 1/r. */
void sampler_velocity(double velocity[3], const Sampler *sampler, double r, double theta);

/* Interpolates a velocity on another mesh with the same geometry. One of the upper hemisphere
 * alone is taken to be even. Collective. */
PetscErrorCode sampler_transfer(Space *source, Vec from, Space *target, Vec to);

/* The mirror image in z of a velocity, on a mesh of both hemispheres. Collective. */
PetscErrorCode sampler_mirror(Space *space, Vec from, Vec to);

/* Samples the profile, or the eigenfunction of lambda. The sampler is NULL if there is none. */
PetscErrorCode fem_track_sample(FemTrack *track, FemField field, Sampler **sampler);

/* Samples the real and imaginary parts of the eigenfunction of a mode in the summary. */
PetscErrorCode fem_track_sample_mode(FemTrack *track, int index, Sampler *parts[2]);

#endif
