/* The back ends of matrix.h. Only this folder and its tests include this file. */
#ifndef LERAY_VERIFIER_ARITH_KERNELS_H
#define LERAY_VERIFIER_ARITH_KERNELS_H

#include "verifier/arith/matrix.h"

/* Compiles a loop twice, and picks the vector version at run time where the processor has it. */
#if defined(__x86_64__) && !defined(__clang__)
#define KERNEL __attribute__((target_clones("fma", "default")))
#else
#define KERNEL
#endif

/* Bounds the relative error of one operation in any rounding mode. */
#define KERNEL_ULP 0x1p-52

/* Bounds from above a sum of products of non-negative numbers, given its value as computed with at
 * most 16 roundings on any path. The added term covers every underflow. */
static inline double kernel_round_up(double computed) {
    return computed * (1.0 + 0x1p-47) + 0x1p-400;
}

/* Knuth's sum: a + b = result + *error exactly, when rounding is to nearest. */
static inline double kernel_two_sum(double *error, double a, double b) {
    double sum = a + b;
    double part = sum - a;
    *error = (a - (sum - part)) + (b - part);
    return sum;
}

static inline void kernel_copy_entry(Matrix target, long to, Matrix source, long from) {
    target.high[to] = source.high[from];
    target.radius[to] = source.radius[from];
    if (target.low != NULL && source.low != NULL) {
        target.low[to] = source.low[from];
    }
}

/* A new matrix. Unless it is `zeroed`, the caller must write all of it. */
Matrix kernel_create(long rows, long columns, Precision precision, bool zeroed);

/* Bounds the Euclidean norms of the rows, or the columns, of an array. Each bound is at least
 * 2^-400, and is infinite past 2^400. The caller frees the result. */
double *kernel_norms(const double *values, long rows, long columns, long stride, bool of_rows);

/* target += sign a b, entry by entry, with sign = 1 or -1. */
void kernel_addmul_fast(Matrix target, double sign, Matrix a, Matrix b);
void kernel_addmul_mpfi(Matrix target, double sign, Matrix a, Matrix b);

/* Write a b^T, or a b where `transposed` is false, to a new contiguous matrix. */
void kernel_mul_plain(Matrix product, Matrix a, Matrix b, bool transposed);
void kernel_mul_extended(Matrix product, Matrix a, Matrix b, bool transposed);
void kernel_mul_mpfi(Matrix product, Matrix a, Matrix b, bool transposed);

#endif
