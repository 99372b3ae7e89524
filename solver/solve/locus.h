/* A curve of crossings in a plane of far fields, by pseudo-arclength continuation of the extended
 * system: see docs/continuation.md. */
#ifndef LERAY_SOLVER_SOLVE_LOCUS_H
#define LERAY_SOLVER_SOLVE_LOCUS_H

#include "solver/solve/critical.h"

/* The length of a step is the norm of the changes of the profile, the factor and the weight, each
 * in its unit. */
typedef struct {
    const SolvePlane *plane;
    SolveCriticalSolver *solver;
    double profile_unit, factor_unit, weight_unit;
    double low, high; /* of the weight; a step lands exactly on a bound within its reach */
    double least_step;
} SolveChart;

/* A place on the curve. Its profile has a residual below SOLVE_ROUGH_RESIDUAL. */
typedef struct {
    SolveCritical point;
    SolveCritical tangent; /* of length 1 */
    double step;           /* to try next */
} SolveLocus;

/* Starts from a copy of a crossing that is nearly solved, to the side of a heading in the plane.
 * `locus` has no fields if that fails. A heading along the weight alone keeps the weight exactly.
 */
PetscErrorCode solve_locus_start(SolveLocus *locus, const SolveCritical *crossing,
                                 double factor_heading, double weight_heading,
                                 const SolveChart *chart);

/* Creates the place one step on, and halves a step that is refused. `next` has no fields if all
 * are. No step passes a place where a complex pair turns real, since the curve ends there. */
PetscErrorCode solve_locus_advance(SolveLocus *next, const SolveLocus *from, double step,
                                   const SolveChart *chart);

/* Creates the sharpened crossing of a place, and the error of its factor at its weight. That error
 * is large near a turning point. `sharp` has no fields if this fails. */
PetscErrorCode solve_locus_sharpen(SolveCritical *sharp, double *error, const SolveLocus *locus,
                                   const SolveChart *chart);

PetscErrorCode solve_locus_destroy(SolveLocus *locus);

#endif
