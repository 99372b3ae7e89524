#include "solver/spectral/polynomial.h"

#include "common/limits.h"
#include "solver/spectral/field.h"

#include <cblas.h>

/* A polynomial may pass the format's limit while it is being fitted. */
enum { MOST_TERMS = LIMIT_DEGREE + 2 };

/* Row i says how much of each table goes into the i-th of `rows` results. */
typedef struct {
    int rows;
    double weights[MOST_TERMS][MOST_TERMS];
} Mixture;

static PetscErrorCode mix_coefficients(SpectralField **mixed, const SpectralField *tables,
                                       int terms, const Mixture *mixture) {
    const size_t width = tables->count / terms;
    const int length = (int)(width * tables->basis.size);
    PetscCall(field_create(mixed, tables->basis, mixture->rows * width, tables->far_field));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, mixture->rows, length, terms, 1,
                mixture->weights[0], MOST_TERMS, tables->coefficients, length, 0,
                (*mixed)->coefficients, length);
    return 0;
}

static PetscErrorCode mix(SpectralField **mixed, const SpectralPolynomial *polynomial,
                          const Mixture *mixture) {
    const SpectralField *tables = polynomial->tables;
    const int terms = polynomial->degree + 1;
    PetscCall(mix_coefficients(mixed, tables, terms, mixture));
    if (tables->pressure) {
        PetscCall(mix_coefficients(&(*mixed)->pressure, tables->pressure, terms, mixture));
    }
    return 0;
}

SpectralPolynomial spectral_polynomial_of(const SpectralField *tables) {
    return (SpectralPolynomial){(SpectralField *)tables, (int)tables->count - 1};
}

PetscErrorCode spectral_polynomial_at(SpectralField **value, const SpectralPolynomial *polynomial,
                                      double x) {
    Mixture mixture = {1, {{1, x}}};
    double *chebyshev = mixture.weights[0];
    for (int k = 2; k <= polynomial->degree; k++) {
        chebyshev[k] = 2 * x * chebyshev[k - 1] - chebyshev[k - 2];
    }
    return mix(value, polynomial, &mixture);
}

PetscErrorCode spectral_polynomial_table(SpectralField **table,
                                         const SpectralPolynomial *polynomial, int k) {
    Mixture mixture = {.rows = 1};
    mixture.weights[0][k] = 1;
    return mix(table, polynomial, &mixture);
}

/* A degree above the polynomial's pads it with zeros. */
PetscErrorCode spectral_polynomial_truncate(SpectralPolynomial *shorter,
                                            const SpectralPolynomial *polynomial, int degree) {
    PetscCheck(degree < MOST_TERMS, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
               "a polynomial of fields cannot have the degree %d", degree);
    Mixture mixture = {.rows = degree + 1};
    for (int k = 0; k <= degree; k++) {
        mixture.weights[k][k] = 1;
    }
    shorter->degree = degree;
    return mix(&shorter->tables, polynomial, &mixture);
}

static double binomial(int n, int k) {
    double product = k >= 0 && k <= n;
    for (int i = 0; i < k; i++) {
        product = product * (n - i) / (i + 1);
    }
    return product;
}

/* With u = (1 + x)/2, T_k is the sum of (-1)^(k - i) C(2k, 2i) u^i (1 - u)^(k - i). */
PetscErrorCode spectral_polynomial_control_points(SpectralField **points,
                                                  const SpectralPolynomial *polynomial) {
    const int degree = polynomial->degree;
    Mixture mixture = {.rows = degree + 1};
    for (int j = 0; j <= degree; j++) {
        for (int k = 0; k <= degree; k++) {
            double sum = 0;
            for (int i = 0; i <= k; i++) {
                sum += pow(-1, k - i) * binomial(2 * k, 2 * i) * binomial(degree - k, j - i);
            }
            mixture.weights[j][k] = sum / binomial(degree, j);
        }
    }
    return mix(points, polynomial, &mixture);
}

/* Writes the Chebyshev series of degree `count` that is 0 at so many nodes and 1 at the next. */
static void cardinal_series(double series[MOST_TERMS], const double *nodes, int count) {
    memset(series, 0, MOST_TERMS * sizeof *series);
    series[0] = 1;
    for (int i = 0; i < count; i++) {
        double product[MOST_TERMS] = {0};
        for (int k = 0; k <= i; k++) {
            const double term = series[k] / (nodes[count] - nodes[i]);
            product[k + 1] += term / 2;
            product[abs(k - 1)] += term / 2;
            product[k] -= term * nodes[i];
        }
        memcpy(series, product, sizeof product);
    }
}

