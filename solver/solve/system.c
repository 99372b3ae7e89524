#include "solver/solve/system.h"

#include <cblas.h>

enum { RESTART = 100, MOST_STEPS = 400, FEW_STEPS = 20, SLOW_STEPS_PER_DIGIT = 12 };
enum { MOST_EFFORT = 3 };

/* The bands and the transforms take about as much memory as so many vectors. */
enum { OPERATOR_VECTORS = 120 };

/* The factors get these bytes for each sheet and part, or more where reading them still costs less
 * than the operator does. */
static const double USUAL_BYTES = 6e7, MOST_BYTES = 1.5e9, BALANCED_SHARE = 0.4;

/* An eigenvalue's border is not in the factors, so their shift keeps this far from it. */
static const double GUARD = 0.01;

/* Aliasing on this grid is well below the error of truncation. */
static const double REACH = 1.3;

SpectralSpace preconditioner_space(SpectralSpace space, int effort) {
    const double slabs = basis_of(space, false).sheets * space.parts;
    const double whole = coarse_bytes(space);
    const double bytes = ldexp(fmax(USUAL_BYTES * slabs, BALANCED_SHARE * whole / slabs), effort);
    const double share = fmin(cbrt(fmin(bytes, MOST_BYTES) / whole), 1);
    const int m = space.symmetry.wavenumber;
    space.resolution.terms = (int)fmax(share * space.resolution.terms, 8);
    space.resolution.degree = m + (int)(share * (space.resolution.degree - m));
    return space;
}

static int restart_for(int count) {
    return PetscMax(RESTART / count, FEW_STEPS);
}

double system_bytes(SpectralSpace space, int count, int effort) {
    const double vectors = OPERATOR_VECTORS + 2.0 * count * restart_for(count);
    return vectors * (double)(basis_of(space, false).size * sizeof(double)) +
           coarse_bytes(preconditioner_space(space, effort + (count > 1)));
}

PetscErrorCode preconditioner_reset(Preconditioner *preconditioner) {
    PetscCall(coarse_destroy(&preconditioner->coarse));

    *preconditioner = (Preconditioner){.effort = preconditioner->effort};
    return 0;
}

void system_multiply(double *images, System *system, const double *vectors, int count) {
    const size_t size = system->linear.transform.basis.size;
    for (int j = 0; j < count; j++) {
        operator_apply(images + j * size, &system->linear, vectors + j * size, 1);
    }
    band_apply_all(images, count, system->mass, BAND_INVERSE);
}

/* The preconditioner of the operator without its border. It leaves the scalars alone. */
static PetscErrorCode approximate(double *answers, const System *system, const double *vectors,
                                  int count) {
    const size_t size = count * system->linear.transform.basis.size;
    double *products = NULL;
    PetscCall(PetscMalloc1(size, &products));
    PetscCall(PetscArraycpy(products, vectors, size));
    PetscCall(PetscArraycpy(answers, vectors, size));
    band_apply_all(answers, count, system->mass, BAND_COEFFICIENTS);
    band_apply_all(products, count, system->mass, BAND_FACTOR);
    PetscCall(coarse_solve(answers, count, system->preconditioner->coarse, COARSE_CORRECTION));
    cblas_daxpy((int)size, 1, products, 1, answers, 1);
    band_apply_all(answers, count, system->drift_diffusion, BAND_SOLVE);
    return PetscFree(products);
}

/* Adds the multiple of `border` that meets the last equation, whose right side is the scalar. */
static void meet_border(double *vector, const System *system) {
    const Basis *basis = &system->linear.transform.basis;
    const double complex wanted = basis_scalar(basis, vector);
    basis_set_scalar(basis, vector, 0);
    const double complex missing = wanted - basis_dot(basis, vector, system->linear.row);
    basis_add(basis, vector, missing / basis_dot(basis, system->border, system->linear.row),
              system->border);
}

/* Finds the vector with the scalar -1 that the operator nearly annuls, but for its last row. */
static PetscErrorCode prepare_border(System *system) {
    const Basis *basis = &system->linear.transform.basis;
    PetscCall(PetscArrayzero(system->border, basis->size));
    basis_set_scalar(basis, system->border, 1);
    system_multiply(system->border + basis->size, system, system->border, 1);
    PetscCall(approximate(system->border, system, system->border + basis->size, 1));
    basis_set_scalar(basis, system->border, -1);
    return 0;
}

PetscErrorCode system_prepare(System *system, double tolerance) {
    Preconditioner *shared = system->preconditioner;
    const Linearisation *terms = &system->linear.terms;
    const SpectralSpace *fine = &system->linear.transform.basis.space;
    /* A stack repays larger factors, and new ones sooner. */
    const SpectralSpace space = preconditioner_space(*fine, shared->effort + (system->count > 1));
    const SpectralResolution held = shared->lowest;
    const double enough = system->count > 1 ? 0.8 : 0.55;
    PetscCall(KSPSetTolerances(system->krylov, 1e-12, tolerance, PETSC_DEFAULT, MOST_STEPS));
    if (shared->slow || held.degree > fine->resolution.degree ||
        held.terms * held.degree <= enough * space.resolution.terms * space.resolution.degree) {
        PetscCall(preconditioner_reset(shared));
        PetscCall(coarse_create(&shared->coarse, terms->base,
                                terms->shift - (terms->column ? GUARD : 0), space));
        shared->lowest = space.resolution;
    }
    PetscCall(coarse_attach(shared->coarse, &system->linear.transform));
    return terms->row ? prepare_border(system) : 0;
}

