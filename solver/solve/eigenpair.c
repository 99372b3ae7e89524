/* Eigenvalues on the lowest modes, and then Newton's method for those that matter. */
#include "common/progress.h"
#include "solver/fem/fem.h"
#include "solver/solve/cayley.h"
#include "solver/solve/newton.h"

static const double NEWTON_TOLERANCE = 1e-4;
static const double LEAST_WIDTH = 1.5;

/* A spectrum's signs are counted, so a real part this near zero is found to this residual. */
static const double NEAR_ZERO = 5e-3, SHARP_TOLERANCE = 1e-7;

/* The lowest modes place an eigenvalue only roughly. Any within this of the best may be better. */
static const double UNCERTAINTY = 0.1;

/* The factors that were made for one eigenvalue serve for others within this distance. */
static const double SHARING_DISTANCE = 0.15;

/* The lowest modes are these shares of the terms and of the degrees. */
static const double LOWEST_TERMS = 0.7, LOWEST_DEGREES = 0.6;

typedef struct {
    const SpectralField *profile;
    const SolveEigenRequest *request;
    SpectralSpace space;
    SpectralField *best;
    double best_rank;
    double doubt; /* the least real part of a rough eigenvalue that did not converge */
    SolveSpectrum found;
    Preconditioner preconditioner;
    double complex shift; /* for which that was made */
    int parts;            /* of its fields */
} Search;

/* Lower is better. */
static double rank_of(double complex lambda, const SolveEigenRequest *request) {
    if (creal(lambda) >= FEM_CONTINUUM_EDGE || (request->real_only && cimag(lambda) != 0)) {
        return INFINITY;
    }
    if (request->has_guess) {
        return fmin(cabs(lambda - request->guess), cabs(lambda - conj(request->guess)));
    }
    return creal(lambda);
}

/* Enters an eigenpair in the spectrum, unless another rough one has already led to it. */
static PetscErrorCode enlist(Search *search, const SpectralField *mode) {
    SolveSpectrum *found = &search->found;
    SpectralField **modes = search->request->modes;
    const double complex lambda = spectral_field_scalar(mode, 0);
    int place = 0;
    for (int k = 0; k < found->count; k++) {
        if (cabs(found->lambda[k] - lambda) < NEWTON_TOLERANCE) {
            return 0;
        }
        place += creal(found->lambda[k]) < creal(lambda);
    }
    if (creal(lambda) >= FEM_CONTINUUM_EDGE) {
        return 0;
    }
    if (found->count == SOLVE_MOST_EIGENVALUES) {
        found->doubtful = true;
        return 0;
    }
    for (int k = found->count++; k > place; k--) {
        found->lambda[k] = found->lambda[k - 1];
        if (modes) {
            modes[k] = modes[k - 1];
        }
    }
    found->lambda[place] = lambda;
    return modes ? field_copy(&modes[place], mode, mode->basis.space) : 0;
}

/* Takes a rough eigenpair to the resolution of the search. */
static PetscErrorCode converge(bool *converged, SpectralField *mode, Search *search) {
    const double complex rough = spectral_field_scalar(mode, 0);
    if (mode->basis.space.parts != search->parts ||
        cabs(rough - search->shift) > SHARING_DISTANCE) {
        PetscCall(preconditioner_reset(&search->preconditioner));
        search->shift = rough;
        search->parts = mode->basis.space.parts;
    }
    Newton newton = {.base = search->profile, .tolerance = NEWTON_TOLERANCE};
    PetscCall(field_resize(mode, search->space.resolution));
    PetscCall(newton_solve(mode, &newton, &search->preconditioner));
    if (!newton.failure && search->request->spectrum &&
        fabs(creal(spectral_field_scalar(mode, 0))) < NEAR_ZERO) {
        newton.tolerance = SHARP_TOLERANCE;
        PetscCall(newton_solve(mode, &newton, &search->preconditioner));
    }
    *converged = !newton.failure;
    if (newton.failure) {
        progress_note("the rough eigenvalue with real part %.4f did not converge", creal(rough));
        search->doubt = fmin(search->doubt, creal(rough));
    }
    return 0;
}

static PetscErrorCode consider(Search *search, const Cayley *cayley, PetscInt index) {
    SpectralField *mode = NULL;
    bool converged = false;
    PetscCall(cayley_eigenpair(&mode, cayley, index));
    if (mode) {
        PetscCall(converge(&converged, mode, search));
    }
    if (converged) {
        PetscCall(enlist(search, mode));
        const double rank = rank_of(spectral_field_scalar(mode, 0), search->request);
        if (rank < search->best_rank) {
            SpectralField *worse = search->best;
            search->best = mode;
            search->best_rank = rank;
            mode = worse;
        }
    }
    return spectral_field_destroy(&mode);
}

