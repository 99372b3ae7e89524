#include "solver/fem/modes.h"

#include "solver/fem/linear.h"
#include "solver/fem/profile.h"

/* An eigenvalue this near the shift takes the digits of the others, so the shift moves away. */
static const double CLEARANCE = 1e-3;

/* Resolved eigenvectors are ten times smoother than this. */
static const double MAX_ROUGHNESS = 0.5;

/* How far the eigenvalues of the left and the right solve may differ. */
static const double MATCH_TOLERANCE = 1e-4;

/* An error estimate needs the left eigenvector to only a few digits, if its eigenvalue matches. */
static const double ESTIMATE_TOLERANCE = 1e-5;

/* Each eigenvalue may come with its conjugate. */
enum { WANTED = 2 * FEM_MAX_EIGENVALUES, MAX_PAIRS = 64 };

/* The parts of the right eigenvectors, of one more, and of a left one. */
enum { LEFT = 2 * (FEM_MAX_EIGENVALUES + 1), VECTOR_COUNT = LEFT + 2 };

struct Modes {
    Profile *profile;
    Pencil *pencil;
    Symmetry sector;
    ModeList list;
    int depth;      /* how many of the pencil's pairs it takes to hold the list */
    int left_count; /* of the pencil's left pairs, or 0 before they are needed */
    double left_tolerance;
    Vec *vectors;
};

PetscErrorCode modes_create(Profile *profile, Modes **modes) {
    PetscCall(PetscNew(modes));
    (*modes)->profile = profile;
    PetscCall(pencil_create(profile, &(*modes)->pencil));
    return VecDuplicateVecs(profile->state, VECTOR_COUNT, &(*modes)->vectors);
}

PetscErrorCode modes_destroy(Modes **modes) {
    if (*modes != NULL) {
        PetscCall(pencil_destroy(&(*modes)->pencil));
        PetscCall(VecDestroyVecs(VECTOR_COUNT, &(*modes)->vectors));
    }
    return PetscFree(*modes);
}

/* Finds the pairs of a window and writes their real parts, which are infinite for those left out.
 */
static PetscErrorCode find_pairs(Modes *modes, Window window, int *count, double real[MAX_PAIRS]) {
    const bool only_nearest = window.modulus == 0;
    double nearest = 0;
    do {
        PetscCall(pencil_factorise(modes->pencil, &modes->sector, &window));
        PetscCall(pencil_iterate(modes->pencil, false, only_nearest ? 1 : WANTED, 0, count));
        *count = PetscMin(*count, MAX_PAIRS);
        nearest = INFINITY;
        for (int index = 0; index < *count; index++) {
            double complex lambda = 0;
            PetscCall(pencil_pair(modes->pencil, index, &lambda, modes->vectors));
            real[index] = only_nearest && isfinite(nearest) ? INFINITY : creal(lambda);
            nearest = fmin(nearest, cabs(lambda - window.shift));
        }
        window.shift -= 20 * CLEARANCE;
    } while (nearest < CLEARANCE && !only_nearest);
    return 0;
}

PetscErrorCode modes_solve(Modes *modes, const Symmetry *sector, const Window *window,
                           ModeList *list, double *shares) {
    Space *space = &modes->profile->space;
    double real[MAX_PAIRS];
    PetscInt order[MAX_PAIRS];
    int count = 0;
    modes->sector = *sector;
    modes->depth = modes->left_count = 0;
    PetscCall(find_pairs(modes, *window, &count, real));
    *list = (ModeList){.crowded = count >= WANTED &&
                                  (isfinite(real[count - 1]) || isfinite(real[count - 2]))};
    for (int index = 0; index < count; index++) {
        order[index] = index;
    }
    PetscCall(PetscSortRealWithArrayInt(count, real, order));
    for (int index = 0; index < count && isfinite(real[index]); index++) {
        Vec *parts = &modes->vectors[2 * list->count];
        double complex lambda = 0;
        double roughness = 0;
        PetscCall(pencil_pair(modes->pencil, (int)order[index], &lambda, parts));
        PetscCall(space_roughness(space, parts[0], parts[1], &roughness, NULL));
        if (roughness > MAX_ROUGHNESS) {
            list->rejected++;
            PetscCall(space_roughness(space, parts[0], parts[1], &roughness, shares));
        } else if (list->count < FEM_MAX_EIGENVALUES) {
            list->lambda[list->count++] = lambda;
            modes->depth = PetscMax(modes->depth, (int)order[index] + 1);
        }
    }
    modes->list = *list;
    return 0;
}

const Vec *modes_vector(const Modes *modes, int index) {
    return &modes->vectors[2 * index];
}

