/* Shift-and-invert, by SLEPc's Krylov-Schur method, for the pencil (A, M).
 *
 * With d = 1/4 - Re shift, T = 2 d (A - shift M)^-1 M - I has the eigenvalues
 * (shift + 2 d - lambda) / (lambda - shift). They lie outside the unit circle exactly when
 * Re lambda < 1/4, so the continuum and the infinite eigenvalues of the pressure come last. The
 * left eigenvectors come from the transposed solves of the same factorisation.
 *
 * PETSc's scalars are real, so a complex B + i C acts as [B -C; C B] on pairs of vectors. Each of
 * its eigenvalues then appears with its conjugate, and the eigenvector tells which is which. */
#include "solver/fem/pencil.h"

#include <slepceps.h>

#include "solver/failure.h"
#include "solver/fem/linear.h"

static const double LOOSEST_TOLERANCE = 1e-6;

enum { KRYLOV_DIMENSION = 48, MAX_RESTARTS = 40 };

struct Pencil {
    Profile *profile;
    Window window;
    double gain; /* 2 d */
    bool doubled;
    Mat mass, shifted; /* doubled if the pencil is */
    Mat transform;
    KSP solver;
    EPS eigensolver;
    Vec work[2];
    bool transposed;
    int products;        /* with the transform, in this iteration */
    double next_modulus; /* of the leading Ritz value that has not converged, or 0 */
};

PetscErrorCode pencil_check_options(void) {
    static const char *const HONOURED[] = {"-eps_ncv",     "-eps_max_it", "-eps_tol",
                                           "-eps_monitor", "-eps_view",   "-eps_converged_reason",
                                           "-eps_error"};
    char *all = NULL;
    char *rest = NULL;
    char refused[128] = "";
    double tolerance = 0;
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
    CHECK_INPUT(refused[0] == '\0' && tolerance <= LOOSEST_TOLERANCE,
                "the option %s could hide an unstable eigenvalue. Of SLEPc's options, -eps_ncv, "
                "-eps_max_it, -eps_tol up to %g and those that print are honoured",
                refused[0] != '\0' ? refused : "-eps_tol", LOOSEST_TOLERANCE);
    return 0;
}

static PetscErrorCode apply_transform(Mat transform, Vec vector, Vec result) {
    Pencil *pencil = NULL;
    PetscCall(MatShellGetContext(transform, &pencil));
    PetscCall(
        (pencil->transposed ? MatMultTranspose : MatMult)(pencil->mass, vector, pencil->work[0]));
    PetscCall(linear_solve(pencil->solver, pencil->transposed, pencil->work[0], result));
    PetscCall(VecAXPBY(result, -1, pencil->gain, vector));
    pencil->products++;
    return 0;
}

PetscErrorCode pencil_create(Profile *profile, Pencil **pencil) {
    PetscCall(PetscNew(pencil));
    (*pencil)->profile = profile;
    return 0;
}

static PetscErrorCode release(Pencil *pencil) {
    PetscCall(EPSDestroy(&pencil->eigensolver));
    PetscCall(KSPDestroy(&pencil->solver));
    PetscCall(MatDestroy(&pencil->transform));
    PetscCall(MatDestroy(&pencil->shifted));
    PetscCall(MatDestroy(&pencil->mass));
    PetscCall(VecDestroy(&pencil->work[0]));
    return VecDestroy(&pencil->work[1]);
}

PetscErrorCode pencil_destroy(Pencil **pencil) {
    if (*pencil != NULL) {
        PetscCall(release(*pencil));
    }
    return PetscFree(*pencil);
}

/* Replaces the real matrices by their doubles, with the imaginary part of A - shift M. */
static PetscErrorCode make_doubles(Pencil *pencil, const Symmetry *sector) {
    Space *space = &pencil->profile->space;
    const Form form = {.convection = 1, .mass = -cimag(pencil->window.shift), .imaginary = true};
    Mat mass = pencil->mass;
    Mat real = pencil->shifted;
    Mat negated = NULL;
    Mat nest = NULL;
    PetscCall(space_assemble(space, &form, sector, pencil->profile->state, &negated));
    PetscCall(MatScale(negated, -1));
    PetscCall(MatCreateNest(space->communicator, 2, NULL, 2, NULL,
                            (Mat[]){real, negated, space->matrix, real}, &nest));
    PetscCall(MatConvert(nest, MATAIJ, MAT_INITIAL_MATRIX, &pencil->shifted));
    PetscCall(MatCreateNest(space->communicator, 2, NULL, 2, NULL, (Mat[]){mass, NULL, NULL, mass},
                            &pencil->mass));
    PetscCall(MatDestroy(&nest));
    PetscCall(MatDestroy(&negated));
    PetscCall(MatDestroy(&real));
    return MatDestroy(&mass);
}

