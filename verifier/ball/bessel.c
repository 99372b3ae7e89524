/* The recurrence upward from cos z / z and sin z / z, with enough bits to absorb its growth. */
#include "verifier/ball/bessel.h"

#include <math.h>

/* Encloses cos z and sin z, for a point z. */
static void cosine_and_sine(mpfi_t wave[2], mpfr_srcptr z) {
    mpfr_sin_cos(&wave[1]->left, &wave[0]->left, z, MPFR_RNDD);
    for (int i = 0; i < 2; i++) {
        mpfr_set(&wave[i]->right, &wave[i]->left, MPFR_RNDU);
        mpfr_nextabove(&wave[i]->right);
    }
}

void bessel_spherical(Interval *values, long first, long count, Interval z) {
    REQUIRE(first >= 0 && count >= 2 && interval_sign(z) > 0 && interval_upper(z) < 1024.0);
    Interval centre = interval_centre(z);
    Interval spread = interval_sub(z, centre); /* |j_n'| <= 1 on the real line */
    mpfi_srcptr point = interval_view(&centre);
    double scale = 1.0 / interval_upper(z);
    double bits = INTERVAL_BITS;
    for (long order = 0; order < first + count; order++) {
        bits += log2(1.0 + scale * (double)(2 * order + 1));
    }
    mpfi_t ring[3]; /* j_n is in ring[(n + 1) % 3] */
    mpfi_t inverse;
    for (int i = 0; i < 4; i++) {
        mpfi_init2(i < 3 ? ring[i] : inverse, (long)bits);
    }
    mpfi_inv(inverse, point);
    cosine_and_sine(ring, &point->left);
    mpfi_mul(ring[0], ring[0], inverse);
    mpfi_mul(ring[1], ring[1], inverse);
    for (long order = 0; order < first + count; order++) {
        mpfi_ptr value = ring[(order + 1) % 3];
        if (order > 0) {
            mpfi_mul(value, ring[order % 3], inverse);
            mpfi_mul_ui(value, value, (unsigned long)(2 * order - 1));
            mpfi_sub(value, value, ring[(order + 2) % 3]);
        }
        if (order >= first) {
            values[order - first] = interval_widen(interval_from_mpfi(value), spread);
        }
    }
    for (int i = 0; i < 4; i++) {
        mpfi_clear(i < 3 ? ring[i] : inverse);
    }
}
