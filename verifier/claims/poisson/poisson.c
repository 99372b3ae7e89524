/* The paper's model problem. No theorem about Navier-Stokes uses this folder.
 *
 * A polynomial that is even in each y = 2x - 1 is held as one row of its values on a grid. The
 * headings in quotes are those of docs/poisson.md. */
#include "verifier/arith/tables.h"
#include "verifier/report/words.h"

/* Tables for one axis, with a row for each node: "Exact integrals". */
typedef struct {
    Matrix value;     /* column n: (1 - y^2) T_2n(y) */
    Matrix curvature; /* -d^2/dx^2 of that */
    Matrix cosine;    /* column n: sqrt(2) cos((2n + 1) pi y / 2) */
    Matrix mass;      /* the Gram matrix of the nodes' Lagrange polynomials */
} Cube;

/* The integral of T_2m T_2n over [0, 1] is the mean of this at m + n and at m - n. */
static Interval moment(long n) {
    return interval_ratio(1.0, (double)(1 - 4 * n * n));
}

static Matrix mass_matrix(long nodes) {
    OWNED Matrix gram = matrix_create(nodes, nodes, PLAIN);
    for (long m = 0; m < nodes; m++) {
        for (long n = 0; n < nodes; n++) {
            matrix_set(gram, m, n, interval_scale(0.5, interval_add(moment(m + n), moment(m - n))));
        }
    }
    OWNED Matrix extended = table_interpolation(nodes);
    OWNED Matrix lagrange = matrix_copy(extended, PLAIN);
    OWNED Matrix half = matrix_mul(lagrange, gram);
    return matrix_mul_transposed(half, lagrange);
}

/* The grid determines every product of two series that have at most `terms` terms an axis. */
static Cube cube_create(long terms, long modes) {
    long nodes = 2 * terms + 1;
    Cube cube = {matrix_create(nodes, terms, PLAIN), matrix_create(nodes, terms, PLAIN),
                 matrix_create(nodes, modes, PLAIN), mass_matrix(nodes)};
    for (long i = 0; i < nodes; i++) {
        long angle = 2 * i + 1; /* y = cos(pi angle / (4 nodes)) */
        Interval y = interval_cos_pi(angle, 4 * nodes);
        Interval sine = interval_cos_pi(2 * nodes - angle, 4 * nodes);
        for (long k = 0; k < 2 * terms; k += 2) {
            Interval chebyshev = interval_cos_pi(k * angle, 4 * nodes);
            Interval slope = interval_div(interval_cos_pi(2 * nodes - k * angle, 4 * nodes), sine);
            matrix_set(cube.value, i, k / 2, interval_mul(interval_square(sine), chebyshev));
            matrix_set(cube.curvature, i, k / 2,
                       interval_add(interval_scale((double)(4 * k * k + 8), chebyshev),
                                    interval_scale((double)(12 * k), interval_mul(y, slope))));
        }
        for (long n = 0; n < modes; n++) {
            Interval phase = interval_scale((double)n + 0.5, interval_mul(interval_pi(), y));
            matrix_set(cube.cosine, i, n,
                       interval_mul(interval_sqrt(interval_exact(2.0)), interval_cos(phase)));
        }
    }
    return cube;
}

static void cube_destroy(Cube *cube) {
    matrix_destroy(&cube->value);
    matrix_destroy(&cube->curvature);
    matrix_destroy(&cube->cosine);
    matrix_destroy(&cube->mass);
}

/* Applies one matrix to each index of a table. A product turns the last index into the first. */
static Matrix apply(Matrix first, Matrix second, Matrix third, Matrix table) {
    const Matrix factors[3] = {third, second, first};
    Matrix result = matrix_copy(table, PLAIN);
    for (int axis = 0; axis < 3; axis++) {
        Matrix lines = matrix_fold_row(result, 0, result.columns / factors[axis].columns);
        matrix_replace(&result, matrix_mul_transposed(factors[axis], lines));
        result.columns = result.stride = result.rows * result.columns;
        result.rows = 1;
    }
    return result;
}