static PetscErrorCode create_transform(Pencil *pencil, Mat like) {
    PetscInt owned = 0;
    PetscCall(MatCreateVecs(like, &pencil->work[0], &pencil->work[1]));
    PetscCall(VecGetLocalSize(pencil->work[0], &owned));
    PetscCall(MatCreateShell(pencil->profile->space.communicator, owned, owned, PETSC_DETERMINE,
                             PETSC_DETERMINE, pencil, &pencil->transform));
    return MatShellSetOperation(pencil->transform, MATOP_MULT, (void (*)(void))apply_transform);
}

PetscErrorCode pencil_factorise(Pencil *pencil, const Symmetry *sector, const Window *window) {
    Profile *profile = pencil->profile;
    const Form shifted = {.linear = 1, .convection = 1, .mass = -creal(window->shift)};
    const bool doubled = cimag(window->shift) != 0 ||
                         (sector->wavenumber > 0 && far_field_has_swirl(&profile->far_field));
    if (doubled || pencil->doubled) { /* only a real pencil keeps its symbolic factorisation */
        PetscCall(release(pencil));
    }
    pencil->doubled = doubled;
    pencil->window = *window;
    pencil->gain = window->modulus > 0 ? 2 * (FEM_CONTINUUM_EDGE - creal(window->shift)) : 1;
    PetscCall(space_assemble(&profile->space, &(Form){.mass = 1}, sector, NULL, &pencil->mass));
    PetscCall(space_assemble(&profile->space, &shifted, sector, profile->state, &pencil->shifted));
    if (doubled) {
        PetscCall(make_doubles(pencil, sector));
    }
    if (pencil->solver == NULL) {
        PetscCall(KSPCreate(profile->space.communicator, &pencil->solver));
        PetscCall(linear_configure(pencil->solver));
        PetscCall(create_transform(pencil, pencil->shifted));
    }
    return linear_factorise(pencil->solver, pencil->shifted);
}

PetscErrorCode pencil_borrow_jacobian(Pencil *pencil, const Window *window) {
    Profile *profile = pencil->profile;
    pencil->window = *window;
    pencil->gain = 2 * FEM_CONTINUUM_EDGE;
    pencil->solver = profile->jacobian;
    PetscCall(PetscObjectReference((PetscObject)pencil->solver));
    PetscCall(
        space_assemble(&profile->space, &(Form){.mass = 1}, &profile->sector, NULL, &pencil->mass));
    return create_transform(pencil, pencil->mass);
}

/* SLEPc's relative test. Unlike a monitor, it sees the Ritz values before the stopping test does.
 */
static PetscErrorCode watch_ritz_value(EPS eigensolver, PetscScalar real, PetscScalar imaginary,
                                       PetscReal residual, PetscReal *error, void *context) {
    Pencil *pencil = context;
    double tolerance = 0;
    PetscCall(EPSGetTolerances(eigensolver, &tolerance, NULL));
    *error = residual / hypot(real, imaginary);
    if (*error >= tolerance) {
        pencil->next_modulus = fmax(pencil->next_modulus, hypot(real, imaginary));
    }
    return 0;
}

static PetscErrorCode stop_at_continuum(EPS eigensolver, PetscInt restarts, PetscInt max_restarts,
                                        PetscInt converged, PetscInt wanted,
                                        EPSConvergedReason *reason, void *context) {
    Pencil *pencil = context;
    PetscCall(
        EPSStoppingBasic(eigensolver, restarts, max_restarts, converged, wanted, reason, NULL));
    if (pencil->next_modulus < pencil->window.modulus &&
        pencil->products >= pencil->window.products) {
        *reason = EPS_CONVERGED_USER;
    }
    pencil->next_modulus = 0;
    return 0;
}

/* Noise that fades away from the origin, and depends on nothing but the position. */
static void noise(double velocity[3], const double position[2], const void *context) {
    (void)context;
    for (int component = 0; component < 3; component++) {
        const double phase = 1e3 * (component + 2) * (position[0] + M_SQRT2 * position[1]);
        velocity[component] = pow(cos(M_PI_2 * position[0]), 4) * sin(phase * (1 + position[0]));
    }
}

/* Copies a half of a vector of the pencil to one of the space, or the other way. */
static PetscErrorCode copy_half(Pencil *pencil, Vec whole, int half, ScatterMode mode, Vec part) {
    IS halves[2];
    if (!pencil->doubled) {
        return mode == SCATTER_FORWARD ? VecCopy(part, whole) : VecCopy(whole, part);
    }
    PetscCall(MatNestGetISs(pencil->mass, halves, NULL));
    return VecISCopy(whole, halves[half], mode, part);
}

