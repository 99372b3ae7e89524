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

/* The splines and degrees that are worth factoring for a space. Each unit of effort doubles their
 * memory. */
SpectralSpace preconditioner_space(SpectralSpace space, int effort);

/* Frees the matrices, and keeps the effort. */
PetscErrorCode preconditioner_reset(Preconditioner *preconditioner);

/* Follows a solve, with the Preconditioner as its context. A slow one asks for new factors, and for
 * larger ones if these were not stale. */
PetscErrorCode preconditioner_review(KSP krylov, Vec right, Vec solution, void *context);

/* The struct must not be moved. */
typedef struct {
    Operator linear;
    Preconditioner *preconditioner;
    Band *mass, *drift_diffusion;
    double *border; /* the preconditioner's answer to the operator's last column */
    int count;      /* of the vectors that `matrix` takes at once */
    Mat matrix;
    KSP krylov;
} System;

PetscErrorCode system_create(System *system, const Linearisation *terms, SpectralSpace space,
                             Preconditioner *preconditioner);
PetscErrorCode system_destroy(System *system);

/* The most that a system takes, with its preconditioner, to solve for `count` vectors at once. */
double system_bytes(SpectralSpace space, int count, int effort);

/* Comes before solves: sets their absolute tolerance, and renews the preconditioner if need be. */
PetscErrorCode system_prepare(System *system, double tolerance);

/* Applies the matrix to vectors that follow each other. */
void system_multiply(double *images, System *system, const double *vectors, int count);

/* Prepares, and improves `count` solutions for right-hand sides in coordinates. They are stacked
 * into one Krylov solve, so `residual` and `tolerance` are of all together. Running out of steps is
 * no error, and shows in `residual`. */
PetscErrorCode system_solve(double *solution, double *residual, System *system, const double *right,
                            int count, double tolerance);

#endif
