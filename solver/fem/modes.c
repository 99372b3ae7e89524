/* Shift-and-invert, by SLEPc's Krylov-Schur method, for the pencil (A, M).
 *
 * T = 2 (1/4 - shift) (A - shift M)^-1 M - I has the eigenvalues
 * (1/2 - shift - lambda) / (lambda - shift). They lie outside the unit circle exactly when
 * Re lambda < 1/4, so the continuum and the infinite eigenvalues of the pressure come last. The
 * left eigenvectors come from the transposed solves of the same factorisation. */
#include "solver/fem/modes.h"

#include <slepceps.h>

#include "solver/fem/linear.h"

static const double SHIFT = -0.2;
static const double TOLERANCE = 1e-11;
static const double LOOSEST_TOLERANCE = 1e-6;

/* An eigenvalue this near the shift takes the digits of the others, so the shift moves away. */
static const double CLEARANCE = 1e-3;

/* Ritz values within this modulus are taken for the continuum: real lambda above 0.237. */
static const double CONTINUUM_MODULUS = 1.06;

/* Resolved eigenvectors are ten times smoother than this. */
static const double MAX_ROUGHNESS = 0.5;

/* How far the eigenvalues of the left and the right solve may differ. */
static const double MATCH_TOLERANCE = 1e-5;

enum { WANTED = 2 * FEM_MAX_EIGENVALUES, KRYLOV_DIMENSION = 48, MAX_RESTARTS = 40 };

struct Modes {
    Profile *profile;
    Sector sector;
    double shift;
    Mat shifted, mass, transform;
    KSP solver;
    EPS eigensolver;
    bool transposed;
    int products;        /* with the transform, in this iteration */
    double next_modulus; /* of the leading Ritz value that had not converged at the last restart */
    double complex lowest;
    Vec *vectors; /* the parts of the lowest eigenvector, those of another, and work space */
};

enum { LOWEST = 0, OTHER = 2, WORK = 4, VECTOR_COUNT };

PetscErrorCode modes_check_options(void) {
    static const char *const HONOURED[] = {"-eps_ncv",     "-eps_max_it", "-eps_tol",
                                           "-eps_monitor", "-eps_view",   "-eps_converged_reason",
                                           "-eps_error"};
    char *all = NULL;
    char *rest = NULL;
    char refused[128] = "";
    double tolerance = TOLERANCE;
    PetscCall(PetscOptionsGetAll(NULL, &all));
    for (char *word = strtok_r(all, " ", &rest); word != NULL; word = strtok_r(NULL, " ", &rest)) {
        bool harmless = strncasecmp(word, "-eps_", 5) != 0 && strncasecmp(word, "-st_", 4) != 0 &&
                        strncasecmp(word, "-rg_", 4) != 0;
        for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(HONOURED); index++) {
            harmless = harmless || strncasecmp(word, HONOURED[index], strlen(HONOURED[index])) == 0;
        }
        if (!harmless) {
            PetscCall(PetscStrncpy(refused, word, sizeof refused));
        }
    }
    PetscCall(PetscFree(all));
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-eps_tol", &tolerance, NULL));
    PetscCheck(refused[0] == '\0' && tolerance <= LOOSEST_TOLERANCE, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT,
               "the option %s could hide an unstable eigenvalue. Of SLEPc's options, -eps_ncv, "
               "-eps_max_it, -eps_tol up to %g and those that print are honoured",
               refused[0] != '\0' ? refused : "-eps_tol", LOOSEST_TOLERANCE);
    return 0;
}

static PetscErrorCode apply_transform(Mat transform, Vec vector, Vec result) {
    Modes *modes = NULL;
    PetscCall(MatShellGetContext(transform, &modes));
    Vec work = modes->vectors[WORK];
    PetscCall((modes->transposed ? MatMultTranspose : MatMult)(modes->mass, vector, work));
    PetscCall(linear_solve(modes->solver, modes->transposed, work, result));
    PetscCall(VecAXPBY(result, -1, 2 * (FEM_CONTINUUM_EDGE - modes->shift), vector));
    modes->products++;
    return 0;
}

// NOLINTBEGIN(readability-non-const-parameter): SLEPc fixes the signature
static PetscErrorCode watch_ritz_values(EPS eigensolver, PetscInt restarts, PetscInt converged,
                                        PetscScalar *real, PetscScalar *imaginary,
                                        PetscReal *errors, PetscInt count, void *context) {
    Modes *modes = context;
    (void)eigensolver, (void)restarts, (void)errors;
    modes->next_modulus = converged < count ? hypot(real[converged], imaginary[converged]) : 0;
    return 0;
}
// NOLINTEND(readability-non-const-parameter)

