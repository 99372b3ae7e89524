/* Branches of profiles along a line of far fields, by pseudo-arclength continuation: see
 * docs/continuation.md. The length of a step is the norm of (dU / scale, ds), where dU leaves out
 * the far field. So lengths are in the unit of the factor s. */
#ifndef LERAY_SOLVER_SOLVE_BRANCH_H
#define LERAY_SOLVER_SOLVE_BRANCH_H

#include "solver/solve/line.h"
#include "solver/solve/solve.h"

/* A place on a branch. */
typedef struct {
    const SolveLine *line;  /* borrowed */
    SpectralField *point;   /* has the line's far field at `factor`, and the scalar 1 */
    SpectralField *tangent; /* its scalar is the change of the factor */
    double factor;
    double slope;       /* of the factor along the branch; it changes sign at a fold */
    double taken, step; /* the step that led here, and the one to try next */
    int effort;         /* of the preconditioner */
    double residual;    /* of the profile, if the stepping resolves it */
    bool examined;      /* whether `spectrum` is known, as it is after a guarded step */
    /* The step that led here passed through a profile with mirror symmetry, at its pitchfork. From
     * there on the branch is its own mirror image. */
    bool reflected;
    SolveSpectrum spectrum; /* of the profile's own class */
} SolveBranch;

typedef enum {
    SOLVE_CARE_ROUGH,  /* only keep near a branch */
    SOLVE_CARE_EXACT,  /* solve the equations at the resolution */
    SOLVE_CARE_GUARDED /* and refuse a step that may have changed branch */
} SolveCare;

typedef struct {
    double low, high; /* of the factor; a step lands exactly on a bound within its reach */
    double least_step;
    SolveCare care;
    bool resolves;    /* raise the resolution whenever the residual exceeds SOLVE_ROUGH_RESIDUAL */
    double frequency; /* as in a SolveEigenRequest */
} SolveStepping;

/* Why the shortest step was refused. */
typedef enum {
    SOLVE_STOP_NONE,
    SOLVE_STOP_NEWTON,      /* it did not converge, left the range, or turned too far */
    SOLVE_STOP_BRANCH_POINT /* a real eigenvalue of the own class changed sign without a fold */
} SolveStop;

/* Starts from a copy of a profile that nearly has the line's far field at this factor, which is
 * kept exactly. The branch leaves to where its slope has the sign of `heading`. */
PetscErrorCode solve_branch_start(SolveBranch *branch, const SpectralField *profile,
                                  const SolveLine *line, double factor, double heading,
                                  const SolveStepping *stepping);

/* Starts at a pitchfork, and leaves along its real axisymmetric mode. */
PetscErrorCode solve_branch_start_along(SolveBranch *branch, const SpectralField *profile,
                                        const SolveLine *line, double factor,
                                        const SpectralField *mode);

/* Turns a place round, to go back along its branch. */
void solve_branch_reverse(SolveBranch *branch);

/* Creates the place one step on, and halves a step that is refused. If all are, `stop` says why and
 * `next` has no point. */
PetscErrorCode solve_branch_advance(SolveBranch *next, SolveStop *stop, const SolveBranch *from,
                                    double step, const SolveStepping *stepping);

/* How far along the tangent at `from` a profile of its line lies. */
PetscErrorCode solve_branch_position(double *position, const SolveBranch *from,
                                     const SpectralField *profile, double factor);

PetscErrorCode solve_branch_destroy(SolveBranch *branch);

/* Replaces a profile by the one on its branch whose scalar, the factor of its far field, is `goal`.
 * The branch starts toward the goal, or along the real axisymmetric field `direction` if that is
 * given, and is followed at the profile's resolution. If it stalls, or folds without `pass_folds`,
 * `reached` is false and the profile is the last that was found. Without mirror symmetry the steps
 * are guarded, and a branch point that they cannot pass is an error. */
PetscErrorCode solve_branch_follow(SpectralField **profile, bool *reached,
                                   const SpectralField *direction, double goal, bool pass_folds);

#endif
