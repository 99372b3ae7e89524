/* The rough fields that the refinement starts from, and the choice of what to prove. */
#include "solver/certify/work.h"
#include "solver/fem/fem.h"
#include "solver/profile/reach.h"

/* The error that finite elements may leave in an eigenvalue, which only serves to choose a mode. */
static const double SURVEY_TOLERANCE = 1e-2;

static bool is_even(const SpectralField *profile) {
    return !spectral_field_space(profile)->symmetry.has[PARITY_ODD];
}

/* The guess has its own kappa. */
static PetscErrorCode sample_guess(void *work, double kappa, const SpectralGrid *grid,
                                   double *values) {
    const SpectralField *guess = ((const Work *)work)->options.guess;
    double *t = NULL;
    PetscCall(PetscMalloc1(grid->radial, &t));
    for (size_t i = 0; i < grid->radial; i++) {
        const double own = spectral_field_space(guess)->kappa * grid->t[i];
        t[i] = own / hypot(own, kappa * sqrt(1 - grid->t[i] * grid->t[i]));
    }
    SpectralGrid mapped = *grid;
    mapped.t = t;
    PetscCall(spectral_field_evaluate(values, guess, SPECTRAL_VELOCITY, &mapped));
    return PetscFree(t);
}

/* A saved profile of no parity is the second of two, unless its far field has none either. */
static PetscErrorCode start_saved(Work *work) {
    const Certificate *saved = work->options.saved;
    const StoredClaim *own = NULL;
    for (int k = 0; (own = certificate_find(saved, CLAIM_PROFILE, k)); k++) {
        Symmetry symmetry = own->symmetry;
        symmetry.swirl |= work->options.swirl;
        const int claim = work->options.asymmetric && symmetry.has[PARITY_ODD] &&
                          far_field_is_even(work->far_field);
        if (!work->field[claim]) {
            PetscCall(spectral_field_from_blocks(&work->field[claim], &own->field, saved->kappa,
                                                 symmetry, work->far_field));
        }
    }
    return 0;
}

PetscErrorCode start_profile(Work *work) {
    const CertifyOptions *options = &work->options;
    PetscCall(options->saved ? start_saved(work) : 0);
    if (work->field[0]) {
        return 0;
    }
    if (options->guess) {
        return solve_profile_start(&work->field[0], work->far_field, 0, options->swirl,
                                   sample_guess, work);
    }
    const ProfileOptions reach = {.mesh = options->mesh,
                                  .kappa = options->saved ? options->saved->kappa : 0,
                                  .swirl = options->swirl};
    return profile_reach(&work->field[0], work->far_field, &reach);
}

static double real_part(const SpectralField *mode) {
    return mode ? creal(spectral_field_scalar(mode, 0)) : FEM_CONTINUUM_EDGE;
}

/* Keeps the mode of this request if it is lower than the work's, and then sets `grows`. A rough
 * eigenvalue is far better than its residual, so its sign decides. */
static PetscErrorCode consider(Work *work, SolveEigenRequest request, bool *grows) {
    SpectralField *mode = NULL;
    double residual = 0;
    request.symmetry.swirl = spectral_field_space(work->field[0])->symmetry.swirl;
    PetscCall(solve_eigenpair_find(&mode, &residual, work->field[0], &request));
    if (real_part(mode) < real_part(work->field[1])) {
        *grows = real_part(mode) < 0;
        PetscCall(spectral_field_destroy(&work->field[1]));
        work->field[1] = mode;
        return 0;
    }
    return spectral_field_destroy(&mode);
}

static const SolveEigenRequest PITCHFORK = {{.has[PARITY_ODD] = true}, .real_only = true};

static PetscErrorCode start_asymmetric(Work *work, Error *refusal) {
    bool grows = false;
    if (!is_even(work->field[0])) {
        error_set(refusal, "no second profile was found: the search for one breaks the mirror "
                           "symmetry, and this far field has none");
        return 0;
    }
    PetscCall(consider(work, PITCHFORK, &grows));
    SpectralField *mode = work->field[1];
    work->field[1] = NULL;
    if (real_part(mode) < 0) {
        PetscCall(solve_profile_break_symmetry(&work->field[1], work->field[0], mode));
    } else {
        error_set(
            refusal,
            "no second profile was found: one branches off where a real odd axisymmetric "
            "eigenvalue turns negative, and here none lies below %.4g. Try a larger far field",
            real_part(mode));
    }
    return spectral_field_destroy(&mode);
}

