#include "solver/fem/linear.h"

#include "solver/failure.h"

/* A direct solve leaves a relative residual near 1e-14. */
static const double LARGEST_RESIDUAL = 1e-9;

static PetscErrorCode set_default_option(const char *name, const char *value) {
    PetscBool given = PETSC_FALSE;
    PetscCall(PetscOptionsHasName(NULL, NULL, name, &given));
    if (!given) {
        PetscCall(PetscOptionsSetValue(NULL, name, value));
        PetscCall(PetscOptionsHasName(NULL, NULL, name, &given)); /* marks the option as used */
    }
    return 0;
}

PetscErrorCode linear_configure(KSP solver) {
    PC factorisation = NULL;
    PetscCall(KSPSetType(solver, KSPPREONLY));
    PetscCall(KSPGetPC(solver, &factorisation));
    PetscCall(PCSetType(factorisation, PCLU));
    PetscCall(PCFactorSetMatSolverType(factorisation, MATSOLVERMUMPS));
    /* Room for the pivots that a saddle-point matrix delays. */
    PetscCall(set_default_option("-mat_mumps_icntl_14", "100"));
    /* Approximate minimum fill: the quickest ordering here, and the same in every run. */
    PetscCall(set_default_option("-mat_mumps_icntl_7", "2"));
    PetscCall(set_default_option("-mat_mumps_icntl_33", "1")); /* the determinant */
    PetscCall(KSPSetFromOptions(solver));
    return 0;
}

/* They are NULL if another package is in use. */
static PetscErrorCode find_mumps_factors(KSP solver, Mat *factors) {
    PC factorisation = NULL;
    MatSolverType package = NULL;
    *factors = NULL;
    PetscCall(KSPGetPC(solver, &factorisation));
    PetscCall(PCFactorGetMatSolverType(factorisation, &package));
    if (package != NULL && strcmp(package, MATSOLVERMUMPS) == 0) {
        PetscCall(PCFactorGetMatrix(factorisation, factors));
    }
    return 0;
}

PetscErrorCode linear_sign(KSP solver, int *sign) {
    Mat factors = NULL;
    PetscReal mantissa = 0;
    PetscCall(find_mumps_factors(solver, &factors));
    if (factors != NULL) {
        PetscCall(MatMumpsGetRinfog(factors, 12, &mantissa));
    }
    *sign = (mantissa > 0) - (mantissa < 0);
    return 0;
}

/* MUMPS's manual lists the values of INFOG(1). */
static PetscErrorCode check_factors(KSP solver) {
    MPI_Comm communicator = PetscObjectComm((PetscObject)solver);
    Mat factors = NULL;
    PetscInt code = 0;
    PetscCall(find_mumps_factors(solver, &factors));
    if (factors != NULL) {
        PetscCall(MatMumpsGetInfog(factors, 1, &code));
    }
    PetscCheck(code != -5 && code != -7 && code != -13 && code != -19, communicator, PETSC_ERR_MEM,
               "MUMPS ran out of memory (its error %d). Raise any limit that -mat_mumps_icntl_23 "
               "or the system sets, or use a coarser mesh",
               (int)code);
    PetscCheck(code >= 0 || code == -6 || code == -10, communicator, PETSC_ERR_MEM,
               "MUMPS ran out of memory in its workspace (its error %d). Raise any limit that "
               "-mat_mumps_icntl_23 sets, or give -mat_mumps_icntl_14 400",
               (int)code);
    return 0;
}

PetscErrorCode linear_factorise(KSP solver, Mat matrix) {
    PetscInt solves = 0;
    Vec vectors[2] = {NULL};
    double sizes[2] = {0};
    PetscCall(KSPSetOperators(solver, matrix, matrix));
    PetscCall(KSPSetUp(solver));
    PetscCall(check_factors(solver));
    PetscCall(KSPGetTotalIterations(solver, &solves));
    if (solves == 0) {
        PetscCall(MatCreateVecs(matrix, &vectors[0], &vectors[1]));
        PetscCall(MatGetRowSum(matrix, vectors[0]));
        PetscCall(VecNorm(vectors[0], NORM_2, &sizes[0]));
        PetscCall(linear_solve(solver, false, vectors[0], vectors[1]));
        PetscCall(VecScale(vectors[0], -1));
        PetscCall(MatMultAdd(matrix, vectors[1], vectors[0], vectors[0]));
        PetscCall(VecNorm(vectors[0], NORM_2, &sizes[1]));
        PetscCall(VecDestroy(&vectors[0]));
        PetscCall(VecDestroy(&vectors[1]));
    }
    CHECK_INPUT(sizes[1] <= LARGEST_RESIDUAL * sizes[0],
                "a linear solve leaves a residual of %.1e, which would falsify the eigenvalues. "
                "Remove the -ksp_, -pc_ or -mat_ options that make it inexact",
                sizes[1] / sizes[0]);
    return 0;
}

PetscErrorCode linear_solve(KSP solver, bool transpose, Vec right_side, Vec solution) {
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall((transpose ? KSPSolveTranspose : KSPSolve)(solver, right_side, solution));
    PetscCall(KSPGetConvergedReason(solver, &reason));
    PetscCheck(reason > 0, PetscObjectComm((PetscObject)solver), PETSC_ERR_NOT_CONVERGED,
               "a linear solve failed (%s). Remove any -ksp_ or -pc_ options; without them, the "
               "matrix is singular on this mesh",
               KSPConvergedReasons[reason]);
    return 0;
}
