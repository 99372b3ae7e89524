/* The constants of docs/poisson.md, against Gauss's rule on the whole cube with the true sines. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"

#include <arb_hypgeom.h>

enum { NODES = 24, MOST_TERMS = 4 };

typedef struct {
    double value, gradient[3], laplacian;
} Jet;

/* 4x (1 - x) T_2n(2x - 1) and its first two derivatives, by the three-term recurrence. */
static void axis_factors(double factor[MOST_TERMS][3], double x) {
    double y = 2 * x - 1;
    double t[2 * MOST_TERMS][3] = {{1, 0, 0}, {y, 2, 0}};
    for (int k = 2; k < 2 * MOST_TERMS; k++) {
        for (int d = 0; d < 3; d++) {
            t[k][d] = 2 * y * t[k - 1][d] - t[k - 2][d] + (d > 0 ? 4 * d * t[k - 1][d - 1] : 0);
        }
    }
    for (size_t n = 0; n < MOST_TERMS; n++) {
        const double *even = t[2 * n];
        factor[n][0] = (1 - y * y) * even[0];
        factor[n][1] = (1 - y * y) * even[1] - 4 * y * even[0];
        factor[n][2] = (1 - y * y) * even[2] - 8 * y * even[1] - 8 * even[0];
    }
}

static Jet jet(const double *coefficients, size_t terms, const double x[3]) {
    double factor[3][MOST_TERMS][3];
    for (int axis = 0; axis < 3; axis++) {
        axis_factors(factor[axis], x[axis]);
    }
    Jet sum = {0};
    for (size_t at = 0; at < terms * terms * terms; at++) {
        const double *f[3] = {factor[0][at / (terms * terms)], factor[1][at / terms % terms],
                              factor[2][at % terms]};
        sum.value += coefficients[at] * f[0][0] * f[1][0] * f[2][0];
        for (int axis = 0; axis < 3; axis++) {
            double others = coefficients[at] * f[(axis + 1) % 3][0] * f[(axis + 2) % 3][0];
            sum.gradient[axis] += others * f[axis][1];
            sum.laplacian += others * f[axis][2];
        }
    }
    return sum;
}

static double energy(Jet f) {
    return pow(f.gradient[0], 2) + pow(f.gradient[1], 2) + pow(f.gradient[2], 2);
}

/* Squared norms, with the responses as they are stored, and the least value of w. */
typedef struct {
    double gradient, residual, responses, defects, least;
} Integrals;

static void add_point(Integrals *sum, const StoredPoisson *stored, const double x[3],
                      double weight) {
    Jet w = jet(stored->solution.values, stored->solution.columns, x);
    double b = 64 * x[0] * x[1] * x[2] * (1 - x[0]) * (1 - x[1]) * (1 - x[2]);
    sum->gradient += weight * energy(w);
    sum->residual += weight * pow(w.value * w.value - w.laplacian - stored->source * b, 2);
    sum->least = fmin(sum->least, w.value);
    size_t n = stored->responses.columns;
    int m = stored->modes;
    for (int j = 0; j < m * m * m; j++) {
        Jet phi = jet(stored->responses.values + j * n * n * n, n, x);
        const int index[3] = {j / (m * m), j / m % m, j % m};
        double psi = sqrt(8);
        for (int axis = 0; axis < 3; axis++) {
            psi *= pow(-1, index[axis]) * sin((2 * index[axis] + 1) * M_PI * x[axis]);
        }
        sum->responses += weight * energy(phi);
        sum->defects += weight * pow(2 * w.value * phi.value - phi.laplacian - psi, 2);
    }
}

static Integrals integrate(const StoredPoisson *stored) {
    double nodes[NODES];
    double weights[NODES];
    ARB(node);
    ARB(weight);
    for (int i = 0; i < NODES; i++) {
        arb_hypgeom_legendre_p_ui_root(node, weight, NODES, i, 80);
        nodes[i] = (1 + nearest(node)) / 2;
        weights[i] = nearest(weight) / 2;
    }
    Integrals sum = {0};
    for (int at = 0; at < NODES * NODES * NODES; at++) {
        const int i[3] = {at / (NODES * NODES), at / NODES % NODES, at % NODES};
        add_point(&sum, stored, (double[]){nodes[i[0]], nodes[i[1]], nodes[i[2]]},
                  weights[i[0]] * weights[i[1]] * weights[i[2]]);
    }
    return sum;
}

