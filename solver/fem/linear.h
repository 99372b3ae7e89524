/* Sparse direct solves, whose failures name their cause. All collective. */
#ifndef LERAY_SOLVER_FEM_LINEAR_H
#define LERAY_SOLVER_FEM_LINEAR_H

#include <petscksp.h>
#include <stdbool.h>

/* Makes `solver` a sparse LU factorisation, then applies the user's PETSc options to it. */
PetscErrorCode linear_configure(KSP solver);

/* Factorises the matrix. Options that leave the solves inexact are refused. */
PetscErrorCode linear_factorise(KSP solver, Mat matrix);

/* The sign of the determinant that was factorised last, or 0 if the solver does not tell it. */
PetscErrorCode linear_sign(KSP solver, int *sign);

/* Solves with the matrix or its transpose. */
PetscErrorCode linear_solve(KSP solver, bool transpose, Vec right_side, Vec solution);

#endif