static PetscErrorCode find_left_vector(Modes *modes, double complex lambda, double tolerance) {
    double complex found = 0;
    double gap = MATCH_TOLERANCE;
    int nearest = -1;
    for (int attempt = 0; attempt < 2 && nearest < 0; attempt++) {
        tolerance = attempt == 0 ? tolerance : 0; /* the window's own, if nothing matched */
        if (modes->left_count == 0 || tolerance < modes->left_tolerance) {
            PetscCall(
                pencil_iterate(modes->pencil, true, modes->depth, tolerance, &modes->left_count));
            modes->left_tolerance = tolerance;
        }
        for (int index = 0; index < modes->left_count; index++) {
            PetscCall(pencil_pair(modes->pencil, index, &found, &modes->vectors[LEFT]));
            if (cabs(found - lambda) < gap) {
                gap = cabs(found - lambda);
                nearest = index;
            }
        }
    }
    PetscCheck(nearest >= 0, modes->profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "no left eigenvector belongs to the eigenvalue %g, which may be nearly double. "
               "Try a larger Krylov space (-eps_ncv 120) or a slightly different far field",
               creal(lambda));
    return pencil_pair(modes->pencil, nearest, &found, &modes->vectors[LEFT]);
}

/* With the left eigenvector y, the eigenvalue changes by y^T dA x / product, which is y^T M x. */
static PetscErrorCode differentiate(Modes *modes, int index, double tolerance, Vec sensitivity[2],
                                    double complex *product) {
    Space *space = &modes->profile->space;
    CellValues *right[2] = {NULL};
    CellValues *left[2] = {NULL};
    Vec other = NULL;
    PetscCall(find_left_vector(modes, modes->list.lambda[index], tolerance));
    for (int part = 0; part < 2; part++) {
        PetscCall(space_cell_values(space, &modes->sector, modes->vectors[2 * index + part],
                                    &right[part]));
        PetscCall(
            space_cell_values(space, &modes->sector, modes->vectors[LEFT + part], &left[part]));
    }
    *product = 0;
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        double complex x[CELL_VELOCITIES];
        double complex y[CELL_VELOCITIES];
        double complex derivative[CELL_UNKNOWNS] = {0};
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            x[unknown] = right[0][cell][unknown] + right[1][cell][unknown] * I;
            y[unknown] = left[0][cell][unknown] + left[1][cell][unknown] * I;
        }
        *product +=
            element_sensitivity(derivative, &space->elements[cell], modes->sector.wavenumber, y, x);
        for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
            right[0][cell][unknown] = creal(derivative[unknown]);
            right[1][cell][unknown] = cimag(derivative[unknown]);
        }
    }
    for (int part = 0; part < 2; part++) {
        PetscCall(space_join_values(space, right[part], ADD_VALUES, sensitivity[part]));
        PetscCall(PetscFree(left[part]));
    }
    const double complex factor = 1 / *product;
    PetscCall(VecDuplicate(sensitivity[0], &other));
    PetscCall(VecCopy(sensitivity[0], other));
    PetscCall(VecAXPBY(sensitivity[0], -cimag(factor), creal(factor), sensitivity[1]));
    PetscCall(VecAXPBY(sensitivity[1], cimag(factor), creal(factor), other));
    return VecDestroy(&other);
}

PetscErrorCode modes_sensitivity(Modes *modes, int index, Vec sensitivity[2]) {
    double complex product = 0;
    return differentiate(modes, index, 0, sensitivity, &product);
}

/* By Galerkin orthogonality the error is a form in the errors of x and y, plus one in those of the
 * profile and of z, which solves the adjoint of the profile's problem for the sensitivity. The
 * sum of the products of their sizes lets nothing cancel, which is the margin of the estimate. */
PetscErrorCode modes_error(Modes *modes, int index, double *error, double *shares) {
    enum { RIGHT_ERROR, LEFT_ERROR, PROFILE_ERROR, ADJOINT_ERROR, ERROR_COUNT };
    Profile *profile = modes->profile;
    const PetscInt cells = profile->space.mesh.cell_count;
    double complex product = 0;
    double imaginary_size = 0;
    double *squares[ERROR_COUNT];
    Vec *vectors = NULL;
    PetscCall(PetscCalloc4(cells, &squares[0], cells, &squares[1], cells, &squares[2], cells,
                           &squares[3]));
    PetscCall(VecDuplicateVecs(profile->state, 3, &vectors));
    PetscCall(differentiate(modes, index, ESTIMATE_TOLERANCE, vectors, &product));
    PetscCall(indicator_add(profile, NULL, profile->state, squares[PROFILE_ERROR]));
    PetscCall(VecNorm(vectors[1], NORM_INFINITY, &imaginary_size));
    for (int part = 0; part < (imaginary_size > 0 ? 2 : 1); part++) {
        PetscCall(indicator_add(profile, &modes->sector, modes->vectors[2 * index + part],
                                squares[RIGHT_ERROR]));
        PetscCall(indicator_add(profile, &modes->sector, modes->vectors[LEFT + part],
                                squares[LEFT_ERROR]));
        PetscCall(linear_solve(profile->jacobian, true, vectors[part], vectors[2]));
        PetscCall(indicator_add(profile, &profile->sector, vectors[2], squares[ADJOINT_ERROR]));
    }
    *error = 0;
    for (PetscInt cell = 0; cell < cells; cell++) {
        shares[cell] =
            sqrt(squares[RIGHT_ERROR][cell] * squares[LEFT_ERROR][cell]) / cabs(product) +
            sqrt(squares[PROFILE_ERROR][cell] * squares[ADJOINT_ERROR][cell]);
        *error += shares[cell];
    }
    PetscCall(VecDestroyVecs(3, &vectors));
    return PetscFree4(squares[0], squares[1], squares[2], squares[3]);
}
