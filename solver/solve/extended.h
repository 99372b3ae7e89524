/* The extended system of critical.h at one resolution, as PETSc's matrix and Krylov solver.
 *
 * A vector holds the profile's coefficients with the factor as their scalar, then the eigenpair's,
 * and then the weight. In the same places an image holds the profile's equations with the
 * condition, the eigenpair's with its normalisation, and Re lambda. */
#ifndef LERAY_SOLVER_SOLVE_EXTENDED_H
#define LERAY_SOLVER_SOLVE_EXTENDED_H

#include "solver/solve/critical.h"
#include "solver/solve/system.h"

/* The struct must not be moved. */
typedef struct {
    const SolvePlane *plane;
    SolveCritical *point; /* about which it is linearised */
    System profile, mode;
    size_t profile_size, size;
    double balance;        /* weighs the eigenpair's equations as if its norm were a profile's */
    double *condition;     /* the row of the condition, as a whole vector */
    Transform carrier;     /* of the profile's basis, on the mode's nodes */
    SpectralField *change; /* of the profile, with its far field */
    double *change_values; /* its velocity and vorticity on those nodes */
    double *coupling;      /* scratch, of the mode's size */
    double *borders;       /* the preconditioner's answers to the factor and to the weight */
    Mat matrix;
    KSP krylov;
} Extended;

/* `preconditioners` are those of the profile and of the mode. */
PetscErrorCode extended_create(Extended *extended, SolveCritical *point, const SolvePlane *plane,
                               SolveCondition condition, Preconditioner preconditioners[2]);
PetscErrorCode extended_destroy(Extended *extended);

/* Copies a point into a vector, or a vector into the fields and coordinates of a point or change.
 */
void extended_pack(double *vector, const SolveCritical *point);
void extended_unpack(SolveCritical *point, const double *vector);

/* Moves the point, and the operators with it, to these unknowns. */
PetscErrorCode extended_move(Extended *extended, const double *unknowns);

void extended_residual(double *residual, Extended *extended);

/* Comes before solves: sets their absolute tolerance, and renews the preconditioners if need be. */
PetscErrorCode extended_prepare(Extended *extended, double tolerance);

#endif
