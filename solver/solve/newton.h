/* Newton's method for a profile or an eigenpair, at one resolution. */
#ifndef LERAY_SOLVER_SOLVE_NEWTON_H
#define LERAY_SOLVER_SOLVE_NEWTON_H

#include "solver/solve/line.h"
#include "solver/solve/solve.h"
#include "solver/solve/system.h"

#include <petscsnes.h>

/* Frees the factor s of a profile on a line, while <U, tangent> + corner s keeps its value. */
typedef struct {
    const SolveLine *line;
    double factor; /* moves with the profile */
    /* On success it becomes the tangent of the branch along which that value grows at the rate 1,
     * to within `tolerance` in its equation. Its scalar is the change of the factor. */
    SpectralField *tangent;
    double corner, tolerance;
} NewtonBorder;

typedef struct {
    const SpectralField *base; /* the profile of an eigenpair */
    NewtonBorder *border;      /* of a profile whose far field may change */
    double tolerance;          /* of the projected residual */
    double reduction;          /* of that residual, which is enough too */
    int most_steps;            /* 0 for the default */

    const char *failure; /* NULL at the tolerance, or as near it as rounding allows */
    double residual;
    double goal; /* the residual that is enough */
    int steps;
} Newton;

/* Improves a field and drops its pressure. A failure to converge is an outcome, not an error. */
PetscErrorCode newton_solve(SpectralField *field, Newton *newton, Preconditioner *preconditioner);

/* Any equations, as SNES takes them. `krylov` holds the matrix that `jacobian` brings up to date.
 */
typedef struct {
    PetscErrorCode (*residual)(SNES solver, Vec unknowns, Vec residual, void *context);
    PetscErrorCode (*jacobian)(SNES solver, Vec unknowns, Mat matrix, Mat same, void *context);
    void *context;
    KSP krylov;
} NewtonEquations;

/* Iterates from these unknowns with the tolerances of `newton`, and enters the outcome there. */
PetscErrorCode newton_iterate(Vec unknowns, Newton *newton, const NewtonEquations *equations);

/* The absolute tolerance for the linear solve of the step at hand. */
double newton_linear_tolerance(const Newton *newton);

/* Writes the residual, in coordinates, of the profile or eigenpair about which a system is made. */
void newton_residual(double *residual, System *system, const SpectralField *field);

/* Gives unit norm to the eigenfunction about which a system is made. */
void newton_normalise(SpectralField *field, const System *system);

#endif
