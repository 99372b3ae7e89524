/* The claims of a certificate, with the hypotheses and constants of docs/proof.md. */
#ifndef LERAY_VERIFIER_PROOF_PROOF_H
#define LERAY_VERIFIER_PROOF_PROOF_H

#include "common/certificate.h"
#include "verifier/arith/interval.h"

#include <stdint.h>

typedef enum {
    CLAIM_PROFILE,   /* an exact profile lies near the stored one */
    CLAIM_EIGENPAIR, /* it has an unstable eigenpair near the stored one */
    CLAIM_MAJORANT,  /* Q covers the compression of a stored profile */
    CLAIM_POISSON,   /* the model problem of docs/poisson.md has a solution; it stands alone */
    CLAIM_KINDS
} ClaimKind;

typedef enum {
    HYPOTHESIS_CANDIDATE,
    HYPOTHESIS_WITNESS,
    HYPOTHESIS_ETA1,
    HYPOTHESIS_SYMMETRY,
    HYPOTHESIS_MAJORANT,
    HYPOTHESIS_MODES,
    HYPOTHESIS_STRAIN_OUTSIDE,
    HYPOTHESIS_STRAIN_INSIDE,
    HYPOTHESIS_DEFLATION,
    HYPOTHESIS_COERCIVITY,
    HYPOTHESIS_PROFILE,
    HYPOTHESIS_ASYMMETRIC,
    HYPOTHESIS_PERTURBATION,
    HYPOTHESIS_EIGENPAIR,
    HYPOTHESIS_NONZERO,
    HYPOTHESIS_UNSTABLE,
    HYPOTHESIS_POISSON_COERCIVITY,
    HYPOTHESIS_POISSON_SOLUTION,
    HYPOTHESIS_COUNT
} Hypothesis;

typedef uint64_t Hypotheses;

#define ONLY(name) ((Hypotheses)1 << HYPOTHESIS_##name)
_Static_assert(HYPOTHESIS_COUNT <= 8 * sizeof(Hypotheses), "a set has a bit for each hypothesis");

typedef enum {
    CONSTANT_SOURCE, /* from here to EPSILON2, and X_W and GRADIENT_NORM: docs/poisson.md */
    CONSTANT_W_NORM,
    CONSTANT_K0,
    CONSTANT_K1,
    CONSTANT_K2,
    CONSTANT_K3,
    CONSTANT_DELTA1,
    CONSTANT_GAMMA1,
    CONSTANT_GAMMA2,
    CONSTANT_EPSILON1,
    CONSTANT_EPSILON2,
    CONSTANT_ETA1,
    CONSTANT_R0,
    CONSTANT_Q_SUPREMUM,
    CONSTANT_EPSILON,
    CONSTANT_LAMBDA_BAR,
    CONSTANT_LAMBDA_BAR_IMAGINARY,
    CONSTANT_V_NORM,
    CONSTANT_V_SUPREMUM,
    CONSTANT_K4,
    CONSTANT_ETA2,
    CONSTANT_MODES,
    CONSTANT_RANK,
    CONSTANT_SIGMA,
    CONSTANT_K5,
    CONSTANT_K6,
    CONSTANT_K7,
    CONSTANT_GZ,
    CONSTANT_G0,
    CONSTANT_G1,
    CONSTANT_M0,
    CONSTANT_M1,
    CONSTANT_M2,
    CONSTANT_C0,
    CONSTANT_M3,
    CONSTANT_M4,
    CONSTANT_M5,
    CONSTANT_FORCING,
    CONSTANT_RHO,
    CONSTANT_X_W,
    CONSTANT_DISTANCE,
    CONSTANT_GRADIENT_DISTANCE,
    CONSTANT_UNIQUENESS_RADIUS,
    CONSTANT_ASYMMETRY,
    CONSTANT_LAMBDA_RADIUS,
    CONSTANT_LAMBDA,
    CONSTANT_LAMBDA_IMAGINARY,
    CONSTANT_GRADIENT_NORM,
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

/* The ledger of one entry in a list of the certificate. */
typedef struct {
    ClaimKind kind;
    int index, profile, majorant; /* in the certificate's lists; -1 where it has none */
    Hypotheses required;
    bool is_complex; /* its class is a complex space, and lambda need not be real */
    Finding finding[HYPOTHESIS_COUNT];
    bool known[CONSTANT_COUNT];
    Interval constant[CONSTANT_COUNT];
} Claim;

enum { PROOF_CLAIMS = CERTIFICATE_PROFILES + CERTIFICATE_EIGENPAIRS + CERTIFICATE_MAJORANTS };

/* The profiles come first, in the file's order, then the eigenpairs and the majorants. */
typedef struct {
    int count;
    Claim claim[PROOF_CLAIMS];
} Proof;

typedef enum {
    SCOPE_FIRST_FAILURE, /* stop at the first failure; the checks run cheapest first */
    SCOPE_ALL,           /* check all that does not rest on a failed hypothesis */
    SCOPE_RESIDUALS      /* enclose the residuals and check nothing */
} Scope;

/* The certificate must have passed certificate_validate. */
void proof_run(Proof *proof, const Certificate *certificate, Scope scope);

/* Estimates, from shapes alone, the bytes that proof_run allocates. It proves nothing. */
double proof_memory(const Certificate *certificate, Scope scope, int threads);

/* True when there is a claim, and every hypothesis of every claim holds. */
bool proof_is_complete(const Proof *proof);

/* The number of self-similar solutions that a complete proof shows to be distinct, or else 0. */
int proof_solutions(const Proof *proof, const Certificate *certificate);

/* The first claim of a kind, or NULL. */
const Claim *proof_first(const Proof *proof, ClaimKind kind);

bool claim_requires(const Claim *claim, Hypothesis hypothesis);
Hypotheses claim_having(const Claim *claim, Status status);

/* A constant is set once, and one that is read must have been set. */
void claim_set(Claim *claim, Constant constant, Interval value);
Interval claim_get(const Claim *claim, Constant constant);

/* Record that a hypothesis holds if, for certain, value < bound or value > bound. */
bool claim_below(Claim *claim, Hypothesis hypothesis, Interval value, Interval bound);
bool claim_above(Claim *claim, Hypothesis hypothesis, Interval value, Interval bound);

/* Given slope > 0, records M3, M4 and whether M3 x^2 - slope x + forcing has two roots. If so,
 * `root` encloses the smaller. */
bool claim_close(Interval *root, Claim *claim, Hypothesis hypothesis, Interval m3, Interval slope,
                 Interval forcing);

/* Records a hypothesis that is no inequality. It holds if `fault` is NULL. */
bool claim_record(Claim *claim, Hypothesis hypothesis, const char *fault);

#endif
