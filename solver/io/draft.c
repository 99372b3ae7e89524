#include "solver/io/draft.h"

/* The certificate borrows the draft's arrays. */
static Certificate view(const Draft *draft) {
    Certificate certificate = {.kappa = draft->kappa,
                               .far_field = draft->far_field,
                               .profile_count = 1,
                               .eigenpair_count = draft->has_eigenpair,
                               .majorant_count = draft->has_witness};
    StoredProfile *profile = certificate.profiles;
    StoredEigenpair *eigenpair = certificate.eigenpairs;
    profile->symmetry = (Symmetry){.has[PARITY_EVEN] = true, .swirl = draft->swirl};
    profile->field.block[PARITY_EVEN][REAL_PART] = draft->profile;
    eigenpair->symmetry = (Symmetry){.has[PARITY_ODD] = true, .swirl = draft->swirl};
    eigenpair->field.block[PARITY_ODD][REAL_PART] = draft->eigenfunction;
    eigenpair->lambda[REAL_PART] = draft->lambda;
    certificate.majorants[0] =
        (StoredMajorant){0, draft->swirl, draft->eta1, draft->edge, draft->majorant};
    for (int parity = 0; parity < 2; parity++) {
        const DraftDeflation *from = &draft->deflation[parity];
        StoredInverse *to = parity == PARITY_EVEN ? &profile->inverse : &eigenpair->inverse;
        *to = (StoredInverse){.present = draft->has_witness, .eta2 = from->eta2};
        to->deflation[parity] = (StoredDeflation){from->cutoff, from->modes, {from->directions}};
        to->responses.block[parity][REAL_PART] = from->responses;
        to->shifts[REAL_PART] = from->shifts;
    }
    return certificate;
}

void draft_destroy(Draft *draft) {
    Certificate certificate = view(draft);
    certificate_destroy(&certificate);
    *draft = (Draft){0};
}

bool draft_validate(const Draft *draft, Error *error) {
    Certificate certificate = view(draft);
    return certificate_validate(&certificate, error);
}

bool draft_read(Draft *draft, char sha256[65], const char *path, Error *error) {
    Certificate certificate;
    *draft = (Draft){0};
    if (!certificate_read(&certificate, sha256, path, error)) {
        return false;
    }
    const StoredProfile *profile = certificate.profiles;
    const StoredEigenpair *eigenpair = certificate.eigenpairs;
    const StoredMajorant *majorant = certificate.majorants;
    *draft = (Draft){.kappa = certificate.kappa,
                     .swirl = profile->symmetry.swirl,
                     .far_field = certificate.far_field,
                     .profile = profile->field.block[PARITY_EVEN][REAL_PART],
                     .has_eigenpair = certificate.eigenpair_count > 0,
                     .lambda = eigenpair->lambda[REAL_PART],
                     .eigenfunction = eigenpair->field.block[PARITY_ODD][REAL_PART],
                     .has_witness = certificate.majorant_count > 0,
                     .eta1 = majorant->eta1,
                     .edge = majorant->edge,
                     .majorant = majorant->entries};
    for (int parity = 0; parity < 2; parity++) {
        const StoredInverse *from = parity == PARITY_EVEN ? &profile->inverse : &eigenpair->inverse;
        const StoredDeflation *deflation = &from->deflation[parity];
        draft->deflation[parity] = (DraftDeflation){from->eta2,
                                                    deflation->cutoff,
                                                    deflation->modes,
                                                    deflation->directions[REAL_PART],
                                                    from->responses.block[parity][REAL_PART],
                                                    from->shifts[REAL_PART]};
    }
    return true;
}

bool draft_write(const char *path, const Draft *draft, const char *command, Error *error) {
    Certificate certificate = view(draft);
    return certificate_write(path, &certificate, command, error);
}
