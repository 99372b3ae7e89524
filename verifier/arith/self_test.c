#include "verifier/arith/matrix.h"

#include <math.h>

/* The operands are volatile, so these tests see the processor and not the compiler's folding. */
static const char *processor_fault(void) {
    volatile double one = 1.0;
    volatile double half_ulp = 0x1p-53;
    volatile double least_normal = DBL_MIN;
    volatile double subnormal = least_normal / 4.0;
    volatile double huge = DBL_MAX;
    volatile double infinite = huge * 2.0;
    if (one + half_ulp != 1.0 || one + 1.5 * half_ulp != 1.0 + 0x1p-52 || -one - half_ulp != -1.0) {
        return "rounding is not to nearest";
    }
    if (subnormal * 4.0 != DBL_MIN) {
        return "subnormal numbers are flushed to zero";
    }
    if (!isinf(infinite) || !isnan(infinite * 0.0)) {
        return "overflow does not give infinity and NaN";
    }
    if (fma(one + 0x1p-30, one - 0x1p-30, -one) != -0x1p-60) {
        return "fma is not fused";
    }
    return NULL;
}

/* Runs the compiled kernels on sums whose low parts vanish if the compiler has reordered them. */
static const char *kernel_fault(void) {
    enum { ORDER = 16 };
    Interval entry = interval_ratio(1.0, 3.0);
    OWNED Matrix third = matrix_create(ORDER, ORDER, EXTENDED);
    for (long i = 0; i < (long)ORDER * ORDER; i++) {
        matrix_set(third, i / ORDER, i % ORDER, entry);
    }
    OWNED Matrix sum = matrix_mul(third, third);
    matrix_addmul(sum, third, third);
    for (long i = 0; i < (long)ORDER * ORDER; i++) {
        Interval defect =
            interval_sub(matrix_get(sum, i / ORDER, i % ORDER), interval_ratio(ORDER + 1.0, 9.0));
        if (!(interval_lower(defect) <= 0.0 && interval_upper(defect) >= 0.0 &&
              interval_magnitude(defect) < 0x1p-80)) {
            return "an extended-precision product is wrong";
        }
    }
    return NULL;
}

bool runtime_self_test(Error *error) {
    const char *fault = mpfr_buildopt_tls_p() ? NULL : "MPFR is not thread-safe";
#pragma omp parallel
    {
        const char *found = processor_fault();
        found = found != NULL ? found : kernel_fault();
#pragma omp critical
        fault = fault != NULL ? fault : found;
    }
    return fault == NULL || error_set(error, "the floating-point self-test failed: %s", fault);
}
