/* Shift-and-invert, by SLEPc's Krylov-Schur method, for the pencil (A, M).
 *
 * T = 2 (1/4 - shift) (A - shift M)^-1 M - I has the eigenvalues
 * (1/2 - shift - lambda) / (lambda - shift). They lie outside the unit circle exactly when
 * Re lambda < 1/4, so the continuum and the infinite eigenvalues of the pressure come last. The
 * left eigenvectors come from the transposed solves of the same factorisation. */
#include "solver/fem/modes.h"

#include <complex.h>
#include <slepceps.h>

static const double SHIFT = -0.2;
static const double TOLERANCE = 1e-11;

/* Ritz values within this modulus are taken for the continuum: real lambda above 0.237. */
static const double CONTINUUM_MODULUS = 1.06;

/* Resolved eigenvectors are ten times smoother than this. */
static const double MAX_ROUGHNESS = 0.5;

/* How far the eigenvalues of the left and the right solve may differ. */
static const double MATCH_TOLERANCE = 1e-6;

enum { WANTED = 2 * FEM_MAX_EIGENVALUES, KRYLOV_DIMENSION = 48, MAX_RESTARTS = 40 };

struct Modes {
    Profile *profile;
    FemParity parity;
    Mat shifted;
    Mat mass;
    Mat transform;
    KSP solver;
    EPS eigensolver;
    bool transposed;
    double next_modulus; /* of the leading Ritz value that had not converged at the last restart */
    bool has_lowest;
    double complex lowest;
    ModeVector right;
    ModeVector left;
    ModeVector candidate;
    Vec work;
};

static PetscErrorCode apply_transform(Mat transform, Vec vector, Vec result) {
    Modes *modes = NULL;
    PetscFunctionBeginUser;
    PetscCall(MatShellGetContext(transform, &modes));
    if (modes->transposed) {
        PetscCall(MatMultTranspose(modes->mass, vector, modes->work));
    } else {
        PetscCall(MatMult(modes->mass, vector, modes->work));
    }
    PetscCall(space_solve(modes->solver, modes->transposed, modes->work, result));
    PetscCall(VecAXPBY(result, -1, 2 * (FEM_CONTINUUM_EDGE - SHIFT), vector));
    PetscFunctionReturn(0);
}

// NOLINTBEGIN(readability-non-const-parameter): SLEPc fixes the signature
static PetscErrorCode watch_ritz_values(EPS eigensolver, PetscInt restarts, PetscInt converged,
                                        PetscScalar *real, PetscScalar *imaginary,
                                        PetscReal *errors, PetscInt count, void *context) {
    Modes *modes = context;
    PetscFunctionBeginUser;
    (void)eigensolver;
    (void)restarts;
    (void)errors;
    modes->next_modulus = converged < count ? hypot(real[converged], imaginary[converged]) : 0;
    PetscFunctionReturn(0);
}
// NOLINTEND(readability-non-const-parameter)

