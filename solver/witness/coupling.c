#include "solver/witness/coupling.h"

#include "solver/witness/series.h"
#include "solver/witness/symmetric.h"
#include "solver/witness/table.h"

/* The angular integrals depend on the degrees alone, so they are done first, for each radius. */
typedef struct {
    const Ball *ball;
    Grid grid;
    Array majorant, radial, angular;
    Array pairs;     /* 1 x degrees x angular: weighted products of two angular factors */
    Array integrals; /* 3 x degrees x radial: their integrals against a row of Q */
    Array images;    /* 1 x N x radial: one component of Q e_k, tested with one angular factor */
} Assembly;

static void integrate_angles(Assembly *assembly, size_t degree, size_t component) {
    const SpectralGrid *points = &assembly->grid.points;
    const double *weights = table_row(&assembly->grid.angular, 0, 1);
    const double *test = table_row(&assembly->angular, component, degree);
    size_t degrees = assembly->angular.rows;
    for (size_t other = 0; other < 3; other++) {
        for (size_t l = degree; l < degrees; l++) {
            const double *trial = table_row(&assembly->angular, other, l);
            for (size_t j = 0; j < points->angular; j++) {
                table_row(&assembly->pairs, 0, l)[j] = weights[j] * test[j] * trial[j];
            }
        }
        table_multiply(
            table_row(&assembly->integrals, other, degree), points->radial, degrees - degree,
            points->radial, points->angular, table_plain(&assembly->pairs, 0, degree),
            table_transposed(&assembly->majorant, symmetric_entry(component, other), 0), 0);
    }
}

/* Adds one component's share to the rows of one degree, from the diagonal block rightward. */
static void add_component(Array *matrix, Assembly *assembly, size_t first, size_t component) {
    const Ball *ball = assembly->ball;
    const double *weights = table_row(&assembly->grid.radial, 0, 1);
    size_t radial = assembly->grid.points.radial;
    integrate_angles(assembly, ball_degree(ball, first), component);
    for (size_t mode = first; mode < ball->count; mode++) {
        size_t degree = ball_degree(ball, mode);
        double *image = table_row(&assembly->images, 0, mode);
        for (size_t i = 0; i < radial; i++) {
            double sum = 0;
            for (size_t other = 0; other < 3; other++) {
                sum += table_row(&assembly->integrals, other, degree)[i] *
                       table_row(&assembly->radial, other, mode)[i];
            }
            image[i] = weights[i] * sum;
        }
    }
    table_multiply(table_row(matrix, 0, first) + first, ball->count, ball_run(ball, first),
                   ball->count - first, radial, table_plain(&assembly->radial, component, first),
                   table_transposed(&assembly->images, 0, first), 1);
}

static bool prepare(Assembly *assembly, const Draft *certificate, Error *error) {
    const Ball *ball = assembly->ball;
    const SpectralGrid *points = &assembly->grid.points;
    size_t degrees = ball->top_degree + 1;
    return ball_create_quadrature(&assembly->grid, ball, certificate->majorant.rows,
                                  certificate->majorant.columns, error) &&
           series_sample_majorant(&assembly->majorant, certificate, points, error) &&
           ball_radial_factors(&assembly->radial, ball, points, error) &&
           ball_angular_factors(&assembly->angular, ball, points, error) &&
           table_create(&assembly->pairs, 1, degrees, points->angular, error) &&
           table_create(&assembly->integrals, 3, degrees, points->radial, error) &&
           table_create(&assembly->images, 1, ball->count, points->radial, error);
}

bool coupling_assemble(Array *matrix, const Ball *ball, const Draft *certificate, Error *error) {
    Assembly assembly = {.ball = ball};
    bool ok = prepare(&assembly, certificate, error) &&
              table_create(matrix, 1, ball->count, ball->count, error);
    for (size_t first = 0; ok && first < ball->count; first += ball_run(ball, first)) {
        for (size_t component = 0; component < 3; component++) {
            if (ball_has_component(ball, ball_degree(ball, first), component)) {
                add_component(matrix, &assembly, first, component);
            }
        }
    }
    for (size_t row = 0; ok && row < ball->count; row++) {
        for (size_t column = 0; column < row; column++) {
            table_row(matrix, 0, row)[column] = table_row(matrix, 0, column)[row];
        }
    }
    grid_destroy(&assembly.grid);
    array_destroy(&assembly.majorant);
    array_destroy(&assembly.radial);
    array_destroy(&assembly.angular);
    array_destroy(&assembly.pairs);
    array_destroy(&assembly.integrals);
    array_destroy(&assembly.images);
    return ok;
}