/* The spectral basis alone finds the usual mode, or the lowest of one wavenumber, in seconds. */
static PetscErrorCode look_quickly(Work *work, bool *grows) {
    const int wavenumber = work->options.wavenumber;
    if (wavenumber == CERTIFY_ANY_WAVENUMBER) {
        return is_even(work->field[0]) ? consider(work, PITCHFORK, grows) : 0;
    }
    for (int parity = is_even(work->field[0]); parity >= PARITY_EVEN; parity--) {
        const Symmetry symmetry = {wavenumber, {!parity, parity}, false};
        PetscCall(consider(work, (SolveEigenRequest){.symmetry = symmetry}, grows));
    }
    return 0;
}

/* Finite elements examine the whole spectrum. Each of their modes that may be the most unstable one
 * is then found in the spectral basis, which decides. */
static PetscErrorCode look_widely(Work *work, FemSummary *summary, bool *grows) {
    const CertifyOptions *options = &work->options;
    char wavenumbers[16] = "all";
    if (options->wavenumber != CERTIFY_ANY_WAVENUMBER) {
        (void)snprintf(wavenumbers, sizeof wavenumbers, "%d", options->wavenumber);
    }
    const FemOptions elements = {.mesh = options->mesh,
                                 .tolerance = options->mesh ? 0 : SURVEY_TOLERANCE,
                                 .wavenumbers = wavenumbers};
    PetscCall(fem_spectrum(PETSC_COMM_SELF, work->far_field, &elements, summary));
    for (const FemMode *mode = summary->modes; mode < summary->modes + summary->mode_count;
         mode++) {
        const bool only_choice = options->force && !work->field[1];
        if (only_choice || mode->real - mode->error < fmin(0, real_part(work->field[1]))) {
            const Symmetry symmetry = {
                mode->m, {mode->parity != FEM_ODD, mode->parity != FEM_EVEN}, false};
            PetscCall(consider(work,
                               (SolveEigenRequest){symmetry, false, .has_guess = true,
                                                   .guess = mode->real + I * mode->imaginary},
                               grows));
        }
    }
    return 0;
}

/* Only finite elements can say "stable", and only of the profile that they reach from rest. */
static void refuse(Error *refusal, const Work *work, const FemSummary *summary) {
    const CertifyOptions *options = &work->options;
    const double lowest =
        fmin(real_part(work->field[1]), summary->mode_count ? summary->modes->real : INFINITY);
    char found[64] = "no eigenvalue was found";
    if (lowest < FEM_CONTINUUM_EDGE) {
        (void)snprintf(found, sizeof found, "the lowest real part found is %.4g", lowest);
    }
    if (options->wavenumber != CERTIFY_ANY_WAVENUMBER) {
        error_set(refusal,
                  "no mode of wavenumber %d was found to be unstable%s: %s. Other wavenumbers were "
                  "not examined; leave out --wavenumber for that",
                  options->wavenumber, lowest < 0 ? " in the spectral basis" : "", found);
    } else if (summary->stability == FEM_STABLE) {
        error_set(refusal, "the profile %sis stable: %s. Try a larger far field. Examined: %s",
                  options->guess || options->saved ? "that finite elements reach from rest " : "",
                  found, summary->examined);
    } else {
        error_set(
            refusal,
            "the stability is unresolved: no mode could be refined to an unstable one, and %s. "
            "`leray-solve spectrum` tells more",
            found);
    }
}

PetscErrorCode start_second(Work *work, Error *refusal) {
    if (work->options.asymmetric) {
        return start_asymmetric(work, refusal);
    }
    bool grows = false;
    FemSummary summary = {0};
    const PetscErrorCode code = look_quickly(work, &grows);
    /* Finite elements do not reach a profile that has broken the far field's symmetry. */
    const bool reachable = is_even(work->field[0]) == far_field_is_even(work->far_field);
    PetscCall(code == PETSC_ERR_NOT_CONVERGED && reachable ? 0 : code);
    if (!grows && reachable) {
        PetscCall(look_widely(work, &summary, &grows));
    }
    if (!grows) {
        refuse(refusal, work, &summary);
    }
    return 0;
}
