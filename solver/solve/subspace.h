/* The Lyapunov equation A G + G A* = 2 Z Z* at one resolution, by Galerkin's method on a growing
 * subspace: see docs/counting.md. A is L minus a real shift, and need not be stable. Vectors are
 * columns of the coordinates of band.h. */
#ifndef LERAY_SOLVER_SOLVE_SUBSPACE_H
#define LERAY_SOLVER_SOLVE_SUBSPACE_H

#include "solver/solve/matrix.h"
#include "solver/solve/system.h"

/* The struct must not be moved. */
typedef struct {
    SpectralSpace space;
    double memory; /* the budget of solve_memory_check */
    System system; /* of A plus a constant */
    int size;
    Matrix vectors;    /* V, orthonormal; this and the next have room for more columns */
    Matrix remainders; /* A V - V H */
    Matrix projected;  /* H = V* A V */
} Subspace;

/* G = sum_j s_j phi_j phi_j*, with orthogonal phi_j. Its eigenvalues are s_j |phi_j|^2, by falling
 * absolute value, and s_j is their sign. */
typedef struct {
    Matrix fields, images; /* phi_j and A phi_j */
    double *eigenvalues;
    double residual;        /* half the norm of that of the equation, before small terms were cut */
    double complex nearest; /* the eigenvalue of H that is nearest to the imaginary axis */
} SubspaceSolution;

/* Creates an empty subspace. The preconditioner may come from one of lower resolution. */
PetscErrorCode subspace_create(Subspace *subspace, const Linearisation *terms, SpectralSpace space,
                               Preconditioner *preconditioner, double memory);
PetscErrorCode subspace_destroy(Subspace *subspace);

/* Between the coordinates and the velocities of fields in the subspace's space. */
PetscErrorCode subspace_to_fields(SpectralField **fields, const Subspace *subspace, Matrix columns);
PetscErrorCode subspace_from_fields(Matrix *columns, Subspace *subspace,
                                    const SpectralField *fields);

/* Widens the subspace so that it holds these columns. */
PetscErrorCode subspace_extend(Subspace *subspace, Matrix columns);

/* Widens it until the residual is below the tolerance, or stops falling: the caller must look.
 * With a positive `slack`, Z Z* gains that share of |G|, up to a bound. */
PetscErrorCode subspace_solve(SubspaceSolution *solution, Subspace *subspace, Matrix sources,
                              double slack, double tolerance);
PetscErrorCode subspace_solution_destroy(SubspaceSolution *solution);

#endif
