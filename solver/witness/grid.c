#include "solver/witness/grid.h"

#include "solver/witness/table.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <math.h>

double grid_radius(double kappa, double t) {
    return kappa * sqrt((1 - t) * (1 + t)) / t;
}

static bool allocate(Grid *grid, size_t radial, size_t angular, Error *error) {
    *grid = (Grid){0};
    if (!table_create(&grid->radial, 1, 2, radial, error) ||
        !table_create(&grid->angular, 1, 2, angular, error)) {
        grid_destroy(grid);
        return false;
    }
    grid->points = (SpectralGrid){radial, angular, grid->radial.values, grid->angular.values};
    return true;
}

bool grid_create_uniform(Grid *grid, GridKind kind, double low, double high, size_t radial_cells,
                         size_t angular_cells, Error *error) {
    size_t extra = kind == GRID_CORNERS ? 1 : 0;
    double offset = kind == GRID_CORNERS ? 0 : 0.5;
    if (!allocate(grid, radial_cells + extra, angular_cells + extra, error)) {
        return false;
    }
    for (size_t i = 0; i < grid->points.radial; i++) {
        double x = cos(M_PI * ((double)i + offset) / (double)radial_cells);
        grid->radial.values[i] = fmin(high, low + (high - low) * (1 + x) / 2);
    }
    for (size_t j = 0; j < grid->points.angular; j++) {
        grid->angular.values[j] = M_PI_2 * ((double)j + offset) / (double)angular_cells;
    }
    return true;
}

/* r^2 dr = kappa^3 sqrt(1 - t^2) / t^4 dt, so the radial rule is Jacobi's for sqrt(1 - t). */
static void fill_gauss(Grid *grid, double kappa, const gsl_integration_fixed_workspace *radial,
                       const gsl_integration_fixed_workspace *angular) {
    for (size_t i = 0; i < grid->points.radial; i++) {
        double t = gsl_integration_fixed_nodes(radial)[i];
        table_row(&grid->radial, 0, 0)[i] = t;
        table_row(&grid->radial, 0, 1)[i] =
            gsl_integration_fixed_weights(radial)[i] * pow(kappa, 3) * sqrt(1 + t) / pow(t, 4);
    }
    for (size_t j = 0; j < grid->points.angular; j++) {
        size_t node = grid->points.angular + j;
        table_row(&grid->angular, 0, 0)[j] = acos(gsl_integration_fixed_nodes(angular)[node]);
        table_row(&grid->angular, 0, 1)[j] =
            4 * M_PI * gsl_integration_fixed_weights(angular)[node];
    }
}

bool grid_create_gauss(Grid *grid, double kappa, double edge, size_t radial, size_t angular,
                       Error *error) {
    if (!allocate(grid, radial, angular, error)) {
        return false;
    }
    gsl_set_error_handler_off();
    gsl_integration_fixed_workspace *jacobi =
        gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, radial, edge, 1, 0.5, 0);
    gsl_integration_fixed_workspace *legendre =
        gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, 2 * angular, -1, 1, 0, 0);
    bool ok = jacobi != NULL && legendre != NULL;
    if (ok) {
        fill_gauss(grid, kappa, jacobi, legendre);
    } else {
        error_set(error, "cannot compute a Gauss rule of %zu x %zu points", radial, angular);
        grid_destroy(grid);
    }
    if (jacobi != NULL) {
        gsl_integration_fixed_free(jacobi);
    }
    if (legendre != NULL) {
        gsl_integration_fixed_free(legendre);
    }
    return ok;
}

bool grid_sample_strain(Array *strain, const Grid *grid, const Draft *certificate, Error *error) {
    return table_create(strain, ENTRY_COUNT, grid->points.radial, grid->points.angular, error) &&
           spectral_evaluate_strain(strain->values, certificate, &grid->points, error);
}

void grid_destroy(Grid *grid) {
    array_destroy(&grid->radial);
    array_destroy(&grid->angular);
    *grid = (Grid){0};
}
