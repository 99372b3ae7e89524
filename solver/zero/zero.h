/* The search for a zero of a costly function of one variable: the secant method, kept inside the
 * bracket once there is one. The caller evaluates the function, and decides when to stop:
 *
 *     ZeroSearch search = zero_start(ZERO_FALLING, 0);
 *     zero_record(&search, x, f(x));
 *     while (fabs(search.value) > tolerance && search.trials < most) {
 *         x = zero_next(&search, x / 2, 2 * x);
 *         zero_record(&search, x, f(x));
 *     }
 *
 * So an evaluation may fail in the caller's own way, or take place elsewhere than was asked. */
#ifndef LERAY_SOLVER_ZERO_ZERO_H
#define LERAY_SOLVER_ZERO_ZERO_H

#include <stdbool.h>

/* How the function passes the zero that is sought, as its argument grows. */
typedef enum { ZERO_FALLING = -1, ZERO_RISING = 1 } ZeroSense;

typedef struct {
    ZeroSense sense;
    int trials;
    double place, value; /* of the last trial */
    double slope;        /* between the last two trials; before that, the caller's guess */
    double left, right;  /* the nearest trials on each side of the zero; infinite without one */
    double moves[2];     /* the lengths of the last step and of the one before it */
} ZeroSearch;

/* A search without trials. `slope` is a guess, or 0 if there is none. */
ZeroSearch zero_start(ZeroSense sense, double slope);

/* Enters a trial. An infinite value tells only on which side of the zero the place is. */
void zero_record(ZeroSearch *search, double place, double value);

/* Whether there are trials on both sides. A bracket that closes while the values stay large holds a
 * jump, and no zero. */
bool zero_is_bracketed(const ZeroSearch *search);

/* The place to try next, after at least one trial. The step ends within [low, high], which holds
 * the last place, and may be unbounded only if the zero is bracketed. */
double zero_next(const ZeroSearch *search, double low, double high);

#endif
