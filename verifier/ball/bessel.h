/* Spherical Bessel functions of the first kind. */
#ifndef LERAY_VERIFIER_BALL_BESSEL_H
#define LERAY_VERIFIER_BALL_BESSEL_H

#include "verifier/arith/interval.h"

/* values[i] encloses j_(first + i) on z, for i < count. Needs count >= 2 and 0 < z < 1024. */
void bessel_spherical(Interval *values, long first, long count, Interval z);

#endif
