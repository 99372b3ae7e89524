#include "common/claim.h"

#include <stdlib.h>

const char *claim_kind_name(ClaimKind kind) {
    static const char *const names[CLAIM_KINDS] = {
        [CLAIM_PROFILE] = "profile",     [CLAIM_EIGENPAIR] = "eigenpair",
        [CLAIM_MAJORANT] = "majorant",   [CLAIM_POISSON] = "poisson",
        [CLAIM_CLASS] = "class",         [CLAIM_TAIL] = "tail",
        [CLAIM_COUNT] = "count",         [CLAIM_BRANCH] = "branch",
        [CLAIM_RESOLVENT] = "resolvent", [CLAIM_BIFURCATION] = "bifurcation"};
    return names[kind];
}

bool claim_kind_has_profile(ClaimKind kind) {
    return kind != CLAIM_PROFILE && kind != CLAIM_BRANCH && kind != CLAIM_POISSON;
}

bool claim_kind_has_class(ClaimKind kind) {
    return kind == CLAIM_PROFILE || kind == CLAIM_EIGENPAIR || kind == CLAIM_CLASS ||
           kind == CLAIM_RESOLVENT;
}

int claim_support_count(const StoredClaim *claim) {
    return (int)array_size(&claim->rests_on);
}

int claim_support(const StoredClaim *claim, int k) {
    return (int)claim->rests_on.values[k];
}

bool claim_rest_on(StoredClaim *claim, int index) {
    size_t count = array_size(&claim->rests_on);
    double *values = reallocarray(claim->rests_on.values, count + 1, sizeof *values);
    if (!values) {
        return false;
    }
    values[count] = index;
    claim->rests_on = (Array){1, 1, count + 1, values};
    return true;
}

static void unload(Array *array) {
    free(array->values);
    array->values = NULL;
}

static void unload_blocks(Blocks *blocks) {
    for (int i = 0; i < 4; i++) {
        Fields *fields = &blocks->block[i / 2][i % 2];
        unload(&fields->poloidal);
        unload(&fields->toroidal);
        unload(&fields->pressure);
        unload(&fields->axial);
    }
}

void claim_unload(StoredClaim *claim) {
    unload_blocks(&claim->field);
    unload_blocks(&claim->inverse.responses);
    unload_blocks(&claim->lyapunov.gradients);
    for (int i = 0; i < 2; i++) {
        unload(&claim->drift[i]);
        unload(&claim->inverse.deflation[i].modes);
        unload(&claim->inverse.deflation[i].directions[REAL_PART]);
        unload(&claim->inverse.deflation[i].directions[IMAGINARY_PART]);
        unload(&claim->inverse.shifts[i]);
    }
    unload(&claim->lyapunov.weights);
    unload(&claim->majorant.entries);
    unload(&claim->poisson.solution);
    unload(&claim->poisson.responses);
}

void claim_destroy(StoredClaim *claim) {
    claim_unload(claim);
    array_destroy(&claim->rests_on);
    *claim = (StoredClaim){0};
}
