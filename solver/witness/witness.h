/* The witness of a certificate: Q, the ball modes, the directions and their responses, with a
 * floating-point forecast of the proof. See docs/witness.md. */
#ifndef LERAY_SOLVER_WITNESS_WITNESS_H
#define LERAY_SOLVER_WITNESS_WITNESS_H

#include "solver/io/draft.h"

#include <stdio.h>

/* A zeroed struct holds the defaults. */
typedef struct {
    double eta1;            /* the most that the strain may take of the gap 1/4; 0 is 0.195 */
    double eta2;            /* weight of the L2 term in the ball's energy; 0 is 0.005 */
    double contraction;     /* the aim for M1 = K5 + K6; 0 is 0.9 */
    const char *checkpoint; /* written after each stage, and resumed from; NULL for none */
} WitnessOptions;

/* The constants of one parity. The operator G sends u to sum_j <u, z_j> phi_j. */
typedef struct {
    size_t modes, rank;
    double cutoff, eta2;
    double k5, k6, k7;
    double g0, g1; /* norms of G and of grad G */
    double m0;     /* norm of sum_j mu_j z_j; 0 in even parity */
} WitnessConstants;

/* What the closing inequalities are made of. The eigenfunction has unit norm. */
typedef struct {
    double lambda;
    double profile_residual, eigen_residual;
    double eigenfunction_supremum;
    double radius, eta1;
    double majorant_supremum;      /* of the largest eigenvalue of Q */
    double margin;                 /* the least among the three pointwise inequalities */
    WitnessConstants constants[2]; /* indexed by Parity */
    int resumed_stages;            /* how many of the three stages came from the checkpoint */
} WitnessReport;

/* Checks that the options lie in their ranges, so that a command can refuse them early. */
bool witness_check_options(const WitnessOptions *options, Error *error);

/* Adds the witness to a certificate that has a profile and an eigenpair with these residuals.
 * `options` may be NULL. Success does not mean that the proof closes: ask witness_passes. On
 * failure the certificate has no witness. The checkpoint is never removed: the caller does that
 * once its own result is safe. */
bool witness_complete(Draft *certificate, WitnessReport *report, double profile_residual,
                      double eigen_residual, const WitnessOptions *options, Error *error);

/* Evaluates the closing inequalities in floating point. If one fails, `error` names it and says
 * what to try. */
bool witness_passes(const WitnessReport *report, Error *error);

/* Prints the constants and the closing inequalities as a table. */
void witness_print(FILE *stream, const WitnessReport *report);

#endif
