/* An operator as a PETSc matrix, with its preconditioner and Krylov solver. The matrix takes
 * coefficients to the coordinates of band.h, so that residuals have their norm in L^2. */
#ifndef LERAY_SOLVER_SOLVE_SYSTEM_H
#define LERAY_SOLVER_SOLVE_SYSTEM_H

#include "solver/spectral/coarse.h"

#include <petscksp.h>

/* The part of the preconditioner that systems of growing resolution share. It is made when first
 * needed, and again when it has become too small or too old. A zeroed struct is ready for use. */
typedef struct {
    Coarse *coarse;
    SpectralResolution lowest; /* the modes of `coarse` */

    int effort; /* rises, and enlarges `lowest`, when a new one is slow */
    bool stale; /* the operator has changed since; its user sets this */
    bool slow;
} Preconditioner;

/* The lowest modes of a space, which are worth a dense factorisation. Each unit of effort widens
 * them by this factor. */
#define PRECONDITIONER_GROWTH 1.25
SpectralSpace preconditioner_space(SpectralSpace space, int effort);

/* Frees the matrices, and keeps the effort. */
PetscErrorCode preconditioner_reset(Preconditioner *preconditioner);

/* The struct must not be moved. */
typedef struct {
    Operator linear;
    Preconditioner *preconditioner;
    Band *mass, *drift_diffusion;
    Mat matrix;
    KSP krylov;
} System;

PetscErrorCode system_create(System *system, const Linearisation *terms, SpectralSpace space,
                             Preconditioner *preconditioner);
PetscErrorCode system_destroy(System *system);

/* Comes before solves: sets their absolute tolerance, and renews the preconditioner if need be. */
PetscErrorCode system_prepare(System *system, double tolerance);

/* Prepares, and improves `solution` for a right-hand side in coordinates. Running out of steps is
 * no error, and shows in `residual`. */
PetscErrorCode system_solve(double *solution, double *residual, System *system, const double *right,
                            double tolerance);

#endif
