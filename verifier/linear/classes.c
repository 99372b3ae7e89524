#include "verifier/linear/classes.h"

#include "verifier/linear/operator.h"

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

static bool numbers_are_real(const StoredClaim *stored) {
    const StoredInverse *inverse = &stored->inverse;
    bool real = stored->lambda[IMAGINARY_PART] == 0.0 && vanishes(&stored->drift[IMAGINARY_PART]);
    for (int parity = 0; parity < 2; parity++) {
        real = real && fields_vanish(&stored->field.block[parity][IMAGINARY_PART]);
        real = real && fields_vanish(&stored->lyapunov.gradients.block[parity][IMAGINARY_PART]);
        real = real && (!inverse->present ||
                        (fields_vanish(&inverse->responses.block[parity][IMAGINARY_PART]) &&
                         vanishes(&inverse->deflation[parity].directions[IMAGINARY_PART]) &&
                         vanishes(&inverse->shifts[IMAGINARY_PART])));
    }
    return real;
}

void class_classify(const Task *task) {
    Claim *claim = task->claim;
    bool couples = claim->profile->stored->symmetry.swirl ||
                   (claim->majorant != NULL && claim->majorant->couples);
    claim->is_complex =
        claim != claim->profile &&
        (!numbers_are_real(claim->stored) || (claim->stored->symmetry.wavenumber > 0 && couples));
}

bool class_breaks_symmetry(const Certificate *certificate, const StoredClaim *profile) {
    return profile->symmetry.has[PARITY_ODD] && degrees_vanish(certificate->far_field.odd, 1, 1);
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
static const char *profile_fault(const StoredClaim *stored, const FarField *far_field) {
    if (!stored->symmetry.has[PARITY_EVEN] || !numbers_are_real(stored)) {
        return "a profile must be real, and even or of no parity";
    }
    if (!stored->symmetry.has[PARITY_ODD] && !degrees_vanish(far_field->odd, 1, 1)) {
        return "the far field is not even";
    }
    if (!stored->symmetry.swirl &&
        !(degrees_vanish(far_field->coefficient, 1, 2) && degrees_vanish(far_field->odd, 2, 2))) {
        return "the far field has swirl";
    }
    return NULL;
}

/* Says why the linearisation about a profile of the class `base` leaves a class, or gives NULL. */
static const char *invariance_fault(Symmetry own, Symmetry base) {
    if (base.has[PARITY_ODD] && !(own.has[PARITY_EVEN] && own.has[PARITY_ODD])) {
        return "its profile has no parity, so it can have none";
    }
    if (!own.swirl && (base.swirl || own.wavenumber > 0)) {
        return "its profile or its wavenumber makes swirl";
    }
    return NULL;
}

static const char *symmetry_fault(const Task *task) {
    const Claim *claim = task->claim;
    const StoredClaim *stored = claim->stored;
    Symmetry symmetry = stored->symmetry;
    if (!blocks_lie_in(&stored->field, symmetry)) {
        return "the field lies outside its class";
    }
    if (stored->inverse.present && !blocks_lie_in(&stored->inverse.responses, symmetry)) {
        return "a response lies outside the class";
    }
    if (claim->majorant != NULL && symmetry.swirl && !claim->majorant->stored->majorant.swirl) {
        return "Q does not cover swirl";
    }
    if (claim->majorant != NULL && !symmetry.swirl && claim->majorant->couples) {
        return "Q makes swirl";
    }
    if (claim == claim->profile) {
        return profile_fault(stored, &task->certificate->far_field);
    }
    return invariance_fault(symmetry, claim->profile->stored->symmetry);
}

/* Released files have no other way to say what they prove, so there "proved" must go on meaning
 * nonuniqueness. */
static bool lacks_purpose(const Certificate *certificate) {
    if (certificate->version != 1 && certificate->version != 2) {
        return false;
    }
    for (int i = 0; i < certificate->count; i++) {
        const StoredClaim *stored = &certificate->claims[i];
        if (stored->kind == CLAIM_EIGENPAIR ||
            (stored->kind == CLAIM_PROFILE && class_breaks_symmetry(certificate, stored))) {
            return false;
        }
    }
    return true;
}

static const char *support_fault(const Task *task) {
    const Claim *claim = task->claim;
    if (!claim->stored->inverse.present) {
        return "it holds no witness";
    }
    if (claim->majorant == NULL) {
        return "it must rest on exactly one Q";
    }
    if (claim->majorant->profile != claim->profile) {
        return "its Q belongs to another profile";
    }
    if (lacks_purpose(task->certificate)) {
        return "there is neither an eigenpair nor a second solution";
    }
    return claim == claim->profile ? NULL : task_profile_fault(task);
}

void class_screen(const Task *task, const char *witness_fault) {
    Claim *claim = task->claim;
    class_classify(task);
    const char *fault = witness_fault != NULL ? witness_fault : support_fault(task);
    if (claim_record(claim, HYPOTHESIS_WITNESS, fault)) {
        claim_below(claim, HYPOTHESIS_ETA1, interval_exact(claim->majorant->stored->majorant.eta1),
                    interval_sub(interval_exact(0.25), operator_shift_range(claim, REAL_PART)));
    }
    claim_record(claim, HYPOTHESIS_SYMMETRY, symmetry_fault(task));
}
