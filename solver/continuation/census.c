#include "solver/continuation/census.h"

#include "solver/continuation/list.h"
#include "solver/fem/fem.h"
#include "solver/terms/sector.h"
#include "solver/terms/stability.h"

int continuation_sectors(Symmetry sectors[2], const SpectralField *profile, int wavenumber) {
    if (!sector_has_parity(&spectral_field_space(profile)->symmetry)) {
        sectors[0] = sector_without_parity(wavenumber);
        return 1;
    }
    sectors[0] = sector_of(wavenumber, PARITY_EVEN);
    sectors[1] = sector_of(wavenumber, PARITY_ODD);
    return 2;
}

PetscErrorCode continuation_census_enter(ContinuationCensus *census, Symmetry sector,
                                         const SolveSpectrum *spectrum) {
    census->doubtful |= spectrum->doubtful;
    for (int k = 0; k < spectrum->count; k++) {
        const double complex lambda = spectrum->lambda[k];
        const ContinuationMode mode = {sector, lambda,
                                       spectrum->real_operator && cimag(lambda) != 0};
        LIST_APPEND(census->modes, census->count, mode);
    }
    return 0;
}

PetscErrorCode continuation_census_take(ContinuationCensus *census, const SpectralField *profile,
                                        const SolveSpectrum *own, int wavenumber,
                                        double frequency) {
    Symmetry sectors[2];
    const int count = continuation_sectors(sectors, profile, wavenumber);
    for (int k = 0; k < count; k++) {
        SolveSpectrum spectrum;
        if (own && sector_equal(&sectors[k], &spectral_field_space(profile)->symmetry)) {
            spectrum = *own;
        } else {
            const SolveEigenRequest request = {sectors[k], .spectrum = &spectrum,
                                               .frequency = frequency};
            PetscCall(solve_eigenpair_find(NULL, NULL, profile, &request));
        }
        PetscCall(continuation_census_enter(census, sectors[k], &spectrum));
    }
    return 0;
}

const ContinuationMode *continuation_census_mode(const ContinuationCensus *census, Symmetry sector,
                                                 int place) {
    for (int k = 0; k < census->count; k++) {
        const ContinuationMode *mode = &census->modes[k];
        if (sector_equal(&mode->sector, &sector)) {
            place -= 1 + mode->pair;
            if (place < 0) {
                return mode;
            }
        }
    }
    return NULL;
}

double continuation_census_real(const ContinuationCensus *census, Symmetry sector, int place) {
    const ContinuationMode *mode = continuation_census_mode(census, sector, place);
    return mode ? creal(mode->lambda) : FEM_CONTINUUM_EDGE;
}

int continuation_census_growing(const ContinuationCensus *census) {
    int growing = 0;
    for (int k = 0; k < census->count; k++) {
        growing += creal(census->modes[k].lambda) < 0;
    }
    return stability_judge(growing > 0, census->doubtful) == STABILITY_UNRESOLVED ? -1 : growing;
}

PetscErrorCode continuation_census_destroy(ContinuationCensus *census) {
    PetscCall(PetscFree(census->modes));
    *census = (ContinuationCensus){0};
    return 0;
}
