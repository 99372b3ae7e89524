/* Eigenpairs of the operator linearised about a profile. All collective. */
#ifndef LERAY_SOLVER_FEM_MODES_H
#define LERAY_SOLVER_FEM_MODES_H

#include "solver/fem/profile.h"

typedef struct Modes Modes;

/* An eigenvector, as its real and imaginary parts. */
typedef struct {
    Vec real;
    Vec imaginary;
} ModeVector;

/* A solver for one parity. The profile must outlive it, and may change between solves. */
PetscErrorCode modes_create(Profile *profile, FemParity parity, Modes **modes);

/* Frees the solver, if any, and clears the pointer. */
PetscErrorCode modes_destroy(Modes **modes);

/* The eigenvalues left of the continuum, about the profile as it now is. */
PetscErrorCode modes_solve(Modes *modes, FemSpectrum *spectrum);

/* Lends the right eigenvector of the lowest eigenvalue of the last solve, which must exist. Its
 * real part has unit norm in L^2(R^3) and a nonnegative mean z component. */
PetscErrorCode modes_right_vector(Modes *modes, ModeVector *right);

/* Computes and lends the left eigenvector y of that eigenvalue: y^T A = lambda y^T M, and
 * y^T M x = 1 for the right eigenvector x, without conjugation. */
PetscErrorCode modes_left_vector(Modes *modes, ModeVector *left);

/* The derivative of the real part of that eigenvalue with respect to the profile's unknowns. */
PetscErrorCode modes_sensitivity(Modes *modes, Vec sensitivity);

#endif
