/* The oracle's fields. */
#include "tests/verifier/oracle.h"

#include <acb.h>
#include <complex.h>

/* A Cartesian difference has the step 2^STEP r, and the one for f' or Y' the step 2^FINE_STEP. */
enum { WORK_BITS = 256, STEP = -36, FINE_STEP = -100, MOST_COLUMNS = 8 };

typedef enum { POLOIDAL, TOROIDAL, PRESSURE } Kind;

/* What the potentials need to know of one radius: T_n(2t - 1), then s and t. */
enum { BASIS_S = MOST_COLUMNS, BASIS_T, BASIS_SIZE };

static void fill_basis(arb_ptr basis, double kappa, const arb_t r) {
    ARB(x);
    arb_set_d(basis + BASIS_T, kappa);
    arb_hypot(x, basis + BASIS_T, r, WORK_BITS);
    arb_div(basis + BASIS_T, basis + BASIS_T, x, WORK_BITS);
    arb_div(basis + BASIS_S, r, x, WORK_BITS);
    arb_mul_2exp_si(x, basis + BASIS_T, 1);
    arb_sub_ui(x, x, 1, WORK_BITS);
    for (ulong n = 0; n < MOST_COLUMNS; n++) {
        arb_chebyshev_t_ui(basis + n, n, x, WORK_BITS);
    }
}

/* target *= s^a t^b */
static void times_powers(arb_t target, arb_srcptr basis, int a, int b) {
    for (int k = 0; k < a + b; k++) {
        arb_mul(target, target, basis + (k < a ? BASIS_S : BASIS_T), WORK_BITS);
    }
}

/* One part of f_l, g_l or p_l. Each comes from the one block that has a row for it. */
static void potential(arb_t value, Stored stored, Part part, Kind kind, long degree,
                      arb_srcptr basis) {
    int odd = (int)(degree + (kind == TOROIDAL)) % 2; /* wavenumber plus parity */
    Parity parity = (odd + stored.wavenumber) % 2;
    const Fields *fields = &stored.blocks->block[parity][part];
    const Array *arrays[] = {&fields->poloidal, &fields->toroidal, &fields->pressure};
    const Array *array = arrays[kind];
    size_t row = (size_t)(kind == PRESSURE ? degree / 2 : (degree - 1) / 2);
    REQUIRE(array->columns <= MOST_COLUMNS && 2 * array->rows < ORACLE_DEGREES);
    ARB(number);
    arb_zero(value);
    if (degree == 0 && kind != PRESSURE) {
        return;
    }
    for (size_t n = 0; row < array->rows && n < array->columns; n++) {
        arb_set_d(number, array->values[(stored.index * array->rows + row) * array->columns + n]);
        arb_addmul(value, basis + n, number, WORK_BITS);
    }
    times_powers(value, basis, 0, 2);
    const FarField *far_field = stored.far_field;
    if (far_field != NULL && kind != PRESSURE && part == REAL_PART) {
        arb_set_d(number, (parity == PARITY_ODD ? far_field->odd : far_field->coefficient)[degree]);
        arb_add(value, value, number, WORK_BITS);
        arb_set_d(number, kind == TOROIDAL ? stored.kappa : 1.0);
        arb_div(value, value, number, WORK_BITS);
    }
    times_powers(value, basis, odd + 2 - (int)kind, kind == TOROIDAL);
    if (kind == POLOIDAL && degree == 1 && array_size(&fields->axial) > 0) {
        arb_set_d(number, fields->axial.values[stored.index]);
        times_powers(number, basis, 1, 2);
        arb_add(value, value, number, WORK_BITS);
    }
}

enum { ALL_TERMS = ORACLE_DEGREES * TERMS };

/* The factors of all terms at one radius, the real parts before the imaginary ones. */
static void radial_factors(arb_ptr out, Stored stored, const arb_t r) {
    arb_ptr basis = _arb_vec_init(2L * BASIS_SIZE);
    ARB(x);
    arb_set_d(x, ldexp(1.0, FINE_STEP));
    arb_add(x, x, r, WORK_BITS);
    fill_basis(basis, stored.kappa, r);
    fill_basis(basis + BASIS_SIZE, stored.kappa, x);
    for (long at = 0; at < 2L * ORACLE_DEGREES; at++) {
        Part part = at / ORACLE_DEGREES;
        long l = at % ORACLE_DEGREES;
        arb_ptr factor = out + at * TERMS;
        arb_ptr tangential = factor + TERM_TANGENTIAL;
        potential(x, stored, part, POLOIDAL, l, basis);
        potential(tangential, stored, part, POLOIDAL, l, basis + BASIS_SIZE);
        arb_sub(tangential, tangential, x, WORK_BITS);
        arb_mul_2exp_si(tangential, tangential, -FINE_STEP);
        arb_div(x, x, r, WORK_BITS);
        arb_add(tangential, tangential, x, WORK_BITS);
        arb_mul_si(factor + TERM_NORMAL, x, l * (l + 1), WORK_BITS);
        potential(factor + TERM_TOROIDAL, stored, part, TOROIDAL, l, basis);
        potential(factor + TERM_PRESSURE, stored, part, PRESSURE, l, basis);
    }
    _arb_vec_clear(basis, 2L * BASIS_SIZE);
}