/* A rough eigenvalue of a lower rank than this may be the best, or may grow in a spectrum. */
static double rank_of_interest(const Search *search) {
    if (search->request->only_growing) {
        return UNCERTAINTY;
    }
    if (search->request->spectrum) {
        return fmax(search->best_rank, 0) + UNCERTAINTY;
    }
    return search->best_rank + UNCERTAINTY;
}

/* Examines the eigenvalues about one imaginary part. The first window, at 0, keeps all that it
 * sees, and the others what lies within SOLVE_FREQUENCY of their centres. */
static PetscErrorCode examine_window(Search *search, double centre) {
    const SolveEigenRequest *request = search->request;
    const int m = search->space.symmetry.wavenumber;
    const double width = fmax(LEAST_WIDTH, request->has_guess ? cabs(request->guess) : 0);
    SpectralSpace lowest = search->space;
    lowest.resolution.terms = (int)(LOWEST_TERMS * lowest.resolution.terms);
    lowest.resolution.degree = m + (int)(LOWEST_DEGREES * (lowest.resolution.degree - m));
    if (centre != 0) {
        lowest.parts = 2;
    }
    Cayley cayley;
    double complex rough[CAYLEY_VALUES];
    double ranks[CAYLEY_VALUES];
    PetscInt order[CAYLEY_VALUES];
    PetscCall(
        cayley_create(&cayley, search->profile, preconditioner_space(lowest, 0), centre, width));
    for (int k = 0; k < CAYLEY_VALUES; k++) {
        PetscCall(cayley_eigenvalue(&rough[k], &cayley, k));
        const bool foreign =
            centre != 0 && fabs(cimag(rough[k]) - centre) > SOLVE_FREQUENCY + UNCERTAINTY;
        ranks[k] = foreign ? INFINITY : rank_of(rough[k], request);
        order[k] = k;
    }
    search->found.doubtful |= creal(rough[CAYLEY_VALUES - 1]) < UNCERTAINTY;
    PetscCall(PetscSortRealWithPermutation(CAYLEY_VALUES, ranks, order));
    for (int k = 0; k < CAYLEY_VALUES && ranks[order[k]] < rank_of_interest(search); k++) {
        PetscCall(consider(search, &cayley, order[k]));
    }
    PetscCall(preconditioner_reset(&search->preconditioner));
    return cayley_destroy(&cayley);
}

SpectralSpace solve_eigenpair_space(const SpectralField *profile, Symmetry symmetry) {
    SpectralSpace space = profile->basis.space;
    const Symmetry base = space.symmetry;
    const int m = symmetry.wavenumber;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        space.symmetry.has[parity] = symmetry.has[parity] || base.has[PARITY_ODD];
    }
    space.symmetry.wavenumber = m;
    space.symmetry.swirl |= symmetry.swirl || m > 0;
    space.parts = base.swirl && m > 0 ? 2 : 1;
    space.resolution.degree += m - m % 2;
    return space;
}

PetscErrorCode solve_eigenpair_find(SpectralField **mode, double *residual,
                                    const SpectralField *profile,
                                    const SolveEigenRequest *request) {
    const SpectralSpace space = solve_eigenpair_space(profile, request->symmetry);
    const bool *has = space.symmetry.has;
    PetscCheck(space.symmetry.wavenumber >= 0 && (has[PARITY_EVEN] || has[PARITY_ODD]),
               PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a class needs a parity and a wavenumber m >= 0");
    Search search = {profile,
                     request,
                     space,
                     .best_rank = INFINITY,
                     .doubt = INFINITY,
                     .found.real_operator = space.parts == 1};
    PetscCall(examine_window(&search, 0));
    for (int window = 1; (2 * window - 1) * SOLVE_FREQUENCY < request->frequency; window++) {
        PetscCall(examine_window(&search, 2 * window * SOLVE_FREQUENCY));
        if (!search.found.real_operator) {
            PetscCall(examine_window(&search, -2 * window * SOLVE_FREQUENCY));
        }
    }
    if (request->spectrum) {
        search.found.doubtful |= search.doubt <= UNCERTAINTY;
        *request->spectrum = search.found;
    } else {
        const bool grows = search.best && creal(spectral_field_scalar(search.best, 0)) < 0;
        PetscCheck(grows || search.doubt > UNCERTAINTY, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "the stability is unresolved: Newton's method failed for a mode near %.3f",
                   search.doubt);
    }
    if (!mode) {
        return spectral_field_destroy(&search.best);
    }
    *mode = search.best;
    *residual = 0;
    return *mode ? spectral_field_residual(residual, *mode, profile) : 0;
}
