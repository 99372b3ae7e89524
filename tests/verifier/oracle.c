#include "tests/verifier/oracle.h"

#include "tests/verifier/support.h"

#include <arb_hypgeom.h>

enum { WORK_BITS = 256, STEP = -36 };

typedef enum { POLOIDAL, TOROIDAL, PRESSURE } Kind;

/* target *= s^a t^b */
static void times_powers(arb_t target, const arb_t s, const arb_t t, int a, int b) {
    for (int k = 0; k < a + b; k++) {
        arb_mul(target, target, k < a ? s : t, WORK_BITS);
    }
}

static void potential(arb_t value, Stored stored, Kind kind, long degree, const arb_t r) {
    const Array *arrays[] = {&stored.fields->poloidal, &stored.fields->toroidal,
                             &stored.fields->pressure};
    const Array *array = arrays[kind];
    size_t row = (size_t)(kind == PRESSURE ? degree / 2 : (degree - 1) / 2);
    ARB(s);
    ARB(t);
    ARB(x);
    ARB(term);
    ARB(number);
    arb_set_d(t, stored.kappa);
    arb_hypot(x, t, r, WORK_BITS);
    arb_div(t, t, x, WORK_BITS);
    arb_div(s, r, x, WORK_BITS);
    arb_mul_2exp_si(x, t, 1);
    arb_sub_ui(x, x, 1, WORK_BITS);
    arb_zero(value);
    for (size_t n = 0; row < array->rows && n < array->columns; n++) {
        arb_chebyshev_t_ui(term, n, x, WORK_BITS);
        arb_set_d(number, array->values[(stored.index * array->rows + row) * array->columns + n]);
        arb_addmul(value, term, number, WORK_BITS);
    }
    times_powers(value, s, t, 0, 2);
    bool odd = stored.parity == PARITY_ODD;
    if (stored.far_field != NULL && kind != PRESSURE) {
        arb_set_d(number, stored.far_field->coefficient[degree]);
        arb_add(value, value, number, WORK_BITS);
        arb_set_d(number, kind == TOROIDAL ? stored.kappa : 1.0);
        arb_div(value, value, number, WORK_BITS);
    }
    times_powers(value, s, t, odd + 2 - (int)kind, kind == TOROIDAL);
    if (kind == POLOIDAL && degree == 1) {
        arb_set_d(term, stored.fields->axial.values[stored.index]);
        times_powers(term, s, t, 1, 2);
        arb_add(value, value, term, WORK_BITS);
    }
}

/* The Cartesian velocity and the pressure. With n = x / r and m = e_z - (n.e_z) n, a degree adds
 * l (l + 1) f P n / r + (f' + f / r) P_x m, or g P_x (n cross e_z), where P_x = dP / d cos theta.
 */
static void cartesian(arb_ptr out, Stored stored, arb_srcptr point) {
    arb_ptr n = _arb_vec_init(3);
    ARB(r);
    ARB(p);
    ARB(slope);
    ARB(f);
    ARB(a);
    ARB(b);
    arb_hypot(r, point, point + 1, WORK_BITS);
    arb_hypot(r, r, point + 2, WORK_BITS);
    _arb_vec_scalar_div(n, point, 3, r, WORK_BITS);
    _arb_vec_zero(out, 4);
    for (long l = 0; l <= 8; l++) {
        arb_hypgeom_legendre_p_ui(p, slope, (ulong)l, n + 2, WORK_BITS);
        bool poloidal = l % 2 == (stored.parity == PARITY_ODD);
        if (poloidal) {
            potential(f, stored, PRESSURE, l, r);
            arb_addmul(out + 3, f, p, WORK_BITS);
        }
        if (l > 0 && poloidal) {
            potential(f, stored, POLOIDAL, l, r);
            arb_set_d(a, 0x1p-80);
            arb_add(a, a, r, WORK_BITS);
            potential(b, stored, POLOIDAL, l, a);
            arb_sub(b, b, f, WORK_BITS);
            arb_mul_2exp_si(b, b, 80);
            arb_div(f, f, r, WORK_BITS);
            arb_add(b, b, f, WORK_BITS);
            arb_mul(b, b, slope, WORK_BITS);
            arb_mul_si(a, f, l * (l + 1), WORK_BITS);
            arb_mul(a, a, p, WORK_BITS);
            arb_submul(a, b, n + 2, WORK_BITS);
            _arb_vec_scalar_addmul(out, n, 3, a, WORK_BITS);
            arb_add(out + 2, out + 2, b, WORK_BITS);
        } else if (l > 0) {
            potential(f, stored, TOROIDAL, l, r);
            arb_mul(f, f, slope, WORK_BITS);
            arb_addmul(out, f, n + 1, WORK_BITS);
            arb_submul(out + 1, f, n, WORK_BITS);
        }
    }
    _arb_vec_clear(n, 3);
}

