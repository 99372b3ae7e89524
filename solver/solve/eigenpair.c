/* Eigenvalues on the lowest modes by SLEPc, and then Newton's method for those that matter. */
#include "common/progress.h"
#include "solver/fem/fem.h"
#include "solver/solve/newton.h"

#include <slepceps.h>

enum { WANTED = SOLVE_MOST_EIGENVALUES, SUBSPACE = 120, MOST_RESTARTS = 20 };
static const double RITZ_TOLERANCE = 1e-3;
static const double NEWTON_TOLERANCE = 1e-4;
static const double LEAST_WIDTH = 1.5;

/* The lowest modes place an eigenvalue only roughly. Any within this of the best may be better. */
static const double UNCERTAINTY = 0.1;

/* The lowest modes are these shares of the terms and of the degrees. */
static const double LOWEST_TERMS = 0.7, LOWEST_DEGREES = 0.6;

/* The Cayley transform 1 - 2 width (L - shift)^-1, with shift + width at the edge of the continuum,
 * takes exactly the eigenvalues left of that edge out of the unit disc. It acts on the coordinates
 * of band.h. SLEPc sees a complex operator as a real one, with the conjugate eigenvalues too. */
typedef struct {
    Operator linear;
    Coarse *coarse;
    Band *mass;
    double width;
    EPS solver;
} Cayley;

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

