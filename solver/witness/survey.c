#include "solver/witness/survey.h"

#include "common/limits.h"
#include "solver/witness/grid.h"
#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"
#include "solver/witness/table.h"

#include <math.h>

enum { LEAST_CELLS = 64, LEAST_TERMS = 24, MOST_ROWS = 256, MOST_COLUMNS = 512, OVERSAMPLING = 6 };

/* One smoothing may change the strain by this share of its size. */
static const double SMOOTHING_ERROR = 0.08;

/* A grid of a shell with `density` cells for each term of the profile, in each direction. */
static bool create_profile_grid(Grid *grid, const Draft *certificate, double low, double high,
                                size_t density, Error *error) {
    const Array *poloidal = &certificate->profile.poloidal;
    size_t rows = poloidal->rows > certificate->profile.toroidal.rows
                      ? poloidal->rows
                      : certificate->profile.toroidal.rows;
    return grid_create_uniform(grid, GRID_CORNERS, low, high,
                               density * (LEAST_CELLS + poloidal->columns),
                               density * (LEAST_CELLS + rows), error);
}

/* The least eigenvalue of the matrices in `rows` rows of the tables. */
static double least_eigenvalue(const Array *tables, size_t first_row, size_t rows, bool swirl) {
    double least = INFINITY;
    size_t end = (first_row + rows) * tables->columns;
#pragma omp parallel for reduction(min : least) if (rows > 1)
    for (size_t point = first_row * tables->columns; point < end; point++) {
        Symmetric matrix = symmetric_load(tables, point, 0);
        least = fmin(least, symmetric_eigenvalues(&matrix, swirl).least);
    }
    return least;
}

bool survey_edge(double *edge, const Draft *certificate, double level, Error *error) {
    Grid grid;
    Array strain = {0};
    bool ok = create_profile_grid(&grid, certificate, 0, 2 / sqrt(5), 1, error) &&
              grid_sample_strain(&strain, &grid, certificate, error);
    if (ok) {
        size_t row = strain.rows - 1;
        while (row > 0 && least_eigenvalue(&strain, row - 1, 1, certificate->swirl) + level >= 0) {
            row--;
        }
        *edge = grid.points.t[row];
        if (*edge < LIMIT_EDGE_MIN) {
            ok = error_set(error,
                           "the strain exceeds %g out to the radius %.3g, past the largest ball "
                           "that a certificate holds: try a larger --eta1",
                           level, grid_radius(certificate->kappa, *edge));
        }
    }
    array_destroy(&strain);
    grid_destroy(&grid);
    return ok;
}

/* The greatest second difference of any entry, between points `step` apart in the tables. */
static double greatest_difference(const Array *tables, size_t step) {
    double greatest = 0;
    for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
        for (size_t i = 1; i + 1 < tables->rows; i++) {
            for (size_t j = 1; j + 1 < tables->columns; j++) {
                const double *centre = table_row(tables, entry, i) + j;
                greatest = fmax(greatest, fabs(*(centre - step) - 2 * *centre + centre[step]));
            }
        }
    }
    return greatest;
}

/* Jackson's kernel with n terms has a width of cells / n cells, so it changes a function by half
 * the square of that, times its second difference. */
static size_t count_terms(double difference, size_t cells, double tolerance, size_t most) {
    double terms = ceil((double)cells * sqrt(difference / (2 * tolerance)));
    return (size_t)fmin((double)most, fmax(LEAST_TERMS, terms));
}

bool survey_shape(size_t *rows, size_t *columns, const Draft *certificate, Error *error) {
    Grid grid;
    Array strain = {0};
    bool ok = create_profile_grid(&grid, certificate, certificate->edge, 1, 1, error) &&
              grid_sample_strain(&strain, &grid, certificate, error);
    if (ok) {
        double size = fmax(1, -least_eigenvalue(&strain, 0, strain.rows, certificate->swirl));
        *rows = count_terms(greatest_difference(&strain, 1), strain.columns - 1,
                            SMOOTHING_ERROR * size, MOST_ROWS);
        *columns = count_terms(greatest_difference(&strain, strain.columns), strain.rows - 1,
                               SMOOTHING_ERROR * size, MOST_COLUMNS);
    }
    array_destroy(&strain);
    grid_destroy(&grid);
    return ok;
}

static bool survey_outside(Margins *margins, const Draft *certificate, Error *error) {
    Grid grid;
    Array strain = {0};
    bool ok = create_profile_grid(&grid, certificate, 0, certificate->edge, 2, error) &&
              grid_sample_strain(&strain, &grid, certificate, error);
    if (ok) {
        margins->outside =
            certificate->eta1 + least_eigenvalue(&strain, 0, strain.rows, certificate->swirl);
    }
    array_destroy(&strain);
    grid_destroy(&grid);
    return ok;
}

static void measure_majorant(Margins *margins, const Array *majorant, bool swirl) {
    double least = INFINITY;
    double greatest = 0;
#pragma omp parallel for reduction(min : least) reduction(max : greatest)
    for (size_t point = 0; point < majorant->rows * majorant->columns; point++) {
        Symmetric matrix = symmetric_load(majorant, point, 0);
        Eigenvalues values = symmetric_eigenvalues(&matrix, swirl);
        least = fmin(least, values.least);
        greatest = fmax(greatest, values.greatest);
    }
    margins->majorant = least;
    margins->supremum = greatest;
}

bool survey_margins(Margins *margins, const Draft *certificate, Error *error) {
    Grid grid;
    Array sum = {0};
    Array majorant = {0};
    bool ok =
        grid_create_uniform(&grid, GRID_CORNERS, certificate->edge, 1,
                            OVERSAMPLING * (LEAST_TERMS + certificate->majorant.columns),
                            OVERSAMPLING * (LEAST_TERMS + certificate->majorant.rows), error) &&
        grid_sample_strain(&sum, &grid, certificate, error) &&
        series_sample_majorant(&majorant, certificate, &grid.points, error);
    if (ok) {
        measure_majorant(margins, &majorant, certificate->swirl);
        for (size_t index = 0; index < table_size(&sum); index++) {
            sum.values[index] += majorant.values[index];
        }
        margins->inside =
            certificate->eta1 + least_eigenvalue(&sum, 0, sum.rows, certificate->swirl);
    }
    array_destroy(&sum);
    array_destroy(&majorant);
    grid_destroy(&grid);
    return ok && survey_outside(margins, certificate, error);
}

bool survey_eigenfunction(double *supremum, const Draft *certificate, Error *error) {
    Grid grid;
    Array velocity = {0};
    bool ok = create_profile_grid(&grid, certificate, 0, 1, 1, error) &&
              table_create(&velocity, 3, grid.points.radial, grid.points.angular, error) &&
              spectral_evaluate_velocity(velocity.values, &certificate->eigenfunction, 0, 1,
                                         PARITY_ODD, NULL, certificate->kappa, &grid.points, error);
    size_t points = ok ? velocity.rows * velocity.columns : 0;
    double greatest = 0;
    for (size_t point = 0; point < points; point++) {
        double square = 0;
        for (size_t component = 0; component < 3; component++) {
            square += pow(velocity.values[component * points + point], 2);
        }
        greatest = fmax(greatest, square);
    }
    *supremum = sqrt(greatest);
    array_destroy(&velocity);
    grid_destroy(&grid);
    return ok;
}
