/* From the published trigonometric series to polynomials in t and Legendre degrees. */
#include "solver/io/published.h"

#include "solver/io/matlab.h"

#include <math.h>
#include <string.h>

/* Relative to the largest coefficient of the far field. */
static const double NOISE = 1e-11;
static const double NEGLIGIBLE = 1e-9;

/* The conversion of one array. Polynomials are `terms` coefficients of T_n(2t - 1). */
typedef struct {
    int series;
    const Array *source;
    size_t terms, degrees;
    long double *radial;  /* the polynomial q of each of the source's columns */
    long double *cosines; /* [n * degrees + l]: the coefficient of P_l in cos(n theta) */
    long double *fade;    /* (1 - (1 - t^2)^columns) / t^2 */
    long double *sum, *scratch;
} Conversion;

static void multiply_by_t(long double *product, const long double *factor, size_t terms) {
    for (size_t n = 0; n < terms; n++) {
        const long double below = n == 0 ? 0 : factor[n - 1] * (n == 1 ? 2 : 1);
        product[n] = factor[n] / 2 + (below + (n + 1 < terms ? factor[n + 1] : 0)) / 4;
    }
}

static void multiply_by_t_squared(long double *product, const long double *factor,
                                  const Conversion *conversion) {
    multiply_by_t(conversion->scratch, factor, conversion->terms);
    multiply_by_t(product, conversion->scratch, conversion->terms);
}

/* Row m holds cos((2m + 1) beta) / t for the pressure, and otherwise the q in
 * sin((2m + 1) beta) / s = (-1)^m + t^2 q. Both follow from the recurrence of step 2 beta. */
static void tabulate_radial(const Conversion *conversion) {
    const size_t terms = conversion->terms;
    const bool pressure = conversion->series == MATLAB_PRESSURE;
    conversion->radial[0] = pressure ? 1 : 0;
    for (size_t m = 0; m + 1 < conversion->source->columns; m++) {
        const long double *current = conversion->radial + m * terms;
        const long double *previous = m == 0 ? current : current - terms;
        long double *next = conversion->radial + (m + 1) * terms;
        multiply_by_t_squared(next, current, conversion);
        for (size_t n = 0; n < terms; n++) {
            next[n] = 4 * next[n] - 2 * current[n] - previous[n];
        }
        if (!pressure) {
            next[0] += m % 2 == 0 ? 4 : -4;
        }
    }
}

static void tabulate_fade(const Conversion *conversion) {
    for (size_t power = 0; power < conversion->source->columns; power++) {
        multiply_by_t_squared(conversion->sum, conversion->fade, conversion);
        for (size_t n = 0; n < conversion->terms; n++) {
            conversion->fade[n] -= conversion->sum[n];
        }
        conversion->fade[0] += 1;
    }
}

static void tabulate_cosines(const Conversion *conversion) {
    const size_t degrees = conversion->degrees;
    conversion->cosines[0] = 1;
    for (size_t n = 0; n + 1 < degrees; n++) {
        const long double *current = conversion->cosines + n * degrees;
        long double *next = conversion->cosines + (n + 1) * degrees;
        for (size_t l = 0; l <= n; l++) {
            const long double share = (n == 0 ? 1 : 2) * current[l] / (2 * l + 1);
            next[l + 1] += (l + 1) * share;
            if (l > 0) {
                next[l - 1] += l * share;
            }
            if (n > 0) {
                next[l] -= (current - degrees)[l];
            }
        }
    }
}

/* The weight of column m of the source in row `row` of the certificate's array. */
static long double weight_of(const Conversion *conversion, size_t m, size_t row, double kappa) {
    const double *values = conversion->source->values + m;
    const size_t stride = conversion->source->columns;
    if (conversion->series == MATLAB_RADIAL) {
        return kappa * (long double)values[row * stride] / ((2 * row + 2) * (2 * row + 3));
    }
    const size_t odd = conversion->series == MATLAB_SWIRL;
    long double weight = 0;
    for (size_t j = row; j < conversion->source->rows; j++) {
        const size_t n = 2 * j + odd;
        const long double share = conversion->cosines[n * conversion->degrees + 2 * row + odd];
        /* sin(n theta) is the derivative of -cos(n theta) / n. */
        weight -= values[j * stride] * (odd ? kappa * share / n : share);
    }
    return weight;
}

