/* A library to preload, which counts the floating-point operations that a program asks of the BLAS.
 * It adds them to the two counters in the file that BLAS_COUNT_VARIABLE names, where another
 * process can read them at any time. */
#ifndef LERAY_TOOLS_BENCHMARKS_BLAS_COUNT_H
#define LERAY_TOOLS_BENCHMARKS_BLAS_COUNT_H

#define BLAS_COUNT_VARIABLE "LERAY_BLAS_COUNTS"

/* The order of the counters, each a uint64_t. A complex product with its sum counts as eight. */
typedef enum { BLAS_SINGLE, BLAS_DOUBLE, BLAS_PRECISIONS } BlasPrecision;

#endif
