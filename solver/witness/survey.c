#include "solver/witness/survey.h"

#include "solver/witness/symmetric.h"

enum { LEAST_CELLS = 64 };

Shell survey_shell(const SpectralField *field, double low, double high, size_t density) {
    const SpectralResolution resolution = spectral_field_space(field)->resolution;
    return (Shell){low, high, density * (LEAST_CELLS + resolution.terms),
                   density * (LEAST_CELLS + resolution.degree / 2), false};
}

PetscErrorCode survey_create(Survey *survey, const SpectralField *field, SpectralQuantity quantity,
                             Shell shell) {
    const SpectralSpace *space = spectral_field_space(field);
    const size_t radial = shell.radial + !shell.midpoints;
    const size_t angular = shell.angular + !shell.midpoints;
    const double offset = shell.midpoints ? 0.5 : 0;
    *survey = (Survey){.sides = space->symmetry.has[PARITY_EVEN] + space->symmetry.has[PARITY_ODD]};
    PetscCall(table_create(&survey->nodes, 1, 1, radial + angular));
    double *t = survey->nodes.values;
    double *theta = t + radial;
    survey->grid = (SpectralGrid){radial, angular, t, theta, NULL, NULL};
    for (size_t i = 0; i < radial; i++) {
        const double x = cos(M_PI * ((double)i + offset) / (double)shell.radial);
        t[i] = fmin(shell.high, shell.low + (shell.high - shell.low) * (1 + x) / 2);
    }
    for (int side = survey->sides - 1; side >= 0; side--) {
        for (size_t j = 0; j < angular; j++) {
            theta[j] = fabs(side * M_PI - M_PI_2 * ((double)j + offset) / (double)shell.angular);
        }
        const size_t count = quantity == SPECTRAL_STRAIN ? ENTRY_COUNT : 3 * space->parts;
        PetscCall(table_create(&survey->side[side], count, radial, angular));
        PetscCall(
            spectral_field_evaluate(survey->side[side].values, field, quantity, &survey->grid));
    }
    return 0;
}

void survey_destroy(Survey *survey) {
    array_destroy(&survey->nodes);
    array_destroy(&survey->side[0]);
    array_destroy(&survey->side[1]);
}

/* The reflection reverses the unit vector in theta. */
PetscErrorCode survey_strain(Survey *survey, const SpectralField *profile, bool swirl,
                             Shell shell) {
    PetscCall(survey_create(survey, profile, SPECTRAL_STRAIN, shell));
    const size_t points = survey->grid.radial * survey->grid.angular;
    for (int side = 0; side < survey->sides && !swirl; side++) {
        PetscCall(PetscArrayzero(table_row(&survey->side[side], ENTRY_PHI_PHI, 0), points));
    }
    if (survey->sides == 2) {
        cblas_dscal((int)points, -1, table_row(&survey->side[1], ENTRY_R_THETA, 0), 1);
        cblas_dscal((int)points, -1, table_row(&survey->side[1], ENTRY_THETA_PHI, 0), 1);
    }
    return 0;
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
