/* The hypotheses that can be read off the file: docs/proof.md, "Classes". */
#include "verifier/field/potentials.h"
#include "verifier/proof/steps.h"

static bool vanishes(const Array *array) {
    return tables_vanish(array, 0, array->count);
}

static bool fields_vanish(const Fields *fields) {
    return vanishes(&fields->poloidal) && vanishes(&fields->toroidal) &&
           vanishes(&fields->pressure) && vanishes(&fields->axial);
}

/* Whether the coefficients of the degrees first, first + step, ... are zero. */
static bool degrees_vanish(const double *far_field, int first, int step) {
    for (int degree = first; degree <= FAR_FIELD_MAX_DEGREE; degree += step) {
        if (far_field[degree] != 0.0) {
            return false;
        }
    }
    return true;
}

bool class_majorant_couples(const Work *cover) {
    _Static_assert(ENTRY_THETA_PHI == ENTRY_R_PHI + 1, "the coupling entries are neighbours");
    return !tables_vanish(&cover->stored_majorant->entries, ENTRY_R_PHI, 2);
}

static bool numbers_are_real(const Work *work) {
    const StoredInverse *inverse = work->inverse;
    bool real = work->lambda[IMAGINARY_PART] == 0.0;
    for (int parity = 0; parity < 2; parity++) {
        real = real && fields_vanish(&work->stored->block[parity][IMAGINARY_PART]);
        real = real && (!inverse->present ||
                        (fields_vanish(&inverse->responses.block[parity][IMAGINARY_PART]) &&
                         vanishes(&inverse->deflation[parity].directions[IMAGINARY_PART]) &&
                         vanishes(&inverse->shifts[IMAGINARY_PART])));
    }
    return real;
}

bool class_is_complex(const Work *work) {
    bool couples = work->profile->symmetry.swirl ||
                   (work->cover != NULL && class_majorant_couples(work->cover));
    return !numbers_are_real(work) || (work->symmetry.wavenumber > 0 && couples);
}

bool class_breaks_symmetry(const Certificate *certificate, int profile) {
    return certificate->profiles[profile].symmetry.has[PARITY_ODD] &&
           degrees_vanish(certificate->far_field.odd, 1, 1);
}

static bool blocks_lie_in(const Blocks *blocks, Symmetry symmetry) {
    for (int i = 0; i < 4; i++) {
        const Fields *fields = &blocks->block[i / 2][i % 2];
        if ((!symmetry.has[i / 2] && !fields_vanish(fields)) ||
            (!symmetry.swirl && !vanishes(&fields->toroidal))) {
            return false;
        }
    }
    return true;
}

/* Says why a profile's class is not closed under N or does not hold its far field, or gives NULL.
 */
static const char *profile_fault(const Work *work) {
    const FarField *far_field = &work->certificate->far_field;
    if (!work->symmetry.has[PARITY_EVEN] || !numbers_are_real(work)) {
        return "a profile must be real, and even or of no parity";
    }
    if (!work->symmetry.has[PARITY_ODD] && !degrees_vanish(far_field->odd, 1, 1)) {
        return "the far field is not even";
    }
    if (!work->symmetry.swirl &&
        !(degrees_vanish(far_field->coefficient, 1, 2) && degrees_vanish(far_field->odd, 2, 2))) {
        return "the far field has swirl";
    }
    return NULL;
}

/* Says why L_U does not map an eigenpair's class to itself, or gives NULL. */
static const char *eigenpair_fault(const Work *work) {
    Symmetry own = work->symmetry;
    Symmetry base = work->profile->symmetry;
    if (base.has[PARITY_ODD] && !(own.has[PARITY_EVEN] && own.has[PARITY_ODD])) {
        return "its profile has no parity, so it can have none";
    }
    if (!own.swirl && (base.swirl || own.wavenumber > 0)) {
        return "its profile or its wavenumber makes swirl";
    }
    return NULL;
}

static const char *symmetry_fault(const Work *work) {
    if (!blocks_lie_in(work->stored, work->symmetry)) {
        return "the field lies outside its class";
    }
    if (work->cover != NULL && !blocks_lie_in(&work->inverse->responses, work->symmetry)) {
        return "a response lies outside the class";
    }
    if (work->cover != NULL && (work->symmetry.swirl ? !work->cover->stored_majorant->swirl
                                                     : class_majorant_couples(work->cover))) {
        return work->symmetry.swirl ? "Q does not cover swirl" : "Q makes swirl";
    }
    return work == work->profile ? profile_fault(work) : eigenpair_fault(work);
}

/* "Proved" always means nonuniqueness, so the existence of even profiles alone is no proof. */
static const char *witness_fault(const Work *work) {
    const Certificate *certificate = work->certificate;
    if (work->cover == NULL) {
        return "it holds no witness";
    }
    if (work->cover->profile != work->profile) {
        return "its Q belongs to another profile";
    }
    bool has_purpose = certificate->eigenpair_count > 0;
    for (int i = 0; i < certificate->profile_count; i++) {
        has_purpose = has_purpose || class_breaks_symmetry(certificate, i);
    }
    return has_purpose ? NULL : "there is neither an eigenpair nor a second solution";
}

void step_classes(Work *work) {
    Claim *claim = work->claim;
    Interval lambda = interval_exact(work->lambda[REAL_PART]);
    if (claim->kind == CLAIM_EIGENPAIR) {
        claim_set(claim, CONSTANT_LAMBDA_BAR, lambda);
        claim_set(claim, CONSTANT_LAMBDA_BAR_IMAGINARY,
                  interval_exact(work->lambda[IMAGINARY_PART]));
        claim_below(claim, HYPOTHESIS_CANDIDATE, lambda, interval_exact(0.0));
    }
    if (claim_record(claim, HYPOTHESIS_WITNESS, witness_fault(work))) {
        claim_below(claim, HYPOTHESIS_ETA1, interval_exact(work->cover->stored_majorant->eta1),
                    interval_sub(interval_exact(0.25), lambda));
    }
    claim_record(claim, HYPOTHESIS_SYMMETRY, symmetry_fault(work));
}
