/* The stored profile that a claim is about. It is kept from one claim to the next. */
#ifndef LERAY_VERIFIER_PROOF_BASE_H
#define LERAY_VERIFIER_PROOF_BASE_H

#include "verifier/field/field.h"

typedef struct {
    Certificate *certificate;
    const StoredClaim *stored;
    int degree; /* of U_bar in the factor, its far field included */
    Legendre legendre;
    bool has_field;
    Field precise, rounded; /* what the last blend made of U_bar */
} Base;

/* Takes over one load of this profile. A zeroed Base may be destroyed. */
Base base_create(Certificate *certificate, int place);
void base_destroy(Base *base);

/* Sets the fields. The blend must take the constant 1 to 1, as a value or a control point does. */
void base_move(Base *base, const Blend *blend);

/* A stored profile without its far field's term. */
StoredField base_decaying_part(const Certificate *certificate, const StoredClaim *profile);

#endif
