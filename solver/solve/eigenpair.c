/* Eigenvalues on the lowest modes by SLEPc, and then Newton's method for those that matter. */
#include "common/progress.h"
#include "solver/solve/newton.h"

#include <slepceps.h>

enum { WANTED = 24, SUBSPACE = 120, MOST_RESTARTS = 20 };
static const double RITZ_TOLERANCE = 1e-3;
static const double NEWTON_TOLERANCE = 1e-4;

/* The lowest modes place an eigenvalue only roughly. Any within this of the best may be better. */
static const double UNCERTAINTY = 0.1;

/* A rough profile of more terms than this is a large flow, which needs more of the lowest modes. */
static const double USUAL_TERMS = 160;

static int effort_for(const SpectralField *profile) {
    const double ratio = profile->basis.space.resolution.terms / USUAL_TERMS;
    return (int)fmax(log(ratio) / log(PRECONDITIONER_GROWTH) - 0.5, 0);
}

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

/* Takes coordinates to the coefficients of (L - shift)^-1 of them. */
static void invert(double *vector, const Cayley *cayley) {
    const Basis *basis = &cayley->linear.transform.basis;
    band_apply(vector, cayley->mass, BAND_FACTOR);
    basis_set_scalar(basis, vector, 0);
    coarse_solve(vector, basis, cayley->coarse, NULL);
}

static PetscErrorCode multiply(Mat matrix, Vec input, Vec output) {
    Cayley *cayley = NULL;
    double *vector = NULL;
    PetscCall(MatShellGetContext(matrix, &cayley));
    PetscCall(VecCopy(input, output));
    PetscCall(VecGetArray(output, &vector));
    invert(vector, cayley);
    transform_test_image(vector, &cayley->linear.transform, IMAGE_FIELD, vector);
    band_apply(vector, cayley->mass, BAND_INVERSE);
    PetscCall(VecRestoreArray(output, &vector));
    return VecAYPX(output, -2 * cayley->width, input);
}

/* The eigenvalue of L behind one of the transform. */
static double complex restore(const Cayley *cayley, double complex value) {
    return cayley->linear.terms.shift + 2 * cayley->width / (1 - value);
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
    const Linearisation terms = {profile, SOLVE_CONTINUUM_EDGE - cayley->width, .corner = 1};
    PetscCall(operator_create(&cayley->linear, &terms, space, 2, false));
    PetscCall(coarse_create(&cayley->coarse, &cayley->linear));
    PetscCall(band_create_mass(&cayley->mass, &cayley->linear.transform));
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

/* Creates the rough eigenpair behind one of SLEPc's, or NULL if that has none of its own. */
static PetscErrorCode extract(SpectralField **mode, Cayley *cayley, PetscInt index) {
    const Basis *basis = &cayley->linear.transform.basis;
    SpectralSpace space = basis->space;
    double value[2];
    Vec vectors[2];
    *mode = NULL;
    PetscCall(EPSGetEigenvalue(cayley->solver, index, &value[0], &value[1]));
    if (!is_wanted(value[0] + value[1] * I) || (space.parts == 1 && value[1] < 0)) {
        return 0;
    }
    space.parts = value[1] == 0 ? space.parts : 2;
    PetscCall(field_create(mode, basis_of(space, false), 1, NULL));
    const Basis *own = &(*mode)->basis;
    double *sum = (*mode)->coefficients;
    double *piece = NULL;
    PetscCall(PetscCalloc1(2 * own->size, &piece));
    for (int k = 0; k < 2; k++) {
        PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)basis->size,
                                        piece + k * own->size, &vectors[k]));
    }
    PetscCall(EPSGetEigenvector(cayley->solver, index, vectors[0], vectors[1]));
    basis_add(own, sum, 1, piece);
    basis_add(own, sum, I, piece + own->size);
    /* The sum vanishes for an eigenvalue that is only the conjugate of one. */
    const bool genuine = creal(basis_dot(own, sum, sum)) > 0.5;
    for (size_t at = 0; at < own->size; at += basis->size) {
        invert(sum + at, cayley);
    }
    spectral_field_set_scalar(*mode, 0, restore(cayley, value[0] + value[1] * I));
    PetscCall(VecDestroy(&vectors[0]));
    PetscCall(VecDestroy(&vectors[1]));
    PetscCall(PetscFree(piece));
    return genuine ? 0 : spectral_field_destroy(mode);
}

