/* Claims of the kind `eigenpair`: the choice of a mode, and its rough field. */
#include "solver/certify/claims.h"
#include "solver/fem/fem.h"
#include "solver/fem/parity.h"
#include "solver/profile/elements.h"
#include "solver/profile/reach.h"
#include "solver/solve/solve.h"
#include "solver/terms/sector.h"

/* The error that finite elements may leave in an eigenvalue, which only serves to choose a mode. */
static const double SURVEY_TOLERANCE = 1e-2;

/* A profile that has been refined this far is dear to search, so a rough copy of it is taken. */
static const double FINE_RESIDUAL = 1e-6;

typedef struct {
    Work *work;
    const SpectralField *profile;
    int wavenumber;
    SpectralField *mode; /* the lowest so far */
    FemSummary summary;
} Search;

void eigenpair_claim_name(char name[STORE_NAME_SIZE], int wavenumber) {
    if (wavenumber == ANY_WAVENUMBER) {
        (void)snprintf(name, STORE_NAME_SIZE, "eigenpair");
    } else {
        (void)snprintf(name, STORE_NAME_SIZE, "eigenpair-m%d", wavenumber);
    }
}

static bool is_even(const SpectralField *profile) {
    return sector_is(&spectral_field_space(profile)->symmetry, PARITY_EVEN);
}

static double real_part(const SpectralField *mode) {
    return mode ? creal(spectral_field_scalar(mode, 0)) : FEM_CONTINUUM_EDGE;
}

/* A rough eigenvalue is far better than its residual, so its sign decides. */
static bool grows(const Search *search) {
    return real_part(search->mode) < 0;
}

/* Keeps the mode of this request if it is the lowest so far. */
static PetscErrorCode consider(Search *search, SolveEigenRequest request) {
    SpectralField *mode = NULL;
    double residual = 0;
    request.symmetry.swirl = spectral_field_space(search->profile)->symmetry.swirl;
    PetscCall(solve_eigenpair_find(&mode, &residual, search->profile, &request));
    if (real_part(mode) < real_part(search->mode)) {
        PetscCall(spectral_field_destroy(&search->mode));
        search->mode = mode;
        return 0;
    }
    return spectral_field_destroy(&mode);
}

/* The spectral basis alone finds the usual mode, or the lowest of one wavenumber, in seconds. */
static PetscErrorCode look_quickly(Search *search) {
    const int m = search->wavenumber;
    if (m == ANY_WAVENUMBER && !is_even(search->profile)) {
        return 0;
    }
    if (m == ANY_WAVENUMBER) {
        return consider(search, (SolveEigenRequest){sector_of(0, PARITY_ODD), .real_only = true});
    }
    if (!is_even(search->profile)) {
        return consider(search, (SolveEigenRequest){.symmetry = sector_without_parity(m)});
    }
    PetscCall(consider(search, (SolveEigenRequest){.symmetry = sector_of(m, PARITY_ODD)}));
    return consider(search, (SolveEigenRequest){.symmetry = sector_of(m, PARITY_EVEN)});
}

/* Finite elements examine the whole spectrum. They reach the profile from rest themselves, and
 * start from any other. */
static PetscErrorCode survey(Search *search) {
    const CertifyOptions *options = &search->work->options;
    const ProfileName *name = search->work->name;
    FemStart *start = NULL;
    char wavenumbers[16] = "all";
    if (search->wavenumber != ANY_WAVENUMBER) {
        (void)snprintf(wavenumbers, sizeof wavenumbers, "%d", search->wavenumber);
    }
    if (name->identity.origin != PROFILE_FROM_REST) {
        PetscCall(profile_start_create(&start, search->profile));
    }
    const FemOptions elements = {.mesh = options->mesh,
                                 .tolerance = options->mesh ? 0 : SURVEY_TOLERANCE,
                                 .wavenumbers = wavenumbers,
                                 .start = start};
    const PetscErrorCode code =
        fem_spectrum(PETSC_COMM_SELF, &name->far_field, &elements, &search->summary);
    PetscCall(profile_start_destroy(&start));
    return code;
}

