#include "solver/spectral/nodes.h"

#include <math.h>

/* Stands for s = 0, so that quotients by r take their limits at the origin. */
static const long double NEAR_ORIGIN = 1e-30L;

/* The index-th largest node of the Gauss-Legendre rule with 2 * half points, and its weight. */
static long double gauss_node(long double *weight, size_t index, size_t half) {
    const long double order = 2.0L * half;
    long double x = (1 - (order - 1) / (8 * order * order * order)) *
                    cosl(M_PIl * (index + 0.75L) / (order + 0.5L));
    long double slope = 1;
    bool settled = false;
    for (int iteration = 0; iteration < 10; iteration++) {
        long double previous = 1;
        long double value = x;
        for (int n = 1; n < 2 * (int)half; n++) {
            const long double next = ((2 * n + 1) * x * value - n * previous) / (n + 1);
            previous = value;
            value = next;
        }
        slope = order * (previous - x * value) / ((1 - x) * (1 + x));
        if (settled) {
            break;
        }
        x -= value / slope;
        settled = fabsl(value / slope) < 1e-14L;
    }
    *weight = 2 / ((1 - x) * (1 + x) * slope * slope);
    return x;
}

static bool allocate(Nodes *nodes, double kappa, size_t radial, size_t angular, Error *error) {
    *nodes = (Nodes){
        .grid = {.radial = radial, .angular = angular}, .points = radial * angular, .kappa = kappa};
    nodes->t = pool_take(&nodes->pool, radial, sizeof(long double));
    nodes->s = pool_take(&nodes->pool, radial, sizeof(long double));
    nodes->cosine = pool_take(&nodes->pool, angular, sizeof(long double));
    nodes->sine = pool_take(&nodes->pool, angular, sizeof(long double));
    nodes->inverse_r = pool_doubles(&nodes->pool, radial);
    return pool_check(&nodes->pool, error);
}

static void set_radius(Nodes *nodes, size_t i, long double t) {
    nodes->t[i] = t;
    nodes->s[i] = fmaxl(sqrtl((1 - t) * (1 + t)), NEAR_ORIGIN);
    nodes->inverse_r[i] = (double)(t / (nodes->kappa * nodes->s[i]));
}

bool nodes_create_quadrature(Nodes *nodes, double kappa, size_t radial, size_t angular,
                             Error *error) {
    if (!allocate(nodes, kappa, radial, angular, error)) {
        return false;
    }
    double *t = pool_doubles(&nodes->pool, radial);
    double *theta = pool_doubles(&nodes->pool, angular);
    nodes->radial_weight = pool_doubles(&nodes->pool, radial);
    nodes->angular_weight = pool_doubles(&nodes->pool, angular);
    if (!pool_check(&nodes->pool, error)) {
        return false;
    }
    nodes->grid.t = t;
    nodes->grid.theta = theta;

    /* With t = 1 - y^2 every integrand is even in y, and r^2 dr = kappa^3 s t^-4 2 y dy. */
    long double weight = 0;
    for (size_t i = 0; i < radial; i++) {
        const long double y = gauss_node(&weight, radial - 1 - i, radial);
        set_radius(nodes, i, (1 - y) * (1 + y));
        t[i] = (double)nodes->t[i];
        nodes->radial_weight[i] =
            (double)(powl(kappa, 3) * nodes->s[i] / powl(nodes->t[i], 4) * 2 * y * weight);
    }
    for (size_t j = 0; j < angular; j++) {
        const long double x = gauss_node(&weight, j, angular);
        nodes->cosine[j] = x;
        nodes->sine[j] = sqrtl((1 - x) * (1 + x));
        theta[j] = (double)acosl(x);
        nodes->angular_weight[j] = (double)(4 * M_PIl * weight);
    }
    return true;
}

bool nodes_create_from_grid(Nodes *nodes, double kappa, const SpectralGrid *grid, Error *error) {
    if (!allocate(nodes, kappa, grid->radial, grid->angular, error)) {
        return false;
    }
    if (nodes->points == 0) {
        return error_set(error, "the grid has no points");
    }
    nodes->grid = *grid;
    for (size_t i = 0; i < grid->radial; i++) {
        if (!(grid->t[i] >= 0 && grid->t[i] <= 1)) {
            return error_set(error, "the grid has t = %g, outside [0, 1]", grid->t[i]);
        }
        set_radius(nodes, i, grid->t[i]);
    }
    for (size_t j = 0; j < grid->angular; j++) {
        nodes->cosine[j] = cosl(grid->theta[j]);
        nodes->sine[j] = sinl(grid->theta[j]);
    }
    return true;
}

void nodes_destroy(Nodes *nodes) {
    pool_release(&nodes->pool);
}
