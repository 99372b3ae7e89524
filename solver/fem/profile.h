/* The self-similar profile on one mesh, moved from far field to far field. All collective. */
#ifndef LERAY_SOLVER_FEM_PROFILE_H
#define LERAY_SOLVER_FEM_PROFILE_H

#include <petscsnes.h>

#include "solver/fem/space.h"

typedef struct Newton Newton;

/* `state` solves the discrete equations for `far_field` at the scale of `space`. */
typedef struct {
    Space space;
    FarField far_field;
    Vec state;
    Newton *newton;
} Profile;

/* The scale kappa that puts the end of this far field's jet where the built-in meshes are fine. */
double fem_profile_natural_scale(const FarField *far_field);

/* The geometry that the options ask for, for this far field. */
PetscErrorCode fem_profile_geometry(MPI_Comm communicator, const FarField *far_field,
                                    const FemOptions *options, Geometry *geometry);

/* The sizes of the profile, with empty spectra. */
PetscErrorCode fem_profile_summary(Profile *profile, FemSummary *summary);

/* The fluid at rest on a mesh. */
PetscErrorCode fem_profile_create(MPI_Comm communicator, const char *mesh, int refinements,
                                  const Geometry *geometry, Profile **profile);

/* Frees the profile, if any, and clears the pointer. */
PetscErrorCode fem_profile_destroy(Profile **profile);

/* Newton's method for `far_field`, from the present state. After a failure, which is no error,
 * the state is arbitrary. */
PetscErrorCode fem_profile_newton(Profile *profile, const FarField *far_field, bool *converged);

/* Factorises the Jacobian at the present state and lends its solver. */
PetscErrorCode fem_profile_linearise(Profile *profile, KSP *solver);

/* Follows the solutions along the straight line to another far field and geometry. `reached` is the
 * fraction of the way that was covered; the profile is the solution there. */
PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const Geometry *geometry, double *reached);

/* Takes the solution of `source` over to the mesh and scale of `profile`, by Newton's method. */
PetscErrorCode fem_profile_transfer(Profile *profile, Profile *source, bool *converged);

/* Creates the profile that the options describe: by continuation from rest on a coarse mesh, then
 * on finer ones. Not to reach it is an error. */
PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile);

#endif
