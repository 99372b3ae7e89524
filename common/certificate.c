/* The list of claims in memory. */
#include "common/certificate_file.h"

#include <stdlib.h>

Certificate certificate_create(double kappa, const FarField *far_field) {
    Certificate certificate = {.kappa = kappa, .factors = {1, 1}};
    if (far_field) {
        certificate.far_field = *far_field;
    }
    return certificate;
}

StoredClaim *certificate_add(Certificate *certificate, ClaimKind kind) {
    StoredClaim *claims =
        reallocarray(certificate->claims, (size_t)certificate->count + 1, sizeof *claims);
    if (!claims) {
        return NULL;
    }
    certificate->claims = claims;
    StoredClaim *added = &claims[certificate->count++];
    *added = (StoredClaim){.kind = kind};
    if (kind == CLAIM_PROFILE) {
        added->piece = certificate->factors;
    }
    return added;
}

StoredClaim *certificate_find(const Certificate *certificate, ClaimKind kind, int index) {
    for (int i = 0; i < certificate->count; i++) {
        if (certificate->claims[i].kind == kind && index-- == 0) {
            return &certificate->claims[i];
        }
    }
    return NULL;
}

bool certificate_is_poisson(const Certificate *certificate) {
    return certificate->count == 1 && certificate->claims[0].kind == CLAIM_POISSON;
}

bool certificate_is_interval(const Certificate *certificate) {
    return certificate->factors.from < certificate->factors.to;
}

void certificate_destroy(Certificate *certificate) {
    for (int i = 0; certificate->claims && i < certificate->count; i++) {
        claim_destroy(&certificate->claims[i]);
    }
    free(certificate->claims);
    certificate_file_close(&certificate->file);
    *certificate = (Certificate){0};
}
