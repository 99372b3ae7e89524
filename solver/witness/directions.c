#include "solver/witness/directions.h"

#include "common/limits.h"
#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"

#include <slepceps.h>

/* The form <Q u, u> in the modes, scaled to unit energy. It is applied on a grid, and acts on the
 * real parts of the coefficients followed by any imaginary ones. */
typedef struct {
    const Ball *ball;
    const SpectralGrid *grid;
    size_t parts;
    Series majorant;
    Array scales;  /* 1 x 1 x N */
    Array weights; /* parts x 1 x N */
    Array image;   /* 3 parts x radial x angular */
} Coupling;

/* The factor of an entry of Q in one part of its action on the stored components: 0, 1 or -1. */
static int entry_factor(const Ball *ball, size_t part, size_t row, size_t column) {
    const int turn = ball->wavenumber > 0 ? (column == 2) - (row == 2) : 0;
    return part == IMAGINARY_PART ? turn : turn == 0;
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

/* Adds Q times the combination of the modes whose weights have these parts. */
static PetscErrorCode add_source(double *values, size_t parts, const double *const weights[2],
                                 const Ball *ball, const Array *majorant) {
    Array field;
    PetscCall(table_create(&field, 3, majorant->rows, majorant->columns));
    for (size_t own = 0; own < parts; own++) {
        PetscCall(ball_combine(field.values, ball, weights[own]));
        for (size_t part = 0; part < parts; part++) {
            add_product(values + (own + part) % 2 * array_size(&field), own + part == 2 ? -1 : 1,
                        part, ball, majorant, field.values);
        }
    }
    array_destroy(&field);
    return 0;
}

static void scale_modes(double *scaled, const double *weights, const Coupling *coupling) {
    for (size_t index = 0; index < array_size(&coupling->weights); index++) {
        scaled[index] = coupling->scales.values[index % coupling->ball->count] * weights[index];
    }
}

static PetscErrorCode multiply(Mat matrix, Vec input, Vec output) {
    Coupling *coupling = NULL;
    const double *vector = NULL;
    double *products = NULL;
    PetscCall(MatShellGetContext(matrix, &coupling));
    PetscCall(VecGetArrayRead(input, &vector));
    PetscCall(VecGetArrayWrite(output, &products));
    const size_t count = coupling->ball->count;
    double *weights = coupling->weights.values;
    scale_modes(weights, vector, coupling);
    PetscCall(PetscArrayzero(coupling->image.values, array_size(&coupling->image)));
    PetscCall(add_source(coupling->image.values, coupling->parts,
                         (const double *[]){weights, weights + count}, coupling->ball,
                         &coupling->majorant.values));
    for (size_t part = 0; part < coupling->parts; part++) {
        PetscCall(ball_project(weights + part * count, coupling->ball, coupling->grid,
                               table_row(&coupling->image, 3 * part, 0)));
    }
    scale_modes(products, weights, coupling);
    PetscCall(VecRestoreArrayRead(input, &vector));
    return VecRestoreArrayWrite(output, &products);
}

/* Lists in `kept` the converged eigenpairs above the threshold, and finds the next eigenvalue, or
 * -1. A complex eigenvector may come a second time, multiplied by i. */
static PetscErrorCode select_greatest(PetscInt kept[LIMIT_RANK], size_t *rank, double *next,
                                      EPS solver, size_t parts, DirectionsAim aim) {
    PetscInt converged = 0;
    double last = INFINITY;
    PetscCall(EPSGetConverged(solver, &converged));
    *rank = 0;
    for (PetscInt index = 0; index < converged; index++) {
        PetscCall(EPSGetEigenvalue(solver, index, next, NULL));
        if (parts == 2 && *next > (1 - 1e-10) * last) {
            continue;
        }
        if (*rank == LIMIT_RANK || ((*rank > 0 || aim.excess_only) && *next <= aim.threshold)) {
            return 0;
        }
        kept[(*rank)++] = index;
        last = *next;
    }
    *next = -1;
    return 0;
}

static PetscErrorCode store_directions(Array directions[2], const PetscInt *kept, size_t rank,
                                       EPS solver, Coupling *coupling, DirectionsAim aim) {
    const size_t count = coupling->ball->count;
    double *weights = coupling->weights.values;
    Vec vector = NULL;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, (PetscInt)(coupling->parts * count),
                                    weights, &vector));
    for (size_t part = 0; part < coupling->parts && rank > 0; part++) {
        PetscCall(table_create(&directions[part], 1, rank, count));
        for (size_t j = 0; j < rank; j++) {
            double value = 0;
            PetscCall(EPSGetEigenpair(solver, kept[j], &value, NULL, vector, NULL));
            scale_modes(weights, weights, coupling);
            const double left = aim.excess_only ? aim.threshold / value : DIRECTIONS_SHORTFALL;
            cblas_daxpy((int)count, sqrt((1 - left) / value), weights + part * count, 1,
                        table_row(&directions[part], 0, j), 1);
        }
    }
    return VecDestroy(&vector);
}

