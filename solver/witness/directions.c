#include "solver/witness/directions.h"

#include "common/limits.h"
#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"

#include <lapacke.h>

/* The angular integrals depend on the degrees alone, so they are done first, for each radius. */
typedef struct {
    const Ball *ball;
    const SpectralGrid *grid;
    Series majorant;
    Array pairs;     /* 1 x degrees x angular: weighted products of two angular factors */
    Array integrals; /* 2 x degrees x radial: their integrals against a row of Q */
    Array images;    /* 1 x N x radial: one component of Q e_k, tested with one angular factor */
} Assembly;

/* The factor of an entry of Q in one part of its action on the stored components: 0, 1 or -1. */
static int entry_factor(const Ball *ball, size_t part, size_t row, size_t column) {
    const int turn = ball->wavenumber > 0 ? (column == 2) - (row == 2) : 0;
    return part == IMAGINARY_PART ? turn : turn == 0;
}

static void integrate_angles(Assembly *assembly, size_t part, size_t degree, size_t component) {
    const Ball *ball = assembly->ball;
    const SpectralGrid *grid = assembly->grid;
    const double *test = table_row(&ball->angular, component, degree);
    for (size_t other = 0; other < 3; other++) {
        const int factor = entry_factor(ball, part, component, other);
        for (size_t l = degree; l < ball->degrees; l++) {
            const double *trial = table_row(&ball->angular, other, l);
            for (size_t j = 0; j < grid->angular; j++) {
                table_row(&assembly->pairs, 0, l)[j] =
                    factor * grid->angular_weight[j] * test[j] * trial[j];
            }
        }
        /* The components in theta and phi share their radial factor. */
        table_multiply(
            table_row(&assembly->integrals, other > 0, degree), grid->radial,
            ball->degrees - degree, grid->radial, grid->angular,
            table_plain(&assembly->pairs, 0, degree),
            table_transposed(&assembly->majorant.values, symmetric_entry(component, other), 0),
            other == 2);
    }
}

/* Adds one component's share to the rows of one degree, from the diagonal block rightward. */
static void add_component(Array *matrix, Assembly *assembly, size_t part, size_t first,
                          size_t component) {
    const Ball *ball = assembly->ball;
    const SpectralGrid *grid = assembly->grid;
    const double *test = table_row(&ball->angular, component, ball_degree(ball, first));
    if (cblas_dasum((int)grid->angular, test, 1) == 0) {
        return;
    }
    integrate_angles(assembly, part, ball_degree(ball, first), component);
    for (size_t mode = first; mode < ball->count; mode++) {
        const double *normal = table_row(&assembly->integrals, 0, ball_degree(ball, mode));
        const double *tangential = table_row(&assembly->integrals, 1, ball_degree(ball, mode));
        for (size_t i = 0; i < grid->radial; i++) {
            table_row(&assembly->images, 0, mode)[i] =
                grid->radial_weight[i] * (normal[i] * table_row(&ball->radial, 0, mode)[i] +
                                          tangential[i] * table_row(&ball->radial, 1, mode)[i]);
        }
    }
    table_multiply(table_row(matrix, part, first) + first, ball->count, ball_run(ball, first),
                   ball->count - first, grid->radial,
                   table_plain(&ball->radial, component > 0, first),
                   table_transposed(&assembly->images, 0, first), 1);
}

PetscErrorCode directions_couple(Array *matrix, Ball *ball, const StoredMajorant *majorant,
                                 int parts) {
    SpectralQuadrature *quadrature = NULL;
    PetscCall(ball_create_quadrature(&quadrature, ball, majorant->entries.rows,
                                     majorant->entries.columns));
    const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
    Assembly assembly = {ball, .grid = grid};
    PetscCall(ball_tabulate(ball, grid));
    PetscCall(series_create(&assembly.majorant, majorant, grid));
    PetscCall(table_create(&assembly.pairs, 1, ball->degrees, grid->angular));
    PetscCall(table_create(&assembly.integrals, 2, ball->degrees, grid->radial));
    PetscCall(table_create(&assembly.images, 1, ball->count, grid->radial));
    PetscCall(table_create(matrix, parts, ball->count, ball->count));
    for (size_t first = 0; first < ball->count; first += ball_run(ball, first)) {
        for (size_t table = 0; table < 3 * matrix->count; table++) {
            add_component(matrix, &assembly, table / 3, first, table % 3);
        }
    }
    series_destroy(&assembly.majorant);
    array_destroy(&assembly.pairs);
    array_destroy(&assembly.integrals);
    array_destroy(&assembly.images);
    return spectral_quadrature_destroy(&quadrature);
}

/* The greatest eigenpairs of D A D for a diagonal D, by increasing eigenvalue. A row of `vectors`
 * is one of them, with its parts interleaved. */
