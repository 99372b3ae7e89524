/* Crossings in a plane of far fields, by an extended system: see docs/continuation.md. Its unknowns
 * are a profile, an eigenpair and the two coordinates of the plane. Its equations are those of the
 * profile and of the eigenpair, Re lambda = 0, and one linear condition. It is regular at
 * pitchforks, Hopf points and folds alike. */
#ifndef LERAY_SOLVER_SOLVE_CRITICAL_H
#define LERAY_SOLVER_SOLVE_CRITICAL_H

#include "solver/solve/branch.h"

/* The far fields of a line, plus a weight times `across`. */
typedef struct {
    SolveLine line;
    FarField across;
} SolvePlane;

/* A value of the unknowns, or a change of them. It owns its fields. The scalar of `mode` is lambda,
 * and the profile of a change has no far field. */
typedef struct {
    SpectralField *profile, *mode;
    double factor, weight;
} SolveCritical;

/* The condition that profile_weight <U, profile> + factor s + weight t keeps its value. `profile`
 * may be NULL. */
typedef struct {
    const SpectralField *profile;
    double profile_weight, factor, weight;
} SolveCondition;

#define SOLVE_HOLD_WEIGHT ((SolveCondition){.weight = 1})

/* Holds the preconditioners, which neighbouring points share. */
typedef struct SolveCriticalSolver SolveCriticalSolver;

/* The plane must outlive the solver. */
PetscErrorCode solve_critical_solver_create(SolveCriticalSolver **solver, const SolvePlane *plane);
PetscErrorCode solve_critical_solver_destroy(SolveCriticalSolver **solver);

/* Copies a profile and a mode into spaces of this resolution that hold the whole plane. */
PetscErrorCode solve_critical_copy(SolveCritical *copy, const SolveCritical *point,
                                   const SolvePlane *plane, SpectralResolution resolution);

/* Creates a guess from a place where a branch nearly turns, and so its tangent is nearly a mode. If
 * it is `reflected` there, the guess is the even part of the profile with the odd part of that. */
PetscErrorCode solve_critical_at_turn(SolveCritical *point, const SolveBranch *branch,
                                      bool reflected);

PetscErrorCode solve_critical_destroy(SolveCritical *point);

typedef struct {
    SolveCondition condition;
    /* Unless NULL, it is created on success: the change along the curve of crossings that raises
     * the condition's value by 1. */
    SolveCritical *tangent;
    double *rate; /* unless NULL, receives d Re lambda / ds under the condition */

    bool converged;
    int steps;
} SolveCorrection;

/* Newton's method at the point's resolution. A failure to converge is an outcome, not an error. */
PetscErrorCode solve_critical_correct(SolveCritical *point, SolveCorrection *correction,
                                      SolveCriticalSolver *solver);

/* Bounds, in practice, on the errors of a point's coordinates. */
typedef struct {
    double factor, weight;
} SolveCriticalError;

/* What Newton's method leaves of the error of a coordinate is below this share of its range. */
#define SOLVE_CRITICAL_FLOOR 1e-6

/* Solves a converged point again with a fifth more terms, and then with a fifth more degrees. The
 * errors are twice the sum of the two moves. The correction may ask for no tangent. */
PetscErrorCode solve_critical_sharpen(SolveCritical *point, SolveCriticalError *error,
                                      SolveCorrection *correction, SolveCriticalSolver *solver);

/* About the resolution that a point had before it was sharpened. */
SpectralResolution solve_critical_blunt(const SolveCritical *point);

#endif
