/* The self-similar profile on one mesh, moved from far field to far field. All collective. */
#ifndef LERAY_SOLVER_FEM_PROFILE_H
#define LERAY_SOLVER_FEM_PROFILE_H

#include <petscsnes.h>

#include "solver/fem/space.h"

typedef struct Newton Newton;

/* `state` solves the discrete equations for `far_field` at the scale of `space`. */
typedef struct {
    Space space;
    Symmetry sector;
    FarField far_field;
    Vec state;
    KSP jacobian; /* solves with the one that was factorised last */
    Newton *newton;
} Profile;

/* The fluid at rest on a mesh, which the profile takes over. */
PetscErrorCode fem_profile_create(MPI_Comm communicator, const Mesh *mesh, const Geometry *geometry,
                                  Profile **profile);

/* Frees the profile, if any, and clears the pointer. */
PetscErrorCode fem_profile_destroy(Profile **profile);

/* The right-hand side that gives the profile the velocity A / r on the outer boundary. */
PetscErrorCode fem_profile_boundary_data(Profile *profile, const FarField *far_field, Vec data);

/* Newton's method for the profile's far field, from its state; to a few digits if the result is
 * only the guess for another. After a failure, which is no error, the state is arbitrary. */
PetscErrorCode fem_profile_newton(Profile *profile, bool only_guess, bool *converged);

/* Factorises the Jacobian at the present state. */
PetscErrorCode fem_profile_linearise(Profile *profile);

/* Whether the options leave the mesh to us. */
bool fem_profile_adapts(const FemOptions *options);

/* Replaces the profile by that on its mesh with the marked cells split. A mesh that would be too
 * large is no error: the profile stays, and `refined` is false. */
PetscErrorCode fem_profile_refine(Profile **profile, const bool *marks, const FemOptions *options,
                                  bool *refined);

/* Follows the solutions along the straight line to another far field and to its geometry. `reached`
 * is the fraction of the way that was covered; the profile is near the solution there. */
PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const FemOptions *options, double *reached);

/* Creates the profile that the options describe: by continuation from rest on a coarse mesh, then
 * on finer ones or on those that adapt to it. Not to reach it is an error. */
PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile);

/* Adds to `squares` an estimate of the energy of the velocity's error on each cell: that of the gap
 * between its gradient and the gradient's averages at the nodes. The sector may be NULL.
 * Collective. */
PetscErrorCode indicator_add(Profile *profile, const Symmetry *sector, Vec vector, double *squares);

#endif
