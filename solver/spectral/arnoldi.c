#include "solver/spectral/arnoldi.h"

#include "solver/spectral/linear_solve.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { STEPS = 80, HEIGHT = STEPS + 1 };

/* Eigenvalues on either side of the shift stand clear of the inverted continuum, a small disc. */
static const double SHIFT = -0.5;
static const double RITZ_TOLERANCE = 1e-3;

typedef struct {
    Linearisation linearisation;
    Coarse coarse;
    double *vectors; /* orthonormal, in the L^2 coordinates of band.h */
    double *hessenberg, *eigenvectors;
    double real[STEPS], imaginary[STEPS], remainder;
    Pool pool;
} Arnoldi;

static void build_krylov_space(Arnoldi *arnoldi) {
    const Basis *basis = &arnoldi->coarse.basis;
    const Band *mass = &arnoldi->linearisation.mass;
    const size_t size = arnoldi->coarse.size;
    double scratch[HEIGHT];
    /* A fixed start with no symmetry, weighted toward the smooth modes. */
    for (int row = 0; row < basis_rows(basis); row++) {
        for (int n = basis_first_unknown(basis, row); n < basis_columns(basis); n++) {
            arnoldi->vectors[row * basis_columns(basis) + n] =
                sin(1 + n * n + 7 * row * (row + n)) / (1 + row + n);
        }
    }
    cblas_dscal((int)size, 1 / cblas_dnrm2((int)size, arnoldi->vectors, 1), arnoldi->vectors, 1);
    for (size_t step = 0; step < STEPS; step++) {
        double *next = arnoldi->vectors + (step + 1) * size;
        memcpy(next, next - size, size * sizeof *next);
        band_apply(next, 1, mass, BAND_FACTOR);
        coarse_solve(next, 1, &arnoldi->coarse);
        band_apply(next, 1, mass, BAND_TRANSPOSE);
        gmres_orthonormalise(next, arnoldi->hessenberg + step * HEIGHT, scratch, arnoldi->vectors,
                             (int)step + 1, size, size);
    }
    arnoldi->remainder = arnoldi->hessenberg[STEPS * HEIGHT - 1];
}

/* The real part of the eigenvalue behind Ritz value k, or infinity if that has not settled. */
static double settled_real_part(const Arnoldi *arnoldi, size_t k) {
    const double modulus = hypot(arnoldi->real[k], arnoldi->imaginary[k]);
    const double *last = arnoldi->eigenvectors + (k + 1) * STEPS - 1;
    const double weight = arnoldi->imaginary[k] > 0 ? hypot(last[0], last[STEPS]) : fabs(last[0]);
    if (arnoldi->imaginary[k] < 0 || !(arnoldi->remainder * weight <= RITZ_TOLERANCE * modulus)) {
        return INFINITY;
    }
    return SHIFT + arnoldi->real[k] / (modulus * modulus);
}

static void extract(RitzPairs *ritz, const Arnoldi *arnoldi, double ceiling) {
    const int size = (int)arnoldi->coarse.size;
    double values[STEPS];
    for (size_t k = 0; k < STEPS; k++) {
        values[k] = settled_real_part(arnoldi, k);
        if (arnoldi->imaginary[k] != 0) {
            ritz->complex_real_part = fmin(ritz->complex_real_part, values[k]);
            values[k] = INFINITY;
        }
    }
    while (ritz->count < ARNOLDI_MOST_PAIRS) {
        size_t lowest = 0;
        for (size_t k = 1; k < STEPS; k++) {
            lowest = values[k] < values[lowest] ? k : lowest;
        }
        if (!(values[lowest] < ceiling)) {
            return;
        }
        double *function = ritz->functions.coefficients + ritz->count * size;
        cblas_dgemv(CblasRowMajor, CblasTrans, STEPS, size, 1, arnoldi->vectors, size,
                    arnoldi->eigenvectors + lowest * STEPS, 1, 0, function, 1);
        band_apply(function, 1, &arnoldi->linearisation.mass, BAND_INVERSE_TRANSPOSE);
        ritz->values[ritz->count++] = values[lowest];
        values[lowest] = INFINITY;
    }
}

bool arnoldi_lowest(RitzPairs *ritz, const Expansion *profile, double kappa, const Basis *basis,
                    double ceiling, Error *error) {
    *ritz = (RitzPairs){.complex_real_part = ceiling};
    const Operator linear = {kappa, profile, SHIFT, NULL};
    Arnoldi arnoldi = {0};
    arnoldi.vectors = pool_doubles(&arnoldi.pool, HEIGHT * basis_size(basis));
    arnoldi.hessenberg = pool_doubles(&arnoldi.pool, (size_t)HEIGHT * STEPS);
    arnoldi.eigenvectors = pool_doubles(&arnoldi.pool, (size_t)STEPS * STEPS);
    bool success = pool_check(&arnoldi.pool, error) &&
                   expansion_create(&ritz->functions, basis, ARNOLDI_MOST_PAIRS, error) &&
                   operator_discretise(&arnoldi.linearisation, &linear, basis, error) &&
                   coarse_factor(&arnoldi.coarse, &arnoldi.linearisation, error);
    if (success) {
        build_krylov_space(&arnoldi);
        success = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', STEPS, arnoldi.hessenberg, HEIGHT,
                                arnoldi.real, arnoldi.imaginary, NULL, 1, arnoldi.eigenvectors,
                                STEPS) == 0 ||
                  error_set(error, "the eigenvalues on the lowest modes could not be computed");
    }
    if (success) {
        extract(ritz, &arnoldi, ceiling);
    }
    coarse_destroy(&arnoldi.coarse);
    linearisation_destroy(&arnoldi.linearisation);
    pool_release(&arnoldi.pool);
    return success;
}
