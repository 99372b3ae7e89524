/* The wavenumber from which Hardy's inequality alone excludes eigenvalues below the line. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/witness/count.h"
#include "solver/witness/survey.h"

/* The share of the gradient that Hardy's inequality takes, and what c0 keeps of the gap. */
static const double SHARE = 0.98, LEAST_GAP = 0.01;

/* The verifier decides the inequality on a coarse grid if it holds with this margin. */
static const double MARGIN = 0.01;

/* The first terms of kappa^2 / r^2 = t^2 + t^4 + ..., which the verifier takes for it. */
static double inverse_square(double t) {
    enum { TERMS = 12 };
    double sum = 0;
    for (int term = 0; term < TERMS; term++) {
        sum = t * t * (1 + sum);
    }
    return sum;
}

PetscErrorCode witness_tail_build(WitnessCount *count, const SpectralField *profile, double below) {
    const double kappa = spectral_field_space(profile)->kappa;
    StoredTail tail = {0, 0.25 - LEAST_GAP - below, SHARE};
    Survey strain;
    Array least; /* of S plus Hardy's term */
    PetscCall(survey_strain(&strain, profile, true, survey_shell(profile, 0, 1, 1)));
    PetscCall(survey_tabulate_least(&least, &strain, NULL));
    bool covered = false;
    while (!covered && tail.wavenumber < LIMIT_WAVENUMBER) {
        /* (m + 1/2)^2 - (m - 1/2)^2, but the table starts with no term at all. */
        const double rise = tail.wavenumber == 0 ? 0.25 : 2.0 * tail.wavenumber;
        tail.wavenumber++;
        for (size_t i = 0; i < least.rows; i++) {
            const double term = SHARE * rise * inverse_square(strain.grid.t[i]) / (kappa * kappa);
            for (size_t j = 0; j < least.columns; j++) {
                table_row(&least, 0, i)[j] += term;
            }
        }
        covered = table_least_between(&least) + tail.eta1 >= MARGIN;
    }
    array_destroy(&least);
    survey_destroy(&strain);
    PetscCheck(covered, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "the strain is too strong for a count: wavenumbers above %d would need a class "
               "each. Try a smaller far field, or a smaller --below",
               LIMIT_WAVENUMBER);
    *count = (WitnessCount){{.kind = CLAIM_TAIL, .below = below, .tail = tail},
                            {.eta1 = tail.eta1, .k6 = SHARE}};
    progress_note("witness: Hardy's inequality covers m >= %d", tail.wavenumber);
    return 0;
}
