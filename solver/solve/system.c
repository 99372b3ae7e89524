#include "solver/solve/system.h"

enum { RESTART = 150, MOST_STEPS = 450, FEW_STEPS = 30, SLOW_STEPS_PER_DIGIT = 35 };
enum { MOST_EFFORT = 4, MOST_COARSE_UNKNOWNS = 12000 };
static const SpectralResolution LOWEST = {96, 48};

/* Aliasing on this grid is well below the error of truncation. */
static const double REACH = 1.3;

SpectralSpace preconditioner_space(SpectralSpace space, int effort) {
    const SpectralResolution fine = space.resolution;
    const double terms = fmin(0.56 * fine.terms, LOWEST.terms);
    const double degrees = fmin(0.42 * fine.degree, LOWEST.degree);
    const double unknowns = basis_of(space, false).sheets * terms * degrees / 2;
    const double boost =
        fmin(pow(PRECONDITIONER_GROWTH, effort), sqrt(MOST_COARSE_UNKNOWNS / unknowns));
    const double degree = fmin(boost * degrees + space.symmetry.wavenumber, fine.degree);
    space.resolution =
        (SpectralResolution){(int)fmin(ceil(boost * terms), fine.terms), 2 * (int)ceil(degree / 2)};
    return space;
}

PetscErrorCode preconditioner_reset(Preconditioner *preconditioner) {
    PetscCall(coarse_destroy(&preconditioner->coarse));

    *preconditioner = (Preconditioner){.effort = preconditioner->effort};
    return 0;
}

PetscErrorCode system_prepare(System *system, double tolerance) {
    Preconditioner *shared = system->preconditioner;
    const SpectralSpace *fine = &system->linear.transform.basis.space;
    SpectralSpace space = preconditioner_space(*fine, shared->effort);
    const SpectralResolution held = shared->lowest;
    PetscCall(KSPSetTolerances(system->krylov, 1e-12, tolerance, PETSC_DEFAULT, MOST_STEPS));
    if (!shared->slow && held.terms <= fine->resolution.terms &&
        held.degree <= fine->resolution.degree &&
        3 * held.terms * held.degree > 2 * space.resolution.terms * space.resolution.degree) {
        return 0;
    }
    Operator lowest;
    PetscCall(preconditioner_reset(shared));
    PetscCall(operator_create(&lowest, &system->linear.terms, space, 2, false));
    PetscCall(coarse_create(&shared->coarse, &lowest));
    shared->lowest = space.resolution;
    return operator_destroy(&lowest);
}

PetscErrorCode system_solve(double *solution, double *residual, System *system, const double *right,
                            double tolerance) {
    const PetscInt size = (PetscInt)system->linear.transform.basis.size;
    Vec known = NULL;
    Vec unknown = NULL;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, right, &known));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, solution, &unknown));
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

/* A slow solve asks for a new preconditioner, and for a larger one if that was not stale. */
static PetscErrorCode review(KSP krylov, Vec right, Vec solution, void *context) {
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
    operator_apply(image, &system->linear, vector, 1);
    band_apply(image, system->mass, BAND_INVERSE);
    PetscCall(VecRestoreArrayRead(input, &vector));
    return VecRestoreArrayWrite(output, &image);
}

static PetscErrorCode precondition(PC shell, Vec input, Vec output) {
    System *system = NULL;
    double *vector = NULL;
    PetscCall(PCShellGetContext(shell, &system));
    PetscCall(VecCopy(input, output));
    PetscCall(VecGetArray(output, &vector));
    band_apply(vector, system->mass, BAND_FACTOR);
    coarse_solve(vector, &system->linear.transform.basis, system->preconditioner->coarse,
                 system->drift_diffusion);
    return VecRestoreArray(output, &vector);
}

PetscErrorCode system_create(System *system, const Linearisation *terms, SpectralSpace space,
                             Preconditioner *preconditioner) {
    *system = (System){.preconditioner = preconditioner};
    const Transform *transform = &system->linear.transform;
    PetscCall(operator_create(&system->linear, terms, space, REACH, false));
    PetscCall(band_create(&system->mass, transform, IMAGE_FIELD, 0));
    PetscCall(band_create(&system->drift_diffusion, transform, IMAGE_DRIFT_DIFFUSION,
                          creal(terms->shift)));

    const PetscInt size = (PetscInt)transform->basis.size;
    PC shell = NULL;
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, system, &system->matrix));
    PetscCall(MatShellSetOperation(system->matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(KSPCreate(PETSC_COMM_SELF, &system->krylov));
    PetscCall(KSPSetOptionsPrefix(system->krylov, "spectral_"));
    PetscCall(KSPSetOperators(system->krylov, system->matrix, system->matrix));
    /* The rounding of the single-precision factors makes the preconditioner vary. */
    PetscCall(KSPSetType(system->krylov, KSPFGMRES));
    PetscCall(KSPGMRESSetRestart(system->krylov, RESTART));
    PetscCall(KSPSetPostSolve(system->krylov, review, preconditioner));
    PetscCall(KSPGetPC(system->krylov, &shell));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetContext(shell, system));
    return PCShellSetApply(shell, precondition);
}

PetscErrorCode system_destroy(System *system) {
    PetscCall(KSPDestroy(&system->krylov));
    PetscCall(MatDestroy(&system->matrix));
    PetscCall(band_destroy(&system->drift_diffusion));
    PetscCall(band_destroy(&system->mass));
    return operator_destroy(&system->linear);
}
