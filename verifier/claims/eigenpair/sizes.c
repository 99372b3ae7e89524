#include "verifier/claims/eigenpair/sizes.h"

#include "verifier/field/supremum.h"

static Interval supremum_of_block(const Field *field, Parity parity) {
    Series polynomials[6];
    long count = 0;
    for (int i = 0; i < 6; i++) {
        Series component = field->part[parity][i / 3][FIELD_VELOCITY + i % 3];
        if (!series_is_zero(component)) {
            REQUIRE(component.s_power >= 0 &&
                    (component.s_power + field->wavenumber + (int)parity) % 2 == 1);
            polynomials[count++] = series_polynomial(component);
        }
    }
    long plain = (field->wavenumber + parity) % 2 == 1 ? count : 0;
    Interval supremum = count == 0
                            ? interval_exact(0.0)
                            : supremum_norm((SeriesList){polynomials, count, plain, 0.0, 1.0}, 10);
    series_destroy_all(polynomials, count);
    return supremum;
}

typedef struct {
    Interval norm, supremum;
} Sizes;

/* The supremum lies between that of either block and the sum of the two. */
static Sizes measure(const Field *field, double kappa) {
    Interval even = supremum_of_block(field, PARITY_EVEN);
    Interval odd = supremum_of_block(field, PARITY_ODD);
    return (Sizes){field_norm(field, FIELD_VELOCITY, 3, kappa),
                   interval_between(interval_max(even, odd), interval_add(even, odd))};
}

static Sizes measure_coefficient(const Operator *op, int k) {
    if (op->has_mode && op->stored->degree == 0) {
        return measure(&op->rounded, op->kappa);
    }
    StoredField mode = operator_mode(op);
    Blend coefficient = piece_coefficient(op->base->stored->piece, k);
    SCOPED(field_destroy)
    Field precise = field_create(&mode, &coefficient, &op->legendre, interval_exact(0.0));
    SCOPED(field_destroy) Field rounded = field_round(&precise);
    return measure(&rounded, op->kappa);
}

/* |T_k| <= 1, and the coefficient of T_0 is a mean over the piece. */
void sizes_record(const Operator *op) {
    Sizes sizes = measure_coefficient(op, 0);
    for (int k = 1; k <= op->stored->degree; k++) {
        Sizes term = measure_coefficient(op, k);
        sizes.norm = interval_widen(sizes.norm, term.norm);
        sizes.supremum =
            interval_between(sizes.supremum, interval_add(sizes.supremum, term.supremum));
    }
    claim_set(op->task->claim, CONSTANT_V_NORM, sizes.norm);
    claim_set(op->task->claim, CONSTANT_V_SUPREMUM, sizes.supremum);
}