static PetscErrorCode stop_at_continuum(EPS eigensolver, PetscInt restarts, PetscInt max_restarts,
                                        PetscInt converged, PetscInt wanted,
                                        EPSConvergedReason *reason, void *context) {
    const Modes *modes = context;
    PetscCall(
        EPSStoppingBasic(eigensolver, restarts, max_restarts, converged, wanted, reason, NULL));
    if (modes->next_modulus < CONTINUUM_MODULUS && modes->products >= KRYLOV_DIMENSION) {
        *reason = EPS_CONVERGED_USER;
    }
    return 0;
}

PetscErrorCode modes_create(Profile *profile, Modes **modes) {
    MPI_Comm communicator = profile->space.communicator;
    const PetscInt size = profile->space.mesh.unknowns;
    PetscCall(PetscNew(modes));
    Modes *made = *modes;
    made->profile = profile;
    PetscCall(VecDuplicateVecs(profile->state, VECTOR_COUNT, &made->vectors));
    PetscCall(KSPCreate(communicator, &made->solver));
    PetscCall(linear_configure(made->solver));
    PetscCall(MatCreateShell(communicator, PETSC_DECIDE, PETSC_DECIDE, size, size, made,
                             &made->transform));
    PetscCall(MatShellSetOperation(made->transform, MATOP_MULT, (void (*)(void))apply_transform));
    PetscCall(EPSCreate(communicator, &made->eigensolver));
    PetscCall(EPSSetProblemType(made->eigensolver, EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(made->eigensolver, EPS_LARGEST_MAGNITUDE));
    PetscCall(EPSSetDimensions(made->eigensolver, WANTED, KRYLOV_DIMENSION, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(made->eigensolver, TOLERANCE, MAX_RESTARTS));
    PetscCall(EPSSetFromOptions(made->eigensolver));
    PetscCall(EPSMonitorSet(made->eigensolver, watch_ritz_values, made, NULL));
    PetscCall(EPSSetStoppingTestFunction(made->eigensolver, stop_at_continuum, made, NULL));
    return 0;
}

PetscErrorCode modes_destroy(Modes **modes) {
    Modes *old = *modes;
    if (old != NULL) {
        PetscCall(EPSDestroy(&old->eigensolver));
        PetscCall(KSPDestroy(&old->solver));
        PetscCall(MatDestroy(&old->transform));
        PetscCall(MatDestroy(&old->shifted));
        PetscCall(MatDestroy(&old->mass));
        PetscCall(VecDestroyVecs(VECTOR_COUNT, &old->vectors));
    }
    return PetscFree(*modes);
}

static PetscErrorCode iterate(Modes *modes, bool transposed, PetscInt *converged) {
    EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
    modes->transposed = transposed;
    modes->products = 0;
    modes->next_modulus = INFINITY;
    /* Without this, SLEPc keeps its last solution: it cannot see a shell matrix change. */
    PetscCall(EPSSetOperators(modes->eigensolver, modes->transform, NULL));
    PetscCall(EPSSolve(modes->eigensolver));
    PetscCall(EPSGetConvergedReason(modes->eigensolver, &reason));
    PetscCheck(reason > 0, modes->profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalue iteration did not converge (%s). Try a larger Krylov space "
               "(-eps_ncv 120), more restarts (-eps_max_it 200) or a finer mesh (--mesh)",
               EPSConvergedReasons[reason]);
    PetscCall(EPSGetConverged(modes->eigensolver, converged));
    return 0;
}

/* Loads a converged pair into `lambda` and the two `parts`. */
static PetscErrorCode load_pair(Modes *modes, PetscInt index, double complex *lambda, Vec *parts) {
    PetscScalar real = 0;
    PetscScalar imaginary = 0;
    PetscCall(EPSGetEigenpair(modes->eigensolver, index, &real, &imaginary, parts[0], parts[1]));
    *lambda = modes->shift + 2 * (FEM_CONTINUUM_EDGE - modes->shift) / (real + 1 + imaginary * I);
    return 0;
}

PetscErrorCode modes_solve(Modes *modes, const Sector *sector, FemSpectrum *spectrum) {
    Space *space = &modes->profile->space;
    Vec *parts = &modes->vectors[OTHER];
    PetscInt converged = 0;
    double complex lambda = INFINITY;
    *spectrum = (FemSpectrum){0};
    modes->sector = *sector;
    modes->shift = SHIFT;
    PetscCall(space_assemble(space, &(Form){.mass = 1}, sector, NULL, &modes->mass));
    do {
        modes->shift -= isfinite(creal(lambda)) ? 20 * CLEARANCE : 0;
        const Form shifted = {.linear = 1, .convection = 1, .mass = -modes->shift};
        PetscCall(space_assemble(space, &shifted, sector, modes->profile->state, &modes->shifted));
        PetscCall(linear_factorise(modes->solver, modes->shifted));
        PetscCall(iterate(modes, false, &converged));
        if (converged > 0) {
            PetscCall(load_pair(modes, 0, &lambda, parts));
        }
    } while (cabs(lambda - modes->shift) < CLEARANCE);
    double real[KRYLOV_DIMENSION];
    PetscInt order[KRYLOV_DIMENSION];
    converged = PetscMin(converged, KRYLOV_DIMENSION);
    for (PetscInt index = 0; index < converged; index++) {
        PetscCall(load_pair(modes, index, &lambda, parts));
        const double mirrored = cabs(2 * FEM_CONTINUUM_EDGE - modes->shift - lambda);
        const bool isolated = mirrored >= CONTINUUM_MODULUS * cabs(lambda - modes->shift);
        real[index] = isolated && cimag(lambda) >= 0 ? creal(lambda) : INFINITY;
        order[index] = index;
    }
    PetscCall(PetscSortRealWithArrayInt(converged, real, order));
    for (PetscInt index = 0; index < converged && isfinite(real[index]); index++) {
        double roughness = 0;
        parts = &modes->vectors[spectrum->count == 0 ? LOWEST : OTHER];
        PetscCall(load_pair(modes, order[index], &lambda, parts));
        PetscCall(space_roughness(space, parts[0], parts[1], &roughness));
        if (roughness > MAX_ROUGHNESS) {
            spectrum->rejected++;
        } else if (spectrum->count < FEM_MAX_EIGENVALUES) {
            spectrum->real[spectrum->count] = creal(lambda);
            spectrum->imaginary[spectrum->count++] = fabs(cimag(lambda));
        }
    }
    modes->lowest = spectrum->real[0] + spectrum->imaginary[0] * I;
    return 0;
}

const Vec *modes_vector(const Modes *modes) {
    return &modes->vectors[LOWEST];
}

/* With the left eigenvector y, the eigenvalue changes by y^T dA x / y^T M x. */
PetscErrorCode modes_sensitivity(Modes *modes, Vec sensitivity) {
    Space *space = &modes->profile->space;
    CellValues *parts[WORK] = {NULL};
    double complex(*derivatives)[CELL_VELOCITIES] = NULL;
    double complex lambda = INFINITY;
    double complex product = 0;
    PetscInt converged = 0;
    PetscCall(iterate(modes, true, &converged));
    for (PetscInt index = 0; cabs(lambda - modes->lowest) > MATCH_TOLERANCE; index++) {
        PetscCheck(index < converged, space->communicator, PETSC_ERR_NOT_CONVERGED,
                   "no left eigenvector belongs to the eigenvalue %g, which may be nearly double. "
                   "Try a larger Krylov space (-eps_ncv 120) or a slightly different far field",
                   creal(modes->lowest));
        PetscCall(load_pair(modes, index, &lambda, &modes->vectors[OTHER]));
    }
    for (int part = 0; part < WORK; part++) {
        PetscCall(space_cell_values(space, &modes->sector, modes->vectors[part], &parts[part]));
    }
    PetscCall(PetscCalloc1(space->mesh.cell_count, &derivatives));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        double complex right[CELL_VELOCITIES];
        double complex left[CELL_VELOCITIES];
        for (int index = 0; index < CELL_VELOCITIES; index++) {
            right[index] = parts[LOWEST][cell][index] + parts[LOWEST + 1][cell][index] * I;
            left[index] = parts[OTHER][cell][index] + parts[OTHER + 1][cell][index] * I;
        }
        product += element_sensitivity(derivatives[cell], &space->elements[cell], &space->rule,
                                       space->geometry.scale, left, right);
    }
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int index = 0; index < CELL_UNKNOWNS; index++) {
            parts[0][cell][index] =
                index < CELL_VELOCITIES ? creal(derivatives[cell][index] / product) : 0;
        }
    }
    PetscCall(space_join_values(space, parts[0], ADD_VALUES, sensitivity));
    for (int part = 1; part < WORK; part++) {
        PetscCall(PetscFree(parts[part]));
    }
    return PetscFree(derivatives);
}
