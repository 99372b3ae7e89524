#include "solver/witness/closing.h"

#include <math.h>

/* |f|_4^2 <= SOBOLEV |f|_H1^2 on R^3. */
static const double SOBOLEV = 1 / (2 * M_PI);

/* A correction of energy 1 has norms a and b in L2 and in the gradient, and n0 and n1 once its
 * finite-rank part is added. */
typedef struct {
    double a, b, h, n0, n1, n;
} Norms;

static Norms derive_norms(ClosingParity *closing, const WitnessReport *report, Parity parity) {
    const WitnessConstants *constants = &report->constants[parity];
    closing->m1 = constants->k5 + constants->k6;
    closing->c0 = 0.25 - report->eta1 - constants->eta2 * closing->m1 - constants->k7 -
                  (parity == PARITY_ODD ? report->lambda : 0);
    Norms norms = {.a = 1 / sqrt(closing->c0), .b = 1 / sqrt(1 - closing->m1)};
    norms.h = fmax(norms.a, norms.b);
    norms.n0 = (1 + constants->g0) * norms.a;
    norms.n1 = norms.b + constants->g1 * norms.a;
    norms.n = hypot(norms.n0, norms.n1);
    return norms;
}

/* The smaller root of quadratic x^2 - linear x + constant, or NaN unless it is positive. */
static double smaller_root(double quadratic, double linear, double constant) {
    if (!(linear > 0)) {
        return NAN;
    }
    return 2 * constant / (linear + sqrt(linear * linear - 4 * quadratic * constant));
}

static ClosingFailure first_failure(Closing *closing, const WitnessReport *report) {
    if (!(report->lambda < 0)) {
        return CLOSING_UNSTABLE;
    }
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        closing->failed_parity = parity;
        if (!(closing->parity[parity].m1 < 1)) {
            return CLOSING_CONTRACTION;
        }
        if (!(closing->parity[parity].c0 > 0)) {
            return CLOSING_COERCIVITY;
        }
    }
    if (!(closing->parity[PARITY_EVEN].load < 1)) {
        return CLOSING_PROFILE;
    }
    if (!(closing->m5 > 0)) {
        return CLOSING_PERTURBATION;
    }
    if (!(closing->parity[PARITY_ODD].load < 1)) {
        return CLOSING_EIGENPAIR;
    }
    if (!(closing->parity[PARITY_ODD].distance < 1)) {
        return CLOSING_EIGENFUNCTION;
    }
    return report->lambda + closing->lambda_radius < 0 ? CLOSING_HOLDS : CLOSING_SIGN;
}

Closing closing_evaluate(const WitnessReport *report) {
    Closing closing = {0};

    ClosingParity *even = &closing.parity[PARITY_EVEN];
    Norms norms = derive_norms(even, report, PARITY_EVEN);
    double forcing = norms.a * report->profile_residual;
    even->m3 = SOBOLEV * norms.n * norms.h * report->constants[PARITY_EVEN].g1 * norms.a;
    even->load = 4 * even->m3 * forcing;
    double rho = smaller_root(even->m3, 1, forcing);
    double w0 = norms.n0 * rho;
    double w1 = norms.n1 * rho;
    even->distance = w0;

    ClosingParity *odd = &closing.parity[PARITY_ODD];
    double m0 = report->constants[PARITY_ODD].m0;
    norms = derive_norms(odd, report, PARITY_ODD);
    forcing = norms.a * report->eigen_residual +
              report->eigenfunction_supremum * hypot(w0 * norms.b, w1 * norms.a);
    closing.m5 = 1 - SOBOLEV * norms.h * (hypot(w0, w1) * norms.n1 + norms.n * w1);
    odd->m3 = m0 * norms.a * norms.a * norms.n0;
    odd->load = 4 * odd->m3 * forcing / (closing.m5 * closing.m5);
    rho = smaller_root(odd->m3, closing.m5, forcing);
    odd->distance = norms.n0 * rho;
    closing.lambda_radius = m0 * norms.a * rho;

    closing.failure = first_failure(&closing, report);
    return closing;
}
