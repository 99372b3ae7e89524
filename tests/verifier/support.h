/* Random input and containment checks for the verifier's tests. */
#ifndef LERAY_TESTS_VERIFIER_SUPPORT_H
#define LERAY_TESTS_VERIFIER_SUPPORT_H

#include "verifier/arith/matrix.h"

#include <arb.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { BITS = 640 };

/* Declares an Arb number that frees itself. */
#define ARB(name)                                                                                  \
    SCOPED(release_arb) arb_t name;                                                                \
    arb_init(name)

void release_arb(arb_t *x);

/* `usual` times LERAY_TEST_SCALE. */
long repetitions(long usual);

/* Seeded by LERAY_TEST_SEED. */
double uniform(double low, double high);
long integer_below(long bound);

/* The interval meets the ball x, which is far narrower than any interval of positive width. */
bool encloses(Interval interval, const arb_t x);

/* The interval is within `tolerance` of x, and at most 100 times that wide. */
void assert_near(Interval interval, double x, double tolerance);

double width(Interval interval);
double nearest(const arb_t x);

/* The exact point centre + side radius of an entry. */
void entry_point(arb_t point, Matrix matrix, long row, long column, int side);

#endif
