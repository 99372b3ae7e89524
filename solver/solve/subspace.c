#include "solver/solve/subspace.h"

#include "solver/solve/memory.h"

#include <float.h>

/* One step adds at most so many vectors, or a third of the subspace if that is more. */
enum { STEP = 16, STACK = 8 };

/* The iteration gives up at this size, or at twice that of its least residual and so many more. */
enum { MOST_SIZE = 1200, PATIENCE = 100 };

/* The subspace grows by solutions of (A + POLE) v = u, with this relative residual. The u are the
 * terms of the residual above a share of the tolerance, and of the largest. */
static const double POLE = 1.5;
static const double ROUGHNESS = 0.03;
static const double TOLERANCE_SHARE = 0.5;
static const double LARGEST_SHARE = 0.01;

/* The bound on the slack, which the largest terms of G would otherwise feed. */
static const double MOST_SLACK = 2;

/* A vector of which less than this share is new adds nothing but rounding errors. */
static const double LEAST_NOVELTY = 1e-6;

/* Eigenvalues of G below this share of the tolerance are cut. */
static const double NEGLIGIBLE = 1e-4;

PetscErrorCode subspace_create(Subspace *subspace, const Linearisation *terms, SpectralSpace space,
                               Preconditioner *preconditioner, double memory) {
    const int rows = (int)basis_of(space, false).part_size;
    Linearisation moved = *terms;
    moved.shift -= POLE;
    *subspace = (Subspace){space, .memory = memory};
    PetscCall(matrix_create(&subspace->vectors, space.parts, rows, 0));
    PetscCall(matrix_create(&subspace->remainders, space.parts, rows, 0));
    PetscCall(matrix_create(&subspace->projected, space.parts, 0, 0));
    return system_create(&subspace->system, &moved, space, preconditioner);
}

PetscErrorCode subspace_destroy(Subspace *subspace) {
    PetscCall(system_destroy(&subspace->system));
    PetscCall(matrix_destroy(&subspace->vectors));
    PetscCall(matrix_destroy(&subspace->remainders));
    return matrix_destroy(&subspace->projected);
}

PetscErrorCode subspace_to_fields(SpectralField **fields, const Subspace *subspace,
                                  Matrix columns) {
    PetscCall(field_create(fields, basis_of(subspace->space, false), columns.columns, NULL));
    for (int j = 0; j < columns.columns; j++) {
        matrix_get_column(field_vector(*fields, j), columns, j);
    }
    band_apply_all((*fields)->coefficients, columns.columns, subspace->system.mass,
                   BAND_COEFFICIENTS);
    return 0;
}

static void set_columns(Matrix columns, const SpectralField *vectors) {
    for (int j = 0; j < columns.columns; j++) {
        matrix_set_column(columns, j, field_vector(vectors, j));
    }
}

PetscErrorCode subspace_from_fields(Matrix *columns, Subspace *subspace,
                                    const SpectralField *fields) {
    SpectralField *copy = NULL;
    PetscCall(field_copy(&copy, fields, subspace->space));
    band_apply_all(copy->coefficients, (int)copy->count, subspace->system.mass, BAND_COORDINATES);
    PetscCall(
        matrix_create(columns, subspace->space.parts, subspace->vectors.rows, (int)copy->count));
    set_columns(*columns, copy);
    return spectral_field_destroy(&copy);
}

/* Writes A times the columns. */
static PetscErrorCode apply(Matrix images, Subspace *subspace, Matrix columns) {
    SpectralField *fields = NULL;
    SpectralField *products = NULL;
    PetscCall(subspace_to_fields(&fields, subspace, columns));
    PetscCall(field_create(&products, fields->basis, fields->count, NULL));
    system_multiply(products->coefficients, &subspace->system, fields->coefficients,
                    columns.columns);
    for (int j = 0; j < columns.columns; j++) {
        matrix_get_column(field_vector(fields, j), columns, j);
        basis_add(&fields->basis, field_vector(products, j), -POLE, field_vector(fields, j));
    }
    set_columns(images, products);
    PetscCall(spectral_field_destroy(&products));
    return spectral_field_destroy(&fields);
}

/* Takes from the columns their parts along orthonormal vectors, and adds those to `parts`. */
static PetscErrorCode orthogonalise(Matrix columns, Matrix vectors, const Matrix *parts) {
    Matrix products;
    PetscCall(matrix_product(&products, matrix_adjoint(vectors), columns));
    matrix_multiply(columns, -1, vectors, products, 1);
    if (parts) {
        matrix_copy(*parts, products);
    }
    return matrix_destroy(&products);
}

/* Replaces a matrix by its left singular vectors whose values exceed `least`. */
static PetscErrorCode keep_range(Matrix *columns, double least) {
    Matrix gram;
    Matrix turn;
    Matrix old = *columns;
    double *squares = NULL;
    PetscCall(PetscMalloc1(old.columns + 1, &squares));
    PetscCall(matrix_gram(&gram, old));
    PetscCall(matrix_eigenvalues(squares, &turn, gram));
    int rank = 0;
    for (; rank < old.columns && squares[rank] > least * least; rank++) {
        matrix_scale_column(turn, rank, 1 / sqrt(squares[rank]));
    }
    PetscCall(matrix_product(columns, old, matrix_columns(turn, 0, rank)));
    PetscCall(matrix_destroy(&old));
    PetscCall(matrix_destroy(&turn));
    PetscCall(matrix_destroy(&gram));
    return PetscFree(squares);
}

