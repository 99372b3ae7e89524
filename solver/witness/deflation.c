#include "solver/witness/deflation.h"

#include "common/limits.h"
#include "solver/solve/memory.h"
#include "solver/witness/directions.h"
#include "solver/witness/roots.h"

static const double LEAST_CUTOFF = 8; /* above the wavenumber */

/* A smaller K5 means fewer responses, but more ball modes, and the verifier's work grows as the
 * cube of their number. This K5 about balances the two. */
static PetscErrorCode choose_cutoff(double *cutoff, const WitnessConstants *constants,
                                    Symmetry symmetry, int parts, double memory) {
    const double density = symmetry.swirl ? 1.0 / 8 : 1.0 / 16; /* roots below k, over k^2 */
    const double order = parts * density * constants->supremum * pow(constants->radius, 2);
    const double k5 = fmax(0.2 * pow(order, 0.1), 0.25);
    const double eigenvalue = fmax(0, constants->supremum / k5 - constants->eta2);
    const double most = fmin(LIMIT_CUTOFF_MAX - 1, sqrt(0.94 * LIMIT_MODES / density));
    *cutoff =
        fmin(most, fmax(LEAST_CUTOFF + symmetry.wavenumber, constants->radius * sqrt(eigenvalue)));
    /* A mode has two radial factors, on two grids of up to twice the cut-off points. */
    const double modes = density * *cutoff * *cutoff;
    return solve_memory_check(memory, 8 * modes * (8 * *cutoff + modes / 16), "%.0f ball modes",
                              modes);
}

PetscErrorCode deflation_create(Deflation *deflation, StoredInverse *stored,
                                WitnessConstants *constants, const WitnessMajorant *majorant,
                                double kappa, Symmetry symmetry, DeflationAim aim,
                                const WitnessOptions *options) {
    const StoredMajorant *cover = &majorant->stored;
    const bool twisted =
        symmetry.wavenumber > 0 && cblas_dasum((int)(array_size(&cover->entries) / 3),
                                               table_row(&cover->entries, ENTRY_R_PHI, 0), 1) > 0;
    double cutoff = 0;
    *deflation = (Deflation){cover, stored, .parts = twisted ? 2 : 1};
    *constants = (WitnessConstants){spectral_radius_at(kappa, cover->edge), cover->eta1,
                                    options->eta2, .supremum = majorant->supremum};
    stored->eta2 = options->eta2;
    PetscCall(choose_cutoff(&cutoff, constants, symmetry, deflation->parts, options->memory));
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        if (!symmetry.has[parity] || !(options->insist || constants->k5 + constants->k6 < 1)) {
            continue;
        }
        StoredDeflation *own = &stored->deflation[parity];
        Ball *ball = &deflation->ball[parity];
        double k6 = 0;
        PetscCall(roots_list(own, symmetry, parity, cutoff));
        const double k5 =
            constants->supremum / (constants->eta2 + pow(own->cutoff / constants->radius, 2));
        PetscCall(ball_create(ball, &own->modes, symmetry.wavenumber, parity, kappa, cover->edge));
        PetscCall(directions_find(own->directions, &k6, ball, cover, deflation->parts,
                                  constants->eta2,
                                  (DirectionsAim){aim.contraction - k5, aim.excess_only}));
        constants->cutoff = own->cutoff;
        constants->modes += (double)ball->count;
        constants->rank += (double)own->directions->rows;
        constants->k5 = fmax(constants->k5, k5);
        constants->k6 = fmax(constants->k6, k6);
    }
    return 0;
}

static PetscErrorCode sample_sources(void *context, double kappa, const SpectralGrid *grid,
                                     double *values) {
    Deflation *deflation = context;
    (void)kappa;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        const Array *directions = deflation->stored->deflation[parity].directions;
        if (directions->rows > 0) {
            PetscCall(directions_sample_sources(values, directions, &deflation->ball[parity],
                                                deflation->majorant, grid));
            values += directions->rows * deflation->parts * 3 * grid->radial * grid->angular;
        }
    }
    return 0;
}

SolveSources deflation_sources(Deflation *deflation, double tolerance,
                               const WitnessOptions *options) {
    const StoredDeflation *stored = deflation->stored->deflation;
    return (SolveSources){stored[PARITY_EVEN].directions->rows +
                              stored[PARITY_ODD].directions->rows,
                          deflation->parts,
                          sample_sources,
                          deflation,
                          deflation->majorant->edge,
                          tolerance,
                          options->residual,
                          options->memory};
}

void deflation_destroy(Deflation *deflation) {
    ball_destroy(&deflation->ball[PARITY_EVEN]);
    ball_destroy(&deflation->ball[PARITY_ODD]);
}
