/* A Lyapunov operator on a piece. Its sources and its weights are the same for every factor.
 *
 * G = Phi S Phi* fixes the fields Phi only up to a unitary matrix that keeps S. At each node they
 * are turned to lie nearest to those of the middle, which makes them as smooth in x as G is. */
#include "solver/solve/defect.h"
#include "solver/solve/fit.h"
#include "solver/solve/piece.h"

enum { MOST_DEGREE = 6 };

/* The share of the tolerance for the defect at a node. */
static const double NODE_SHARE = 0.5;

/* Overlaps whose squares are below this share of the largest are rounding errors. */
static const double LEAST_OVERLAP = 1e-15;

typedef enum { GROUP_GROWING, GROUP_NEGATIVE, GROUP_POSITIVE } Group;

typedef struct {
    SolveLyapunov *result; /* holds the fields of the middle until the fit is done */
    SpectralPolynomial profile;
    SolveLyapunovRequest request;
    const SolveSources *sources;
} Nodal;

/* Only fields of one group may be mixed: the verifier takes the first to show the count. */
static Group group_of(const SolveLyapunov *lyapunov, int j) {
    if (j < lyapunov->count) {
        return GROUP_GROWING;
    }
    return lyapunov->eigenvalues[j] < 0 ? GROUP_NEGATIVE : GROUP_POSITIVE;
}

static PetscErrorCode to_columns(Matrix *columns, const SpectralField *fields) {
    const Basis *basis = &fields->basis;
    PetscCall(
        matrix_create(columns, basis->space.parts, (int)basis->part_size, (int)fields->count));
    for (size_t j = 0; j < fields->count; j++) {
        matrix_set_column(*columns, (int)j, field_vector(fields, j));
    }
    return 0;
}

/* The inner products of two sets of fields: left* right. */
static PetscErrorCode overlap(Matrix *products, const SpectralField *left,
                              const SpectralField *right) {
    Nodes *nodes = NULL;
    Transform transform;
    SpectralField *copy = NULL;
    SpectralField *tested = NULL;
    Matrix columns[2];
    PetscCall(nodes_create_for_space(&nodes, &left->basis.space, 1));
    PetscCall(transform_create(&transform, &left->basis, nodes, 0));
    PetscCall(field_copy(&copy, right, left->basis.space));
    PetscCall(field_create(&tested, left->basis, right->count, NULL));
    for (size_t j = 0; j < right->count; j++) {
        transform_test_image(field_vector(tested, j), &transform, IMAGE_FIELD,
                             field_vector(copy, j));
    }
    PetscCall(to_columns(&columns[0], left));
    PetscCall(to_columns(&columns[1], tested));
    PetscCall(matrix_product(products, matrix_adjoint(columns[0]), columns[1]));
    PetscCall(matrix_destroy(&columns[0]));
    PetscCall(matrix_destroy(&columns[1]));
    PetscCall(spectral_field_destroy(&tested));
    PetscCall(spectral_field_destroy(&copy));
    PetscCall(transform_destroy(&transform));
    return spectral_quadrature_destroy(&nodes);
}

/* Creates C (C* C)^(-1/2), the partial isometry that is nearest to C. */
static PetscErrorCode polar_factor(Matrix *factor, Matrix matrix) {
    Matrix gram;
    Matrix vectors;
    Matrix left;
    double *squares = NULL;
    PetscCall(PetscMalloc1(matrix.columns + 1, &squares));
    PetscCall(matrix_gram(&gram, matrix));
    PetscCall(matrix_eigenvalues(squares, &vectors, gram));
    PetscCall(matrix_product(&left, matrix, vectors));
    for (int j = 0; j < matrix.columns; j++) {
        const bool counts = squares[j] > LEAST_OVERLAP * squares[0];
        matrix_scale_column(left, j, counts ? 1 / matrix_column_norm(left, j) : 0);
    }
    PetscCall(matrix_product(factor, left, matrix_adjoint(vectors)));
    PetscCall(matrix_destroy(&left));
    PetscCall(matrix_destroy(&vectors));
    PetscCall(matrix_destroy(&gram));
    return PetscFree(squares);
}

/* Creates the fields, or the pressures, times a matrix. */
static PetscErrorCode combine(SpectralField **combined, const SpectralField *fields, Matrix turn) {
    Matrix columns;
    Matrix product;
    PetscCall(to_columns(&columns, fields));
    PetscCall(matrix_product(&product, columns, turn));
    PetscCall(field_create(combined, fields->basis, turn.columns, NULL));
    for (int j = 0; j < turn.columns; j++) {
        matrix_get_column(field_vector(*combined, j), product, j);
    }
    PetscCall(matrix_destroy(&columns));
    return matrix_destroy(&product);
}

/* Solves the orthogonal Procrustes problem within each group. There are as many fields afterwards
 * as in the middle. */
