/* What the tests of the witness share. */
#ifndef LERAY_TESTS_SOLVER_WITNESS_SUPPORT_H
#define LERAY_TESTS_SOLVER_WITNESS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "solver/witness/table.h"

static Error error;

#define assert_success(call)                                                                       \
    do {                                                                                           \
        if (!(call)) {                                                                             \
            fail_msg("%s", error.message);                                                         \
        }                                                                                          \
    } while (0)

#define assert_near(value, expected, tolerance) check_near(value, expected, tolerance, __LINE__)

static inline void check_near(double value, double expected, double tolerance, int line) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_msg("line %d: %.15g is not within %g of %.15g", line, value, tolerance, expected);
    }
}

static inline void assert_error_has(const char *words) {
    if (strstr(error.message, words) == NULL) {
        fail_msg("\"%s\" lacks \"%s\"", error.message, words);
    }
}

/* Uniform on [-1, 1], and the same in every run. */
static inline double random_number(void) {
    static unsigned short seed[3] = {3, 14, 15};
    return 2 * erand48(seed) - 1;
}

#endif
