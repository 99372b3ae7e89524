#include "verifier/proof/base.h"

Base base_create(Certificate *certificate, int place) {
    const StoredClaim *stored = &certificate->claims[place];
    bool moves = stored->piece.from != stored->piece.to;
    long highest = potentials_highest_degree(&stored->field, &certificate->far_field);
    return (Base){certificate, stored, (int)larger(stored->degree, moves),
                  .legendre = legendre_create(0, highest)};
}

void base_destroy(Base *base) {
    if (base->stored != NULL) {
        certificate_unload(base->certificate, (int)(base->stored - base->certificate->claims));
    }
    legendre_destroy(&base->legendre);
    field_destroy(&base->precise);
    field_destroy(&base->rounded);
    *base = (Base){0};
}

StoredField base_decaying_part(const Certificate *certificate, const StoredClaim *profile) {
    static const FarField at_rest;
    return (StoredField){&profile->field, 0, 1, profile->degree, &at_rest, certificate->kappa};
}

void base_move(Base *base, const Blend *blend) {
    REQUIRE(interval_is(blend->weight[0], 1.0));
    if (base->has_field && base->degree == 0) {
        return;
    }
    StoredField stored = base_decaying_part(base->certificate, base->stored);
    stored.far_field = &base->certificate->far_field;
    field_destroy(&base->precise);
    field_destroy(&base->rounded);
    base->precise = field_create(&stored, blend, &base->legendre, interval_exact(0.0));
    base->rounded = field_round(&base->precise);
    base->has_field = true;
}