Jet oracle_jet(Stored stored, double r, double theta) {
    const double frame[3][3] = {
        {sin(theta), 0.0, cos(theta)}, {cos(theta), 0.0, -sin(theta)}, {0.0, 1.0, 0.0}};
    arb_ptr point = _arb_vec_init(3);
    arb_ptr values = _arb_vec_init(12); /* at the centre, behind and ahead */
    ARB(x);
    Jet jet = {0};
    for (int d = 0; d < 3; d++) {
        for (int side = d == 0 ? 0 : 1; side < 3; side++) {
            for (int i = 0; i < 3; i++) {
                arb_set_d(point + i, r * frame[0][i]);
                arb_set_d(x, side == 0 ? 0.0 : ldexp((2 * side - 3) * frame[d][i], STEP));
                arb_add(point + i, point + i, x, WORK_BITS);
            }
            cartesian(values + 4 * side, stored, point);
        }
        for (int i = 0; i < 4; i++) {
            arb_sub(x, values + 8 + i, values + 4 + i, WORK_BITS);
            double first = ldexp(nearest(x), -STEP - 1);
            arb_add(x, values + 8 + i, values + 4 + i, WORK_BITS);
            arb_submul_ui(x, values + i, 2, WORK_BITS);
            double second = ldexp(nearest(x), -2 * STEP);
            jet.linear[d] += i == 3 ? first : 0.0;
            for (int c = 0; c < 3 && i < 3; c++) {
                jet.velocity[c] += d == 0 ? frame[c][i] * nearest(values + i) : 0.0;
                jet.gradient[d][c] += frame[c][i] * first;
                jet.linear[c] -= frame[c][i] * second;
            }
        }
    }
    for (int c = 0; c < 3; c++) {
        jet.linear[c] -= 0.5 * (jet.velocity[c] + r * jet.gradient[0][c]);
    }
    _arb_vec_clear(point, 3);
    _arb_vec_clear(values, 12);
    return jet;
}

/* j_l(z) and z j_(l+1)(z), by Miller's recurrence, scaled so that sum (2n + 1) j_n^2 = 1. */
static void bessel_pair(double pair[2], long degree, double z) {
    long double above = 0.0L;
    long double value = 1e-2000L;
    long double sum = 0.0L;
    long double kept[2] = {0.0L, 0.0L};
    for (long n = degree + (long)z + 60; n >= 0; n--) {
        sum += (long double)(2 * n + 1) * value * value;
        if (n == degree) {
            kept[0] = value;
            kept[1] = above * z;
        }
        long double below = (long double)(2 * n + 1) / z * value - above;
        above = value;
        value = below;
    }
    pair[0] = (double)(kept[0] / sqrtl(sum));
    pair[1] = (double)(kept[1] / sqrtl(sum));
}