/* The series with these terms^3 coefficients, and minus its Laplacian. */
static void cube_series(Matrix *value, Matrix *stiffness, const Cube *cube,
                        const double *coefficients, long terms) {
    OWNED Matrix table = matrix_create(1, terms * terms * terms, PLAIN);
    for (long at = 0; at < table.columns; at++) {
        table.high[at] = coefficients[at];
    }
    Matrix v = matrix_columns(cube->value, 0, terms);
    Matrix c = matrix_columns(cube->curvature, 0, terms);
    OWNED Matrix second = apply(v, c, v, table);
    OWNED Matrix third = apply(v, v, c, table);
    matrix_replace(value, apply(v, v, v, table));
    matrix_replace(stiffness, apply(c, v, v, table));
    matrix_add(*stiffness, 1.0, second);
    matrix_add(*stiffness, 1.0, third);
}

/* The interpolant of psi_j, for j < modes^3. It is within `error` of psi_j in L2. */
static Matrix cube_mode(Interval *error, const Cube *cube, long j) {
    long modes = cube->cosine.columns;
    Interval quarter = interval_scale((double)(2 * modes - 1) / 4, interval_pi());
    Interval miss = interval_exact(2.0); /* bounds the error in each cosine */
    for (long k = 1; k <= 2 * cube->cosine.rows; k++) {
        miss = interval_mul(miss, interval_div(quarter, interval_exact((double)k)));
    }
    *error = interval_mul(interval_sqrt(interval_exact(8.0)),
                          interval_shift(-1.0, interval_power(interval_shift(1.0, miss), 3)));
    OWNED Matrix one = matrix_scalar(interval_exact(1.0), PLAIN);
    return apply(matrix_columns(cube->cosine, j / (modes * modes), 1),
                 matrix_columns(cube->cosine, j / modes % modes, 1),
                 matrix_columns(cube->cosine, j % modes, 1), one);
}

/* The inner product in L2 of the polynomials with these values. */
static Interval cube_inner(const Cube *cube, Matrix f, Matrix g) {
    OWNED Matrix weighted = apply(cube->mass, cube->mass, cube->mass, g);
    OWNED Matrix product = matrix_mul_transposed(f, weighted);
    return matrix_get(product, 0, 0);
}

/* Since |T_n| <= 1 and 0 <= b <= 1, this K2 >= 0 has 2 w_bar + K2 >= 0: "The coercive part". */
static Interval majorant(const Array *solution) {
    Interval sum = interval_exact(-solution->values[0]);
    for (size_t at = 1; at < array_size(solution); at++) {
        sum = interval_add(sum, interval_abs(interval_exact(solution->values[at])));
    }
    return interval_max(interval_scale(2.0, sum), interval_exact(0.0));
}

/* Records epsilon2, the norm of -Laplace w + w^2 - F b, and |grad w|. Returns the stored w. */
static Matrix measure_solution(Claim *claim, const Cube *cube, const StoredPoisson *stored) {
    Matrix w = {0};
    OWNED Matrix source = {0};
    OWNED Matrix residual = {0};
    cube_series(&source, &residual, cube, &stored->source, 1);
    cube_series(&w, &residual, cube, stored->solution.values, (long)stored->solution.columns);
    claim_set(claim, CONSTANT_SOURCE, interval_exact(stored->source));
    claim_set(claim, CONSTANT_W_NORM, interval_sqrt_of_square(cube_inner(cube, w, residual)));
    matrix_addmul(residual, w, w);
    matrix_add(residual, -1.0, source);
    claim_set(claim, CONSTANT_EPSILON2,
              interval_sqrt_of_square(cube_inner(cube, residual, residual)));
    return w;
}

/* Records gamma2 and epsilon1, for phi_j = K2 times a stored response: "The finite-rank part". */
static void measure_responses(Claim *claim, const Cube *cube, const Array *responses, Matrix w) {
    Interval sizes = interval_exact(0.0);
    Interval defects = interval_exact(0.0);
    OWNED Matrix response = {0};
    OWNED Matrix defect = {0};
    for (size_t j = 0; j < responses->count; j++) {
        const double *coefficients = responses->values + j * responses->rows * responses->columns;
        cube_series(&response, &defect, cube, coefficients, (long)responses->columns);
        sizes = interval_add(sizes, cube_inner(cube, response, defect));
        Interval error;
        OWNED Matrix mode = cube_mode(&error, cube, (long)j);
        OWNED Matrix product = matrix_entrywise(w, response);
        matrix_add(defect, 2.0, product);
        matrix_add(defect, -1.0, mode);
        Interval norm = interval_sqrt_of_square(cube_inner(cube, defect, defect));
        defects = interval_hypot(defects, interval_widen(norm, error));
    }
    Interval k2 = claim_get(claim, CONSTANT_K2);
    claim_set(claim, CONSTANT_GAMMA2, interval_mul(k2, interval_sqrt_of_square(sizes)));
    claim_set(claim, CONSTANT_EPSILON1, interval_mul(k2, defects));
}

