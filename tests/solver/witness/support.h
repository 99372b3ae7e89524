/* What the tests of the witness share. */
#ifndef LERAY_TESTS_SOLVER_WITNESS_SUPPORT_H
#define LERAY_TESTS_SOLVER_WITNESS_SUPPORT_H

#include "solver/witness/symmetric.h"
#include "solver/witness/table.h"
#include "tests/solver/petsc_test.h"

#define assert_near(value, expected, tolerance) check_near(value, expected, tolerance, __LINE__)

static inline void check_near(double value, double expected, double tolerance, int line) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_msg("line %d: %.15g is not within %g of %.15g", line, value, tolerance, expected);
    }
}

/* Uniform on [-1, 1], and the same in every run. */
static inline double random_number(void) {
    static unsigned short seed[3] = {3, 14, 15};
    return 2 * erand48(seed) - 1;
}

/* Q at one point, summed term by term as the format defines it. */
static inline Symmetric sum_series(const StoredMajorant *majorant, double t, double theta) {
    const double alpha = acos((2 * t - 1 - majorant->edge) / (1 - majorant->edge));
    Symmetric sum = {{0}};
    for (size_t k = 0; k < majorant->entries.rows; k++) {
        const double even = 2 * (double)k * theta;
        const double angular[ENTRY_COUNT] = {cos(even), cos(even),         cos(even),
                                             sin(even), sin(even + theta), cos(even + theta)};
        for (size_t n = 0; n < majorant->entries.columns; n++) {
            const double radial = cos((double)n * alpha);
            for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
                sum.entry[entry] +=
                    table_row(&majorant->entries, entry, k)[n] * radial * angular[entry];
            }
        }
    }
    return sum;
}

#endif
