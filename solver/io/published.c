/* From the published trigonometric series to polynomials in t and Legendre degrees. */
#include "solver/io/published.h"

#include "solver/failure.h"
#include "solver/io/matlab.h"

/* Relative to the largest coefficient of the far field. */
static const double NOISE = 1e-11;
static const double NEGLIGIBLE = 1e-9;

/* The conversion of one array. Polynomials in t are held by their values at Chebyshev's points. */
typedef struct {
    int series;
    const Array *source;
    size_t terms;
    long double *radial; /* the polynomial q of each of the source's columns, and then the fade */
    long double *ratios; /* for cosine_coefficient */
    long double *waves;  /* cos(pi k / (2 terms)), over one period */
} Conversion;

/* Row m holds cos((2m + 1) beta) / t for the pressure, and otherwise the q in
 * sin((2m + 1) beta) / s = (-1)^m + t^2 q. The fade is (1 - (1 - t^2)^columns) / t^2. */
static void tabulate_radial(const Conversion *conversion) {
    const size_t terms = conversion->terms;
    const size_t columns = conversion->source->columns;
    for (size_t k = 0; k < 4 * terms; k++) {
        conversion->waves[k] = cosl(M_PIl * k / (2 * terms));
    }
    for (size_t node = 0; node < terms; node++) {
        const long double t = powl(cosl(M_PIl * (2 * node + 1) / (4 * terms)), 2);
        const long double angle = asinl(t);
        for (size_t m = 0; m < columns; m++) {
            const long double value =
                conversion->series == MATLAB_PRESSURE
                    ? sinl((2 * m + 1) * angle) / t
                    : -2 * sinl((m + 1) * angle) * sinl(m * angle) / (t * t * cosl(angle));
            conversion->radial[m * terms + node] = m % 2 == 0 ? value : -value;
        }
        conversion->radial[columns * terms + node] = -expm1l(columns * log1pl(-t * t)) / (t * t);
    }
}

/* The coefficient of P_l in cos(n theta), where n - l is even and not negative, in the closed form
 * that the ratios Gamma(k / 2 + 1/2) / Gamma(k / 2 + 1) give it. */
static long double cosine_coefficient(const long double *ratios, size_t n, size_t l) {
    if (l == n) {
        return n == 0 ? 1 : ratios[0] / (2 * ratios[2 * n]);
    }
    return -(l + 0.5L) * n / ((n + l + 1) * (n - l)) * ratios[n - l - 2] * ratios[n + l - 1];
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
        const long double share = cosine_coefficient(conversion->ratios, n, 2 * row + odd);
        /* sin(n theta) is the derivative of -cos(n theta) / n. */
        weight -= values[j * stride] * (odd ? kappa * share / n : share);
    }
    return weight;
}

/* Adds a multiple of one row of `radial` to a polynomial. */
static void add_row(long double *sum, const Conversion *conversion, size_t m, long double weight) {
    for (size_t node = 0; node < conversion->terms; node++) {
        sum[node] += weight * conversion->radial[m * conversion->terms + node];
    }
}

/* Creates one array of the profile. `faded` is raised to the largest coefficient faded out. */
static PetscErrorCode convert(int series, const Array *source, Certificate *certificate,
                              Array *array, double *faded) {
    const size_t terms = 2 * source->columns - 1;
    Conversion conversion = {series, source, terms, NULL, NULL, NULL};
    long double *sum = NULL;
    PetscCall(PetscCalloc4((source->columns + 1) * terms, &conversion.radial, 4 * source->rows,
                           &conversion.ratios, 4 * terms, &conversion.waves, terms, &sum));
    CHECK_MEMORY(array_create(array, 1, source->rows, terms), "the imported profile");
    tabulate_radial(&conversion);
    for (size_t k = 0; k < 4 * source->rows; k++) {
        conversion.ratios[k] = k == 0 ? sqrtl(M_PIl) : 2 / (k * conversion.ratios[k - 1]);
    }
    for (size_t row = 0; row < array->rows; row++) {
        const size_t degree = 2 * row + (series == MATLAB_RADIAL ? 2 : 1);
        long double limit = 0;
        PetscCall(PetscArrayzero(sum, terms));
        for (size_t m = 0; m < source->columns; m++) {
            const long double weight = weight_of(&conversion, m, row, certificate->kappa);
            limit += m % 2 == 0 ? weight : -weight;
            add_row(sum, &conversion, m, weight);
        }
        if (series != MATLAB_PRESSURE && degree <= FAR_FIELD_MAX_DEGREE) {
            certificate->far_field.coefficient[degree] = (double)limit;
        } else if (series != MATLAB_PRESSURE) {
            *faded = fmax(*faded, fabs((double)limit));
            add_row(sum, &conversion, source->columns, limit);
        }
        for (size_t n = 0; n < terms; n++) {
            long double coefficient = 0;
            for (size_t node = 0; node < terms; node++) {
                coefficient += sum[node] * conversion.waves[n * (2 * node + 1) % (4 * terms)];
            }
            array->values[row * terms + n] = (double)(coefficient * (n == 0 ? 1 : 2) / terms);
        }
    }
    return PetscFree4(conversion.radial, conversion.ratios, conversion.waves, sum);
}

static double largest_coefficient(const FarField *far_field) {
    double largest = 0;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        largest = fmax(largest, fabs(far_field->coefficient[degree]));
    }
    return largest;
}

PetscErrorCode io_published_read(const char *path, Certificate *certificate) {
    Array matrices[MATLAB_COUNT];
    PetscCall(matlab_read(path, matrices));
    *certificate = certificate_create(matrices[MATLAB_SCALE].values[0], NULL);
    CHECK_MEMORY(certificate_add(certificate, CLAIM_PROFILE), "the imported profile");
    certificate->claims->symmetry = (Symmetry){.has[PARITY_EVEN] = true, .swirl = true};
    Fields *profile = &certificate->claims->field.block[PARITY_EVEN][REAL_PART];
    Array *const arrays[] = {&profile->poloidal, &profile->toroidal, &profile->pressure};
    double faded = 0;
    for (int series = 0; series < MATLAB_COUNT; series++) {
        if (series != MATLAB_SCALE) {
            PetscCall(convert(series, &matrices[series], certificate, arrays[series], &faded));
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
    CHECK_INPUT(valid, "%s", error.message);
    return 0;
}

FarField io_published_trim_far_field(const FarField *far_field) {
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