static PetscErrorCode make_room(Subspace *subspace, int size) {
    const int rows = subspace->vectors.rows;
    if (size > subspace->vectors.columns) {
        const SpectralSpace space = subspace->space;
        const int room = 2 * size;
        PetscCall(solve_memory_check(subspace->memory,
                                     3.0 * sizeof(double) * space.parts * rows * room +
                                         system_bytes(space, STACK, 0),
                                     "a subspace of %d fields of %d terms to degree %d", size,
                                     space.resolution.terms, space.resolution.degree));
        PetscCall(matrix_enlarge(&subspace->vectors, rows, room));
        PetscCall(matrix_enlarge(&subspace->remainders, rows, room));
    }
    return matrix_enlarge(&subspace->projected, size, size);
}

PetscErrorCode subspace_extend(Subspace *subspace, Matrix columns) {
    const int old = subspace->size;
    Matrix added;
    PetscCall(matrix_duplicate(&added, columns));
    for (int j = 0; j < added.columns; j++) {
        matrix_scale_column(added, j, 1 / fmax(matrix_column_norm(added, j), DBL_MIN));
    }
    for (int pass = 0; pass < 2; pass++) {
        PetscCall(orthogonalise(added, matrix_columns(subspace->vectors, 0, old), NULL));
        PetscCall(keep_range(&added, pass == 0 ? LEAST_NOVELTY : 0.5));
    }
    const int size = subspace->size = old + added.columns;
    PetscCall(make_room(subspace, size));
    matrix_copy(matrix_columns(subspace->vectors, old, added.columns), added);

    const Matrix images = matrix_columns(subspace->remainders, old, added.columns);
    const Matrix new_rows = matrix_rows(subspace->projected, old, added.columns);
    const Matrix new_columns = matrix_columns(subspace->projected, old, added.columns);
    PetscCall(orthogonalise(matrix_columns(subspace->remainders, 0, old), added, &new_rows));
    PetscCall(apply(images, subspace, added));
    PetscCall(orthogonalise(images, matrix_columns(subspace->vectors, 0, size), &new_columns));
    return matrix_destroy(&added);
}

/* Replaces each column u by a rough solution of (A + POLE) v = u. */
static PetscErrorCode invert(Matrix columns, Subspace *subspace) {
    System *system = &subspace->system;
    SpectralField *right = NULL;
    SpectralField *answers = NULL;
    double residual = 0;
    PetscCall(field_create(&right, system->linear.transform.basis, columns.columns, NULL));
    PetscCall(field_create(&answers, right->basis, columns.columns, NULL));
    for (int j = 0; j < columns.columns; j++) {
        matrix_get_column(field_vector(right, j), columns, j);
    }
    PetscCall(system_solve(answers->coefficients, &residual, system, right->coefficients,
                           columns.columns, ROUGHNESS * sqrt(columns.columns)));
    band_apply_all(answers->coefficients, columns.columns, system->mass, BAND_COORDINATES);
    set_columns(columns, answers);
    PetscCall(spectral_field_destroy(&answers));
    return spectral_field_destroy(&right);
}

/* The solution X = U diag(eigenvalues) U* of the projected equation, and the singular value
 * decomposition of (A V - V H) X, which is twice the residual. */
typedef struct {
    Matrix modes;  /* U, without its negligible columns */
    Matrix misses; /* (A V - V H) U diag(eigenvalues) */
    Matrix turn;   /* its right singular vectors */
    double *eigenvalues, *squares;
    double complex nearest;
} Projection;

/* Solves the projected equation, for sources in the coordinates of V. */
static PetscErrorCode solve_projected(Projection *projection, Matrix linear, Matrix sources) {
    Matrix solution;
    PetscCall(matrix_solve_lyapunov(&solution, &projection->nearest, linear, sources));
    PetscCall(matrix_eigenvalues(projection->eigenvalues, &projection->modes, solution));
    return matrix_destroy(&solution);
}

/* Replaces the modes by more sources, whose square is the slack. */
static PetscErrorCode add_slack(Matrix *sources, Projection *projection, double slack) {
    const int first = sources->columns;
    const int size = sources->rows;
    for (int j = 0; j < size; j++) {
        matrix_scale_column(projection->modes, j,
                            sqrt(fmin(slack * fabs(projection->eigenvalues[j]), MOST_SLACK)));
    }
    PetscCall(matrix_enlarge(sources, size, first + size));
    matrix_copy(matrix_columns(*sources, first, size), projection->modes);
    return matrix_destroy(&projection->modes);
}

