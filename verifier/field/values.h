/* A complex function of any parity at some points, with what chooses the rule for its integrals:
 * docs/proof.md, "Integrals". */
#ifndef LERAY_VERIFIER_FIELD_VALUES_H
#define LERAY_VERIFIER_FIELD_VALUES_H

#include "common/certificate.h"
#include "verifier/field/series.h"

/* The function is t^decay, times s if `odd_in_s`, times a rational function of t with poles at
 * t = +-1 alone, times a series of cosines or sines of even or odd multiples of theta. */
typedef struct {
    Degree degree;
    int decay;
    bool odd_in_s, odd_frequencies, sine;
} Signature;

Signature signature_of_series(Series series);
Signature signature_of_product(Signature a, Signature b);

/* The function is the sum of i^part piece[parity][part], where an absent piece is zero. Parity is
 * that of the field of which it is a component. A zeroed Values is the zero function. */
typedef struct {
    Matrix piece[2][2];
    Signature signature[2];
} Values;

#define OWNED_VALUES SCOPED(values_destroy) Values

void values_destroy(Values *values);
void values_destroy_all(Values *values, long count);

/* A constant, to be the first factor in values_addmul. */
Values values_constant(Interval real, Interval imaginary, Precision precision);

/* Makes room in `target` for a term of this signature, and returns the piece that takes it. The
 * program ends if the sum would mix the parities in s or theta, since no rule fits that. */
Matrix values_piece(Values *target, Parity parity, Part part, Signature signature, long rows,
                    long columns, Precision precision);

/* target += i^turns term, where turns is 0, 1 or 2. The term is used up. */
void values_absorb(Values *target, Parity parity, int turns, Signature signature, Matrix term);

/* target += sign a b, where sign is 1 or -1. */
void values_addmul(Values *target, int sign, const Values *a, const Values *b);

#endif
