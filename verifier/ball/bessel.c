/* The power series at the two highest orders, then the recurrence downward, with enough bits to
 * absorb the cancellation in both. */
#include "verifier/ball/bessel.h"

/* j_n(z) = z^n / (2n + 1)!! sum_k (-z^2)^k / prod_(i <= k) 2i (2n + 2i + 1). Once the terms fall
 * they keep falling and alternate, so the remainder is at most the last term taken. */
static void power_series(mpfi_ptr sum, unsigned long order, mpfi_srcptr z, double z_upper) {
    mpfi_t term;
    mpfi_t ratio;
    mpfi_t error;
    mpfi_init2(term, mpfi_get_prec(sum));
    mpfi_init2(ratio, mpfi_get_prec(sum));
    mpfi_init2(error, mpfi_get_prec(sum));
    mpfi_set_ui(term, 1);
    for (unsigned long k = 1; k <= order; k++) {
        mpfi_mul(term, term, z);
        mpfi_div_ui(term, term, 2 * k + 1);
    }
    mpfi_sqr(ratio, z);
    mpfi_neg(ratio, ratio);
    mpfi_set(sum, term);
    bool done = false;
    for (unsigned long k = 1; !done; k++) {
        unsigned long divisor = 2 * k * (2 * order + 2 * k + 1);
        mpfi_mul(term, term, ratio);
        mpfi_div_ui(term, term, divisor);
        mpfi_add(sum, sum, term);
        done = (double)divisor > z_upper * z_upper + 1.0 &&
               (mpfi_has_zero(sum) ||
                mpfr_get_exp(&term->left) + 128 + (long)z_upper < mpfr_get_exp(&sum->left));
    }
    mpfi_interv_si(error, -1, 1);
    mpfi_mul(error, error, term);
    mpfi_add(sum, sum, error);
    mpfi_clear(term);
    mpfi_clear(ratio);
    mpfi_clear(error);
}

void bessel_spherical(Interval *values, long first, long count, Interval z) {
    REQUIRE(first >= 0 && count >= 2 && interval_sign(z) > 0 && interval_upper(z) < 1024.0);
    Interval centre = interval_centre(z);
    Interval spread = interval_sub(z, centre); /* |j_n'| <= 1 on the real line */
    mpfi_srcptr point = interval_view(&centre);
    mpfi_t ring[3];
    for (int i = 0; i < 3; i++) {
        mpfi_init2(ring[i], INTERVAL_BITS + 2 * (long)interval_upper(z));
    }
    for (long order = first + count - 1; order >= first; order--) {
        mpfi_ptr value = ring[order % 3];
        if (order >= first + count - 2) {
            power_series(value, (unsigned long)order, point, interval_upper(z));
        } else {
            mpfi_mul_ui(value, ring[(order + 1) % 3], (unsigned long)(2 * order + 3));
            mpfi_div(value, value, point);
            mpfi_sub(value, value, ring[(order + 2) % 3]);
        }
        values[order - first] = interval_widen(interval_from_mpfi(value), spread);
    }
    for (int i = 0; i < 3; i++) {
        mpfi_clear(ring[i]);
    }
}
