#include "solver/solve/cayley.h"

#include "solver/fem/fem.h"

enum { SUBSPACE = 120, MOST_RESTARTS = 20 };
static const double RITZ_TOLERANCE = 1e-3;

/* Applies (L - shift)^-1 to coordinates. */
static PetscErrorCode invert(double *vector, const Cayley *cayley) {
    band_apply(vector, cayley->mass, BAND_COEFFICIENTS);
    PetscCall(coarse_solve(vector, 1, cayley->coarse, COARSE_SOLUTION));
    band_apply(vector, cayley->mass, BAND_INVERSE);
    return 0;
}

static PetscErrorCode multiply(Mat matrix, Vec input, Vec output) {
    Cayley *cayley = NULL;
    double *vector = NULL;
    PetscCall(MatShellGetContext(matrix, &cayley));
    PetscCall(VecCopy(input, output));
    PetscCall(VecGetArray(output, &vector));
    PetscCall(invert(vector, cayley));
    PetscCall(VecRestoreArray(output, &vector));
    return VecAYPX(output, -2 * cayley->width, input);
}

/* Ritz values in the continuum need not settle. Entries that are no unknowns give the value 1. */
static bool is_wanted(double complex value) {
    return cabs(value) > 1 + 10 * RITZ_TOLERANCE;
}

static PetscErrorCode estimate(EPS solver, PetscScalar real, PetscScalar imaginary,
                               PetscReal residual, PetscReal *error, void *context) {
    (void)solver, (void)context;
    *error = is_wanted(real + imaginary * I) ? residual / hypot(real, imaginary) : 0;
    return 0;
}

PetscErrorCode cayley_create(Cayley *cayley, const SpectralField *profile, SpectralSpace space,
                             double frequency, double width) {
    const Linearisation terms = {profile, FEM_CONTINUUM_EDGE - width + frequency * I, .corner = 1};
    *cayley = (Cayley){.width = width};
    PetscCall(operator_create(&cayley->linear, &terms, space, 2, false));
    PetscCall(coarse_create(&cayley->coarse, profile, terms.shift, space));
    PetscCall(coarse_attach(cayley->coarse, &cayley->linear.transform));
    PetscCall(band_create(&cayley->mass, &cayley->linear.transform, IMAGE_FIELD, 0));
    const PetscInt size = (PetscInt)cayley->linear.transform.basis.size;
    Mat matrix = NULL;
    EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, cayley, &matrix));
    PetscCall(MatShellSetOperation(matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(EPSCreate(PETSC_COMM_SELF, &cayley->solver));
    PetscCall(EPSSetOptionsPrefix(cayley->solver, "spectral_"));
    PetscCall(EPSSetOperators(cayley->solver, matrix, NULL));
    PetscCall(EPSSetProblemType(cayley->solver, EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(cayley->solver, EPS_LARGEST_MAGNITUDE));
    PetscCall(
        EPSSetDimensions(cayley->solver, CAYLEY_VALUES, SUBSPACE * space.parts, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(cayley->solver, RITZ_TOLERANCE, MOST_RESTARTS));
    PetscCall(EPSSetConvergenceTestFunction(cayley->solver, estimate, NULL, NULL));
    PetscCall(EPSSolve(cayley->solver));
    PetscCall(EPSGetConvergedReason(cayley->solver, &reason));
    PetscCheck(reason > 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalues on the lowest modes did not converge (%s)",
               EPSConvergedReasons[reason]);
    return MatDestroy(&matrix);
}

PetscErrorCode cayley_destroy(Cayley *cayley) {
    PetscCall(EPSDestroy(&cayley->solver));
    PetscCall(band_destroy(&cayley->mass));
    PetscCall(coarse_destroy(&cayley->coarse));
    return operator_destroy(&cayley->linear);
}

PetscErrorCode cayley_eigenvalue(double complex *lambda, const Cayley *cayley, PetscInt index) {
    double real = 0;
    double imaginary = 0;
    PetscCall(EPSGetEigenvalue(cayley->solver, index, &real, &imaginary));
    const bool repeated = cayley->linear.transform.basis.space.parts == 1 && imaginary < 0;
    *lambda = is_wanted(real + imaginary * I) && !repeated
                  ? cayley->linear.terms.shift + 2 * cayley->width / (1 - real - imaginary * I)
                  : INFINITY;
    return 0;
}

PetscErrorCode cayley_eigenpair(SpectralField **mode, const Cayley *cayley, PetscInt index) {
    const Basis *basis = &cayley->linear.transform.basis;
    SpectralSpace space = basis->space;
    double complex lambda = 0;
    Vec vectors[2];
    PetscCall(cayley_eigenvalue(&lambda, cayley, index));
    space.parts = cimag(lambda) == 0 ? space.parts : 2;
    PetscCall(field_create(mode, basis_of(space, false), 2, NULL));
    const Basis *own = &(*mode)->basis;
    double *sum = field_vector(*mode, 0);
    for (int k = 0; k < 2; k++) {
        PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)basis->size,
                                        field_vector(*mode, k), &vectors[k]));
    }
    PetscCall(EPSGetEigenvector(cayley->solver, index, vectors[0], vectors[1]));
    PetscCall(VecDestroy(&vectors[0]));
    PetscCall(VecDestroy(&vectors[1]));
    basis_add(own, sum, I, field_vector(*mode, 1));
    (*mode)->count = 1;
    if (creal(basis_dot(own, sum, sum)) < 0.5) {
        return spectral_field_destroy(mode);
    }
    for (size_t at = 0; at < own->size; at += basis->size) {
        PetscCall(invert(sum + at, cayley));
        band_apply(sum + at, cayley->mass, BAND_COEFFICIENTS);
    }
    spectral_field_set_scalar(*mode, 0, lambda);
    return 0;
}