/* Each mode of the finite elements that may be the most unstable one is found in the spectral
 * basis, which decides. */
static PetscErrorCode look_widely(Search *search) {
    const CertifyOptions *options = &search->work->options;
    const FemSummary *summary = &search->summary;
    PetscCall(survey(search));
    for (const FemMode *mode = summary->modes; mode < summary->modes + summary->mode_count;
         mode++) {
        const bool only_choice = options->force && !search->mode;
        if (only_choice || mode->real - mode->error < fmin(0, real_part(search->mode))) {
            PetscCall(
                consider(search, (SolveEigenRequest){fem_mode_sector(mode), .has_guess = true,
                                                     .guess = mode->real + I * mode->imaginary}));
        }
    }
    return 0;
}

/* Only finite elements can say "stable". */
static void explain(Error *refusal, const Search *search) {
    const FemSummary *summary = &search->summary;
    double lowest = real_part(search->mode);
    if (summary->mode_count > 0) {
        lowest = fmin(lowest, summary->modes->real);
    }
    char found[64] = "no eigenvalue was found";
    if (lowest < FEM_CONTINUUM_EDGE) {
        (void)snprintf(found, sizeof found, "the lowest real part found is %.4g", lowest);
    }
    if (search->wavenumber != ANY_WAVENUMBER) {
        error_set(refusal,
                  "no mode of wavenumber %d was found to be unstable%s: %s. Other wavenumbers were "
                  "not examined; leave out --wavenumber for that",
                  search->wavenumber, lowest < 0 ? " in the spectral basis" : "", found);
    } else if (summary->stability == STABILITY_STABLE) {
        error_set(refusal,
                  "the profile is stable: %s. --count proves that; for an unstable mode, try a "
                  "larger far field. Examined: %s",
                  found, summary->examined);
    } else {
        error_set(refusal,
                  "the stability is unresolved: no mode could be refined to an unstable one, and "
                  "%s. `leray-solve spectrum` tells more, and --count proves how many modes grow",
                  found);
    }
}

static PetscErrorCode find_mode(Search *search) {
    const PetscErrorCode code = look_quickly(search);
    if (code != PETSC_ERR_NOT_CONVERGED) { /* finite elements may yet give a guess */
        PetscCall(code);
    }
    return grows(search) ? 0 : look_widely(search);
}

static PetscErrorCode find_mode_roughly(Search *search, int profile) {
    Work *work = search->work;
    SpectralField *rough = NULL;
    PetscCall(fields_refine_roughly(work, profile));
    search->profile = work->items[profile].field;
    if (work->forecast.claims[profile].residual < FINE_RESIDUAL) {
        ProfileName name = profile_name_of(&work->name->far_field);
        name.saved = work->items[profile].field;
        PetscCall(profile_name_reach(&rough, &name, &(ProfileOptions){.rough = true}));
        search->profile = rough;
    }
    const PetscErrorCode code = find_mode(search);
    search->profile = NULL;
    PetscCall(spectral_field_destroy(&rough));
    return code;
}

PetscErrorCode eigenpair_add(Work *work, int profile, int wavenumber, Error *absence) {
    char name[STORE_NAME_SIZE];
    bool found = false;
    int index = 0;
    eigenpair_claim_name(name, wavenumber);
    PetscCall(work_add(work, &index, CLAIM_EIGENPAIR, profile, name));
    PetscCall(work_rest_on(work, index, profile));
    PetscCall(field_resume(work, &found, index));
    if (found && (real_part(work->items[index].field) < 0 || work->options.force)) {
        return 0;
    }
    Search search = {work, .wavenumber = wavenumber};
    PetscCall(find_mode_roughly(&search, profile));
    if (grows(&search) || (search.mode && work->options.force)) {
        return field_adopt(work, index, search.mode);
    }
    explain(absence, &search);
    PetscCall(spectral_field_destroy(&search.mode));
    return work->options.force ? work_drop_last(work) : work_refuse(work, absence);
}
