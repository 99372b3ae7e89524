/* What every file of the verifier assumes of the compiler, the processor and the libraries. */
#ifndef LERAY_VERIFIER_ARITH_RUNTIME_H
#define LERAY_VERIFIER_ARITH_RUNTIME_H

#include "common/error.h"

#include <float.h>
#include <stdbool.h>
#include <stddef.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||             \
    defined(__RECIPROCAL_MATH__)
#error "the verifier's error bounds are false under -ffast-math and its parts"
#endif
#if FLT_EVAL_METHOD != 0 || DBL_MANT_DIG != 53
#error "the verifier needs IEEE 754 doubles, evaluated without excess precision"
#endif
_Static_assert(sizeof(1.0) == sizeof(double), "floating-point constants must be doubles");

/* Marks a local variable that `destroy` frees when it goes out of scope. */
#define SCOPED(destroy) __attribute__((cleanup(destroy)))

/* A precondition that no build option removes. A broken one ends the program with exit code 2. */
#define REQUIRE(condition) ((condition) ? (void)0 : runtime_fail("internal error: " #condition))

_Noreturn void runtime_fail(const char *cause);

/* Zeroed memory, and doubles that are left unset. Both end the program with exit code 2 when there
 * is none. */
void *runtime_allocate(size_t count, size_t size) __attribute__((returns_nonnull));
double *runtime_allocate_unset(size_t count) __attribute__((returns_nonnull));

/* Sets the number of threads (0 for OpenMP's default) to at most what the BLAS supports, and asks
 * the BLAS to start none of its own. */
void runtime_configure(int threads);

/* Ends the program with exit code 2 unless it can have this many more bytes, and a BLAS buffer for
 * each thread. OpenBLAS waits for ever for a buffer that it cannot have, even while it loads. */
void runtime_require_memory(double bytes, int threads);

/* Checks, on every thread, the floating-point behaviour that the matrix bounds rely on. */
bool runtime_self_test(Error *error);

static inline long larger(long a, long b) {
    return a > b ? a : b;
}

static inline long smaller(long a, long b) {
    return a < b ? a : b;
}

#endif