/* Bounds |f| / |grad f| where f is orthogonal to the psi_j. Without modes it is K0. */
static Interval poincare(int modes) {
    Interval least = interval_exact((2 * modes + 1) * (2 * modes + 1) + 2);
    return interval_inverse(interval_mul(interval_pi(), interval_sqrt(least)));
}

/* Establishes that L1 + L_res is coercive, and that the fixed-point map keeps a ball: "Closing". */
static void close_poisson(Claim *claim, int modes) {
    Interval k0 = poincare(0);
    Interval cubed = interval_power(interval_scale(3.0, interval_pi()), 3);
    Interval k3 =
        interval_div(interval_exact(2.0), interval_mul(interval_pi(), interval_sqrt(cubed)));
    claim_set(claim, CONSTANT_K0, k0);
    claim_set(claim, CONSTANT_K1, interval_exact(1.0));
    claim_set(claim, CONSTANT_K3, k3);
    claim_set(claim, CONSTANT_DELTA1, poincare(modes));
    claim_set(claim, CONSTANT_GAMMA1, k0);
    Interval tail = interval_mul(claim_get(claim, CONSTANT_K2), interval_square(poincare(modes)));
    Interval inexact = interval_mul(interval_square(k0), claim_get(claim, CONSTANT_EPSILON1));
    Interval c0 = interval_complement(interval_add(tail, inexact));
    claim_set(claim, CONSTANT_C0, c0);
    Interval gain = interval_shift(1.0, interval_mul(k0, claim_get(claim, CONSTANT_GAMMA2)));
    Interval forcing = interval_mul(k0, claim_get(claim, CONSTANT_EPSILON2));
    Interval radius;
    if (claim_above(claim, HYPOTHESIS_POISSON_COERCIVITY, c0, interval_exact(0.0)) &&
        claim_close(&radius, claim, HYPOTHESIS_POISSON_SOLUTION,
                    interval_mul(k3, interval_square(gain)), c0, forcing)) {
        Interval distance = interval_mul(gain, radius);
        claim_set(claim, CONSTANT_X_W, radius);
        claim_set(claim, CONSTANT_GRADIENT_DISTANCE, distance);
        claim_set(claim, CONSTANT_GRADIENT_NORM,
                  interval_widen(claim_get(claim, CONSTANT_W_NORM), distance));
    }
}

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return ONLY(POISSON_COERCIVITY) | ONLY(POISSON_SOLUTION);
}

static void check(const Task *task) {
    Claim *claim = task->claim;
    const StoredPoisson *stored = &claim->stored->poisson;
    long terms = larger((long)stored->solution.columns, (long)stored->responses.columns);
    SCOPED(cube_destroy) Cube cube = cube_create(terms, stored->modes);
    OWNED Matrix w = measure_solution(claim, &cube, stored);
    if (task->scope != SCOPE_RESIDUALS) {
        claim_set(claim, CONSTANT_K2, majorant(&stored->solution));
        measure_responses(claim, &cube, &stored->responses, w);
        close_poisson(claim, stored->modes);
    }
}

static void describe(FILE *stream, const Proof *proof, const Claim *claim) {
    WordsEnds norm = words_range(proof, claim, CONSTANT_GRADIENT_NORM, WORDS_DIGITS);
    (void)fprintf(stream,
                  "\nTheorem (a model problem; it says nothing about fluids). Let F be the double "
                  "nearest %.17g.\nOn the unit cube there is a w in H1_0 with, in L2 norms,\n"
                  "    -Laplace w + w^2 = 64 F x y z (1 - x) (1 - y) (1 - z),\n"
                  "    |grad w| in [%s, %s],   |grad (w - w_bar)| <= %s.\n"
                  "It is not claimed that there is no other solution.\n",
                  claim->stored->poisson.source, norm.lower, norm.upper,
                  words_range(proof, claim, CONSTANT_GRADIENT_DISTANCE, 3).upper);
}

const Kind kind_poisson = {required, .check = check, .residual = check, .describe = describe};