static PetscErrorCode align(SpectralField **aligned, const SolveLyapunov *own,
                            const SolveLyapunov *middle) {
    Matrix products;
    Matrix turn;
    PetscCall(overlap(&products, own->fields, middle->fields));
    for (int i = 0; i < products.rows; i++) {
        for (int j = 0; j < products.columns; j++) {
            if (group_of(own, i) != group_of(middle, j)) {
                PetscCall(PetscArrayzero(matrix_entry(products, i, j), products.parts));
            }
        }
    }
    PetscCall(polar_factor(&turn, products));
    PetscCall(combine(aligned, own->fields, turn));
    PetscCall(combine(&(*aligned)->pressure, own->fields->pressure, turn));
    PetscCall(matrix_destroy(&turn));
    return matrix_destroy(&products);
}

static PetscErrorCode solve_at(SolveLyapunov *own, const Nodal *nodal, double x,
                               const SpectralField *seeds) {
    SolveLyapunovRequest request = nodal->request;
    SolveSources sources = *nodal->sources;
    SpectralField *profile = NULL;
    sources.tolerance *= NODE_SHARE;
    request.two_sided = true;
    request.seeds = seeds;
    if (seeds) {
        request.resolution = seeds->basis.space.resolution;
    }
    PetscCall(spectral_polynomial_at(&profile, &nodal->profile, x));
    const PetscErrorCode code = solve_lyapunov(own, profile, &request, &sources);
    PetscCall(spectral_field_destroy(&profile));
    return code;
}

static PetscErrorCode solve_node(SpectralField **value, void *context, double x, int node) {
    const Nodal *nodal = context;
    SolveLyapunov *result = nodal->result;
    SolveLyapunov own;
    if (node == 0) {
        return spectral_field_duplicate(value, result->fields);
    }
    PetscCall(solve_at(&own, nodal, x, *value));
    const int count = own.count;
    result->norm = fmax(result->norm, own.norm);
    result->gradient_norm = fmax(result->gradient_norm, own.gradient_norm);
    if (count == result->count && own.fields->count > 0) {
        PetscCall(spectral_field_destroy(value));
        PetscCall(align(value, &own, result));
    }
    PetscCall(solve_lyapunov_destroy(&own));
    PetscCheck(count == result->count, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "an eigenvalue with m = %d crosses the line Re lambda = %g within the piece",
               nodal->request.symmetry.wavenumber, nodal->request.below);
    return 0;
}

/* The pressures pi_j depend only on the resolution, so those of the last call serve. */
static PetscErrorCode measure_node(double *defect, void *context, SpectralField *value, double x) {
    const Nodal *nodal = context;
    const SolveSources *sources = nodal->sources;
    SolveLyapunov *result = nodal->result;
    SpectralField *profile = NULL;
    Operator fine;
    Samples samples;
    Families families;
    Families compressed;
    PetscCall(spectral_polynomial_at(&profile, &nodal->profile, x));
    PetscCall(spectral_field_destroy(&result->gradients));
    PetscCall(field_create(&result->gradients, value->basis, sources->rank, NULL));
    const Linearisation terms = {profile, nodal->request.below, .corner = 1};
    PetscCall(residual_create_operator(&fine, &terms, result->gradients));
    PetscCall(values_sample(&samples, fine.nodes, sources->edge, sources->rank, sources->parts,
                            sources->sample, sources->context));
    PetscCall(defect_measure(&families, value, result->gradients, &fine, &samples));
    families.two_sided = true;
    PetscCall(families_compress(&compressed, &families));
    PetscCall(defect_greatest(defect, &compressed, result->eigenvalues, (int)value->count));
    PetscCall(matrix_destroy(&compressed.whole));
    PetscCall(matrix_destroy(&families.whole));
    PetscCall(PetscFree(samples.values));
    PetscCall(operator_destroy(&fine));
    return spectral_field_destroy(&profile);
}

PetscErrorCode solve_piece_lyapunov(SolveLyapunov *lyapunov, const SpectralField *profile,
                                    const SolveLyapunovRequest *request,
                                    const SolveSources *sources) {
    Nodal nodal = {lyapunov, spectral_polynomial_of(profile), *request, sources};
    PetscCall(solve_at(lyapunov, &nodal, 0, NULL));
    if (lyapunov->fields->count == 0) { /* then the defect does not depend on x */
        return 0;
    }
    if (!(lyapunov->defect <= sources->tolerance)) { /* no polynomial mends that */
        lyapunov->defect = INFINITY;
        return 0;
    }
    const Fitting fitting = {"Lyapunov operator", solve_node,
                             measure_node,        &nodal,
                             sources->tolerance,  .most_degree = MOST_DEGREE};
    SpectralPolynomial fields;
    const PetscErrorCode code = fit_polynomial(&fields, &lyapunov->defect, &fitting);
    if (code != 0) {
        PetscCall(solve_lyapunov_destroy(lyapunov));
        return code;
    }
    PetscCall(spectral_field_destroy(&lyapunov->fields));
    lyapunov->fields = fields.tables;
    lyapunov->degree = fields.degree;
    return 0;
}
