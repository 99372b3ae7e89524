#include "tests/solver/spectral/support.h"

static const long double STEP = 1e-4L;

void expect_near(double complex actual, double complex expected, double tolerance) {
    if (!(cabs(actual - expected) <= tolerance)) {
        fail_msg("%.15g%+.15gi is not within %g of %.15g%+.15gi", creal(actual), cimag(actual),
                 tolerance, creal(expected), cimag(expected));
    }
}

Field profile_of(const Certificate *certificate) {
    return (Field){certificate->claims[0].field, 0, 0, &certificate->far_field, certificate->kappa};
}

Field stored_form(const SpectralField *field, const FarField *far_field) {
    const SpectralSpace *space = spectral_field_space(field);
    Field stored = {
        .wavenumber = space->symmetry.wavenumber, .far_field = far_field, .kappa = space->kappa};
    assert_done(spectral_field_to_blocks(&stored.blocks, field));
    return stored;
}

/* Returns Y, from the classical recurrence for P_l^m, and writes its derivative in theta. */
static long double legendre(long double *slope, int degree, int m, long double theta) {
    const long double x = cosl(theta);
    long double previous = 0;
    long double value = degree < m ? 0 : 1;
    for (int k = 0; k < m && degree >= m; k++) {
        value *= (2 * k + 1) * sinl(theta) / sqrtl((degree + k + 1.0L) * (degree - k));
    }
    for (int l = m; l < degree; l++) {
        const long double next = ((2 * l + 1) * x * value - (l + m) * previous) / (l + 1 - m);
        previous = value;
        value = next;
    }
    *slope = (degree * x * value - (degree + m) * previous) / sinl(theta);
    return value;
}

/* Returns the polynomial q of a row and writes its derivative in t. */
static long double polynomial(long double *slope, const Array *array, size_t index, size_t row,
                              long double t) {
    const double *coefficients = array->values + (index * array->rows + row) * array->columns;
    const long double x = 2 * t - 1;
    long double first[2] = {x, 1};   /* T_{n-1}, T_n */
    long double second[2] = {-1, 0}; /* U_{n-2}, U_{n-1} */
    long double sum = 0;
    *slope = 0;
    for (size_t n = 0; n < array->columns; n++) {
        sum += coefficients[n] * first[1];
        *slope += 2 * n * second[1] * coefficients[n];
        const long double next[2] = {2 * x * first[1] - first[0], 2 * x * second[1] - second[0]};
        first[0] = first[1];
        first[1] = next[0];
        second[0] = second[1];
        second[1] = next[1];
    }
    return sum;
}

static double far_coefficient(const Field *field, Parity parity, int degree) {
    if (!field->far_field || degree > FAR_FIELD_MAX_DEGREE) {
        return 0;
    }
    return (parity == PARITY_EVEN ? field->far_field->coefficient : field->far_field->odd)[degree];
}

static void add_block(Number velocity[3], const Field *field, Parity parity, Part part,
                      long double r, long double theta) {
    const Fields *fields = &field->blocks.block[parity][part];
    const int m = field->wavenumber;
    const int odd = (m + (int)parity) % 2;
    const Number unit = part == REAL_PART ? 1 : I;
    const long double s = r / hypotl(r, field->kappa);
    const long double t = field->kappa / hypotl(r, field->kappa);
    long double d = 0;
    long double q_slope = 0;
    for (size_t row = 0; row < fields->poloidal.rows; row++) {
        const int l = 2 * (int)row + 2 - odd;
        const long double q = polynomial(&q_slope, &fields->poloidal, field->index, row, t);
        const long double inner = far_coefficient(field, parity, l) + t * t * q;
        const long double axial = l == 1 && m <= 1 ? fields->axial.values[field->index] : 0;
        const long double power = odd ? s * s * s : s * s;
        const long double f = power * inner + axial * s * t * t;
        const long double r_slope =
            power * ((2 + odd) * t * t * inner - s * s * t * t * (2 * q + t * q_slope)) +
            axial * s * t * t * (t * t - 2 * s * s);
        const long double y = legendre(&d, l, m, theta);
        velocity[0] += unit * l * (l + 1) * f / r * y;
        velocity[1] += unit * (f + r_slope) / r * d;
        velocity[2] += unit * (f + r_slope) / r * m * y / sinl(theta);
    }
    for (size_t row = 0; row < fields->toroidal.rows; row++) {
        const int l = 2 * (int)row + 1 + odd;
        const long double q = polynomial(&q_slope, &fields->toroidal, field->index, row, t);
        const long double g = s * t * (far_coefficient(field, parity, l) + t * t * q) *
                              (odd ? s : 1) / (field->far_field ? field->kappa : 1);
        velocity[1] += unit * g * m * legendre(&d, l, m, theta) / sinl(theta);
        velocity[2] += unit * g * d;
    }
}

void field_velocity(Number velocity[3], const Field *field, long double r, long double theta) {
    velocity[0] = velocity[1] = velocity[2] = 0;
    for (int block = 0; block < 4; block++) {
        add_block(velocity, field, block / 2, block % 2, r, theta);
    }
}

