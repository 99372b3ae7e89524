/* Each routine here counts its leading term, and passes the call on to the real library. */
#include "tools/benchmarks/blas_count.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <threads.h>
#include <unistd.h>

enum { CBLAS_LEFT = 141 };

typedef void Routine(void);

static _Atomic uint64_t *counters;

/* A routine that another has called is already counted. */
static thread_local int depth;

static void map_counters(void) {
    const char *path = getenv(BLAS_COUNT_VARIABLE);
    const size_t size = BLAS_PRECISIONS * sizeof *counters;
    const int file = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    counters = file >= 0 && ftruncate(file, (off_t)size) == 0
                   ? mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                   : MAP_FAILED;
    if (counters == MAP_FAILED) {
        (void)fputs("blas_count: " BLAS_COUNT_VARIABLE " must name a writable file\n", stderr);
        _exit(2);
    }
    (void)close(file);
}

/* `products` are those of the routine's own type, which the first letter of `name` gives. */
static void count(const char *name, int64_t products) {
    static once_flag once = ONCE_FLAG_INIT;
    const bool is_single = name[0] == 's' || name[0] == 'c';
    const bool is_complex = name[0] == 'c' || name[0] == 'z';
    call_once(&once, map_counters);
    if (depth == 0 && products > 0) {
        counters[is_single ? BLAS_SINGLE : BLAS_DOUBLE] += (is_complex ? 8 : 2) * products;
    }
}

static int64_t volume(int64_t rows, int64_t columns, int64_t inner) {
    return rows * columns * inner;
}

static int64_t lu_products(int64_t rows, int64_t columns) {
    const int64_t least = rows < columns ? rows : columns;
    return least * least * (3 * (rows + columns - least) - least) / 6;
}

static int side_order(bool left, int rows, int columns) {
    return left ? rows : columns;
}

static bool is_left(const char *side) {
    return *side == 'L' || *side == 'l';
}

// clang-format off
#define WRAP(symbol, name, parameters, arguments, products)                                        \
    void symbol parameters {                                                                       \
        static Routine *_Atomic real;                                                              \
        if (!real) {                                                                               \
            real = (Routine *)dlsym(RTLD_NEXT, #symbol);                                           \
        }                                                                                          \
        count(#name, products);                                                                    \
        depth++;                                                                                   \
        ((__typeof__(symbol) *)real) arguments; /* NOLINT(bugprone-macro-parentheses) */           \
        depth--;                                                                                   \
    }

/* Each of these defines a routine in both interfaces. `Scalar` is how CBLAS takes alpha and beta.
 * The lengths of Fortran's strings come last. */
#define GEMM(name, Scalar)                                                                         \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int ta, int tb, int m, int n, int k, Scalar alpha, void *a, int lda, void *b, \
          int ldb, Scalar beta, void *c, int ldc),                                                 \
         (order, ta, tb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc), volume(m, n, k))           \
    WRAP(name##_, name,                                                                            \
         (char *ta, char *tb, int *m, int *n, int *k, void *alpha, void *a, int *lda, void *b,     \
          int *ldb, void *beta, void *c, int *ldc, size_t first, size_t second),                   \
         (ta, tb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc, first, second), volume(*m, *n, *k))

#define GEMV(name, Scalar)                                                                         \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int ta, int m, int n, Scalar alpha, void *a, int lda, void *x, int dx,        \
          Scalar beta, void *y, int dy),                                                           \
         (order, ta, m, n, alpha, a, lda, x, dx, beta, y, dy), volume(m, n, 1))                    \
    WRAP(name##_, name,                                                                            \
         (char *ta, int *m, int *n, void *alpha, void *a, int *lda, void *x, int *dx, void *beta,  \
          void *y, int *dy, size_t first),                                                         \
         (ta, m, n, alpha, a, lda, x, dx, beta, y, dy, first), volume(*m, *n, 1))

