#include "solver/witness/ball.h"

#include "solver/witness/roots.h"
#include "solver/witness/table.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_sf_legendre.h>
#include <math.h>

size_t ball_degree(const Ball *ball, size_t mode) {
    return (size_t)table_row(ball->modes, 0, mode)[0];
}

double ball_eigenvalue(const Ball *ball, size_t mode) {
    return pow(table_row(ball->modes, 0, mode)[1] / ball->radius, 2);
}

size_t ball_run(const Ball *ball, size_t first) {
    size_t end = first;
    while (end < ball->count && ball_degree(ball, end) == ball_degree(ball, first)) {
        end++;
    }
    return end - first;
}

bool ball_has_component(const Ball *ball, size_t degree, size_t component) {
    return roots_is_poloidal(ball->parity, degree) == (component < 2);
}

/* How many polynomial terms resolve, to rounding error, a wave of this frequency on [-1, 1]. */
static size_t resolving_terms(double frequency) {
    return (size_t)ceil(frequency + 10 * cbrt(frequency)) + 12;
}

static double node_angle(size_t node, size_t nodes) {
    return M_PI * ((double)node + 0.5) / (double)nodes;
}

static double node_position(size_t node, size_t nodes) {
    return (1 + cos(node_angle(node, nodes))) / 2;
}

/* Tabulates the field with the potential g = j_l(k rho) or f = A j_l(k rho) + B rho^l. */
static void sample_mode(Ball *ball, size_t mode) {
    size_t degree = ball_degree(ball, mode);
    size_t nodes = ball->samples.columns;
    double l = (double)degree;
    double k = table_row(ball->modes, 0, mode)[1];
    double wave = k * k - l * (l - 1);
    double harmonic =
        k == 0 ? 1 : l * ((l - 1) * roots_bessel(degree, k) - k * roots_bessel(degree + 1, k));
    for (size_t node = 0; node < nodes; node++) {
        double rho = node_position(node, nodes);
        double bessel = roots_bessel(degree, k * rho);
        if (!roots_is_poloidal(ball->parity, degree)) {
            table_row(&ball->samples, 2, mode)[node] = bessel;
            continue;
        }
        double quotient = wave * bessel / rho + harmonic * pow(rho, l - 1);
        table_row(&ball->samples, 0, mode)[node] = l * (l + 1) * quotient;
        table_row(&ball->samples, 1, mode)[node] =
            (l + 1) * quotient - wave * k * roots_bessel(degree + 1, k * rho);
    }
}

static void normalise_mode(Ball *ball, size_t mode, const Array *factors, const double *weights) {
    double l = (double)ball_degree(ball, mode);
    double square = 0;
    for (size_t component = 0; component < 3; component++) {
        double angular = 4 * M_PI / (2 * l + 1) * (component == 0 ? 1 : l * (l + 1));
        const double *factor = table_row(factors, component, mode);
        for (size_t i = 0; i < factors->columns; i++) {
            square += angular * weights[i] * factor[i] * factor[i];
        }
    }
    for (size_t component = 0; component < 3; component++) {
        for (size_t node = 0; node < ball->samples.columns; node++) {
            table_row(&ball->samples, component, mode)[node] /= sqrt(square);
        }
    }
}

static bool normalise(Ball *ball, Error *error) {
    Grid grid;
    Array factors = {0};
    bool ok = ball_create_quadrature(&grid, ball, 1, 1, error) &&
              ball_radial_factors(&factors, ball, &grid.points, error);
    for (size_t mode = 0; ok && mode < ball->count; mode++) {
        normalise_mode(ball, mode, &factors, table_row(&grid.radial, 0, 1));
    }
    for (size_t index = 0; ok && index < table_size(&ball->samples); index++) {
        if (!isfinite(ball->samples.values[index])) {
            ok = error_set(error, "cannot evaluate the ball's modes up to the root %g",
                           ball->top_root);
        }
    }
    array_destroy(&factors);
    grid_destroy(&grid);
    return ok;
}

