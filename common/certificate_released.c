#include "common/certificate_released.h"

#include "common/limits.h"

/* The lists of version 2, in the order of their claims, with their greatest lengths. */
static const struct {
    const char *group, *counter;
    int most;
} lists[] = {[CLAIM_PROFILE] = {"profiles", "profile_count", 2},
             [CLAIM_EIGENPAIR] = {"eigenpairs", "eigenpair_count", 2},
             [CLAIM_MAJORANT] = {"majorants", "majorant_count", 4}};

enum { LISTS = sizeof lists / sizeof *lists };

static bool add(Walk *walk, Certificate *certificate, ClaimKind kind, int count) {
    for (int i = 0; i < count; i++) {
        if (!certificate_add(certificate, kind)) {
            return error_set(walk->error, "out of memory");
        }
    }
    return true;
}

static bool heading(Walk *walk, Certificate *certificate, const int counts[LISTS]) {
    certificate->factors = (Factors){1, 1};
    bool valid =
        layout_real(walk, "/", "kappa", &certificate->kappa, LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX) &&
        layout_far_field(walk, "far_field", certificate->far_field.coefficient);
    for (int kind = 0; valid && kind < LISTS; kind++) {
        valid = add(walk, certificate, kind, counts[kind]);
    }
    return valid;
}

/* The number of claims before the first one of a kind. */
static int count_before(const Certificate *certificate, ClaimKind kind) {
    int count = 0;
    while (count < certificate->count && certificate->claims[count].kind < kind) {
        count++;
    }
    return count;
}

/* An eigenpair rests on its profile, and an inverse on the majorant with this index in its list. */
static bool set_supports(Walk *walk, const Certificate *certificate, StoredClaim *claim,
                         int majorant) {
    array_destroy(&claim->rests_on);
    bool done = claim->kind != CLAIM_EIGENPAIR || claim_rest_on(claim, claim->profile);
    if (done && claim->inverse.present) {
        done = claim_rest_on(claim, count_before(certificate, CLAIM_MAJORANT) + majorant);
    }
    return done || error_set(walk->error, "out of memory");
}

bool released_heading_2(Walk *walk, Certificate *certificate) {
    int counts[LISTS] = {0};
    for (int kind = 0; kind < LISTS; kind++) {
        bool is_model = kind != CLAIM_PROFILE && counts[CLAIM_PROFILE] == 0;
        if (!layout_integer(walk, "/", lists[kind].counter, &counts[kind], 0,
                            is_model ? 0 : lists[kind].most)) {
            return false;
        }
    }
    if (counts[CLAIM_PROFILE] == 0) {
        return add(walk, certificate, CLAIM_POISSON, 1);
    }
    return heading(walk, certificate, counts) &&
           layout_far_field(walk, "far_field_odd", certificate->far_field.odd);
}

bool released_claim_2(Walk *walk, Certificate *certificate, int index) {
    StoredClaim *claim = &certificate->claims[index];
    walk->total = 0;
    if (claim->kind == CLAIM_POISSON) {
        return layout_contents(walk, "/poisson/", claim);
    }
    LayoutPath group =
        layout_numbered(lists[claim->kind].group, index - count_before(certificate, claim->kind));
    int profiles = count_before(certificate, CLAIM_EIGENPAIR);
    int majorants = certificate->count - count_before(certificate, CLAIM_MAJORANT);
    int majorant = 0;
    bool valid = claim->kind == CLAIM_PROFILE ||
                 layout_integer(walk, group.text, "profile", &claim->profile, 0, profiles - 1);
    if (valid && claim->kind != CLAIM_MAJORANT) {
        valid = layout_flag(walk, group.text, "has_inverse", &claim->inverse.present);
    }
    if (valid && claim->inverse.present) {
        valid = layout_integer(walk, layout_join(group.text, "inverse/").text, "majorant",
                               &majorant, 0, majorants - 1);
    }
    return valid && layout_contents(walk, group.text, claim) &&
           set_supports(walk, certificate, claim, majorant);
}

/* Version 1 has an even profile, and perhaps a real, odd, axisymmetric eigenpair and a witness. */
bool released_heading_1(Walk *walk, Certificate *certificate, bool has_eigenpair,
                        bool has_witness) {
    const int counts[LISTS] = {1, has_eigenpair || has_witness, has_witness};
    return heading(walk, certificate, counts);
}

static bool inverse_1(Walk *walk, StoredInverse *stored, Parity parity) {
    bool odd = parity == PARITY_ODD;
    const char *group = odd ? "/witness/odd/" : "/witness/even/";
    return layout_real(walk, group, "eta2", &stored->eta2, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
           layout_deflation(walk, group, &stored->deflation[parity], 1) &&
           layout_fields(walk, group, REAL_PART, &stored->responses.block[parity][REAL_PART],
                         LIMIT_RESPONSES, odd) &&
           (!odd ||
            layout_table(walk, group, "shifts", REAL_PART, stored->shifts, 1, 1, LIMIT_RANK));
}

bool released_claim_1(Walk *walk, Certificate *certificate, int index) {
    StoredClaim *claim = &certificate->claims[index];
    bool swirl = false;
    walk->total = 0;
    if (!layout_flag(walk, "/", "swirl", &swirl)) {
        return false;
    }
    if (claim->kind == CLAIM_MAJORANT) {
        claim->majorant.swirl = swirl;
        return layout_majorant(walk, "/witness/", "majorant", &claim->majorant);
    }
    bool odd = claim->kind == CLAIM_EIGENPAIR;
    Parity parity = odd ? PARITY_ODD : PARITY_EVEN;
    const char *group = odd ? "/eigenfunction/" : "/profile/";
    claim->symmetry = (Symmetry){.has = {!odd, odd}, .swirl = swirl};
    claim->inverse.present = certificate_find(certificate, CLAIM_MAJORANT, 0) != NULL;
    return (!odd ||
            layout_real(walk, group, "lambda", claim->lambda, -LIMIT_LAMBDA, LIMIT_LAMBDA)) &&
           layout_fields(walk, group, REAL_PART, &claim->field.block[parity][REAL_PART], 1, odd) &&
           (!claim->inverse.present || inverse_1(walk, &claim->inverse, parity)) &&
           set_supports(walk, certificate, claim, 0);
}
