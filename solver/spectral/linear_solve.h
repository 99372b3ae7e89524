/* Linear systems of the linearisation, by GMRES in the L^2 norm with a two-level preconditioner. */
#ifndef LERAY_SOLVER_SPECTRAL_LINEAR_SOLVE_H
#define LERAY_SOLVER_SPECTRAL_LINEAR_SOLVE_H

#include "solver/spectral/coarse.h"
#include "solver/spectral/gmres.h"

/* The operator of a Linearisation, in terms that any resolution can use. */
typedef struct {
    double kappa;
    const Expansion *profile;
    double shift;
    const Expansion *eigenfunction; /* in Jacobi polynomials, or NULL */
} Operator;

/* The coarse matrix that solvers of growing resolution share. It is factored when first needed and
 * again when it has become too small. A zeroed struct is ready for use. */
typedef struct {
    Coarse coarse;
    int effort; /* rises, and enlarges the matrix, when GMRES is slow */
} Preconditioner;

/* The struct must not be moved, and what `linear` points to must outlive it. */
typedef struct {
    Operator linear;
    Preconditioner *preconditioner;
    Linearisation linearisation;
    Band drift_diffusion;
} LinearSolver;

/* The lowest modes of a basis, which are worth a dense factorisation. */
Basis preconditioner_basis(const Basis *basis, int effort);

/* Creates the Linearisation of an operator in a basis. */
bool operator_discretise(Linearisation *linearisation, const Operator *linear, const Basis *basis,
                         Error *error);

bool linear_solver_create(LinearSolver *solver, const Operator *linear, const Basis *basis,
                          Preconditioner *preconditioner, Error *error);
void linear_solver_destroy(LinearSolver *solver);

/* The L^2 norm of the projection of a field with these inner products. */
double linear_solver_norm(LinearSolver *solver, const double *products);

/* Replaces the inner products of `count` right-hand sides by solutions, in one cycle of GMRES that
 * ends at the absolute `tolerance` or when its memory is full. */
bool linear_solver_solve(double *vectors, size_t count, GmresOutcome *outcome, LinearSolver *solver,
                         double tolerance, Error *error);

#endif
