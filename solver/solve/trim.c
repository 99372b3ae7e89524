/* Drops the terms that a refinement's last step took beyond need. Verifying grows faster than
 * linearly with their number. */
#include "solver/solve/solve.h"
#include "solver/spectral/field.h"

static const double STEP = 0.96;

PetscErrorCode solve_trim(SpectralField *field, double *residual, const SpectralField *base,
                          double allowed) {
    for (bool fits = true; fits && field->basis.space.resolution.terms > 8;) {
        SpectralSpace space = field->basis.space;
        SpectralField *shorter = NULL;
        double trial = 0;
        space.resolution.terms = (int)(STEP * space.resolution.terms);
        PetscCall(field_copy(&shorter, field, space));
        PetscCall(spectral_field_residual(&trial, shorter, base));
        fits = trial <= allowed;
        if (fits) {
            field_swap(field, shorter);
            *residual = trial;
        }
        PetscCall(spectral_field_destroy(&shorter));
    }
    return 0;
}