/* Asks for twice as many eigenvalues until one of them is below the threshold. */
static PetscErrorCode solve_greatest(Array directions[2], double *remainder, Coupling *coupling,
                                     DirectionsAim aim) {
    const PetscInt order = (PetscInt)array_size(&coupling->weights);
    Mat matrix = NULL;
    EPS solver = NULL;
    PetscInt kept[LIMIT_RANK];
    size_t rank = 0;
    double next = -1;
    PetscCall(MatCreateShell(PETSC_COMM_SELF, order, order, order, order, coupling, &matrix));
    PetscCall(MatShellSetOperation(matrix, MATOP_MULT, (void (*)(void))multiply));
    for (PetscInt wanted = 0; next < 0 && wanted < order;) {
        wanted = PetscMin(order, PetscMax(2 * wanted, 16 + order / 64));
        PetscCall(EPSDestroy(&solver));
        PetscCall(EPSCreate(PETSC_COMM_SELF, &solver));
        PetscCall(EPSSetOperators(solver, matrix, NULL));
        PetscCall(EPSSetProblemType(solver, EPS_HEP));
        PetscCall(EPSSetWhichEigenpairs(solver, EPS_LARGEST_REAL));
        PetscCall(EPSSetDimensions(solver, wanted, PETSC_DEFAULT, PETSC_DEFAULT));
        PetscCall(EPSSetTolerances(solver, 1e-11, PETSC_DEFAULT));
        PetscCall(EPSSolve(solver));
        PetscCall(select_greatest(kept, &rank, &next, solver, coupling->parts, aim));
    }
    double greatest = next;
    PetscCall(rank > 0 ? EPSGetEigenvalue(solver, 0, &greatest, NULL) : 0);
    PetscCheck(greatest > 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the eigenvalues of A_Q failed, or none is positive");
    *remainder = fmax(
        aim.excess_only ? fmin(aim.threshold, greatest) : DIRECTIONS_SHORTFALL * greatest, next);
    PetscCall(store_directions(directions, kept, rank, solver, coupling, aim));
    PetscCall(EPSDestroy(&solver));
    return MatDestroy(&matrix);
}

PetscErrorCode directions_find(Array directions[2], double *remainder, Ball *ball,
                               const StoredMajorant *majorant, size_t parts, double eta2,
                               DirectionsAim aim) {
    SpectralQuadrature *quadrature = NULL;
    PetscCall(ball_create_quadrature(&quadrature, ball, majorant->entries.rows,
                                     majorant->entries.columns));
    const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
    Coupling coupling = {ball, grid, .parts = parts};
    PetscCall(ball_tabulate(ball, grid));
    PetscCall(series_create(&coupling.majorant, majorant, grid));
    PetscCall(table_create(&coupling.scales, 1, 1, ball->count));
    PetscCall(table_create(&coupling.weights, parts, 1, ball->count));
    PetscCall(table_create(&coupling.image, 3 * parts, grid->radial, grid->angular));
    for (size_t mode = 0; mode < ball->count; mode++) {
        const double root = table_row(ball->modes, 0, mode)[1];
        coupling.scales.values[mode] = 1 / sqrt(eta2 + pow(root / ball->radius, 2));
    }
    PetscCall(solve_greatest(directions, remainder, &coupling, aim));
    series_destroy(&coupling.majorant);
    array_destroy(&coupling.scales);
    array_destroy(&coupling.weights);
    array_destroy(&coupling.image);
    return spectral_quadrature_destroy(&quadrature);
}

PetscErrorCode directions_sample_sources(double *values, const Array directions[2], Ball *ball,
                                         const StoredMajorant *majorant, const SpectralGrid *grid) {
    const size_t parts = directions[IMAGINARY_PART].values ? 2 : 1;
    Series series;
    PetscCall(ball_tabulate(ball, grid));
    PetscCall(series_create(&series, majorant, grid));
    for (size_t j = 0; j < directions->rows; j++) {
        const double *weights[] = {table_row(directions, 0, j),
                                   table_row(&directions[parts - 1], 0, j)};
        PetscCall(add_source(values + j * parts * 3 * grid->radial * grid->angular, parts, weights,
                             ball, &series.values));
    }
    series_destroy(&series);
    return 0;
}
