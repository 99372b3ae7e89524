/* Claims of the kind `profile`: the named profile, and the second one of --asymmetric. */
#include "solver/certify/claims.h"
#include "solver/far_field/far_field.h"
#include "solver/profile/reach.h"
#include "solver/solve/solve.h"
#include "solver/terms/sector.h"

const char *profile_claim_name(bool second) {
    return second ? "profile-2" : "profile-1";
}

static bool has_broken_symmetry(const ProfileName *name) {
    if (!far_field_is_even(&name->far_field)) {
        return false;
    }
    if (name->saved) {
        return spectral_field_space(name->saved)->symmetry.has[PARITY_ODD];
    }
    return name->identity.origin == PROFILE_NEIGHBOUR;
}

static bool named_is_second(const Work *work) {
    return work->options.asymmetric && has_broken_symmetry(work->name);
}

/* The other profile of a saved file, if it has broken the symmetry and the named one has not, or
 * the other way round. Otherwise `partner` stays zero. */
static PetscErrorCode load_partner(ProfileName *partner, const ProfileName *name) {
    const ProfileIdentity *identity = &name->identity;
    *partner = (ProfileName){0};
    if (!name->saved || identity->count < 2) {
        return 0;
    }
    const ProfileChoice choice = {identity->amplitude, identity->number == 1 ? 2 : 1};
    PetscCall(profile_name_load(partner, identity->source, &choice));
    if (has_broken_symmetry(partner) == has_broken_symmetry(name)) {
        PetscCall(profile_name_destroy(partner));
    }
    return 0;
}

PetscErrorCode profiles_plan(Work *work) {
    CertifyOptions *options = &work->options;
    if (work_wants_eigenpairs(work) && !options->wavenumbers && options->radius == 0 &&
        !options->bifurcation) {
        ProfileName partner;
        PetscCall(load_partner(&partner, work->name));
        options->asymmetric = has_broken_symmetry(work->name) || partner.saved;
        PetscCall(profile_name_destroy(&partner));
    }
    char subject[2 * PROFILE_KEY_SIZE];
    (void)snprintf(subject, sizeof subject, "swirl %d; profile %d is %s%s", options->swirl,
                   named_is_second(work) ? 2 : 1, work->name->key,
                   work->name->key[0] ? "" : "from rest");
    return store_open(&work->store, options->output, &work->name->far_field, subject);
}

/* The guess has its own kappa. */
static PetscErrorCode sample_guess(void *guess, double kappa, const SpectralGrid *grid,
                                   double *values) {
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

/* All profiles of a certificate have one kappa. */
static ProfileOptions reach_options(const Work *work) {
    const SpectralField *saved = work->name->saved;
    return (ProfileOptions){.mesh = work->options.mesh,
                            .kappa = saved ? spectral_field_space(saved)->kappa : 0,
                            .swirl = work->options.swirl ||
                                     (saved && spectral_field_space(saved)->symmetry.swirl)};
}

static PetscErrorCode reach_named(SpectralField **field, Work *work) {
    const CertifyOptions *options = &work->options;
    const ProfileOptions reach = reach_options(work);
    if (options->guess) {
        return solve_profile_start(field, &work->name->far_field, 0, options->swirl, sample_guess,
                                   (void *)options->guess);
    }
    return profile_name_reach(field, work->name, &reach);
}

/* The second profile leaves the first at the pitchfork of its real odd axisymmetric mode. */
static PetscErrorCode break_symmetry(SpectralField **second, Work *work) {
    const SpectralField *first = work->items[0].field;
    const Symmetry symmetry = spectral_field_space(first)->symmetry;
    SolveEigenRequest request = {sector_of(0, PARITY_ODD), .real_only = true};
    SpectralField *mode = NULL;
    double residual = 0;
    Error refusal;
    if (!sector_is(&symmetry, PARITY_EVEN)) {
        error_set(&refusal, "no second profile was found: the search for one breaks the mirror "
                            "symmetry, and this far field has none");
        return work_refuse(work, &refusal);
    }
    request.symmetry.swirl = symmetry.swirl;
    PetscCall(fields_refine_roughly(work, 0));
    PetscCall(solve_eigenpair_find(&mode, &residual, first, &request));
    const double lambda = mode ? creal(spectral_field_scalar(mode, 0)) : FEM_CONTINUUM_EDGE;
    if (lambda < 0) {
        PetscCall(solve_profile_break_symmetry(second, first, mode));
        return spectral_field_destroy(&mode);
    }
    PetscCall(spectral_field_destroy(&mode));
    error_set(&refusal,
              "no second profile was found: one branches off where a real odd axisymmetric "
              "eigenvalue turns negative, and here none lies below %.4g. Try a larger far field",
              lambda);
    return work_refuse(work, &refusal);
}

/* The profile of --asymmetric that the operand does not name. */
static PetscErrorCode reach_other(SpectralField **field, Work *work, bool second) {
    const ProfileOptions reach = reach_options(work);
    ProfileName other;
    PetscCall(load_partner(&other, work->name));
    if (!other.saved && second) {
        return break_symmetry(field, work);
    }
    if (!other.saved) {
        other = profile_name_of(&work->name->far_field);
    }
    PetscCall(profile_name_reach(field, &other, &reach));
    return profile_name_destroy(&other);
}

static PetscErrorCode add(Work *work, bool second) {
    const bool named = second == named_is_second(work);
    const ProfileOptions reach = reach_options(work);
    SpectralField *field = NULL;
    bool found = false;
    int index = 0;
    PetscCall(work_add(work, &index, CLAIM_PROFILE, NO_CLAIM, profile_claim_name(second)));
    work->forecast.claims[index].second = second;
    PetscCall(field_resume(work, &found, index));
    if (found) {
        return named ? profile_name_trace(work->name, &reach) : 0;
    }
    PetscCall(named ? reach_named(&field, work) : reach_other(&field, work, second));
    return field_adopt(work, index, field);
}

PetscErrorCode profiles_add(Work *work) {
    PetscCall(add(work, false));
    work->outline.kappa = spectral_field_space(work->items[0].field)->kappa;
    return work->options.asymmetric ? add(work, true) : 0;
}
