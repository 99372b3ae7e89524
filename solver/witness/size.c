/* The size of a profile that a change of its far field feels: see docs/neighbourhood.md. */
#include "solver/spectral/polynomial.h"
#include "solver/witness/witness.h"

/* The greatest norm of U / r among the profiles that a field holds. */
static PetscErrorCode greatest_norm(double *norm, const SpectralField *profiles,
                                    const SpectralGrid *grid) {
    const size_t points = grid->radial * grid->angular;
    const size_t count = spectral_field_count(profiles);
    const double kappa = spectral_field_space(profiles)->kappa;
    double *values = NULL;
    PetscCall(PetscMalloc1(3 * count * points, &values));
    PetscCall(spectral_field_evaluate(values, profiles, SPECTRAL_VELOCITY, grid));
    *norm = 0;
    const double *value = values;
    for (size_t profile = 0; profile < count; profile++) {
        double sum = 0;
        for (size_t row = 0; row < 3 * grid->radial; row++) {
            const size_t i = row % grid->radial;
            const double r = spectral_radius_at(kappa, grid->t[i]);
            for (size_t j = 0; j < grid->angular; j++, value++) {
                sum += grid->radial_weight[i] * grid->angular_weight[j] * pow(*value / r, 2);
            }
        }
        *norm = fmax(*norm, sqrt(sum));
    }
    return PetscFree(values);
}

PetscErrorCode witness_norm_over_r(double *norm, const SpectralField *tables) {
    const SpectralSpace *space = spectral_field_space(tables);
    SpectralQuadrature *quadrature = NULL;
    SpectralField *points = NULL;
    if (spectral_field_count(tables) > 1) {
        const SpectralPolynomial polynomial = spectral_polynomial_of(tables);
        PetscCall(spectral_polynomial_control_points(&points, &polynomial));
    }
    PetscCall(spectral_quadrature_create(&quadrature, space->kappa, 0,
                                         (size_t)space->resolution.terms + 8,
                                         (size_t)space->resolution.degree / 2 + 2, true));
    PetscCall(greatest_norm(norm, points ? points : tables, spectral_quadrature_grid(quadrature)));
    PetscCall(spectral_quadrature_destroy(&quadrature));
    return spectral_field_destroy(&points);
}
