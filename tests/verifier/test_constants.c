/* Every constant of a random certificate, recomputed point by point from docs/proof.md. */
#include "common/progress.h"
#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/proof/steps.h"

#include <lapacke.h>

enum { MOST_MODES = 16 };

typedef struct {
    double residual[2], v_square, v_largest, q_largest, q_least, strain_least[2];
    double form[2][MOST_MODES][MOST_MODES];
    double z[2][4], r[2][4], h0[2][4], h1[2][4]; /* Gram matrices of order 2 */
    double mode_norm[2][MOST_MODES];
} Sums;

static double dot(const double *a, const double *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double eigenvalue(const double *matrix, int order, int stride, int which) {
    double copy[MOST_MODES * MOST_MODES];
    double values[MOST_MODES];
    for (int at = 0; at < order * order; at++) {
        copy[at] = matrix[at / order * stride + at % order];
    }
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', order, copy, order, values), 0);
    return values[which];
}

static void linearised(double out[3], const Jet *profile, const Jet *w, double lambda) {
    for (int c = 0; c < 3; c++) {
        out[c] = w->linear[c] - lambda * w->velocity[c];
        for (int d = 0; d < 3; d++) {
            out[c] += profile->velocity[d] * w->gradient[d][c];
            out[c] += w == profile ? 0.0 : w->velocity[d] * profile->gradient[d][c];
        }
    }
}

static void mode_at(double e[3], const Certificate *toy, Parity parity, size_t i, Node node) {
    const double *mode = &toy->deflation[parity].modes.values[2 * i];
    long degree = (long)mode[0];
    oracle_mode(e, degree % 2 == (long)parity, degree, mode[1], node.r / 4.0, node.theta);
}

static void add_sources(Sums *sums, double z[2][3], const Certificate *toy, Parity parity,
                        Node node, double q[3][3]) {
    const Deflation *deflation = &toy->deflation[parity];
    size_t count = deflation->modes.rows;
    double e[MOST_MODES][3];
    for (size_t i = 0; i < count; i++) {
        mode_at(e[i], toy, parity, i, node);
        for (int c = 0; c < 3; c++) {
            e[i][c] /= sqrt(sums->mode_norm[parity][i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        double image[3] = {dot(q[0], e[i]), dot(q[1], e[i]), dot(q[2], e[i])};
        for (size_t k = 0; k < count; k++) {
            sums->form[parity][i][k] += node.weight * dot(image, e[k]);
        }
        for (size_t at = 0; at < 6; at++) {
            z[at / 3][at % 3] += deflation->directions.values[at / 3 * count + i] * image[at % 3];
        }
    }
}

static void add_responses(Sums *sums, const Certificate *toy, Parity parity, Node node,
                          const Jet base[2], double z[2][3]) {
    const Deflation *deflation = &toy->deflation[parity];
    Jet phi[2];
    double r[2][3];
    for (size_t j = 0; j < 2; j++) {
        phi[j] = oracle_jet((Stored){&deflation->responses, j, parity, NULL, toy->kappa}, node.r,
                            node.theta);
        linearised(r[j], &base[0], &phi[j], parity == PARITY_ODD ? toy->lambda : 0.0);
        for (int c = 0; c < 3; c++) {
            double shift = parity == PARITY_ODD ? deflation->shifts.values[j] : 0.0;
            r[j][c] -= z[j][c] + shift * base[1].velocity[c];
        }
    }
    for (int at = 0; at < 4; at++) {
        int i = at / 2;
        int j = at % 2;
        sums->z[parity][at] += node.weight * dot(z[i], z[j]);
        sums->r[parity][at] += node.weight * dot(r[i], r[j]);
        sums->h0[parity][at] += node.weight * dot(phi[i].velocity, phi[j].velocity);
        for (int d = 0; d < 3; d++) {
            sums->h1[parity][at] += node.weight * dot(phi[i].gradient[d], phi[j].gradient[d]);
        }
    }
}

static void add_node(Sums *sums, const Certificate *toy, Node node, bool inside) {
    Jet base[2] = {oracle_jet((Stored){&toy->profile, 0, PARITY_EVEN, &toy->far_field, toy->kappa},
                              node.r, node.theta),
                   oracle_jet((Stored){&toy->eigenfunction, 0, PARITY_ODD, NULL, toy->kappa},
                              node.r, node.theta)};
    double q[3][3] = {{0.0}};
    if (inside) {
        oracle_majorant(q, toy, node.r, node.theta);
        sums->q_least = fmin(sums->q_least, eigenvalue(&q[0][0], 3, 3, 0));
        sums->q_largest = fmax(sums->q_largest, eigenvalue(&q[0][0], 3, 3, 2));
    }
    double total[9];
    for (int at = 0; at < 9; at++) {
        total[at] = q[at / 3][at % 3] +
                    0.5 * (base[0].gradient[at / 3][at % 3] + base[0].gradient[at % 3][at / 3]);
    }
    sums->strain_least[inside] = fmin(sums->strain_least[inside], eigenvalue(total, 3, 3, 0));
    sums->v_square += node.weight * dot(base[1].velocity, base[1].velocity);
    sums->v_largest = fmax(sums->v_largest, sqrt(dot(base[1].velocity, base[1].velocity)));
    for (int parity = 0; parity < 2; parity++) {
        double residual[3];
        linearised(residual, &base[0], &base[parity], parity == PARITY_ODD ? toy->lambda : 0.0);
        sums->residual[parity] += node.weight * dot(residual, residual);
        double z[2][3] = {{0.0}};
        if (inside) {
            add_sources(sums, z, toy, parity, node, q);
        }
        add_responses(sums, toy, parity, node, base, z);
    }
}

static Sums integrate(const Certificate *toy) {
    Sums sums = {.q_least = INFINITY, .strain_least = {INFINITY, INFINITY}};
    for (long n = 0; n < 2L * ORACLE_NODES; n++) {
        Node node = oracle_node(n / 2, toy->kappa, toy->edge, 1.0);
        for (size_t i = 0; i < toy->deflation[n % 2].modes.rows; i++) {
            double e[3];
            mode_at(e, toy, n % 2, i, node);
            sums.mode_norm[n % 2][i] += node.weight * dot(e, e);
        }
    }
    for (long n = 0; n < ORACLE_NODES; n++) {
        add_node(&sums, toy, oracle_node(n, toy->kappa, toy->edge, 1.0), true);
        add_node(&sums, toy, oracle_node(n, toy->kappa, 0.0, toy->edge), false);
    }
    return sums;
}

static double operator_norm(const double x[4], const double y[4]) {
    double half_trace = 0.5 * (x[0] * y[0] + 2.0 * x[1] * y[1] + x[3] * y[3]);
    double determinant = (x[0] * x[3] - x[1] * x[1]) * (y[0] * y[3] - y[1] * y[1]);
    return sqrt(half_trace + sqrt(half_trace * half_trace - determinant));
}

static void expect(const Proof *proof, unsigned constant, double value) {
    assert_near(proof_get(proof, constant), value, 1e-7 * fabs(value));
}

static double deflated(const Proof *proof, const Sums *sums, const Deflation *deflation,
                       Parity parity) {
    int count = (int)deflation->modes.rows;
    const double *directions = deflation->directions.values;
    double pairings[2][MOST_MODES] = {{0.0}};
    double gram[4] = {0.0};
    for (int j = 0; j < 2; j++) {
        for (int at = 0; at < count * count; at++) {
            pairings[j][at / count] +=
                sums->form[parity][at / count][at % count] * directions[j * count + at % count];
        }
        for (int at = 0; at < 2 * count; at++) {
            gram[2 * j + at / count] += pairings[j][at % count] * directions[at];
        }
    }
    double sigma = fmax(eigenvalue(gram, 2, 2, 1), 1.0);
    expect(proof, CONSTANT_SIGMA_EVEN + parity, sigma);
    double form[MOST_MODES * MOST_MODES] = {0.0};
    for (int at = 0; at < count * count; at++) {
        int i = at / count;
        int k = at % count;
        double captured = pairings[0][i] * pairings[0][k] + pairings[1][i] * pairings[1][k];
        form[at] = (sums->form[parity][i][k] - captured / sigma) /
                   hypot(sqrt(deflation->eta2), deflation->modes.values[2 * i + 1] / 4.0) /
                   hypot(sqrt(deflation->eta2), deflation->modes.values[2 * k + 1] / 4.0);
    }
    return eigenvalue(form, count, count, count - 1);
}

/* The oracle's extreme is over its nodes, so the true one is a little beyond it. */
static void expect_least(Interval found, double sampled, double slack) {
    assert_true(interval_lower(found) <= sampled && interval_upper(found) >= sampled - slack);
    assert_true(interval_lower(found) >= sampled - slack - 0.05);
}

static void check_parity(const Proof *proof, const Sums *sums, const Certificate *toy,
                         Parity parity) {
    const Deflation *deflation = &toy->deflation[parity];
    expect(proof, CONSTANT_EPSILON_U + parity, sqrt(sums->residual[parity]));
    double k6 = deflated(proof, sums, deflation, parity);
    double k7 = operator_norm(sums->z[parity], sums->r[parity]);
    expect(proof, CONSTANT_K6_EVEN + parity, k6);
    expect(proof, CONSTANT_K7_EVEN + parity, k7);
    expect(proof, CONSTANT_GZ_EVEN + parity, eigenvalue(sums->z[parity], 2, 2, 1));
    expect(proof, CONSTANT_G0_EVEN + parity, operator_norm(sums->z[parity], sums->h0[parity]));
    expect(proof, CONSTANT_G1_EVEN + parity, operator_norm(sums->z[parity], sums->h1[parity]));
    double k5 = interval_upper(proof_get(proof, CONSTANT_Q_SUPREMUM)) /
                (deflation->eta2 + pow(deflation->cutoff / 4.0, 2.0));
    double c0 = 0.25 - toy->eta1 - deflation->eta2 * (k5 + k6) - k7 -
                (parity == PARITY_ODD ? toy->lambda : 0.0);
    assert_true(fabs(interval_upper(proof_get(proof, CONSTANT_M1_EVEN + parity)) - k5 - k6) < 1e-8);
    assert_true(fabs(interval_lower(proof_get(proof, CONSTANT_C0_EVEN + parity)) - c0) < 1e-8);
}

static void test_constants_of_a_random_certificate(void **state) {
    (void)state;
    static Proof proof;
    for (long n = 0; n < repetitions(1); n++) {
        SCOPED(certificate_destroy) Certificate toy = toy_random();
        proof_run(&proof, &toy, SCOPE_ALL);
        Sums sums = integrate(&toy);
        check_parity(&proof, &sums, &toy, PARITY_EVEN);
        check_parity(&proof, &sums, &toy, PARITY_ODD);
        const double *mu = toy.deflation[PARITY_ODD].shifts.values;
        const double *z = sums.z[PARITY_ODD];
        expect(&proof, CONSTANT_M0,
               sqrt(mu[0] * mu[0] * z[0] + 2.0 * mu[0] * mu[1] * z[1] + mu[1] * mu[1] * z[3]));
        expect(&proof, CONSTANT_R0, 4.0);
        expect(&proof, CONSTANT_V_NORM, sqrt(sums.v_square));
        expect_least(interval_scale(-1.0, proof_get(&proof, CONSTANT_V_SUPREMUM)), -sums.v_largest,
                     0.1 * sums.v_largest);
        expect_least(interval_scale(-1.0, proof_get(&proof, CONSTANT_Q_SUPREMUM)), -sums.q_largest,
                     3e-4);
        expect_least(proof.finding[HYPOTHESIS_MAJORANT].enclosure, sums.q_least, 3e-4);
        for (int inside = 0; inside < 2; inside++) {
            expect_least(proof.finding[HYPOTHESIS_STRAIN_OUTSIDE + inside].enclosure,
                         sums.strain_least[inside], -0.1 * sums.strain_least[inside]);
        }
    }
}

/* With Q = q I and no directions, K6 is q / eta2 (the constant field) plus the stand-ins' share. */
static void test_k6_pays_for_the_stand_ins(void **state) {
    (void)state;
    static Proof proof;
    SCOPED(certificate_destroy) Certificate toy = toy_at_rest(true);
    SCOPED(work_destroy) Work work = {.proof = &proof, .certificate = &toy};
    step_majorant(&work, PARITY_ODD);
    step_modes(&work, PARITY_ODD);
    step_deflation(&work, PARITY_ODD);
    double exact = 0.125 * pow(1.0 + interval_upper(work.modes[PARITY_ODD].defect), 2.0);
    Interval k6 = proof_get(&proof, CONSTANT_K6_EVEN + PARITY_ODD);
    assert_near(k6, exact, 1e-11);
    assert_true(interval_upper(interval_centre(k6)) - 0.125 > 0.9 * (exact - 0.125));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_constants_of_a_random_certificate),
                                       cmocka_unit_test(test_k6_pays_for_the_stand_ins)};
    runtime_configure(0);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