/* The start has little of the continuum, whose waves come from far away. */
static PetscErrorCode set_start(Pencil *pencil) {
    Vec part = NULL;
    Vec start = NULL;
    PetscCall(VecDuplicate(pencil->profile->state, &part));
    PetscCall(VecDuplicate(pencil->work[1], &start));
    PetscCall(space_interpolate(&pencil->profile->space, noise, NULL, INSERT_VALUES, part));
    PetscCall(VecZeroEntries(pencil->work[1]));
    PetscCall(copy_half(pencil, pencil->work[1], 0, SCATTER_FORWARD, part));
    PetscCall(MatMult(pencil->transform, pencil->work[1], start));
    PetscCall(VecAXPY(start, 1, pencil->work[1]));
    PetscCall(EPSSetInitialSpace(pencil->eigensolver, 1, &start));
    PetscCall(VecDestroy(&start));
    return VecDestroy(&part);
}

PetscErrorCode pencil_iterate(Pencil *pencil, bool transposed, int wanted, double tolerance,
                              int *count) {
    MPI_Comm communicator = pencil->profile->space.communicator;
    const int usual = PetscMin(KRYLOV_DIMENSION, 6 * wanted + 4) * (pencil->doubled ? 3 : 2) / 2;
    const int dimension = pencil->window.dimension > 0 ? pencil->window.dimension : usual;
    EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
    PetscInt converged = 0;
    pencil->transposed = transposed;
    pencil->products = 0;
    pencil->next_modulus = 0;
    PetscCall(EPSDestroy(&pencil->eigensolver));
    PetscCall(EPSCreate(communicator, &pencil->eigensolver));
    EPS eigensolver = pencil->eigensolver;
    PetscCall(EPSSetOperators(eigensolver, pencil->transform, NULL));
    PetscCall(EPSSetProblemType(eigensolver, EPS_NHEP));
    PetscCall(EPSSetWhichEigenpairs(eigensolver, EPS_LARGEST_MAGNITUDE));
    PetscCall(EPSSetDimensions(eigensolver, wanted, dimension, PETSC_DEFAULT));
    PetscCall(EPSSetTolerances(eigensolver, fmax(tolerance, pencil->window.tolerance),
                               MAX_RESTARTS + pencil->window.products / 8));
    PetscCall(EPSSetFromOptions(eigensolver));
    PetscCall(EPSSetConvergenceTestFunction(eigensolver, watch_ritz_value, pencil, NULL));
    PetscCall(EPSSetStoppingTestFunction(eigensolver, stop_at_continuum, pencil, NULL));
    PetscCall(set_start(pencil));
    PetscCall(EPSSolve(eigensolver));
    PetscCall(EPSGetConvergedReason(eigensolver, &reason));
    PetscCheck(reason > 0, communicator, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalue iteration did not converge (%s). Try a larger Krylov space "
               "(-eps_ncv 120), more restarts (-eps_max_it 200) or a finer mesh (--mesh)",
               EPSConvergedReasons[reason]);
    PetscCall(EPSGetConverged(eigensolver, &converged));
    *count = (int)converged;
    return 0;
}

/* The real part of an eigenvector of the double is a complex eigenvector x, and its imaginary part
 * is -i x if `value` is the eigenvalue of x, or i x if the conjugate is. */
static PetscErrorCode undouble(Pencil *pencil, double complex *value, Vec parts[2]) {
    double turn[2] = {0};
    Vec other = NULL;
    PetscCall(VecDuplicate(parts[0], &other));
    for (int half = 0; half < 2; half++) {
        PetscCall(copy_half(pencil, pencil->work[0], half, SCATTER_REVERSE, parts[half]));
        PetscCall(copy_half(pencil, pencil->work[1], 1 - half, SCATTER_REVERSE, other));
        PetscCall(VecDot(parts[half], other, &turn[half]));
    }
    *value = (turn[0] > turn[1]) != pencil->transposed ? conj(*value) : *value;
    PetscCall(VecScale(parts[1], pencil->transposed ? -1 : 1)); /* the double's transpose is B^H */
    return VecDestroy(&other);
}

PetscErrorCode pencil_pair(Pencil *pencil, int index, double complex *lambda, Vec parts[2]) {
    Vec *target = pencil->doubled ? pencil->work : parts;
    PetscScalar real = 0;
    PetscScalar imaginary = 0;
    PetscCall(EPSGetEigenpair(pencil->eigensolver, index, &real, &imaginary, target[0], target[1]));
    double complex value = real + imaginary * I;
    if (pencil->doubled) {
        PetscCall(undouble(pencil, &value, parts));
    }
    const bool twin = pencil->doubled ? imaginary < 0 : imaginary > 0;
    *lambda = twin || cabs(value) < pencil->window.modulus
                  ? INFINITY
                  : pencil->window.shift + pencil->gain / (value + 1);
    return 0;
}