/* Writes one row's polynomial in `sum`, and returns its far-field coefficient. */
static long double sum_row(const Conversion *conversion, size_t row, double kappa) {
    long double limit = 0;
    memset(conversion->sum, 0, conversion->terms * sizeof *conversion->sum);
    for (size_t m = 0; m < conversion->source->columns; m++) {
        const long double weight = weight_of(conversion, m, row, kappa);
        limit += m % 2 == 0 ? weight : -weight;
        for (size_t n = 0; n <= 2 * m; n++) {
            conversion->sum[n] += weight * conversion->radial[m * conversion->terms + n];
        }
    }
    return conversion->series == MATLAB_PRESSURE ? 0 : limit;
}

/* Creates one array of the profile. `faded` is raised to the largest coefficient faded out. */
static PetscErrorCode convert(int series, const Array *source, double kappa, Array *array,
                              FarField *far_field, double *faded) {
    const size_t terms = 2 * source->columns - 1;
    const size_t degrees = 2 * source->rows;
    Conversion conversion = {series, source, terms, .degrees = degrees};
    PetscCall(PetscCalloc5(source->columns * terms, &conversion.radial, degrees * degrees,
                           &conversion.cosines, terms, &conversion.fade, terms, &conversion.sum,
                           terms, &conversion.scratch));
    PetscCheck(array_create(array, 1, source->rows, terms), PETSC_COMM_SELF, PETSC_ERR_MEM,
               "out of memory for the imported profile");
    tabulate_radial(&conversion);
    tabulate_fade(&conversion);
    tabulate_cosines(&conversion);
    for (size_t row = 0; row < array->rows; row++) {
        const size_t degree = 2 * row + (series == MATLAB_RADIAL ? 2 : 1);
        long double limit = sum_row(&conversion, row, kappa);
        if (series != MATLAB_PRESSURE && degree <= FAR_FIELD_MAX_DEGREE) {
            far_field->coefficient[degree] = (double)limit;
            limit = 0;
        }
        *faded = fmax(*faded, fabs((double)limit));
        for (size_t n = 0; n < terms; n++) {
            array->values[row * terms + n] =
                (double)(conversion.sum[n] + limit * conversion.fade[n]);
        }
    }
    PetscCall(PetscFree5(conversion.radial, conversion.cosines, conversion.fade, conversion.sum,
                         conversion.scratch));
    return 0;
}

static double largest_coefficient(const FarField *far_field) {
    double largest = 0;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        largest = fmax(largest, fabs(far_field->coefficient[degree]));
    }
    return largest;
}

PetscErrorCode published_read(const char *path, Certificate *certificate) {
    Array matrices[MATLAB_COUNT];
    PetscCall(matlab_read(path, matrices));
    *certificate = (Certificate){.kappa = matrices[MATLAB_SCALE].values[0], .profile_count = 1};
    certificate->profiles->symmetry = (Symmetry){.has[PARITY_EVEN] = true, .swirl = true};
    Fields *profile = &certificate->profiles->field.block[PARITY_EVEN][REAL_PART];
    Array *const arrays[] = {&profile->poloidal, &profile->toroidal, &profile->pressure};
    double faded = 0;
    for (int series = 0; series < MATLAB_COUNT; series++) {
        if (series != MATLAB_SCALE) {
            PetscCall(convert(series, &matrices[series], certificate->kappa, arrays[series],
                              &certificate->far_field, &faded));
        }
        array_destroy(&matrices[series]);
    }
    Error error;
    const bool valid = faded <= NEGLIGIBLE * largest_coefficient(&certificate->far_field)
                           ? certificate_validate(certificate, &error)
                           : error_set(&error,
                                       "the far field has a coefficient of size %.1e above degree "
                                       "%d, the highest that a certificate holds",
                                       faded, FAR_FIELD_MAX_DEGREE);
    if (!valid) {
        certificate_destroy(certificate);
    }
    PetscCheck(valid, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "%s", error.message);
    return 0;
}

FarField published_trim_far_field(const FarField *far_field) {
    const double noise = NOISE * largest_coefficient(far_field);
    FarField trimmed = *far_field;
    for (int last = FAR_FIELD_MAX_DEGREE - 1; last <= FAR_FIELD_MAX_DEGREE; last++) {
        for (int degree = last; degree > 0 && fabs(trimmed.coefficient[degree]) <= noise;
             degree -= 2) {
            trimmed.coefficient[degree] = 0;
        }
    }
    return trimmed;
}
