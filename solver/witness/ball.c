#include "solver/witness/ball.h"

#include "solver/far_field/legendre.h"
#include "solver/witness/roots.h"

#include <gsl/gsl_errno.h>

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
    const size_t degree = ball_degree(ball, mode);
    const size_t nodes = ball->samples.columns;
    const double l = (double)degree;
    const double k = table_row(ball->modes, 0, mode)[1];
    const double wave = k * k - l * (l - 1);
    const double harmonic =
        k == 0 ? 1 : l * ((l - 1) * roots_bessel(degree, k) - k * roots_bessel(degree + 1, k));
    for (size_t node = 0; node < nodes; node++) {
        const double rho = node_position(node, nodes);
        double tangential = roots_bessel(degree, k * rho);
        if (roots_is_poloidal(ball->wavenumber, ball->parity, degree)) {
            const double quotient = wave * tangential / rho + harmonic * pow(rho, l - 1);
            table_row(&ball->samples, 0, mode)[node] = l * (l + 1) * quotient;
            tangential = (l + 1) * quotient - wave * k * roots_bessel(degree + 1, k * rho);
        }
        table_row(&ball->samples, 1, mode)[node] = tangential;
    }
}

/* Over the sphere, Y^2 has the mean 1 / (2l + 1), and D^2 + W^2 has l (l + 1) times that. */
static PetscErrorCode normalise(Ball *ball) {
    SpectralQuadrature *quadrature = NULL;
    PetscCall(ball_create_quadrature(&quadrature, ball, 1, 1));
    const SpectralGrid *grid = spectral_quadrature_grid(quadrature);
    PetscCall(ball_tabulate(ball, grid));
    const double sphere = cblas_dasum((int)grid->angular, grid->angular_weight, 1);
    for (size_t mode = 0; mode < ball->count; mode++) {
        const double l = (double)ball_degree(ball, mode);
        double square = 0;
        for (size_t i = 0; i < grid->radial; i++) {
            square += grid->radial_weight[i] * sphere / (2 * l + 1) *
                      (pow(table_row(&ball->radial, 0, mode)[i], 2) +
                       l * (l + 1) * pow(table_row(&ball->radial, 1, mode)[i], 2));
        }
        PetscCheck(isnormal(square), PETSC_COMM_SELF, PETSC_ERR_FP,
                   "cannot evaluate the ball's modes up to the root %g", ball->top_root);
        for (size_t table = 0; table < 2; table++) {
            cblas_dscal((int)ball->samples.columns, 1 / sqrt(square),
                        table_row(&ball->samples, table, mode), 1);
        }
    }
    return spectral_quadrature_destroy(&quadrature);
}

PetscErrorCode ball_create(Ball *ball, const Array *modes, int wavenumber, Parity parity,
                           double kappa, double edge) {
    *ball = (Ball){modes,
                   wavenumber,
                   parity,
                   kappa,
                   edge,
                   spectral_radius_at(kappa, edge),
                   .count = modes->rows};
    gsl_set_error_handler_off();
    ball->degrees = ball_degree(ball, ball->count - 1) + 1;
    for (size_t mode = 0; mode < ball->count; mode++) {
        ball->top_root = fmax(ball->top_root, table_row(modes, 0, mode)[1]);
    }
    PetscCall(table_create(&ball->samples, 2, ball->count, resolving_terms(ball->top_root / 2)));
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t mode = 0; mode < ball->count; mode++) {
        sample_mode(ball, mode);
    }
    return normalise(ball);
}