static PetscErrorCode stop_at_continuum(EPS eigensolver, PetscInt restarts, PetscInt max_restarts,
                                        PetscInt converged, PetscInt wanted,
                                        EPSConvergedReason *reason, void *context) {
    const Modes *modes = context;
    PetscFunctionBeginUser;
    PetscCall(
        EPSStoppingBasic(eigensolver, restarts, max_restarts, converged, wanted, reason, NULL));
    if (modes->next_modulus < CONTINUUM_MODULUS) {
        *reason = EPS_CONVERGED_USER;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode create_eigensolver(Modes *modes) {
    const Space *space = &modes->profile->space;
    PetscInt owned = 0;
    PetscFunctionBeginUser;
    PetscCall(VecGetLocalSize(modes->work, &owned));
    PetscCall(MatCreateShell(space->communicator, owned, owned, space->unknowns, space->unknowns,
                             modes, &modes->transform));
    PetscCall(MatShellSetOperation(modes->transform, MATOP_MULT, (void (*)(void))apply_transform));
    PetscCall(EPSCreate(space->communicator, &modes->eigensolver));
    EPS eigensolver = modes->eigensolver;
    PetscCall(EPSSetProblemType(eigensolver, EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(eigensolver, EPS_LARGEST_MAGNITUDE));
    PetscCall(EPSSetDimensions(eigensolver, WANTED, KRYLOV_DIMENSION, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eigensolver, TOLERANCE, MAX_RESTARTS));
    PetscCall(EPSMonitorSet(eigensolver, watch_ritz_values, modes, NULL));
    PetscCall(EPSSetStoppingTestFunction(eigensolver, stop_at_continuum, modes, NULL));
    PetscCall(EPSSetFromOptions(eigensolver));
    PetscFunctionReturn(0);
}

PetscErrorCode modes_create(Profile *profile, FemParity parity, Modes **modes) {
    PetscFunctionBeginUser;
    PetscCall(PetscNew(modes));
    Modes *made = *modes;
    made->profile = profile;
    made->parity = parity;
    Vec *const vectors[] = {
        &made->right.real,     &made->right.imaginary,     &made->left.real, &made->left.imaginary,
        &made->candidate.real, &made->candidate.imaginary, &made->work};
    for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(vectors); index++) {
        PetscCall(space_create_vector(&profile->space, vectors[index]));
    }
    PetscCall(space_create_matrix(&profile->space, &made->shifted));
    PetscCall(space_create_matrix(&profile->space, &made->mass));
    PetscCall(KSPCreate(profile->space.communicator, &made->solver));
    PetscCall(KSPSetOperators(made->solver, made->shifted, made->shifted));
    PetscCall(space_configure_solver(made->solver));
    PetscCall(create_eigensolver(made));
    PetscFunctionReturn(0);
}

static PetscErrorCode destroy_vector(ModeVector *vector) {
    PetscFunctionBeginUser;
    PetscCall(VecDestroy(&vector->real));
    PetscCall(VecDestroy(&vector->imaginary));
    PetscFunctionReturn(0);
}

PetscErrorCode modes_destroy(Modes **modes) {
    Modes *old = *modes;
    PetscFunctionBeginUser;
    if (old != NULL) {
        PetscCall(EPSDestroy(&old->eigensolver));
        PetscCall(KSPDestroy(&old->solver));
        PetscCall(MatDestroy(&old->transform));
        PetscCall(MatDestroy(&old->shifted));
        PetscCall(MatDestroy(&old->mass));
        PetscCall(destroy_vector(&old->right));
        PetscCall(destroy_vector(&old->left));
        PetscCall(destroy_vector(&old->candidate));
        PetscCall(VecDestroy(&old->work));
        PetscCall(PetscFree(*modes));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode iterate(Modes *modes, bool transposed, PetscInt *converged) {
    EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
    PetscFunctionBeginUser;
    modes->transposed = transposed;
    modes->next_modulus = INFINITY;
    /* Without this, SLEPc keeps its last solution: it cannot see a shell matrix change. */
    PetscCall(EPSSetOperators(modes->eigensolver, modes->transform, NULL));
    PetscCall(EPSSolve(modes->eigensolver));
    PetscCall(EPSGetConvergedReason(modes->eigensolver, &reason));
    PetscCheck(reason > 0, modes->profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalue iteration did not converge (%s). Try a larger Krylov space "
               "(-eps_ncv 120), more restarts (-eps_max_it 200) or a finer mesh (--refine 1)",
               EPSConvergedReasons[reason]);
    PetscCall(EPSGetConverged(modes->eigensolver, converged));
    PetscFunctionReturn(0);
}

/* Loads a converged pair into modes->candidate and `lambda`. */
static PetscErrorCode load_pair(Modes *modes, PetscInt index, double complex *lambda) {
    PetscScalar real = 0;
    PetscScalar imaginary = 0;
    PetscFunctionBeginUser;
    PetscCall(EPSGetEigenpair(modes->eigensolver, index, &real, &imaginary, modes->candidate.real,
                              modes->candidate.imaginary));
    *lambda = SHIFT + 2 * (FEM_CONTINUUM_EDGE - SHIFT) / (real + 1 + imaginary * I);
    PetscFunctionReturn(0);
}

/* result = factor * vector, for distinct vectors. */
static PetscErrorCode multiply(ModeVector *result, double complex factor,
                               const ModeVector *vector) {
    PetscFunctionBeginUser;
    PetscCall(VecAXPBYPCZ(result->real, creal(factor), -cimag(factor), 0, vector->real,
                          vector->imaginary));
    PetscCall(VecAXPBYPCZ(result->imaginary, cimag(factor), creal(factor), 0, vector->real,
                          vector->imaginary));
    PetscFunctionReturn(0);
}

/* product = left^T M right. */
static PetscErrorCode pair_with_mass(Modes *modes, Vec left, Vec right, double *product) {
    PetscFunctionBeginUser;
    PetscCall(MatMult(modes->mass, right, modes->work));
    PetscCall(VecDot(left, modes->work, product));
    PetscFunctionReturn(0);
}

static void upward_velocity(double velocity[3], const double position[2], const void *context) {
    (void)context;
    velocity[COMPONENT_Z] = pow(1 - position[0], 4);
}

static PetscErrorCode keep_as_lowest(Modes *modes, double complex lambda) {
    double square = 0;
    double lift = 0;
    PetscFunctionBeginUser;
    PetscCall(space_interpolate(&modes->profile->space, upward_velocity, NULL, modes->right.real));
    PetscCall(pair_with_mass(modes, modes->right.real, modes->candidate.real, &lift));
    PetscCall(pair_with_mass(modes, modes->candidate.real, modes->candidate.real, &square));
    PetscCall(multiply(&modes->right, copysign(1 / sqrt(square), lift), &modes->candidate));
    modes->lowest = lambda;
    modes->has_lowest = true;
    PetscFunctionReturn(0);
}

/* Keeps the spectrum sorted, and drops its highest eigenvalue when it is full. */
static void insert_eigenvalue(FemSpectrum *spectrum, double complex lambda) {
    int place = spectrum->count;
    for (; place > 0 && spectrum->real[place - 1] > creal(lambda); place--) {
        if (place < FEM_MAX_EIGENVALUES) {
            spectrum->real[place] = spectrum->real[place - 1];
            spectrum->imaginary[place] = spectrum->imaginary[place - 1];
        }
    }
    if (place < FEM_MAX_EIGENVALUES) {
        spectrum->real[place] = creal(lambda);
        spectrum->imaginary[place] = fabs(cimag(lambda));
    }
    spectrum->count = PetscMin(spectrum->count + 1, FEM_MAX_EIGENVALUES);
}

PetscErrorCode modes_solve(Modes *modes, FemSpectrum *spectrum) {
    const Form shifted = {.linear = 1, .convection = 1, .mass = -SHIFT};
    const Form mass = {.mass = 1};
    Space *space = &modes->profile->space;
    PetscInt converged = 0;
    PetscFunctionBeginUser;
    *spectrum = (FemSpectrum){0};
    modes->has_lowest = false;
    PetscCall(
        space_assemble(space, &shifted, modes->parity, modes->profile->state, modes->shifted));
    PetscCall(space_assemble(space, &mass, modes->parity, NULL, modes->mass));
    PetscCall(iterate(modes, false, &converged));
    for (PetscInt index = 0; index < converged; index++) {
        double complex lambda = 0;
        double roughness = 0;
        PetscCall(load_pair(modes, index, &lambda));
        const bool outside = cabs(2 * FEM_CONTINUUM_EDGE - SHIFT - lambda) >=
                             CONTINUUM_MODULUS * cabs(lambda - SHIFT);
        if (!outside || cimag(lambda) < 0) {
            continue;
        }
        PetscCall(
            space_roughness(space, modes->candidate.real, modes->candidate.imaginary, &roughness));
        if (roughness > MAX_ROUGHNESS) {
            spectrum->rejected++;
            continue;
        }
        if (!modes->has_lowest || creal(lambda) < creal(modes->lowest)) {
            PetscCall(keep_as_lowest(modes, lambda));
        }
        insert_eigenvalue(spectrum, lambda);
    }
    PetscFunctionReturn(0);
}

PetscErrorCode modes_right_vector(Modes *modes, ModeVector *right) {
    PetscFunctionBeginUser;
    PetscCheck(modes->has_lowest, modes->profile->space.communicator, PETSC_ERR_ARG_WRONGSTATE,
               "the profile has no eigenvalue below 1/4 in this parity. Try a larger far field");
    *right = modes->right;
    PetscFunctionReturn(0);
}

PetscErrorCode modes_left_vector(Modes *modes, ModeVector *left) {
    const ModeVector *found = &modes->candidate;
    ModeVector right;
    PetscInt converged = 0;
    bool matched = false;
    double parts[4] = {0};
    PetscFunctionBeginUser;
    PetscCall(modes_right_vector(modes, &right));
    PetscCall(iterate(modes, true, &converged));
    for (PetscInt index = 0; index < converged && !matched; index++) {
        double complex lambda = 0;
        PetscCall(load_pair(modes, index, &lambda));
        matched = cabs(lambda - modes->lowest) < MATCH_TOLERANCE;
    }
    PetscCheck(matched, modes->profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "no left eigenvector belongs to the eigenvalue %g, which may be nearly double. Try "
               "a larger Krylov space (-eps_ncv 120) or a slightly different far field",
               creal(modes->lowest));
    PetscCall(pair_with_mass(modes, found->real, right.real, &parts[0]));
    PetscCall(pair_with_mass(modes, found->imaginary, right.imaginary, &parts[1]));
    PetscCall(pair_with_mass(modes, found->real, right.imaginary, &parts[2]));
    PetscCall(pair_with_mass(modes, found->imaginary, right.real, &parts[3]));
    PetscCall(multiply(&modes->left, 1 / (parts[0] - parts[1] + (parts[2] + parts[3]) * I), found));
    *left = modes->left;
    PetscFunctionReturn(0);
}

/* The convection term is symmetric in the profile and the eigenvector x, so the change of A x with
 * the profile is the convection matrix about x. It is assembled in the place of the mass matrix. */
PetscErrorCode modes_sensitivity(Modes *modes, Vec sensitivity) {
    const Form convection = {.convection = 1};
    const Form mass = {.mass = 1};
    Space *space = &modes->profile->space;
    ModeVector left;
    PetscFunctionBeginUser;
    PetscCall(modes_left_vector(modes, &left));
    PetscCall(space_assemble(space, &convection, modes->parity, modes->right.real, modes->mass));
    PetscCall(MatMultTranspose(modes->mass, left.real, sensitivity));
    if (cimag(modes->lowest) != 0) {
        PetscCall(
            space_assemble(space, &convection, modes->parity, modes->right.imaginary, modes->mass));
        PetscCall(MatMultTranspose(modes->mass, left.imaginary, modes->work));
        PetscCall(VecAXPY(sensitivity, -1, modes->work));
    }
    PetscCall(space_assemble(space, &mass, modes->parity, NULL, modes->mass));
    PetscFunctionReturn(0);
}