static double first_difference(const arb_t behind, const arb_t ahead) {
    ARB(x);
    arb_sub(x, ahead, behind, WORK_BITS);
    return ldexp(nearest(x), -STEP - 1);
}

static double second_difference(const arb_t behind, const arb_t centre, const arb_t ahead) {
    ARB(x);
    arb_add(x, ahead, behind, WORK_BITS);
    arb_submul_ui(x, centre, 2, WORK_BITS);
    return ldexp(nearest(x), -2 * STEP);
}

void oracle_radial(Radial *radial, Stored stored, double r) {
    /* The steps along r and across it, to the centre, behind, ahead and any of the four sides. */
    static const double steps[4][2] = {{0, 0}, {-1, 0}, {1, 0}, {0, 1}};
    arb_ptr values[4];
    ARB(along);
    ARB(across);
    for (int k = 0; k < 4; k++) {
        arb_set_d(along, r);
        arb_set_d(across, ldexp(steps[k][0] * r, STEP));
        arb_add(along, along, across, WORK_BITS);
        arb_set_d(across, ldexp(steps[k][1] * r, STEP));
        arb_hypot(along, along, across, WORK_BITS);
        values[k] = _arb_vec_init(2L * ALL_TERMS);
        radial_factors(values[k], stored, along);
    }
    *radial = (Radial){.r = r};
    for (int at = 0; at < 2 * ALL_TERMS; at++) {
        Complex unit = at < ALL_TERMS ? 1.0 : I;
        int l = at % ALL_TERMS / TERMS;
        double laplacian = second_difference(values[1] + at, values[0] + at, values[2] + at) +
                           2.0 * second_difference(values[3] + at, values[0] + at, values[3] + at);
        radial->term[l][at % TERMS].value += unit * nearest(values[0] + at);
        radial->term[l][at % TERMS].slope +=
            unit * first_difference(values[1] + at, values[2] + at) / r;
        radial->term[l][at % TERMS].laplacian += unit * laplacian / (r * r);
    }
    for (int k = 0; k < 4; k++) {
        _arb_vec_clear(values[k], 2L * ALL_TERMS);
    }
}

/* By Rodrigues' formula, 2^l P_l(x) = sum_k (-1)^k (2l - 2k)! x^(l-2k) / (k! (l - k)! (l - 2k)!).
 */
static void legendre(arb_t value, ulong m, ulong l, const arb_t theta) {
    ARB(sine);
    ARB(cosine);
    ARB(term);
    ARB(x);
    arb_sin_cos(sine, cosine, theta, BITS);
    arb_zero(value);
    for (ulong k = 0; 2 * k + m <= l; k++) {
        const ulong factorials[] = {2 * l - 2 * k, k, l - k, l - 2 * k - m};
        arb_pow_ui(term, cosine, l - 2 * k - m, BITS);
        for (int i = 0; i < 4; i++) {
            arb_fac_ui(x, factorials[i], BITS);
            (i == 0 ? arb_mul : arb_div)(term, term, x, BITS);
        }
        (k % 2 == 0 ? arb_add : arb_sub)(value, value, term, BITS);
    }
    arb_mul_2exp_si(value, value, -(long)l);
    for (ulong i = 1; i <= m && m <= l; i++) {
        arb_rsqrt_ui(x, (l + i) * (l - i + 1), BITS);
        arb_mul(value, value, x, BITS);
        arb_mul(value, value, sine, BITS);
    }
}

void oracle_legendre(arb_t value, arb_t slope, long wavenumber, long degree, const arb_t theta) {
    ARB(x);
    for (int side = 0; side < 2; side++) {
        arb_set_d(x, ldexp(side == 0 ? -1.0 : 1.0, FINE_STEP));
        arb_add(x, x, theta, BITS);
        legendre(side == 0 ? value : slope, (ulong)wavenumber, (ulong)degree, x);
    }
    arb_sub(slope, slope, value, BITS);
    arb_mul_2exp_si(slope, slope, -FINE_STEP - 1);
    arb_add_error_2exp_si(slope, 2 * FINE_STEP + 40); /* the third derivative is below 2^40 */
    legendre(value, (ulong)wavenumber, (ulong)degree, theta);
}

/* Turns the components (a, b) along axes that are turned by an angle into those along the old. */
static void turn(acb_t a, acb_t b, const arb_t angle) {
    ARB(sine);
    ARB(cosine);
    acb_t old;
    acb_init(old);
    acb_set(old, a);
    arb_sin_cos(sine, cosine, angle, WORK_BITS);
    acb_mul_arb(a, a, cosine, WORK_BITS);
    acb_submul_arb(a, b, sine, WORK_BITS);
    acb_mul_arb(b, b, cosine, WORK_BITS);
    acb_addmul_arb(b, old, sine, WORK_BITS);
    acb_clear(old);
}

/* Writes the components z, x and y and the pressure of each term, in the direction of a point that
 * is given in that order too. `out` holds zeros. */
