#include "solver/witness/survey.h"

#include "solver/spectral/polynomial.h"
#include "solver/witness/symmetric.h"

enum { LEAST_CELLS = 64 };

Shell survey_shell(const SpectralField *field, double low, double high, size_t density) {
    const SpectralResolution resolution = spectral_field_space(field)->resolution;
    return (Shell){low, high, density * (LEAST_CELLS + resolution.terms),
                   density * (LEAST_CELLS + resolution.degree / 2), false};
}

static PetscErrorCode create_grid(Survey *survey, Shell shell) {
    const size_t radial = shell.radial + !shell.midpoints;
    const size_t angular = shell.angular + !shell.midpoints;
    const double offset = shell.midpoints ? 0.5 : 0;
    *survey = (Survey){0};
    PetscCall(table_create(&survey->nodes, 1, 1, radial + angular));
    double *t = survey->nodes.values;
    survey->grid = (SpectralGrid){radial, angular, t, t + radial, NULL, NULL};
    for (size_t i = 0; i < radial; i++) {
        const double x = cos(M_PI * ((double)i + offset) / (double)shell.radial);
        t[i] = fmin(shell.high, shell.low + (shell.high - shell.low) * (1 + x) / 2);
    }
    return 0;
}

/* Adds the one or two sides of a field, and leaves the grid as that of the first. */
static PetscErrorCode add_sides(Survey *survey, const SpectralField *field,
                                SpectralQuantity quantity, Shell shell) {
    const SpectralSpace *space = spectral_field_space(field);
    const SpectralGrid *grid = &survey->grid;
    const int sides = space->symmetry.has[PARITY_EVEN] + space->symmetry.has[PARITY_ODD];
    const size_t count = quantity == SPECTRAL_STRAIN ? ENTRY_COUNT : 3 * space->parts;
    const double offset = shell.midpoints ? 0.5 : 0;
    double *theta = survey->nodes.values + grid->radial;
    for (int side = sides - 1; side >= 0; side--) {
        Array *values = &survey->side[survey->sides + side];
        for (size_t j = 0; j < grid->angular; j++) {
            theta[j] = fabs(side * M_PI - M_PI_2 * ((double)j + offset) / (double)shell.angular);
        }
        PetscCall(table_create(values, count, grid->radial, grid->angular));
        PetscCall(spectral_field_evaluate(values->values, field, quantity, grid));
    }
    survey->sides += sides;
    return 0;
}

PetscErrorCode survey_create(Survey *survey, const SpectralField *field, SpectralQuantity quantity,
                             Shell shell) {
    PetscCall(create_grid(survey, shell));
    return add_sides(survey, field, quantity, shell);
}

void survey_destroy(Survey *survey) {
    array_destroy(&survey->nodes);
    for (int side = 0; side < survey->sides; side++) {
        array_destroy(&survey->side[side]);
    }
}

/* The reflection reverses the unit vector in theta. */
static PetscErrorCode add_strain(Survey *survey, const SpectralField *profile, bool swirl,
                                 Shell shell) {
    const size_t points = survey->grid.radial * survey->grid.angular;
    const int first = survey->sides;
    PetscCall(add_sides(survey, profile, SPECTRAL_STRAIN, shell));
    for (int side = first; side < survey->sides && !swirl; side++) {
        PetscCall(PetscArrayzero(table_row(&survey->side[side], ENTRY_PHI_PHI, 0), points));
    }
    if (survey->sides == first + 2) {
        cblas_dscal((int)points, -1, table_row(&survey->side[first + 1], ENTRY_R_THETA, 0), 1);
        cblas_dscal((int)points, -1, table_row(&survey->side[first + 1], ENTRY_THETA_PHI, 0), 1);
    }
    return 0;
}

/* The outer control points come first, as a Q that covers them leaves little of the others. */
PetscErrorCode survey_strain(Survey *survey, const SpectralField *profile, bool swirl,
                             Shell shell) {
    const SpectralPolynomial polynomial = spectral_polynomial_of(profile);
    SpectralPolynomial controls = {NULL, polynomial.degree};
    PetscCall(create_grid(survey, shell));
    PetscCall(spectral_polynomial_control_points(&controls.tables, &polynomial));
    for (int k = 0; k <= controls.degree; k++) {
        SpectralField *point = NULL;
        PetscCall(
            spectral_polynomial_table(&point, &controls, k % 2 ? controls.degree - k / 2 : k / 2));
        PetscCall(add_strain(survey, point, swirl, shell));
        PetscCall(spectral_field_destroy(&point));
    }
    return spectral_polynomial_destroy(&controls);
}

/* The least eigenvalue of S + Q at a point, on either side. Q may be NULL. */
static double least_at(const Survey *strain, const Array *majorant, size_t point) {
    double least = INFINITY;
    for (int side = 0; side < strain->sides; side++) {
        Symmetric sum = symmetric_add((Symmetric){{0}}, &strain->side[side], point);
        sum = majorant ? symmetric_add(sum, majorant, point) : sum;
        least = fmin(least, symmetric_eigenvalues(&sum).least);
    }
    return least;
}

double survey_least_on_radius(const Survey *strain, size_t row) {
    double least = INFINITY;
    for (size_t j = 0; j < strain->grid.angular; j++) {
        least = fmin(least, least_at(strain, NULL, row * strain->grid.angular + j));
    }
    return least;
}

PetscErrorCode survey_tabulate_least(Array *table, const Survey *strain, const Array *majorant) {
    PetscCall(table_create(table, 1, strain->grid.radial, strain->grid.angular));
#pragma omp parallel for
    for (size_t point = 0; point < table->rows * table->columns; point++) {
        table->values[point] = least_at(strain, majorant, point);
    }
    return 0;
}

PetscErrorCode survey_least(double *least, const Survey *strain, const Array *majorant) {
    Array table;
    PetscCall(survey_tabulate_least(&table, strain, majorant));
    *least = table_least_between(&table);
    array_destroy(&table);
    return 0;
}
