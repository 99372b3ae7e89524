/* The hypotheses and constants of docs/proof.md, and what a certificate makes of them. */
#ifndef LERAY_VERIFIER_PROOF_PROOF_H
#define LERAY_VERIFIER_PROOF_PROOF_H

#include "common/certificate.h"
#include "verifier/arith/interval.h"

/* A name that ends in _EVEN is followed by its odd twin: add a Parity to choose one. */
typedef enum {
    HYPOTHESIS_CANDIDATE,
    HYPOTHESIS_WITNESS,
    HYPOTHESIS_ETA1,
    HYPOTHESIS_SYMMETRY,
    HYPOTHESIS_MAJORANT,
    HYPOTHESIS_MODES_EVEN,
    HYPOTHESIS_MODES_ODD,
    HYPOTHESIS_STRAIN_OUTSIDE,
    HYPOTHESIS_STRAIN_INSIDE,
    HYPOTHESIS_DEFLATION_EVEN,
    HYPOTHESIS_DEFLATION_ODD,
    HYPOTHESIS_COERCIVITY_EVEN,
    HYPOTHESIS_COERCIVITY_ODD,
    HYPOTHESIS_PROFILE,
    HYPOTHESIS_PERTURBATION,
    HYPOTHESIS_EIGENPAIR,
    HYPOTHESIS_NONZERO,
    HYPOTHESIS_UNSTABLE,
    HYPOTHESIS_COUNT
} Hypothesis;

typedef enum {
    CONSTANT_EPSILON_U,
    CONSTANT_EPSILON_V,
    CONSTANT_LAMBDA_BAR,
    CONSTANT_V_NORM,
    CONSTANT_V_SUPREMUM,
    CONSTANT_ETA1,
    CONSTANT_R0,
    CONSTANT_Q_SUPREMUM,
    CONSTANT_K4,
    CONSTANT_ETA2_EVEN,
    CONSTANT_MODES_EVEN = CONSTANT_ETA2_EVEN + 2,
    CONSTANT_RANK_EVEN = CONSTANT_MODES_EVEN + 2,
    CONSTANT_SIGMA_EVEN = CONSTANT_RANK_EVEN + 2,
    CONSTANT_K5_EVEN = CONSTANT_SIGMA_EVEN + 2,
    CONSTANT_K6_EVEN = CONSTANT_K5_EVEN + 2,
    CONSTANT_K7_EVEN = CONSTANT_K6_EVEN + 2,
    CONSTANT_GZ_EVEN = CONSTANT_K7_EVEN + 2,
    CONSTANT_G0_EVEN = CONSTANT_GZ_EVEN + 2,
    CONSTANT_G1_EVEN = CONSTANT_G0_EVEN + 2,
    CONSTANT_M1_EVEN = CONSTANT_G1_EVEN + 2,
    CONSTANT_M2_EVEN = CONSTANT_M1_EVEN + 2,
    CONSTANT_C0_EVEN = CONSTANT_M2_EVEN + 2,
    CONSTANT_M3_EVEN = CONSTANT_C0_EVEN + 2,
    CONSTANT_M4_EVEN = CONSTANT_M3_EVEN + 2,
    CONSTANT_RHO_EVEN = CONSTANT_M4_EVEN + 2,
    CONSTANT_DISTANCE_EVEN = CONSTANT_RHO_EVEN + 2,
    CONSTANT_GRADIENT_DISTANCE_EVEN = CONSTANT_DISTANCE_EVEN + 2,
    CONSTANT_M0 = CONSTANT_GRADIENT_DISTANCE_EVEN + 2,
    CONSTANT_M5,
    CONSTANT_FORCING,
    CONSTANT_LAMBDA_RADIUS,
    CONSTANT_COUNT
} Constant;

typedef enum { STATUS_NOT_CHECKED, STATUS_HOLDS, STATUS_FAILS } Status;

typedef struct {
    Status status;
    bool is_inequality;
    Interval enclosure; /* of the quantity that the statement bounds */
    Interval margin;    /* of its distance from the bound; positive when the statement holds */
    Error detail;       /* why it fails, where the statement alone does not say */
} Finding;

typedef struct {
    Finding finding[HYPOTHESIS_COUNT];
    bool known[CONSTANT_COUNT];
    Interval constant[CONSTANT_COUNT];
    Interval lambda; /* encloses the exact eigenvalue if proof_is_complete */
} Proof;

typedef enum {
    SCOPE_FIRST_FAILURE, /* stop at the first failure; the checks run cheapest first */
    SCOPE_ALL,           /* check all that does not rest on a failed hypothesis */
    SCOPE_RESIDUALS      /* enclose the residuals and check nothing */
} Scope;

/* The certificate must have passed certificate_validate. */
void proof_run(Proof *proof, const Certificate *certificate, Scope scope);

/* True when every hypothesis holds. */
bool proof_is_complete(const Proof *proof);

typedef struct {
    const char *name, *statement, *meaning_of_failure;
} HypothesisText;

HypothesisText hypothesis_text(Hypothesis hypothesis);
const char *constant_name(Constant constant);

#endif
