/* The oracle's modes, roots and Q, and its rules. */
#include "tests/verifier/oracle.h"

#include <arb_hypgeom.h>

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

void oracle_mode(double factors[3], bool poloidal, long degree, double k, double r) {
    double l = (double)degree;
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
    factors[TERM_NORMAL] = poloidal ? l * (l + 1.0) * f / r : 0.0;
    factors[TERM_TANGENTIAL] = poloidal ? (r_slope + f) / r : 0.0;
    factors[TERM_TOROIDAL] = poloidal ? 0.0 : f;
}

void oracle_majorant(double q[3][3], const StoredMajorant *stored, double kappa, double r,
                     double theta) {
    static const int places[ENTRY_COUNT][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}};
    const Array *array = &stored->entries;
    double t = kappa / hypot(kappa, r);
    double alpha = acos((2.0 * t - 1.0 - stored->edge) / (1.0 - stored->edge));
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

void oracle_roots(Array *modes, Symmetry symmetry, Parity parity, double cutoff) {
    assert_true(array_create(modes, 1, (size_t)(cutoff * cutoff) + 4, 2));
    long m = symmetry.wavenumber;
    modes->rows = m + parity == 1; /* the constant field */
    modes->values[0] = 1.0;
    for (long l = larger(m, 1); l < (long)cutoff + 4; l++) {
        bool poloidal = (l + m + parity) % 2 == 0;
        for (long step = 2 * l; (poloidal || symmetry.swirl) && 0.25 * (double)step < cutoff;
             step++) {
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

static Node gauss(long count, long index) {
    ARB(x);
    ARB(w);
    arb_hypgeom_legendre_p_ui_root(x, w, (ulong)count, (ulong)index, 64);
    return (Node){nearest(x), nearest(w)};
}

Node oracle_radius(long index, double kappa, double low, double high) {
    Node x = gauss(ORACLE_RADII, index);
    double half = 0.5 * (acos(low) - acos(high));
    double beta = acos(high) + half * (1.0 + x.at);
    double r = kappa * tan(beta);
    return (Node){r, x.weight * half * r * r * kappa / pow(cos(beta), 2.0)};
}

Node oracle_angle(long index) {
    Node x = gauss(ORACLE_ANGLES, index);
    return (Node){acos(x.at), 2.0 * M_PI * x.weight};
}