PetscErrorCode preconditioner_review(KSP krylov, Vec right, Vec solution, void *context) {
    Preconditioner *shared = context;
    PetscInt steps = 0;
    PetscReal before = 0;
    PetscReal after = 0;
    (void)solution;
    PetscCall(KSPGetIterationNumber(krylov, &steps));
    PetscCall(KSPGetResidualNorm(krylov, &after));
    PetscCall(VecNorm(right, NORM_2, &before));
    const bool slow = steps >= FEW_STEPS && steps > SLOW_STEPS_PER_DIGIT * log10(before / after);
    shared->slow = slow && (shared->stale || shared->effort < MOST_EFFORT);
    shared->effort += shared->slow && !shared->stale;
    return 0;
}

static PetscErrorCode multiply(Mat matrix, Vec input, Vec output) {
    System *system = NULL;
    const double *vector = NULL;
    double *image = NULL;
    PetscCall(MatShellGetContext(matrix, &system));
    PetscCall(VecGetArrayRead(input, &vector));
    PetscCall(VecGetArrayWrite(output, &image));
    system_multiply(image, system, vector, system->count);
    PetscCall(VecRestoreArrayRead(input, &vector));
    return VecRestoreArrayWrite(output, &image);
}

static PetscErrorCode precondition(PC shell, Vec input, Vec output) {
    System *system = NULL;
    const double *vectors = NULL;
    double *answers = NULL;
    PetscCall(PCShellGetContext(shell, &system));
    PetscCall(VecGetArrayRead(input, &vectors));
    PetscCall(VecGetArrayWrite(output, &answers));
    PetscCall(approximate(answers, system, vectors, system->count));
    for (int j = 0; system->linear.terms.row && j < system->count; j++) {
        meet_border(answers + j * system->linear.transform.basis.size, system);
    }
    PetscCall(VecRestoreArrayRead(input, &vectors));
    return VecRestoreArrayWrite(output, &answers);
}

static PetscErrorCode stack(System *system, int count) {
    const PetscInt size = count * (PetscInt)system->linear.transform.basis.size;
    system->count = count;
    PetscCall(KSPReset(system->krylov));
    PetscCall(KSPGMRESSetRestart(system->krylov, restart_for(count)));
    PetscCall(MatDestroy(&system->matrix));
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, system, &system->matrix));
    PetscCall(MatShellSetOperation(system->matrix, MATOP_MULT, (void (*)(void))multiply));
    return KSPSetOperators(system->krylov, system->matrix, system->matrix);
}

PetscErrorCode system_solve(double *solution, double *residual, System *system, const double *right,
                            int count, double tolerance) {
    const PetscInt size = count * (PetscInt)system->linear.transform.basis.size;
    Vec known = NULL;
    Vec unknown = NULL;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, right, &known));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, solution, &unknown));
    PetscCall(count == system->count ? 0 : stack(system, count));
    PetscCall(system_prepare(system, tolerance));
    PetscCall(KSPSetInitialGuessNonzero(system->krylov, PETSC_TRUE));
    PetscCall(KSPSolve(system->krylov, known, unknown));
    PetscCall(KSPGetConvergedReason(system->krylov, &reason));
    PetscCall(KSPGetResidualNorm(system->krylov, residual));
    PetscCall(VecDestroy(&known));
    PetscCall(VecDestroy(&unknown));
    PetscCheck(reason > 0 || reason == KSP_DIVERGED_ITS, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "a linear solve broke down (%s)", KSPConvergedReasons[reason]);
    return 0;
}

PetscErrorCode system_create(System *system, const Linearisation *terms, SpectralSpace space,
                             Preconditioner *preconditioner) {
    *system = (System){.preconditioner = preconditioner};
    const Transform *transform = &system->linear.transform;
    PetscCall(operator_create(&system->linear, terms, space, REACH, false));
    PetscCall(band_create(&system->mass, transform, IMAGE_FIELD, 0));
    PetscCall(band_create(&system->drift_diffusion, transform, IMAGE_DRIFT_DIFFUSION,
                          creal(terms->shift)));

    PC shell = NULL;
    PetscCall(PetscMalloc1(2 * transform->basis.size, &system->border));
    PetscCall(KSPCreate(PETSC_COMM_SELF, &system->krylov));
    PetscCall(KSPSetOptionsPrefix(system->krylov, "spectral_"));
    /* The rounding of the single-precision factors makes the preconditioner vary. */
    PetscCall(KSPSetType(system->krylov, KSPFGMRES));
    PetscCall(stack(system, 1));
    PetscCall(KSPSetPostSolve(system->krylov, preconditioner_review, preconditioner));
    PetscCall(KSPGetPC(system->krylov, &shell));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetContext(shell, system));
    return PCShellSetApply(shell, precondition);
}

PetscErrorCode system_destroy(System *system) {
    PetscCall(PetscFree(system->border));
    PetscCall(KSPDestroy(&system->krylov));
    PetscCall(MatDestroy(&system->matrix));
    PetscCall(band_destroy(&system->drift_diffusion));
    PetscCall(band_destroy(&system->mass));
    return operator_destroy(&system->linear);
}