static void angular_factors(acb_ptr out, int m, acb_srcptr point) {
    ARB(theta);
    ARB(phi);
    ARB(x);
    acb_t wave;
    acb_init(wave);
    arb_hypot(x, acb_realref(point + 1), acb_realref(point + 2), WORK_BITS);
    arb_atan2(theta, x, acb_realref(point), WORK_BITS);
    arb_atan2(phi, acb_realref(point + 2), acb_realref(point + 1), WORK_BITS);
    arb_mul_si(x, phi, m, WORK_BITS);
    arb_sin_cos(acb_imagref(wave), acb_realref(wave), x, WORK_BITS);
    arb_sin(x, theta, WORK_BITS);
    for (long l = m; l < ORACLE_DEGREES; l++) {
        acb_ptr term[TERMS];
        for (int k = 0; k < TERMS; k++) {
            term[k] = out + 4 * (l * TERMS + k);
        }
        acb_ptr tangential = term[TERM_TANGENTIAL];
        oracle_legendre(acb_realref(term[TERM_NORMAL]), acb_realref(tangential + 1), m, l, theta);
        acb_mul_si(tangential + 2, term[TERM_NORMAL], m, WORK_BITS);
        acb_div_arb(tangential + 2, tangential + 2, x, WORK_BITS);
        acb_set(term[TERM_TOROIDAL] + 1, tangential + 2);
        acb_set(term[TERM_TOROIDAL] + 2, tangential + 1);
        acb_set(term[TERM_PRESSURE] + 3, term[TERM_NORMAL]);
        for (int k = 0; k < TERMS; k++) {
            if (m > 0) {
                acb_mul_onei(term[k] + 2, term[k] + 2);
            }
            _acb_vec_scalar_mul(term[k], term[k], 4, wave, WORK_BITS);
            turn(term[k], term[k] + 1, theta);
            turn(term[k] + 1, term[k] + 2, phi);
        }
    }
    acb_clear(wave);
}

static arb_srcptr part_of(acb_srcptr z, int part) {
    return part == REAL_PART ? acb_realref(z) : acb_imagref(z);
}

void oracle_angular(Angular *angular, int wavenumber, double theta) {
    acb_ptr values[5]; /* at the centre, then behind and ahead along theta, and along phi */
    ARB(angle);
    for (int k = 0; k < 5; k++) {
        acb_ptr point = _acb_vec_init(3);
        acb_set_d(point + (k + 1) / 2, ldexp(k % 2 == 0 ? 1.0 : -1.0, STEP));
        acb_one(point);
        arb_set_d(angle, theta);
        turn(point, point + 1, angle);
        values[k] = _acb_vec_init(4L * ALL_TERMS);
        angular_factors(values[k], wavenumber, point);
        arb_neg(angle, angle);
        for (long at = 0; at < ALL_TERMS; at++) { /* into the one frame of the centre */
            turn(values[k] + 4 * at, values[k] + 4 * at + 1, angle);
        }
        _acb_vec_clear(point, 3);
    }
    *angular = (Angular){0};
    for (int i = 0; i < 8 * ALL_TERMS; i++) {
        int at = i / 2;
        int l = at / 4 / TERMS;
        int k = at / 4 % TERMS;
        Complex unit = i % 2 == REAL_PART ? 1.0 : I;
        arb_srcptr centre = part_of(values[0] + at, i % 2);
        angular->term[l][k].value[at % 4] += unit * nearest(centre);
        for (int d = 0; d < 2; d++) {
            arb_srcptr behind = part_of(values[2 * d + 1] + at, i % 2);
            arb_srcptr ahead = part_of(values[2 * d + 2] + at, i % 2);
            angular->term[l][k].slope[d][at % 4] += unit * first_difference(behind, ahead);
            angular->term[l][k].laplacian[at % 4] +=
                unit * second_difference(behind, centre, ahead);
        }
    }
    for (int k = 0; k < 5; k++) {
        _acb_vec_clear(values[k], 4L * ALL_TERMS);
    }
}

Jet oracle_jet(const Radial *radial, const Angular *angular) {
    double r = radial->r;
    Jet jet = {0};
    for (int at = 0; at < ALL_TERMS; at++) {
        int l = at / TERMS;
        int k = at % TERMS;
        Complex factor = radial->term[l][k].value;
        for (int c = 0; c < 4; c++) {
            Complex value = angular->term[l][k].value[c];
            for (int d = 0; d < 3; d++) {
                *(c < 3 ? &jet.gradient[d][c] : &jet.linear[d]) +=
                    d == 0 ? radial->term[l][k].slope * value
                           : factor * angular->term[l][k].slope[d - 1][c] / r;
            }
            if (c < 3) {
                jet.velocity[c] += factor * value;
                jet.linear[c] -= radial->term[l][k].laplacian * value +
                                 factor * angular->term[l][k].laplacian[c] / (r * r);
            }
        }
    }
    for (int c = 0; c < 3; c++) {
        jet.linear[c] -= 0.5 * (jet.velocity[c] + r * jet.gradient[0][c]);
    }
    return jet;
}