static PetscErrorCode project(Projection *projection, const Subspace *subspace, Matrix sources,
                              double slack, double tolerance) {
    const int size = subspace->size;
    Matrix right;
    Matrix gram;
    PetscCall(PetscCalloc2(size + 1, &projection->eigenvalues, size + 1, &projection->squares));
    PetscCall(matrix_duplicate(&right, sources));
    PetscCall(matrix_enlarge(&right, size, sources.columns));
    PetscCall(solve_projected(projection, subspace->projected, right));
    if (slack > 0) {
        PetscCall(add_slack(&right, projection, slack));
        PetscCall(solve_projected(projection, subspace->projected, right));
    }
    int rank = 0;
    while (fabs(projection->eigenvalues[rank]) > NEGLIGIBLE * tolerance) {
        rank++;
    }
    projection->modes.columns = rank;
    PetscCall(matrix_product(&projection->misses, matrix_columns(subspace->remainders, 0, size),
                             projection->modes));
    for (int j = 0; j < rank; j++) {
        matrix_scale_column(projection->misses, j, projection->eigenvalues[j]);
    }
    PetscCall(matrix_gram(&gram, projection->misses));
    PetscCall(matrix_eigenvalues(projection->squares, &projection->turn, gram));
    PetscCall(matrix_destroy(&gram));
    return matrix_destroy(&right);
}

static PetscErrorCode projection_destroy(Projection *projection) {
    PetscCall(matrix_destroy(&projection->modes));
    PetscCall(matrix_destroy(&projection->misses));
    PetscCall(matrix_destroy(&projection->turn));
    return PetscFree2(projection->eigenvalues, projection->squares);
}

static double residual_of(const Projection *projection, int index) {
    return sqrt(fmax(projection->squares[index], 0)) / 2;
}

/* Extends the subspace against the largest terms of the residual. */
static PetscErrorCode advance(Subspace *subspace, const Projection *projection, double tolerance) {
    const int most = PetscMax(STEP, subspace->size / 3);
    const double least =
        fmax(TOLERANCE_SHARE * tolerance, LARGEST_SHARE * residual_of(projection, 0));
    int count = 0;
    for (; count < most && residual_of(projection, count) > least; count++) {
        matrix_scale_column(projection->turn, count, 1 / sqrt(projection->squares[count]));
    }
    Matrix directions;
    PetscCall(matrix_product(&directions, projection->misses,
                             matrix_columns(projection->turn, 0, count)));
    const int stacks = (count + STACK - 1) / STACK;
    for (int stack = 0; stack < stacks; stack++) {
        const int first = stack * count / stacks;
        const int end = (stack + 1) * count / stacks;
        PetscCall(invert(matrix_columns(directions, first, end - first), subspace));
    }
    PetscCall(subspace_extend(subspace, directions));
    return matrix_destroy(&directions);
}

static PetscErrorCode conclude(SubspaceSolution *solution, const Subspace *subspace,
                               const Projection *projection) {
    const Matrix vectors = matrix_columns(subspace->vectors, 0, subspace->size);
    const int rank = projection->modes.columns;
    Matrix inside;
    *solution =
        (SubspaceSolution){.residual = residual_of(projection, 0), .nearest = projection->nearest};
    PetscCall(PetscMalloc1(rank + 1, &solution->eigenvalues));
    PetscCall(PetscArraycpy(solution->eigenvalues, projection->eigenvalues, rank + 1));
    PetscCall(matrix_duplicate(&solution->images, projection->misses));
    for (int j = 0; j < rank; j++) {
        const double length = sqrt(fabs(solution->eigenvalues[j]));
        matrix_scale_column(projection->modes, j, length);
        matrix_scale_column(solution->images, j, length / solution->eigenvalues[j]);
    }
    PetscCall(matrix_product(&solution->fields, vectors, projection->modes));
    PetscCall(matrix_product(&inside, subspace->projected, projection->modes));
    matrix_multiply(solution->images, 1, vectors, inside, 1);
    return matrix_destroy(&inside);
}

PetscErrorCode subspace_solve(SubspaceSolution *solution, Subspace *subspace, Matrix sources,
                              double slack, double tolerance) {
    Matrix inside;
    Projection projection;
    double best = INFINITY;
    PetscCall(subspace_extend(subspace, sources));
    PetscCall(matrix_product(
        &inside, matrix_adjoint(matrix_columns(subspace->vectors, 0, subspace->size)), sources));
    for (int limit = MOST_SIZE, last = -1;;) {
        PetscCall(project(&projection, subspace, inside, slack, tolerance));
        const double residual = residual_of(&projection, 0);
        if (residual < best) {
            best = residual;
            limit = PetscMin(2 * subspace->size + PATIENCE, MOST_SIZE);
        }
        if (residual <= tolerance || subspace->size >= limit || subspace->size == last) {
            break;
        }
        last = subspace->size;
        PetscCall(advance(subspace, &projection, tolerance));
        PetscCall(projection_destroy(&projection));
    }
    PetscCall(conclude(solution, subspace, &projection));
    PetscCall(projection_destroy(&projection));
    return matrix_destroy(&inside);
}

PetscErrorCode subspace_solution_destroy(SubspaceSolution *solution) {
    PetscCall(matrix_destroy(&solution->fields));
    PetscCall(matrix_destroy(&solution->images));
    return PetscFree(solution->eigenvalues);
}