static PetscErrorCode solve_greatest(double *values, Array *vectors, Array *matrix,
                                     const double *diagonal) {
    const lapack_int order = (lapack_int)matrix->rows;
    const lapack_int first = order - (lapack_int)vectors->rows + 1;
    lapack_int found = 0;
    lapack_int *support = NULL;
    lapack_complex_double *hermitian = NULL;
    PetscCall(PetscCalloc2(2 * matrix->rows, &support,
                           (matrix->count - 1) * matrix->rows * matrix->rows, &hermitian));
    for (size_t row = 0; row < matrix->rows; row++) {
        for (size_t column = row; column < matrix->rows; column++) {
            const double scale = diagonal[row] * diagonal[column];
            const double real = table_row(matrix, REAL_PART, row)[column] *= scale;
            if (matrix->count == 2) { /* LAPACK reads the transpose, which is the conjugate */
                hermitian[row * matrix->rows + column] =
                    real - I * scale * table_row(matrix, IMAGINARY_PART, row)[column];
            }
        }
    }
    const lapack_int status =
        matrix->count == 2
            ? LAPACKE_zheevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', order, hermitian, order, 0, 0, first,
                             order, 0, &found, values, (void *)vectors->values, order, support)
            : LAPACKE_dsyevr(LAPACK_COL_MAJOR, 'V', 'I', 'L', order, matrix->values, order, 0, 0,
                             first, order, 0, &found, values, vectors->values, order, support);
    PetscCall(PetscFree2(support, hermitian));
    PetscCheck(status == 0 && found == (lapack_int)vectors->rows && values[found - 1] > 0,
               PETSC_COMM_SELF, PETSC_ERR_LIB,
               "the eigenvalues of A_Q failed, or none is positive: LAPACK status %d", (int)status);
    return 0;
}

PetscErrorCode directions_find(Array directions[2], double *remainder, Array *matrix,
                               const Ball *ball, double eta2, double threshold) {
    const size_t parts = matrix->count;
    const size_t found = PetscMin(LIMIT_RANK + 1, ball->count);
    double *scales = NULL;
    double *values = NULL;
    Array vectors;
    PetscCall(PetscMalloc2(ball->count, &scales, ball->count, &values));
    PetscCall(table_create(&vectors, 1, found, parts * ball->count));
    for (size_t mode = 0; mode < ball->count; mode++) {
        scales[mode] = 1 / sqrt(eta2 + pow(table_row(ball->modes, 0, mode)[1] / ball->radius, 2));
    }
    PetscCall(solve_greatest(values, &vectors, matrix, scales));
    size_t rank = 1;
    while (rank < PetscMin(LIMIT_RANK, found) && values[found - 1 - rank] > threshold) {
        rank++;
    }
    *remainder =
        fmax(DIRECTIONS_SHORTFALL * values[found - 1], rank < found ? values[found - 1 - rank] : 0);
    for (size_t part = 0; part < parts; part++) {
        PetscCall(table_create(&directions[part], 1, rank, ball->count));
        for (size_t j = 0; j < rank; j++) {
            const double *vector = table_row(&vectors, 0, found - 1 - j) + part;
            const double length = sqrt((1 - DIRECTIONS_SHORTFALL) / values[found - 1 - j]);
            for (size_t mode = 0; mode < ball->count; mode++) {
                table_row(&directions[part], 0, j)[mode] =
                    length * scales[mode] * vector[parts * mode];
            }
        }
    }
    array_destroy(&vectors);
    return PetscFree2(scales, values);
}

/* Adds `sign` times one part of Q, applied to a real field. */
static void add_product(double *sum, int sign, size_t part, const Ball *ball, const Array *majorant,
                        const double *field) {
    const size_t points = majorant->rows * majorant->columns;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = 0; column < 3; column++) {
            const double factor = sign * entry_factor(ball, part, row, column);
            const double *entry = table_row(majorant, symmetric_entry(row, column), 0);
            for (size_t point = 0; factor != 0 && point < points; point++) {
                sum[row * points + point] += factor * entry[point] * field[column * points + point];
            }
        }
    }
}

PetscErrorCode directions_sample_sources(double *values, const Array directions[2], Ball *ball,
                                         const StoredMajorant *majorant, const SpectralGrid *grid) {
    const size_t parts = directions[IMAGINARY_PART].values ? 2 : 1;
    Series series;
    Array field;
    PetscCall(ball_tabulate(ball, grid));
    PetscCall(series_create(&series, majorant, grid));
    PetscCall(table_create(&field, 3, grid->radial, grid->angular));
    for (size_t j = 0; j < directions->rows; j++) {
        for (size_t own = 0; own < parts; own++) {
            PetscCall(ball_combine(field.values, ball, table_row(&directions[own], 0, j)));
            for (size_t part = 0; part < parts; part++) {
                add_product(values + (j * parts + (own + part) % 2) * array_size(&field),
                            own + part == 2 ? -1 : 1, part, ball, &series.values, field.values);
            }
        }
    }
    series_destroy(&series);
    array_destroy(&field);
    return 0;
}
