/* The closing inequalities of docs/proof.md, in floating point. */
#ifndef LERAY_SOLVER_WITNESS_FORECAST_H
#define LERAY_SOLVER_WITNESS_FORECAST_H

#include "common/error.h"

#include <stdio.h>

/* The constants of one inverse. The operator G sends w to sum_j <w, z_j> phi_j. */
typedef struct {
    double radius, eta1, eta2;
    double supremum;            /* of the greatest eigenvalue of Q */
    double cutoff, modes, rank; /* the last two count both parities */
    double k5, k6, k7;
    double g0, g1; /* norms of G and of grad G */
    double m0;     /* norm of sum_j mu_j z_j; 0 for a profile */
} WitnessConstants;

/* Two claims: that a profile exists, and that its eigenpair or a second profile does. */
typedef struct {
    bool two_profiles;
    double residual[2];
    WitnessConstants constants[2];
    double lambda[2];      /* by Part */
    double greatest_speed; /* of the eigenfunction, which has unit norm */
    double asymmetry;      /* the norm of the second profile's odd part */
} WitnessForecast;

/* c0: what is left of the spectral gap of L - shift. */
double witness_forecast_gap(const WitnessConstants *constants, double shift);

/* Whether lambda < 0, and M1 < 1 and c0 > 0 for the claims whose constants are known, so that a
 * proof which cannot close is given up early. Otherwise `reason` is as below. */
bool witness_forecast_may_pass(const WitnessForecast *forecast, Error *reason);

/* About the greatest target for a profile's residual, and half an eigenpair's, at which every
 * inequality holds and lambda is known to within `radius`. It is infinite if the present residuals
 * will do, and 0 if none in double precision will. */
double witness_forecast_residual(const WitnessForecast *forecast, double radius);

/* Whether every inequality holds, for the claims whose constants are known. Otherwise `reason`
 * names the first that fails, with advice. */
bool witness_forecast_passes(const WitnessForecast *forecast, Error *reason);

/* Prints the constants and the inequalities as a table. */
void witness_forecast_print(FILE *stream, const WitnessForecast *forecast);

#endif
