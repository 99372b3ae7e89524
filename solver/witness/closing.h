/* The closing inequalities of the proof, in floating point. docs/witness.md states them. */
#ifndef LERAY_SOLVER_WITNESS_CLOSING_H
#define LERAY_SOLVER_WITNESS_CLOSING_H

#include "solver/witness/witness.h"

/* The inequalities, in the order in which they are tried. */
typedef enum {
    CLOSING_HOLDS,
    CLOSING_UNSTABLE,      /* lambda < 0 */
    CLOSING_CONTRACTION,   /* M1 < 1 */
    CLOSING_COERCIVITY,    /* c0 > 0 */
    CLOSING_PROFILE,       /* 4 M3 a epsU < 1 */
    CLOSING_PERTURBATION,  /* M5 > 0 */
    CLOSING_EIGENPAIR,     /* 4 M3 F < M5^2 */
    CLOSING_EIGENFUNCTION, /* n0 rho_v < |v| */
    CLOSING_SIGN           /* lambda + M0 a rho_v < 0 */
} ClosingFailure;

/* One parity. A number that a failed inequality leaves undefined is NaN. */
typedef struct {
    double m1, c0, m3;
    double load;     /* 4 M3 a epsU, or 4 M3 F / M5^2: it must be below 1 */
    double distance; /* in L2, from the stored field to the exact one */
} ClosingParity;

typedef struct {
    ClosingParity parity[2];
    double m5;
    double lambda_radius;
    ClosingFailure failure; /* the first inequality that fails */
    Parity failed_parity;   /* for CLOSING_CONTRACTION and CLOSING_COERCIVITY */
} Closing;

Closing closing_evaluate(const WitnessReport *report);

#endif
