/* A velocity field that every rank can evaluate anywhere, apart from its mesh. */
#ifndef LERAY_SOLVER_FEM_SAMPLER_H
#define LERAY_SOLVER_FEM_SAMPLER_H

#include "solver/fem/space.h"

typedef struct Sampler Sampler;

/* Copies the velocity of `vector` to every rank. Collective. */
PetscErrorCode sampler_create(Space *space, Vec vector, Sampler **sampler);

/* Frees the sampler, if any, and clears the pointer. */
PetscErrorCode sampler_destroy(Sampler **sampler);

/* The cylindrical components of the velocity at r >= 0 and an angle that the mesh covers. Outside
 * a ball the field continues as 1/r. */
void sampler_velocity(double velocity[3], const Sampler *sampler, double r, double theta);

/* Interpolates a velocity on another space, whose mesh, scale and domain may differ. Collective. */
PetscErrorCode sampler_transfer(Space *source, Vec from, Space *target, Vec to);

#endif