/* The solution is amplitude times b, and the responses are zero. */
static Certificate sample(double source, double amplitude, size_t terms, size_t modes, size_t n) {
    Certificate certificate = {0};
    StoredClaim *claim = certificate_add(&certificate, CLAIM_POISSON);
    assert_non_null(claim);
    claim->poisson = (StoredPoisson){.source = source, .modes = (int)modes};
    assert_true(array_create(&claim->poisson.solution, terms, terms, terms));
    assert_true(array_create(&claim->poisson.responses, modes * modes * modes, n * n, n));
    claim->poisson.solution.values[0] = amplitude;
    return certificate;
}

static bool prove(Certificate *certificate) {
    return ledger_run(certificate, SCOPE_ALL);
}

static Interval constant(Constant name) {
    return claim_get(proof.claim, name);
}

static bool contains(Interval x, double value) {
    return interval_lower(x) <= value && value <= interval_upper(x);
}

static void assert_close(Constant name, double value, double tolerance) {
    assert_true(fabs(interval_lower(constant(name)) - value) <= tolerance * fabs(value));
    assert_true(fabs(interval_upper(constant(name)) - value) <= tolerance * fabs(value));
}

/* Either series may be the longer, and neither has any symmetry between the axes. */
static void test_integrals(void **state) {
    (void)state;
    for (size_t n = 0; n < 4; n++) {
        matrix_set_backend(n < 2 ? BACKEND_MPFI : BACKEND_FAST);
        SCOPED(certificate_destroy)
        Certificate certificate = sample(uniform(-99, 99), -3, n % 2 ? 2 : 4, 2, n % 2 ? 4 : 2);
        StoredPoisson *stored = &certificate.claims->poisson;
        double k2 = 6;
        for (size_t at = 1; at < array_size(&stored->solution); at++) {
            stored->solution.values[at] = uniform(-9, 9);
            k2 += 2 * fabs(stored->solution.values[at]);
        }
        for (size_t at = 0; at < array_size(&stored->responses); at++) {
            stored->responses.values[at] = uniform(-0.01, 0.01);
        }
        assert_false(prove(&certificate));
        Integrals exact = integrate(stored);
        assert_true(2 * exact.least + interval_lower(constant(CONSTANT_K2)) >= 0);
        assert_close(CONSTANT_K2, k2, 1e-12);
        assert_close(CONSTANT_W_NORM, sqrt(exact.gradient), 1e-9);
        assert_close(CONSTANT_EPSILON2, sqrt(exact.residual), 1e-9);
        assert_close(CONSTANT_GAMMA2, k2 * sqrt(exact.responses), 1e-9);
        assert_close(CONSTANT_EPSILON1, k2 * sqrt(exact.defects), 1e-7);
    }
}

/* On three nodes the interpolants are poor. With zero responses each defect is -K2 psi_j. */
static void test_interpolation_remainder(void **state) {
    (void)state;
    for (int modes = 1; modes <= 3; modes++) {
        SCOPED(certificate_destroy) Certificate certificate = sample(0, -1, 1, modes, 1);
        (void)prove(&certificate);
        assert_true(contains(constant(CONSTANT_EPSILON1), 2 * pow(modes, 1.5)));
    }
    /* On seven they are near enough that each of the eight norms has the remainder's width. */
    SCOPED(certificate_destroy) Certificate certificate = sample(0, -1, 3, 2, 1);
    (void)prove(&certificate);
    double miss = 2 * pow(3 * M_PI / 4, 14) / tgamma(15);
    double remainder = sqrt(8) * (pow(1 + miss, 3) - 1);
    assert_true(fabs(width(constant(CONSTANT_EPSILON1)) / (4 * sqrt(8) * remainder) - 1) < 1e-3);
}