static PetscErrorCode solve_lowest(Cayley *cayley, const SpectralField *profile,
                                   SpectralSpace space) {
    const Linearisation terms = {profile, FEM_CONTINUUM_EDGE - cayley->width, .corner = 1};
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
    PetscCall(EPSSetDimensions(cayley->solver, WANTED, SUBSPACE * space.parts, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(cayley->solver, RITZ_TOLERANCE, MOST_RESTARTS));
    PetscCall(EPSSetConvergenceTestFunction(cayley->solver, estimate, NULL, NULL));
    PetscCall(EPSSolve(cayley->solver));
    PetscCall(EPSGetConvergedReason(cayley->solver, &reason));
    PetscCheck(reason > 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalues on the lowest modes did not converge (%s)",
               EPSConvergedReasons[reason]);
    return MatDestroy(&matrix);
}

/* The eigenvalue of L behind one of SLEPc's. It is infinite in the continuum, and for the lower of
 * a real operator's pair. */
static PetscErrorCode restore(double complex *lambda, const Cayley *cayley, PetscInt index) {
    double real = 0;
    double imaginary = 0;
    PetscCall(EPSGetEigenvalue(cayley->solver, index, &real, &imaginary));
    const bool repeated = cayley->linear.transform.basis.space.parts == 1 && imaginary < 0;
    *lambda = is_wanted(real + imaginary * I) && !repeated
                  ? cayley->linear.terms.shift + 2 * cayley->width / (1 - real - imaginary * I)
                  : INFINITY;
    return 0;
}

/* Creates a rough eigenpair, or NULL if its eigenvalue is only the conjugate of one. */
static PetscErrorCode extract(SpectralField **mode, const Cayley *cayley, PetscInt index) {
    const Basis *basis = &cayley->linear.transform.basis;
    SpectralSpace space = basis->space;
    double complex lambda = 0;
    Vec vectors[2];
    PetscCall(restore(&lambda, cayley, index));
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

/* Lower is better. */
static double rank_of(double complex lambda, const SolveEigenRequest *request) {
    if (creal(lambda) >= FEM_CONTINUUM_EDGE || (request->real_only && cimag(lambda) != 0)) {
        return INFINITY;
    }
    const double complex guess = request->guess;
    return request->has_guess ? fmin(cabs(lambda - guess), cabs(lambda - conj(guess)))
                              : creal(lambda);
}

/* Two rough pairs may lead to the same eigenvalue. */
static void enlist(SolveSpectrum *spectrum, double complex lambda) {
    int place = 0;
    for (int k = 0; k < spectrum->count; k++) {
        if (cabs(spectrum->lambda[k] - lambda) < NEWTON_TOLERANCE) {
            return;
        }
        place += creal(spectrum->lambda[k]) < creal(lambda);
    }
    if (creal(lambda) < FEM_CONTINUUM_EDGE) {
        memmove(spectrum->lambda + place + 1, spectrum->lambda + place,
                (spectrum->count++ - place) * sizeof lambda);
        spectrum->lambda[place] = lambda;
    }
}

/* Refines the rough pairs that may be the best, at this resolution, and keeps the one that is. */
static PetscErrorCode choose(SpectralField **mode, const Cayley *cayley,
                             SpectralResolution resolution, const SolveEigenRequest *request) {
    const SpectralField *profile = cayley->linear.terms.base;
    double complex rough[WANTED];
    double ranks[WANTED];
    PetscInt order[WANTED];
    for (int k = 0; k < WANTED; k++) {
        PetscCall(restore(&rough[k], cayley, k));
        ranks[k] = rank_of(rough[k], request);
        order[k] = k;
    }
    PetscCall(PetscSortRealWithPermutation(WANTED, ranks, order));
    double complex best = INFINITY;
    double doubt = INFINITY;
    const double floor = request->spectrum ? 0 : -INFINITY;
    SolveSpectrum found = {.real_operator = cayley->linear.transform.basis.space.parts == 1};
    for (int k = 0;
         k < WANTED && ranks[order[k]] < fmax(rank_of(best, request), floor) + UNCERTAINTY; k++) {
        Newton newton = {.base = profile, .tolerance = NEWTON_TOLERANCE};
        Preconditioner preconditioner = {0};
        SpectralField *candidate = NULL;
        PetscCall(extract(&candidate, cayley, order[k]));
        if (!candidate) {
            continue;
        }
        PetscCall(field_resize(candidate, resolution));
        PetscCall(newton_solve(candidate, &newton, &preconditioner));
        PetscCall(preconditioner_reset(&preconditioner));
        const double complex lambda =
            newton.failure ? INFINITY : spectral_field_scalar(candidate, 0);
        if (newton.failure) {
            progress_note("the rough eigenvalue with real part %.4f did not converge",
                          creal(rough[order[k]]));
            doubt = fmin(doubt, creal(rough[order[k]]));
        }
        enlist(&found, lambda);
        if (rank_of(lambda, request) < rank_of(best, request)) {
            best = lambda;
            PetscCall(spectral_field_destroy(mode));
            *mode = candidate;
        } else {
            PetscCall(spectral_field_destroy(&candidate));
        }
    }
    if (request->spectrum) {
        found.doubtful = doubt <= UNCERTAINTY || creal(rough[WANTED - 1]) < UNCERTAINTY;
        *request->spectrum = found;
        return 0;
    }
    PetscCheck(creal(best) < 0 || doubt > UNCERTAINTY, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the stability is unresolved: Newton's method failed for a mode near %.3f", doubt);
    return 0;
}

PetscErrorCode solve_eigenpair_find(SpectralField **mode, double *residual,
                                    const SpectralField *profile,
                                    const SolveEigenRequest *request) {
    SpectralSpace space = profile->basis.space;
    const Symmetry base = space.symmetry;
    const int m = request->symmetry.wavenumber;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        space.symmetry.has[parity] = request->symmetry.has[parity] || base.has[PARITY_ODD];
    }
    PetscCheck(m >= 0 && (space.symmetry.has[PARITY_EVEN] || space.symmetry.has[PARITY_ODD]),
               PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a class needs a parity and a wavenumber m >= 0");
    space.symmetry.wavenumber = m;
    space.symmetry.swirl |= request->symmetry.swirl || m > 0;
    space.parts = base.swirl && m > 0 ? 2 : 1;
    space.resolution.degree += m - m % 2;
    Cayley cayley = {.width = fmax(LEAST_WIDTH, request->has_guess ? cabs(request->guess) : 0)};
    *mode = NULL;
    *residual = 0;
    SpectralSpace lowest = space;
    lowest.resolution.terms = (int)(LOWEST_TERMS * space.resolution.terms);
    lowest.resolution.degree = m + (int)(LOWEST_DEGREES * (space.resolution.degree - m));
    PetscCall(solve_lowest(&cayley, profile, preconditioner_space(lowest, 0)));
    PetscCall(choose(mode, &cayley, space.resolution, request));
    PetscCall(EPSDestroy(&cayley.solver));
    PetscCall(band_destroy(&cayley.mass));
    PetscCall(coarse_destroy(&cayley.coarse));
    PetscCall(operator_destroy(&cayley.linear));
    return *mode ? spectral_field_residual(residual, *mode, profile) : 0;
}
