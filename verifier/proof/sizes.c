/* The sizes of a stored eigenfunction, and of the odd part of a profile. */
#include "verifier/field/supremum.h"
#include "verifier/proof/steps.h"

static Interval norm(const Field *field, double kappa) {
    OWNED Matrix square = field_gram(field, 1, FIELD_VELOCITY, 3, false, kappa);
    return interval_sqrt_of_square(matrix_get(square, 0, 0));
}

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

/* The supremum lies between that of either block and the sum of the two. */
void step_eigenfunction(Work *work) {
    work_need_field(work);
    claim_set(work->claim, CONSTANT_V_NORM, norm(&work->rounded, work->certificate->kappa));
    Interval even = supremum_of_block(&work->rounded, PARITY_EVEN);
    Interval odd = supremum_of_block(&work->rounded, PARITY_ODD);
    claim_set(work->claim, CONSTANT_V_SUPREMUM,
              interval_between(interval_max(even, odd), interval_add(even, odd)));
}

/* Establishes that the exact profile is not even: docs/proof.md, "Three solutions". */
void step_asymmetry(Work *work) {
    if (!claim_requires(work->claim, HYPOTHESIS_ASYMMETRIC)) {
        return;
    }
    Field odd = work->rounded; /* a view */
    for (int i = 0; i < FIELD_PARTS; i++) {
        odd.part[PARITY_EVEN][REAL_PART][i] = (Series){0};
    }
    Interval asymmetry = interval_widen(norm(&odd, work->certificate->kappa),
                                        claim_get(work->claim, CONSTANT_DISTANCE));
    claim_set(work->claim, CONSTANT_ASYMMETRY, asymmetry);
    claim_above(work->claim, HYPOTHESIS_ASYMMETRIC, asymmetry, interval_exact(0.0));
}