/* Adds series[k] times the difference of two values to each table k. */
static void add_correction(SpectralField *tables, const double *series, SpectralField *wanted,
                           const SpectralField *present) {
    const int length = (int)(wanted->count * wanted->basis.size);
    cblas_daxpy(length, -1, present->coefficients, 1, wanted->coefficients, 1);
    cblas_dger(CblasRowMajor, (int)(tables->count / wanted->count), length, 1, series, 1,
               wanted->coefficients, 1, tables->coefficients, length);
}

PetscErrorCode spectral_polynomial_interpolate(SpectralPolynomial *polynomial, const double *nodes,
                                               int count, const SpectralField *value) {
    SpectralField *wanted = NULL;
    PetscCall(spectral_field_duplicate(&wanted, value));
    if (count == 0) {
        *polynomial = (SpectralPolynomial){wanted, 0};
        return 0;
    }
    SpectralPolynomial longer;
    SpectralField *present = NULL;
    double series[MOST_TERMS];
    PetscCall(spectral_polynomial_truncate(&longer, polynomial, count));
    PetscCall(field_match(longer.tables, wanted));
    PetscCall(spectral_polynomial_at(&present, &longer, nodes[count]));
    cardinal_series(series, nodes, count);
    add_correction(longer.tables, series, wanted, present);
    if (wanted->pressure) {
        add_correction(longer.tables->pressure, series, wanted->pressure, present->pressure);
    }
    PetscCall(spectral_polynomial_destroy(polynomial));
    *polynomial = longer;
    PetscCall(spectral_field_destroy(&present));
    return spectral_field_destroy(&wanted);
}

static double complex stored_scalar(const StoredClaim *claim, int k) {
    if (claim->kind == CLAIM_PROFILE) {
        const double sum = claim->piece.to + claim->piece.from;
        const double factors[] = {sum / 2, (claim->piece.to - claim->piece.from) / 2, 0};
        return factors[PetscMin(k, 2)];
    }
    double parts[2] = {0, 0};
    for (Part part = REAL_PART; part <= IMAGINARY_PART; part++) {
        if (k == 0) {
            parts[part] = claim->lambda[part];
        } else if (array_size(&claim->drift[part]) > 0) {
            parts[part] = claim->drift[part].values[k - 1];
        }
    }
    return parts[REAL_PART] + I * parts[IMAGINARY_PART];
}

PetscErrorCode spectral_polynomial_from_claim(SpectralPolynomial *polynomial,
                                              const StoredClaim *claim, double kappa,
                                              const FarField *far_field) {
    polynomial->degree = claim->degree;
    PetscCall(field_load(&polynomial->tables, &claim->field, kappa, claim->symmetry,
                         claim->kind == CLAIM_PROFILE ? far_field : NULL));
    for (int k = 0; k <= claim->degree; k++) {
        spectral_field_set_scalar(polynomial->tables, k, stored_scalar(claim, k));
    }
    return 0;
}

PetscErrorCode spectral_polynomial_to_claim(StoredClaim *claim,
                                            const SpectralPolynomial *polynomial) {
    const SpectralField *tables = polynomial->tables;
    claim->symmetry = tables->basis.space.symmetry;
    claim->degree = polynomial->degree;
    for (int part = 0; !tables->far_field && part < tables->basis.space.parts; part++) {
        PetscCheck(array_create(&claim->drift[part], 1, 1, polynomial->degree), PETSC_COMM_SELF,
                   PETSC_ERR_MEM, "out of memory for the coefficients of an eigenvalue");
        for (int k = 0; k <= polynomial->degree; k++) {
            const double complex scalar = spectral_field_scalar(tables, k);
            double *place = k == 0 ? &claim->lambda[part] : &claim->drift[part].values[k - 1];
            *place = part == REAL_PART ? creal(scalar) : cimag(scalar);
        }
    }
    return spectral_field_to_blocks(&claim->field, tables);
}

PetscErrorCode spectral_polynomial_destroy(SpectralPolynomial *polynomial) {
    polynomial->degree = 0;
    return spectral_field_destroy(&polynomial->tables);
}

double spectral_polynomial_factor(Factors piece, double x) {
    return piece.from * (1 - x) / 2 + piece.to * (1 + x) / 2;
}