/* Lower is better. */
static double rank_of(const SpectralField *mode, const SolveEigenRequest *request) {
    const double complex lambda = mode ? spectral_field_scalar(mode, 0) : INFINITY;
    if (creal(lambda) >= SOLVE_CONTINUUM_EDGE || (request->real_only && cimag(lambda) != 0)) {
        return INFINITY;
    }
    return request->has_guess ? cabs(lambda - request->guess) : creal(lambda);
}

/* Refines a rough pair, and swaps it with `best` if it is better. `doubt` keeps the lowest real
 * part of those that fail. */
static PetscErrorCode try_candidate(SpectralField **best, double *doubt, SpectralField **candidate,
                                    const SpectralField *profile,
                                    const SolveEigenRequest *request) {
    const double rough = creal(spectral_field_scalar(*candidate, 0));
    SpectralResolution resolution = profile->basis.space.resolution;
    Newton newton = {.base = profile, .tolerance = NEWTON_TOLERANCE};
    Preconditioner preconditioner = {.effort = effort_for(profile)};
    resolution.degree += 2 * (request->symmetry.wavenumber / 2);
    PetscCall(field_resize(*candidate, resolution));
    PetscCall(newton_solve(*candidate, &newton, &preconditioner));
    if (newton.failure) {
        progress_note("the rough eigenvalue with real part %.4f did not converge", rough);
        *doubt = fmin(*doubt, rough);
    } else if (rank_of(*candidate, request) < rank_of(*best, request)) {
        SpectralField *worse = *best;
        *best = *candidate;
        *candidate = worse;
    }
    PetscCall(preconditioner_reset(&preconditioner));
    return spectral_field_destroy(candidate);
}

PetscErrorCode solve_eigenpair_find(SpectralField **mode, double *residual,
                                    const SpectralField *profile,
                                    const SolveEigenRequest *request) {
    SpectralSpace space = profile->basis.space;
    const Symmetry base = space.symmetry;
    space.symmetry = request->symmetry;
    space.symmetry.swirl |= base.swirl || space.symmetry.wavenumber > 0;
    space.symmetry.has[PARITY_EVEN] |= base.has[PARITY_ODD];
    space.symmetry.has[PARITY_ODD] |= base.has[PARITY_ODD];
    space.parts = base.swirl && space.symmetry.wavenumber > 0 ? 2 : 1;
    space.resolution.degree += 2 * (space.symmetry.wavenumber / 2);
    PetscCheck(space.symmetry.wavenumber >= 0 && (space.symmetry.has[0] || space.symmetry.has[1]),
               PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a class needs a parity and a wavenumber m >= 0");
    SolveEigenRequest wanted = *request;
    wanted.guess =
        space.parts == 1 && cimag(request->guess) < 0 ? conj(request->guess) : request->guess;
    Cayley cayley = {.width = fmax(1.5, request->has_guess ? cabs(request->guess) : 0)};
    SpectralField *candidates[WANTED] = {0};
    PetscCall(solve_lowest(&cayley, profile, preconditioner_space(space, effort_for(profile))));
    for (int k = 0; k < WANTED; k++) {
        PetscCall(extract(&candidates[k], &cayley, k));
    }
    PetscCall(EPSDestroy(&cayley.solver));
    PetscCall(band_destroy(&cayley.mass));
    PetscCall(coarse_destroy(&cayley.coarse));
    PetscCall(operator_destroy(&cayley.linear));

    double doubt = INFINITY;
    *mode = NULL;
    for (int round = 0; round < WANTED; round++) {
        int next = 0;
        for (int k = 0; k < WANTED; k++) {
            next = !candidates[next] ||
                           rank_of(candidates[k], &wanted) < rank_of(candidates[next], &wanted)
                       ? k
                       : next;
        }
        if (rank_of(candidates[next], &wanted) < rank_of(*mode, &wanted) + UNCERTAINTY) {
            PetscCall(try_candidate(mode, &doubt, &candidates[next], profile, &wanted));
        }
        PetscCall(spectral_field_destroy(&candidates[next]));
    }
    const bool unstable = *mode && creal(spectral_field_scalar(*mode, 0)) < 0;
    PetscCheck(
        unstable || doubt > UNCERTAINTY, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
        "the stability is unresolved: Newton's method failed for an eigenvalue with real part "
        "near %.3f",
        doubt);
    *residual = 0;
    return *mode ? spectral_field_residual(residual, *mode, profile) : 0;
}