#define SYMM(name, Scalar)                                                                         \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int side, int uplo, int m, int n, Scalar alpha, void *a, int lda, void *b,    \
          int ldb, Scalar beta, void *c, int ldc),                                                 \
         (order, side, uplo, m, n, alpha, a, lda, b, ldb, beta, c, ldc),                           \
         volume(m, n, side_order(side == CBLAS_LEFT, m, n)))                                       \
    WRAP(name##_, name,                                                                            \
         (char *side, char *uplo, int *m, int *n, void *alpha, void *a, int *lda, void *b,         \
          int *ldb, void *beta, void *c, int *ldc, size_t first, size_t second),                   \
         (side, uplo, m, n, alpha, a, lda, b, ldb, beta, c, ldc, first, second),                   \
         volume(*m, *n, side_order(is_left(side), *m, *n)))

#define SYRK(name, Scalar)                                                                         \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int uplo, int ta, int n, int k, Scalar alpha, void *a, int lda, Scalar beta,  \
          void *c, int ldc),                                                                       \
         (order, uplo, ta, n, k, alpha, a, lda, beta, c, ldc), volume(n, n, k) / 2)                \
    WRAP(name##_, name,                                                                            \
         (char *uplo, char *ta, int *n, int *k, void *alpha, void *a, int *lda, void *beta,        \
          void *c, int *ldc, size_t first, size_t second),                                         \
         (uplo, ta, n, k, alpha, a, lda, beta, c, ldc, first, second), volume(*n, *n, *k) / 2)

#define SYR2K(name, Scalar)                                                                        \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int uplo, int ta, int n, int k, Scalar alpha, void *a, int lda, void *b,      \
          int ldb, Scalar beta, void *c, int ldc),                                                 \
         (order, uplo, ta, n, k, alpha, a, lda, b, ldb, beta, c, ldc), volume(n, n, k))            \
    WRAP(name##_, name,                                                                            \
         (char *uplo, char *ta, int *n, int *k, void *alpha, void *a, int *lda, void *b, int *ldb, \
          void *beta, void *c, int *ldc, size_t first, size_t second),                             \
         (uplo, ta, n, k, alpha, a, lda, b, ldb, beta, c, ldc, first, second), volume(*n, *n, *k))

#define TRIANGULAR(name, Scalar)                                                                   \
    WRAP(cblas_##name, name,                                                                       \
         (int order, int side, int uplo, int ta, int unit, int m, int n, Scalar alpha, void *a,    \
          int lda, void *b, int ldb),                                                              \
         (order, side, uplo, ta, unit, m, n, alpha, a, lda, b, ldb),                               \
         volume(m, n, side_order(side == CBLAS_LEFT, m, n)) / 2)                                   \
    WRAP(name##_, name,                                                                            \
         (char *side, char *uplo, char *ta, char *unit, int *m, int *n, void *alpha, void *a,      \
          int *lda, void *b, int *ldb, size_t first, size_t second, size_t third, size_t fourth),  \
         (side, uplo, ta, unit, m, n, alpha, a, lda, b, ldb, first, second, third, fourth),        \
         volume(*m, *n, side_order(is_left(side), *m, *n)) / 2)

/* OpenBLAS has its own code for these, which calls none of the routines above. */
#define FACTORISATIONS(type)                                                                       \
    WRAP(type##getrf_, type, (int *m, int *n, void *a, int *lda, int *pivots, int *info),          \
         (m, n, a, lda, pivots, info), lu_products(*m, *n))                                        \
    WRAP(type##getrs_, type,                                                                       \
         (char *ta, int *n, int *k, void *a, int *lda, int *pivots, void *b, int *ldb, int *info,  \
          size_t first),                                                                           \
         (ta, n, k, a, lda, pivots, b, ldb, info, first), volume(*n, *n, *k))                      \
    WRAP(type##potrf_, type, (char *uplo, int *n, void *a, int *lda, int *info, size_t first),     \
         (uplo, n, a, lda, info, first), volume(*n, *n, *n) / 6)

#define ROUTINES(type, Scalar)                                                                     \
    GEMM(type##gemm, Scalar) GEMV(type##gemv, Scalar) SYMM(type##symm, Scalar)                     \
    SYRK(type##syrk, Scalar) SYR2K(type##syr2k, Scalar) TRIANGULAR(type##trmm, Scalar)             \
    TRIANGULAR(type##trsm, Scalar) FACTORISATIONS(type)

ROUTINES(s, float)
ROUTINES(d, double)
ROUTINES(c, void *)
ROUTINES(z, void *)
SYRK(cherk, float)
SYRK(zherk, double)
// clang-format on
