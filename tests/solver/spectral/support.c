#include "tests/solver/spectral/support.h"

static const long double STEP = 1e-4L;

void expect_near(double actual, double expected, double tolerance) {
    if (!(fabs(actual - expected) <= tolerance)) {
        fail_msg("%.15g is not within %g of %.15g", actual, tolerance, expected);
    }
}

void expect_message(const Error *error, const char *part) {
    if (!strstr(error->message, part)) {
        fail_msg("\"%s\" does not mention \"%s\"", error->message, part);
    }
}

Field profile_of(const Draft *certificate) {
    return (Field){&certificate->profile, 0, PARITY_EVEN, &certificate->far_field,
                   certificate->kappa};
}

Field eigenfunction_of(const Draft *certificate) {
    return (Field){&certificate->eigenfunction, 0, PARITY_ODD, NULL, certificate->kappa};
}

/* Returns P_l(cos theta) and writes its derivative in theta. */
static long double legendre(long double *slope, size_t degree, long double theta) {
    const long double x = cosl(theta);
    long double previous = 0;
    long double value = 1;
    for (size_t l = 0; l < degree; l++) {
        const long double next = ((2 * l + 1) * x * value - l * previous) / (l + 1);
        previous = value;
        value = next;
    }
    *slope = degree * (x * value - previous) / sinl(theta);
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

static double far_coefficient(const Field *field, size_t degree) {
    return field->far_field && degree <= FAR_FIELD_MAX_DEGREE
               ? field->far_field->coefficient[degree]
               : 0;
}

void field_velocity(long double velocity[3], const Field *field, long double r, long double theta) {
    const Fields *fields = field->fields;
    const bool odd = field->parity == PARITY_ODD;
    const long double s = r / hypotl(r, field->kappa);
    const long double t = field->kappa / hypotl(r, field->kappa);
    long double angular_slope = 0;
    long double q_slope = 0;
    velocity[0] = velocity[1] = velocity[2] = 0;
    for (size_t row = 0; row < fields->poloidal.rows; row++) {
        const size_t l = 2 * row + 2 - odd;
        const long double q = polynomial(&q_slope, &fields->poloidal, field->index, row, t);
        const long double inner = far_coefficient(field, l) + t * t * q;
        const long double axial = l == 1 ? fields->axial.values[field->index] : 0;
        const long double power = odd ? s * s * s : s * s;
        const long double f = power * inner + axial * s * t * t;
        const long double r_slope =
            power * ((2 + odd) * t * t * inner - s * s * t * t * (2 * q + t * q_slope)) +
            axial * s * t * t * (t * t - 2 * s * s);
        velocity[0] += l * (l + 1) * f / r * legendre(&angular_slope, l, theta);
        velocity[1] += (f + r_slope) / r * angular_slope;
    }
    for (size_t row = 0; row < fields->toroidal.rows; row++) {
        const size_t l = 2 * row + 1 + odd;
        const long double q = polynomial(&q_slope, &fields->toroidal, field->index, row, t);
        const long double g = s * t * (far_coefficient(field, l) + t * t * q);
        legendre(&angular_slope, l, theta);
        velocity[2] += g * (odd ? s : 1) / (field->far_field ? field->kappa : 1) * angular_slope;
    }
}

long double field_pressure(const Field *field, long double r, long double theta) {
    const bool odd = field->parity == PARITY_ODD;
    const long double t = field->kappa / hypotl(r, field->kappa);
    long double unused = 0;
    long double sum = 0;
    for (size_t row = 0; row < field->fields->pressure.rows; row++) {
        sum += polynomial(&unused, &field->fields->pressure, field->index, row, t) *
               legendre(&unused, 2 * row + odd, theta);
    }
    return sum * t * t * (odd ? r / hypotl(r, field->kappa) : 1);
}

void field_cartesian(long double velocity[3], const Field *field, const long double x[3]) {
    const long double rho = hypotl(x[0], x[1]);
    const long double r = hypotl(rho, x[2]);
    long double u[3];
    field_velocity(u, field, r, atan2l(rho, x[2]));
    const long double outward = (u[0] * rho + u[1] * x[2]) / r;
    velocity[0] = (outward * x[0] - u[2] * x[1]) / rho;
    velocity[1] = (outward * x[1] + u[2] * x[0]) / rho;
    velocity[2] = (u[0] * x[2] - u[1] * rho) / r;
}

void field_derivative(long double derivative[3], const Field *field, const long double x[3],
                      const long double along[3]) {
    const long double step = STEP / 100;
    derivative[0] = derivative[1] = derivative[2] = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        long double moved[3];
        long double value[3];
        for (int a = 0; a < 3; a++) {
            moved[a] = x[a] + sign * step * along[a];
        }
        field_cartesian(value, field, moved);
        for (int a = 0; a < 3; a++) {
            derivative[a] += sign * value[a] / (2 * step);
        }
    }
}

void field_equation(long double result[3], const Field *field, const Field *base,
                    const long double x[3]) {
    long double u[3];
    long double carrier[3];
    long double stretch[3] = {0, 0, 0};
    field_cartesian(u, field, x);
    field_cartesian(carrier, base ? base : field, x);
    for (int a = 0; a < 3; a++) {
        carrier[a] -= x[a] / 2;
    }
    field_derivative(result, field, x, carrier);
    if (base) {
        field_derivative(stretch, base, x, u);
    }
    for (int b = 0; b < 3; b++) {
        result[b] += stretch[b] - u[b] / 2;
        for (int sign = -1; sign <= 1; sign += 2) {
            long double y[3] = {x[0], x[1], x[2]};
            long double value[3];
            y[b] += sign * STEP;
            field_cartesian(value, field, y);
            for (int a = 0; a < 3; a++) {
                result[a] -= (value[a] - u[a]) / (STEP * STEP);
            }
            const long double rho = hypotl(y[0], y[1]);
            result[b] +=
                sign * field_pressure(field, hypotl(rho, y[2]), atan2l(rho, y[2])) / (2 * STEP);
        }
    }
}

double field_product(const Field *left, const Field *right, bool gradients) {
    enum { RADIAL = 300, ANGULAR = 300, POINTS = RADIAL * ANGULAR };
    double t[RADIAL];
    double theta[ANGULAR];
    for (int i = 0; i < RADIAL; i++) {
        t[i] = cos(M_PI_2 * (i + 0.5) / RADIAL);
    }
    for (int j = 0; j < ANGULAR; j++) {
        theta[j] = M_PI_2 * (j + 0.5) / ANGULAR;
    }
    const SpectralGrid grid = {RADIAL, ANGULAR, t, theta};
    const int size = (gradients ? 9 : 3) * POINTS;
    double *values = calloc(size, 2 * sizeof *values);
    assert_non_null(values);
    for (int side = 0; side < 2; side++) {
        const Field *f = side ? right : left;
        Error error;
        expect_success(
            gradients ? spectral_evaluate_gradient(values + side * size, f->fields, f->index,
                                                   f->parity, NULL, f->kappa, &grid, &error)
                      : spectral_evaluate_velocity(values + side * size, f->fields, f->index, 1,
                                                   f->parity, NULL, f->kappa, &grid, &error),
            error);
    }
    double sum = 0;
    for (int k = 0; k < size; k++) {
        const double square = t[k / ANGULAR % RADIAL] * t[k / ANGULAR % RADIAL];
        sum += values[k] * values[size + k] * (1 - square) / (square * square) *
               sin(theta[k % ANGULAR]);
    }
    free(values);
    return sum * 4 * M_PI * pow(left->kappa, 3) * M_PI_2 * M_PI_2 / POINTS;
}
