/* Real intervals, passed by value and computed by MPFI.
 *
 * Every function encloses its exact result. One that is undefined anywhere on its arguments
 * returns the whole line, so no Interval holds a NaN. A predicate is true only when certain. */
#ifndef LERAY_VERIFIER_ARITH_INTERVAL_H
#define LERAY_VERIFIER_ARITH_INTERVAL_H

#include "verifier/arith/runtime.h"

#include <stdio.h>

#include <mpfi.h>

enum { INTERVAL_BITS = 192, INTERVAL_TEXT = 64 };

typedef struct {
    mpfi_t ends; /* private: its pointers to `limbs` are set afresh on each use */
    mp_limb_t limbs[2][INTERVAL_BITS / GMP_NUMB_BITS];
} Interval;

Interval interval_exact(double value);
Interval interval_ratio(double numerator, double denominator);
Interval interval_pi(void);
Interval interval_whole_line(void);

/* From the lower end of `low` to the upper end of `high`; the whole line if those are reversed. */
Interval interval_between(Interval low, Interval high);

/* x + [-|error|, |error|] */
Interval interval_widen(Interval x, Interval error);

/* A point of x near its centre. */
Interval interval_centre(Interval x);

Interval interval_add(Interval a, Interval b);
Interval interval_sub(Interval a, Interval b);
Interval interval_mul(Interval a, Interval b);
Interval interval_div(Interval a, Interval b);
Interval interval_max(Interval a, Interval b);
Interval interval_min(Interval a, Interval b);
Interval interval_hypot(Interval a, Interval b);
Interval interval_scale(double factor, Interval x);
Interval interval_shift(double term, Interval x);
Interval interval_complement(Interval x); /* 1 - x */
Interval interval_inverse(Interval x);
Interval interval_abs(Interval x);
Interval interval_square(Interval x);
Interval interval_power(Interval x, long exponent);
Interval interval_sqrt(Interval x);
Interval interval_exp(Interval x);
Interval interval_log(Interval x);
Interval interval_cos(Interval x);

/* The square root of a number in x that is known, on other grounds, not to be negative. */
Interval interval_sqrt_of_square(Interval x);

/* cos(pi numerator / denominator) */
Interval interval_cos_pi(long numerator, long denominator);

/* True when both are bounded and every point of a is below every point of b. */
bool interval_less(Interval a, Interval b);

/* 1 or -1 when x is bounded and certainly of that sign, and otherwise 0. */
int interval_sign(Interval x);

/* True when x is this one number. */
bool interval_is(Interval x, double value);

/* The least interval that holds both. */
Interval interval_hull(Interval a, Interval b);

/* Ends and largest absolute value, rounded outward. They may be infinite, but are never NaN. */
double interval_lower(Interval x);
double interval_upper(Interval x);
double interval_magnitude(Interval x);

/* The two ends in decimal, rounded outward to `digits` significant digits. */
void interval_format(char lower[INTERVAL_TEXT], char upper[INTERVAL_TEXT], Interval x, int digits);

/* The same, rounded inward. */
void interval_format_inward(char lower[INTERVAL_TEXT], char upper[INTERVAL_TEXT], double from,
                            double to, int digits);

/* For code that needs more than INTERVAL_BITS. The view lives as long as *x stays in place. */
Interval interval_from_mpfi(mpfi_srcptr x);
mpfi_srcptr interval_view(Interval *x);

#endif