bool ball_create(Ball *ball, const Array *modes, Parity parity, double kappa, double edge,
                 Error *error) {
    *ball = (Ball){.modes = modes,
                   .parity = parity,
                   .kappa = kappa,
                   .edge = edge,
                   .radius = grid_radius(kappa, edge),
                   .count = modes->rows};
    ball->top_degree = ball_degree(ball, ball->count - 1);
    for (size_t mode = 0; mode < ball->count; mode++) {
        ball->top_root = fmax(ball->top_root, table_row(modes, 0, mode)[1]);
    }
    if (!table_create(&ball->samples, 3, ball->count, resolving_terms(ball->top_root / 2), error)) {
        return false;
    }
    gsl_set_error_handler_off();
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t mode = 0; mode < ball->count; mode++) {
        sample_mode(ball, mode);
    }
    if (normalise(ball, error)) {
        return true;
    }
    ball_destroy(ball);
    return false;
}

bool ball_create_quadrature(Grid *grid, const Ball *ball, size_t rows, size_t columns,
                            Error *error) {
    /* With t = cos alpha scaled to the ball, a mode has the frequency k |d rho / d alpha|. */
    double stretch = 0;
    for (size_t node = 0; node < 64; node++) {
        double t = ball->edge + (1 - ball->edge) * node_position(node, 64);
        stretch = fmax(stretch, sqrt((t - ball->edge) / (1 + t)) / (t * t));
    }
    double frequency = 2 * ball->top_root * stretch * ball->kappa / ball->radius;
    /* The pole of the weight at t = 0 slows the convergence on a large ball. */
    size_t pole = (size_t)ceil(12 / sqrt(ball->edge));
    size_t radial = (resolving_terms(frequency) + columns) / 2 + pole;
    size_t angular = (ball->top_degree + rows) / 2 + 2;
    return grid_create_gauss(grid, ball->kappa, ball->edge, radial, angular, error);
}

/* The weights of the barycentric formula that interpolates from the Chebyshev points to rho. */
static void fill_interpolation(double *weights, size_t nodes, double rho) {
    double sum = 0;
    for (size_t node = 0; node < nodes; node++) {
        double distance = rho - node_position(node, nodes);
        weights[node] = (node % 2 == 0 ? 1 : -1) * sin(node_angle(node, nodes)) /
                        (distance == 0 ? 1e-100 : distance);
        sum += weights[node];
    }
    for (size_t node = 0; node < nodes; node++) {
        weights[node] /= sum;
    }
}

bool ball_radial_factors(Array *factors, const Ball *ball, const SpectralGrid *grid, Error *error) {
    size_t nodes = ball->samples.columns;
    Array weights = {0};
    if (!table_create(factors, 3, ball->count, grid->radial, error) ||
        !table_create(&weights, 1, grid->radial, nodes, error)) {
        return false;
    }
    for (size_t i = 0; i < grid->radial; i++) {
        fill_interpolation(table_row(&weights, 0, i), nodes,
                           grid_radius(ball->kappa, grid->t[i]) / ball->radius);
    }
    table_multiply(factors->values, grid->radial, 3 * ball->count, grid->radial, nodes,
                   table_plain(&ball->samples, 0, 0), table_transposed(&weights, 0, 0), 0);
    array_destroy(&weights);
    return true;
}

bool ball_angular_factors(Array *factors, const Ball *ball, const SpectralGrid *grid,
                          Error *error) {
    size_t degrees = ball->top_degree + 1;
    Array legendre = {0};
    if (!table_create(factors, 3, degrees, grid->angular, error) ||
        !table_create(&legendre, 1, 2, degrees, error)) {
        return false;
    }
    double *value = table_row(&legendre, 0, 0);
    double *slope = table_row(&legendre, 0, 1);
    for (size_t j = 0; j < grid->angular; j++) {
        gsl_sf_legendre_Pl_deriv_array((int)ball->top_degree, cos(grid->theta[j]), value, slope);
        for (size_t degree = 0; degree < degrees; degree++) {
            table_row(factors, 0, degree)[j] = value[degree];
            table_row(factors, 1, degree)[j] = -sin(grid->theta[j]) * slope[degree];
            table_row(factors, 2, degree)[j] = table_row(factors, 1, degree)[j];
        }
    }
    array_destroy(&legendre);
    return true;
}

void ball_destroy(Ball *ball) {
    array_destroy(&ball->samples);
}