void oracle_mode(double velocity[3], bool poloidal, long degree, double k, double r, double theta) {
    double l = (double)degree;
    ARB(x);
    ARB(p);
    ARB(slope);
    arb_set_d(x, cos(theta));
    arb_hypgeom_legendre_p_ui(p, slope, (ulong)degree, x, WORK_BITS);
    double turned = -sin(theta) * nearest(slope);
    double f = r;
    double r_slope = r; /* r f' */
    if (k > 0.0) {
        double here[2];
        double end[2];
        bessel_pair(here, degree, k * r);
        bessel_pair(end, degree, k);
        double a = poloidal ? k * k - l * (l - 1.0) : 1.0;
        double harmonic = poloidal ? l * ((l - 1.0) * end[0] - end[1]) * pow(r, l) : 0.0;
        f = a * here[0] + harmonic;
        r_slope = l * f - a * here[1];
    }
    velocity[0] = poloidal ? l * (l + 1.0) * f / r * nearest(p) : 0.0;
    velocity[1] = poloidal ? (r_slope + f) / r * turned : 0.0;
    velocity[2] = poloidal ? 0.0 : f * turned;
}

void oracle_majorant(double q[3][3], const Certificate *certificate, double r, double theta) {
    static const int places[ENTRY_COUNT][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    const Array *array = &certificate->majorant;
    double t = certificate->kappa / hypot(certificate->kappa, r);
    double alpha = acos((2.0 * t - 1.0 - certificate->edge) / (1.0 - certificate->edge));
    for (size_t e = 0; e < ENTRY_COUNT; e++) {
        double sum = 0.0;
        for (size_t k = 0; k < array->rows; k++) {
            double angle = (double)(2 * k + (e >= 4)) * theta;
            for (size_t n = 0; n < array->columns; n++) {
                sum += array->values[(e * array->rows + k) * array->columns + n] *
                       cos((double)n * alpha) * (e == 3 || e == 4 ? sin(angle) : cos(angle));
            }
        }
        q[places[e][0]][places[e][1]] = q[places[e][1]][places[e][0]] = sum;
    }
}

/* The determinant of the two boundary conditions, before any simplification. */
static bool stress_is_positive(bool poloidal, long degree, double k) {
    double l = (double)degree;
    double j[2];
    bessel_pair(j, degree, k);
    double slope = l * j[0] - j[1];
    return (poloidal ? ((l * (l + 1.0) - 1.0 - k * k) * j[0] - slope) * (l * (l - 1.0) - k * k) -
                           l * (l * l - 1.0) * (slope - j[0])
                     : slope) > 0.0;
}

void oracle_roots(Array *modes, Parity parity, bool swirl, double cutoff) {
    assert_true(array_create(modes, 1, (size_t)(cutoff * cutoff) + 4, 2));
    modes->rows = parity == PARITY_ODD;
    modes->values[0] = 1.0;
    for (long l = 1; l < (long)cutoff + 4; l++) {
        bool poloidal = l % 2 == (parity == PARITY_ODD);
        for (long step = 2 * l; (poloidal || swirl) && 0.25 * (double)step < cutoff; step++) {
            double low = 0.25 * (double)step;
            double high = fmin(low + 0.25, cutoff);
            bool before = stress_is_positive(poloidal, l, low);
            if (before != stress_is_positive(poloidal, l, high)) {
                for (int k = 0; k < 50; k++) {
                    double middle = 0.5 * (low + high);
                    *(stress_is_positive(poloidal, l, middle) == before ? &low : &high) = middle;
                }
                modes->values[2 * modes->rows] = (double)l;
                modes->values[2 * modes->rows++ + 1] = low;
            }
        }
    }
}

static void gauss(double *node, double *weight, long count, long index) {
    ARB(x);
    ARB(w);
    arb_hypgeom_legendre_p_ui_root(x, w, (ulong)count, (ulong)index, 64);
    *node = nearest(x);
    *weight = nearest(w);
}

Node oracle_node(long index, double kappa, double low, double high) {
    double x[2];
    double w[2];
    gauss(&x[0], &w[0], ORACLE_RADII, index / ORACLE_ANGLES);
    gauss(&x[1], &w[1], 2L * ORACLE_ANGLES, index % ORACLE_ANGLES);
    double half = 0.5 * (acos(low) - acos(high));
    double beta = acos(high) + half * (1.0 + x[0]);
    double r = kappa * tan(beta);
    return (Node){r, acos(x[1]),
                  4.0 * M_PI * w[1] * w[0] * half * r * r * kappa / pow(cos(beta), 2.0)};
}
