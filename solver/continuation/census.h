/* The lowest eigenvalues of a profile in some sectors. */
#ifndef LERAY_SOLVER_CONTINUATION_CENSUS_H
#define LERAY_SOLVER_CONTINUATION_CENSUS_H

#include "solver/solve/branch.h"

typedef struct {
    Symmetry sector;
    double complex lambda;
    bool pair; /* the conjugate is an eigenvalue of that sector too */
} ContinuationMode;

/* Within a sector the modes are in the order of their real parts. A zeroed census is empty. */
typedef struct {
    int count;
    ContinuationMode *modes;
    bool doubtful; /* a mode that grows may be missing */
} ContinuationCensus;

/* The sectors of a wavenumber about a profile: two parities, or one without. Returns how many. */
int continuation_sectors(Symmetry sectors[2], const SpectralField *profile, int wavenumber);

/* Adds the modes of a spectrum. */
PetscErrorCode continuation_census_enter(ContinuationCensus *census, Symmetry sector,
                                         const SolveSpectrum *spectrum);

/* Finds and adds the modes of a wavenumber. `own` is the spectrum of the profile's own sector, or
 * NULL if that is not known yet. */
PetscErrorCode continuation_census_take(ContinuationCensus *census, const SpectralField *profile,
                                        const SolveSpectrum *own, int wavenumber, double frequency);

/* The mode at a place in a sector's order, where a pair takes two places. NULL if there is none. */
const ContinuationMode *continuation_census_mode(const ContinuationCensus *census, Symmetry sector,
                                                 int place);

/* The real part of that mode, or the edge of the continuum. */
double continuation_census_real(const ContinuationCensus *census, Symmetry sector, int place);

/* How many of the modes grow; -1 if none is seen to, but that is in doubt. */
int continuation_census_growing(const ContinuationCensus *census);

PetscErrorCode continuation_census_destroy(ContinuationCensus *census);

#endif
