#include "solver/solve/system.h"

enum {
    RESTART = 150,
    MOST_STEPS = 450,
    FEW_STEPS = 30,
    SLOW_STEPS_PER_DIGIT = 40,
    MOST_EFFORT = 3
};
static const SpectralResolution LOWEST = {100, 40};

/* Aliasing on this grid is well below the error of truncation. */
static const double REACH = 1.3;
#include <stdlib.h>
static double tune(const char *n, double d) {
    return getenv(n) ? atof(getenv(n)) : d;
}

SpectralSpace preconditioner_space(SpectralSpace space, int effort) {
    const SpectralResolution fine = space.resolution;
    const double boost = pow(1.25, effort);
    const double degree =
        boost * fmin(0.38 * fine.degree, tune("LD", LOWEST.degree)) + space.symmetry.wavenumber;
    space.resolution.terms =
        (int)fmin(boost * fmin(0.6 * fine.terms, tune("LT", LOWEST.terms)), fine.terms);
    space.resolution.degree = 2 * (int)ceil(fmin(degree, fine.degree) / 2);
    return space;
}

PetscErrorCode preconditioner_reset(Preconditioner *preconditioner) {
    PetscCall(coarse_destroy(&preconditioner->coarse));
    PetscCall(operator_destroy(&preconditioner->middle));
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
    PetscCall(operator_destroy(&lowest));
    shared->lowest = space.resolution;
    if (getenv("V"))
        fprintf(stderr, "   coarse %d %d\n", space.resolution.terms, space.resolution.degree);
    space.resolution.terms = (int)(tune("MT", 1.5) * space.resolution.terms);
    space.resolution.degree = 2 * (int)(tune("MD", 2) / 2 * space.resolution.degree);
    return operator_create(&shared->middle, &system->linear.terms, space, REACH, false);
}

/* A slow solve asks for a new preconditioner, and for a larger one if it was new. */
static PetscErrorCode review(KSP krylov, Vec right, Vec solution, void *context) {
    Preconditioner *shared = context;
    PetscInt steps = 0;
    PetscReal before = 0;
    PetscReal after = 0;
    (void)solution;
    PetscCall(KSPGetIterationNumber(krylov, &steps));
    PetscCall(KSPGetResidualNorm(krylov, &after));
    PetscCall(VecNorm(right, NORM_2, &before));
    if (getenv("V"))
        fprintf(stderr, "   ksp %d: %.1e -> %.1e\n", (int)steps, before, after);
    const bool slow = steps >= FEW_STEPS && steps > SLOW_STEPS_PER_DIGIT * log10(before / after);
    if (slow && (shared->used || shared->effort < MOST_EFFORT)) {
        shared->slow = true;
        shared->effort += !shared->used;
    }
    shared->used = true;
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

/* An exact solve on the lowest modes, then drift and diffusion alone for what that leaves. */
static PetscErrorCode precondition(PC shell, Vec input, Vec output) {
    System *system = NULL;
    PetscCall(PCShellGetContext(shell, &system));
    Preconditioner *shared = system->preconditioner;
    const Basis *fine = &system->linear.transform.basis;
    const Basis *middle = &shared->middle.transform.basis;
    double *spread = system->linear.vector;
    double *vector = NULL;
    double *lowest = NULL;
    double *image = NULL;
    PetscCall(PetscMalloc2(middle->size, &lowest, middle->size, &image));
    PetscCall(VecCopy(input, output));
    PetscCall(VecGetArray(output, &vector));
    band_apply(vector, system->mass, BAND_FACTOR);
    basis_transfer(lowest, middle, vector, fine);
    PetscCall(coarse_solve(lowest, middle, shared->coarse));
    operator_apply(image, &shared->middle, lowest, 1);
    basis_transfer(spread, fine, image, middle);
    basis_add(fine, vector, -1, spread);
    band_apply(vector, system->drift_diffusion, BAND_SOLVE);
    basis_set_scalar(fine, vector, 0);
    basis_transfer(spread, fine, lowest, middle);
    basis_add(fine, vector, 1, spread);
    PetscCall(VecRestoreArray(output, &vector));
    return PetscFree2(lowest, image);
}

PetscErrorCode system_create(System *system, const Linearisation *terms, SpectralSpace space,
                             Preconditioner *preconditioner) {
    *system = (System){.preconditioner = preconditioner};
    const Transform *transform = &system->linear.transform;
    PetscCall(operator_create(&system->linear, terms, space, tune("REACH", REACH), false));
    PetscCall(band_create_mass(&system->mass, transform));
    PetscCall(band_create_drift_diffusion(&system->drift_diffusion, transform, terms->shift));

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
