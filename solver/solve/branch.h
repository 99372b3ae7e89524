/* Branches of profiles whose far fields are the multiples of one, by pseudo-arclength continuation.
 * The scalar of such a profile is its factor, in whose unit the lengths of steps are too. */
#ifndef LERAY_SOLVER_SOLVE_BRANCH_H
#define LERAY_SOLVER_SOLVE_BRANCH_H

#include "solver/solve/solve.h"

/* A place on a branch. */
typedef struct {
    SpectralField *point, *tangent;
    double slope;       /* of the factor along the branch; it changes sign at a fold */
    double taken, step; /* the step that led here, and the one to try next */
    int effort;         /* of the preconditioner */
} SolveBranch;

typedef struct {
    double low, high; /* of the factor; a step lands exactly on a bound within its reach */
    double least_step;
    double tolerance; /* of the projected residual; 0 only keeps near the branch */
} SolveRange;

/* Starts from a copy of the profile, taken to have `factor` times this far field. The branch leaves
 * along the real axisymmetric `direction`, or without one to where the factor has the sign of
 * `heading` as its slope. */
PetscErrorCode solve_branch_start(SolveBranch *branch, const SpectralField *profile,
                                  const FarField *far_field, double factor,
                                  const SpectralField *direction, double heading);

/* Creates the place one step on, and halves a step that fails. If all do, `next` has no point. */
PetscErrorCode solve_branch_advance(SolveBranch *next, const SolveBranch *from, double step,
                                    const SolveRange *range);

/* Raises the resolution if the residual is above SOLVE_ROUGH_RESIDUAL. */
PetscErrorCode solve_branch_resolve(SolveBranch *branch, double *residual, double tolerance);

PetscErrorCode solve_branch_destroy(SolveBranch *branch);

/* Replaces a profile by the one on its branch whose scalar, the factor of its far field, is `goal`.
 * The branch starts toward the goal, or along the real axisymmetric field `direction` if that is
 * given, and is followed by pseudo-arclength at the profile's resolution. If it stalls, or folds
 * without `pass_folds`, `reached` is false and the profile is the last that was found. */
PetscErrorCode solve_branch_follow(SpectralField **profile, bool *reached,
                                   const SpectralField *direction, double goal, bool pass_folds);

#endif