PetscErrorCode ball_create_quadrature(SpectralQuadrature **quadrature, const Ball *ball,
                                      size_t rows, size_t columns) {
    /* With t = cos alpha scaled to the ball, a mode has the frequency k |d rho / d alpha|. */
    double stretch = 0;
    for (size_t node = 0; node < 64; node++) {
        const double t = ball->edge + (1 - ball->edge) * node_position(node, 64);
        stretch = fmax(stretch, sqrt((t - ball->edge) / (1 + t)) / (t * t));
    }
    const double frequency = 2 * ball->top_root * stretch * ball->kappa / ball->radius;
    /* The pole of the weight at t = 0 slows the convergence on a large ball. */
    const size_t pole = (size_t)ceil(12 / sqrt(ball->edge));
    return spectral_quadrature_create(quadrature, ball->kappa, ball->edge,
                                      (resolving_terms(frequency) + columns) / 2 + pole,
                                      (ball->degrees + rows) / 2 + 2, false);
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

PetscErrorCode ball_tabulate(Ball *ball, const SpectralGrid *grid) {
    const size_t nodes = ball->samples.columns;
    Array weights;
    FarFieldLegendre *legendre = NULL;
    array_destroy(&ball->radial);
    array_destroy(&ball->angular);
    PetscCall(table_create(&ball->radial, 2, ball->count, grid->radial));
    PetscCall(table_create(&ball->angular, 3, ball->degrees, grid->angular));
    PetscCall(table_create(&weights, 1, grid->radial, nodes));
    PetscCall(PetscMalloc1(ball->degrees, &legendre));
    for (size_t i = 0; i < grid->radial; i++) {
        fill_interpolation(table_row(&weights, 0, i), nodes,
                           spectral_radius_at(ball->kappa, grid->t[i]) / ball->radius);
    }
    table_multiply(ball->radial.values, grid->radial, 2 * ball->count, grid->radial, nodes,
                   table_plain(&ball->samples, 0, 0), table_transposed(&weights, 0, 0), 0);
    for (size_t j = 0; j < grid->angular; j++) {
        far_field_legendre(legendre, (int)ball->degrees - 1, ball->wavenumber, cosl(grid->theta[j]),
                           sinl(grid->theta[j]));
        for (size_t l = 0; l < ball->degrees; l++) {
            const bool poloidal = roots_is_poloidal(ball->wavenumber, ball->parity, l);
            table_row(&ball->angular, 0, l)[j] = poloidal ? (double)legendre[l].value : 0;
            table_row(&ball->angular, poloidal ? 1 : 2, l)[j] = (double)legendre[l].slope;
            table_row(&ball->angular, poloidal ? 2 : 1, l)[j] = (double)legendre[l].azimuthal;
        }
    }
    array_destroy(&weights);
    return PetscFree(legendre);
}

PetscErrorCode ball_combine(double *values, const Ball *ball, const double *weights) {
    const size_t radial = ball->radial.columns;
    const size_t angular = ball->angular.columns;
    Array sums; /* of the radial factors over each degree */
    PetscCall(table_create(&sums, 2, ball->degrees, radial));
    for (size_t table = 0; table < 2; table++) {
        for (size_t mode = 0; mode < ball->count; mode++) {
            cblas_daxpy((int)radial, weights[mode], table_row(&ball->radial, table, mode), 1,
                        table_row(&sums, table, ball_degree(ball, mode)), 1);
        }
    }
    for (size_t component = 0; component < 3; component++) {
        table_multiply(values + component * radial * angular, angular, radial, angular,
                       ball->degrees, table_transposed(&sums, component > 0, 0),
                       table_plain(&ball->angular, component, 0), 0);
    }
    array_destroy(&sums);
    return 0;
}

PetscErrorCode ball_project(double *products, const Ball *ball, const SpectralGrid *grid,
                            double *values) {
    Array sums; /* of the field against the angular factors of each degree */
    PetscCall(table_create(&sums, 2, ball->degrees, grid->radial));
    for (size_t component = 0; component < 3; component++) {
        const Array plane = {1, grid->radial, grid->angular,
                             values + component * grid->radial * grid->angular};
        for (size_t i = 0; i < grid->radial; i++) {
            for (size_t j = 0; j < grid->angular; j++) {
                table_row(&plane, 0, i)[j] *= grid->radial_weight[i] * grid->angular_weight[j];
            }
        }
        table_multiply(table_row(&sums, component > 0, 0), grid->radial, ball->degrees,
                       grid->radial, grid->angular, table_plain(&ball->angular, component, 0),
                       table_transposed(&plane, 0, 0), 1);
    }
    for (size_t mode = 0; mode < ball->count; mode++) {
        products[mode] = 0;
        for (size_t table = 0; table < 2; table++) {
            products[mode] += cblas_ddot((int)grid->radial, table_row(&ball->radial, table, mode),
                                         1, table_row(&sums, table, ball_degree(ball, mode)), 1);
        }
    }
    array_destroy(&sums);
    return 0;
}

void ball_destroy(Ball *ball) {
    array_destroy(&ball->samples);
    array_destroy(&ball->radial);
    array_destroy(&ball->angular);
}