/* The formulas as the paper writes them, where every term matters. */
static void test_closing(void **state) {
    (void)state;
    SCOPED(certificate_destroy) Certificate certificate = sample(-50, -2, 4, 1, 1);
    certificate.claims->poisson.responses.values[0] = 0.1;
    assert_true(prove(&certificate));
    Integrals exact = integrate(&certificate.claims->poisson);
    double k0 = 1 / (M_PI * sqrt(3));
    double k3 = pow(k0 * pow(2 / M_PI, 2.0 / 3) / sqrt(3), 1.5); /* Hoelder and Sobolev in L3 */
    double delta1 = 1 / (M_PI * sqrt(11));
    double c0 = 1 - 4 * delta1 * delta1 - k0 * k0 * 4 * sqrt(exact.defects);
    double gain = 1 + k0 * 4 * sqrt(exact.responses);
    double m4 = c0 * c0 - 4 * sqrt(exact.residual) * k0 * k3 * gain * gain;
    double x = (c0 - sqrt(m4)) / (2 * k3 * gain * gain);
    const struct {
        Constant name;
        double value;
    } expected[] = {{CONSTANT_SOURCE, -50},
                    {CONSTANT_K0, k0},
                    {CONSTANT_K1, 1},
                    {CONSTANT_K2, 4},
                    {CONSTANT_K3, k3},
                    {CONSTANT_DELTA1, delta1},
                    {CONSTANT_GAMMA1, k0},
                    {CONSTANT_C0, c0},
                    {CONSTANT_M4, m4},
                    {CONSTANT_X_W, x},
                    {CONSTANT_GRADIENT_DISTANCE, gain * x}};
    for (size_t i = 0; i < sizeof expected / sizeof expected[0]; i++) {
        assert_close(expected[i].name, expected[i].value, 1e-8);
    }
    Interval norm = constant(CONSTANT_GRADIENT_NORM);
    assert_true(fabs(interval_lower(norm) - sqrt(exact.gradient) + gain * x) < 1e-6);
    assert_true(fabs(interval_upper(norm) - sqrt(exact.gradient) - gain * x) < 1e-6);
}

/* The solution for F = 200 has |grad w| = 12.634789323, and no multiple of b is that solution. */
static void test_rough_solutions_are_true_or_refused(void **state) {
    (void)state;
    for (int amplitude = 0; amplitude <= 12; amplitude++) {
        SCOPED(certificate_destroy) Certificate certificate = sample(200, amplitude, 1, 0, 0);
        bool proved = prove(&certificate);
        assert_true(proved || amplitude < 5 || amplitude > 7);
        assert_true(!proved || contains(constant(CONSTANT_GRADIENT_NORM), 12.634789323));
        assert_true(interval_magnitude(constant(CONSTANT_K2)) == 0);
    }
}

/* There is no solution for F = -2000. Each of these files is stopped by one hypothesis alone. */
static void test_each_hypothesis_is_needed(void **state) {
    (void)state;
    SCOPED(certificate_destroy) Certificate small = sample(-2000, 0, 1, 0, 0);
    assert_false(prove(&small));
    assert_true(claim_having(proof.claim, STATUS_HOLDS) == ONLY(POISSON_COERCIVITY));
    assert_true(claim_having(proof.claim, STATUS_FAILS) == ONLY(POISSON_SOLUTION));
    assert_false(proof.claim->known[CONSTANT_GRADIENT_NORM]);

    SCOPED(certificate_destroy) Certificate large = sample(-2000, -1000, 1, 0, 0);
    assert_false(prove(&large));
    assert_true(claim_having(proof.claim, STATUS_FAILS) == ONLY(POISSON_COERCIVITY));
    assert_false(proof.claim->known[CONSTANT_GRADIENT_NORM]);
    double m4 = pow(interval_upper(constant(CONSTANT_C0)), 2) -
                4 * interval_upper(constant(CONSTANT_EPSILON2)) *
                    interval_upper(constant(CONSTANT_K0)) * interval_upper(constant(CONSTANT_K3));
    assert_true(m4 > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_integrals), cmocka_unit_test(test_interpolation_remainder),
        cmocka_unit_test(test_closing), cmocka_unit_test(test_rough_solutions_are_true_or_refused),
        cmocka_unit_test(test_each_hypothesis_is_needed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