Number field_pressure(const Field *field, long double r, long double theta) {
    const long double t = field->kappa / hypotl(r, field->kappa);
    long double unused = 0;
    Number sum = 0;
    for (int block = 0; block < 4; block++) {
        const Array *pressure = &field->blocks.block[block / 2][block % 2].pressure;
        const int odd = (field->wavenumber + block / 2) % 2;
        for (size_t row = 0; row < pressure->rows; row++) {
            sum += (block % 2 ? I : 1) * polynomial(&unused, pressure, field->index, row, t) *
                   legendre(&unused, 2 * (int)row + odd, field->wavenumber, theta) * t * t *
                   (odd ? r / hypotl(r, field->kappa) : 1);
        }
    }
    return sum;
}

static Number phase(const Field *field, const long double x[3]) {
    return cexpl(I * field->wavenumber * atan2l(x[1], x[0]));
}

void field_cartesian(Number velocity[3], const Field *field, const long double x[3]) {
    const long double rho = hypotl(x[0], x[1]);
    const long double r = hypotl(rho, x[2]);
    Number u[3];
    field_velocity(u, field, r, atan2l(rho, x[2]));
    const Number outward = (u[0] * rho + u[1] * x[2]) / r;
    const Number around = field->wavenumber > 0 ? I * u[2] : u[2];
    velocity[0] = phase(field, x) * (outward * x[0] - around * x[1]) / rho;
    velocity[1] = phase(field, x) * (outward * x[1] + around * x[0]) / rho;
    velocity[2] = phase(field, x) * (u[0] * x[2] - u[1] * rho) / r;
}

void field_gradient(Number gradient[3][3], const Field *field, const long double x[3]) {
    const long double step = STEP / 100;
    for (int b = 0; b < 3; b++) {
        Number value[2][3];
        for (int side = 0; side < 2; side++) {
            long double y[3] = {x[0], x[1], x[2]};
            y[b] += side ? step : -step;
            field_cartesian(value[side], field, y);
        }
        for (int a = 0; a < 3; a++) {
            gradient[b][a] = (value[1][a] - value[0][a]) / (2 * step);
        }
    }
}

void field_equation(Number result[3], const Field *field, const Field *base,
                    const long double x[3]) {
    Number u[3];
    Number carrier[3];
    Number own[3][3];
    Number stretch[3][3] = {{0}};
    field_cartesian(u, field, x);
    field_cartesian(carrier, base ? base : field, x);
    field_gradient(own, field, x);
    if (base) {
        field_gradient(stretch, base, x);
    }
    for (int a = 0; a < 3; a++) {
        result[a] = -u[a] / 2;
    }
    for (int b = 0; b < 3; b++) {
        for (int sign = -1; sign <= 1; sign += 2) {
            long double y[3] = {x[0], x[1], x[2]};
            Number value[3];
            y[b] += sign * STEP;
            field_cartesian(value, field, y);
            for (int a = 0; a < 3; a++) {
                result[a] += ((carrier[b] - x[b] / 2) * own[b][a] + u[b] * stretch[b][a]) / 2 -
                             (value[a] - u[a]) / (STEP * STEP);
            }
            const long double rho = hypotl(y[0], y[1]);
            result[b] += sign * phase(field, y) *
                         field_pressure(field, hypotl(rho, y[2]), atan2l(rho, y[2])) / (2 * STEP);
        }
    }
}

double complex field_product(const SpectralField *left, size_t i, const SpectralField *right,
                             size_t j, SpectralQuantity quantity) {
    enum { RADIAL = 150, ANGULAR = 300, SIZE = 3 * RADIAL * ANGULAR };
    double t[RADIAL];
    double theta[ANGULAR];
    for (int k = 0; k < RADIAL; k++) {
        t[k] = cos(M_PI_2 * (k + 0.5) / RADIAL);
    }
    for (int k = 0; k < ANGULAR; k++) {
        theta[k] = M_PI * (k + 0.5) / ANGULAR;
    }
    const SpectralGrid grid = {RADIAL, ANGULAR, .t = t, .theta = theta};
    const SpectralSpace *space = spectral_field_space(left);
    const size_t size = (size_t)SIZE * space->parts;
    double *values =
        calloc(size * (spectral_field_count(left) + spectral_field_count(right)), sizeof *values);
    assert_non_null(values);
    double *others = values + size * spectral_field_count(left);
    assert_done(spectral_field_evaluate(values, left, quantity, &grid));
    assert_done(spectral_field_evaluate(others, right, quantity, &grid));
    double complex sum = 0;
    for (int k = 0; k < SIZE; k++) {
        const double square = t[k / ANGULAR % RADIAL] * t[k / ANGULAR % RADIAL];
        const double *a = values + i * size + k;
        const double *b = others + j * size + k;
        sum += (space->parts == 1 ? a[0] * b[0] : (a[0] + I * a[SIZE]) * (b[0] - I * b[SIZE])) *
               (1 - square) / (square * square) * sin(theta[k % ANGULAR]);
    }
    free(values);
    return sum * 2 * M_PI * pow(space->kappa, 3) * M_PI_2 * M_PI / (RADIAL * ANGULAR);
}
