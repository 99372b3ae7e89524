/* The self-similar profile on one mesh, moved from far field to far field. All collective. */
#ifndef LERAY_SOLVER_FEM_PROFILE_H
#define LERAY_SOLVER_FEM_PROFILE_H

#include <petscsnes.h>

#include "solver/fem/space.h"

typedef struct Newton Newton;

/* With an eigenvalue this small, the error of a mesh can lead to another profile. */
#define FEM_DELICATE_EIGENVALUE 0.015

/* A Jacobian of this age has the eigenvalues of the present one to about 1e-3. */
#define FEM_NEGLIGIBLE_AGE 5e-4

/* The eigenvalues of the profile's own sector around zero, as fem/nearness.h measures them. */
typedef struct {
    bool known;
    double nearest;          /* the least modulus, but at most that of the window's edge */
    int negative;            /* the number of real ones below zero */
    double nearest_negative; /* the least modulus among those; infinite without one */
    double unseen;           /* the length of the steps since they were measured */
} Nearness;

/* A FemWay while it is being walked. Its places are the top speeds of their far fields. */
typedef struct {
    double eigenvalue, speed, safe_speed;
    int folds;
    bool dipped, leapt;
    bool under_way; /* it has stopped short of its end */
    bool returning; /* the far field shrinks along it */
    bool searched, neighbours;
} ProfileWay;

/* `state` solves the discrete equations for `far_field` at the scale of `space`. */
typedef struct {
    Space space;
    Symmetry sector;
    FarField far_field;
    Vec state;
    KSP jacobian;        /* solves with the one that was factorised last */
    double jacobian_age; /* the relative change of the state since then */
    bool strayed;        /* the last Newton solve crossed a state whose Jacobian is singular */
    Newton *newton;
    Nearness nearness;
    ProfileWay way;
} Profile;

/* The fluid at rest on a mesh, which the profile takes over. */
PetscErrorCode fem_profile_create(MPI_Comm communicator, const Mesh *mesh, const Geometry *geometry,
                                  Profile **profile);

/* The fluid at rest on the parent's mesh with the marked cells split, and others if its symmetry
 * must be kept. A mesh that would be too large is no error: `refined` is false, and `profile` is
 * left alone. */
PetscErrorCode fem_profile_create_finer(const Profile *parent, bool *marks, Profile **profile,
                                        bool *refined);

/* Measures the roughness, and creates marks for the cells whose splitting would bring it to `aim`.
 */
PetscErrorCode fem_profile_mark_rough(Profile *profile, double aim, double *roughness,
                                      bool **marks);

/* Brings the fluid to rest, and forgets the way. */
PetscErrorCode fem_profile_rest(Profile *profile);

/* Frees the profile, if any, and clears the pointer. */
PetscErrorCode fem_profile_destroy(Profile **profile);

/* The right-hand side that gives the profile the velocity A / r on the outer boundary. */
PetscErrorCode fem_profile_boundary_data(Profile *profile, const FarField *far_field, Vec data);

/* Newton's method for the profile's far field, from its state; to a few digits if the result is
 * only the guess for another. After a failure, which is no error, the state is arbitrary. */
PetscErrorCode fem_profile_newton(Profile *profile, bool only_guess, bool *converged);

/* The residual of the present state and far field. */
PetscErrorCode fem_profile_residual(Profile *profile, Vec residual);

/* Factorises the Jacobian at the present state. */
PetscErrorCode fem_profile_factorise(Profile *profile);

/* Lets the next Newton solve start with the last factorisation. */
void fem_profile_keep_jacobian(Profile *profile);

/* Does both. */
PetscErrorCode fem_profile_linearise(Profile *profile);

/* Whether the options leave the mesh to us. */
bool fem_profile_adapts(const FemOptions *options);

/* Options for a mere guess at a profile, on the domain of these. */
FemOptions fem_profile_rough_options(const FemOptions *options);

/* Replaces the profile by that on its mesh with the marked cells split. A mesh that would be too
 * large is no error: the profile stays, and `refined` is false. */
PetscErrorCode fem_profile_refine(Profile **profile, bool *marks, const FemOptions *options,
                                  bool *refined);

/* Follows its branch, up to any fold, along the straight line to another far field and to its
 * geometry. `reached` is the fraction of the way that was covered; the profile is near the solution
 * there. */
PetscErrorCode fem_profile_continue(Profile *profile, const FarField *far_field,
                                    const FemOptions *options, double *reached);

/* Creates the profile that the options describe: by continuation from rest on a coarse mesh, then
 * on finer ones or on those that adapt to it. Not to reach it is an error. */
PetscErrorCode fem_profile_solve(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, Profile **profile);

/* What the profile met on its way from rest. */
FemWay fem_profile_way(const Profile *profile);

/* Adds to `squares` an estimate of the energy of the velocity's error on each cell: that of the gap
 * between its gradient and the gradient's averages at the nodes. The sector may be NULL.
 * Collective. */
PetscErrorCode indicator_add(Profile *profile, const Symmetry *sector, Vec vector, double *squares);

#endif
