/* The ledger of a proof: for each claim, its hypotheses and constants. */
#ifndef LERAY_VERIFIER_PROOF_PROOF_H
#define LERAY_VERIFIER_PROOF_PROOF_H

#include "common/certificate.h"
#include "verifier/arith/interval.h"

#include <stdint.h>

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
    HYPOTHESIS_NEGATIVE, /* from here to CLASSES: docs/stability.md */
    HYPOTHESIS_POSITIVE,
    HYPOTHESIS_HARDY,
    HYPOTHESIS_CLASSES,
    HYPOTHESIS_ISOLATED, /* from here on: docs/branches.md */
    HYPOTHESIS_COVERS,
    HYPOTHESIS_JOINS,
    HYPOTHESIS_CRITICAL,
    HYPOTHESIS_CROSSING,
    HYPOTHESIS_FREQUENCY,
    HYPOTHESIS_RESONANCES,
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
    CONSTANT_BELOW, /* from here to STABILITY_RADIUS: docs/stability.md */
    CONSTANT_FIELDS,
    CONSTANT_FLOOR,
    CONSTANT_EIGENVALUES,
    CONSTANT_FIRST_WAVENUMBER,
    CONSTANT_DIMENSION,
    CONSTANT_STABILITY_RADIUS,
    CONSTANT_FREE_RADIUS, /* from here to LAMBDA_BAR_TO: docs/branches.md */
    CONSTANT_FACTOR,
    CONSTANT_LAMBDA_BAR_FROM,
    CONSTANT_LAMBDA_BAR_TO,
    CONSTANT_ODD_NORM,    /* docs/proof.md, "Three solutions" */
    CONSTANT_OVER_R_NORM, /* docs/neighbourhood.md */
    CONSTANT_COUNT
} Constant;

typedef enum { STATUS_NOT_CHECKED, STATUS_HOLDS, STATUS_FAILS } Status;

typedef struct {
    Status status;
    bool is_inequality;
    Interval enclosure; /* of the quantity that the statement bounds */
    Interval margin;    /* of its distance from the bound; positive when the statement holds */
    char *detail;       /* why it fails, where the statement alone does not say; or NULL */
} Finding;

/* The ledger of one claim. Of its stored form, only the outline stays in memory. */
typedef struct Claim {
    const StoredClaim *stored;
    int place; /* in the certificate's list */
    int index; /* among the claims of its kind */

    const struct Claim *profile;  /* that it is about; a profile's is itself; or NULL */
    const struct Claim *majorant; /* the only one that it rests on, or NULL */
    const struct Claim *branch;   /* of a profile: the only one that lists it, or NULL */

    bool is_complex; /* its class is a complex space, and lambda need not be real */
    bool couples;    /* of a majorant: Q has an entry that couples u_phi to another component */

    Hypotheses required; /* never empty */
    Finding finding[HYPOTHESIS_COUNT];
    bool known[CONSTANT_COUNT];
    Interval constant[CONSTANT_COUNT];
    Interval *jumps; /* of a branch: the H1 distance of the stored profiles before each piece */

    /* What was recorded before the claim was closed, and stays when it is opened again. */
    Hypotheses measured_hypotheses;
    bool measured[CONSTANT_COUNT];
} Claim;

/* The claims are in the certificate's order. */
typedef struct {
    const Certificate *certificate;
    int count;
    Claim *claim;
    int *order;          /* in which each comes after all that it rests on */
    const Claim *circle; /* one that rests on itself through others, if any; nothing is checked */
} Proof;

typedef enum {
    SCOPE_FIRST_FAILURE, /* stop at the first failure */
    SCOPE_ALL,           /* check all that does not rest on a failed hypothesis */
    SCOPE_RESIDUALS      /* enclose the residuals and check nothing */
} Scope;

/* Makes a ledger in which nothing is checked yet. The certificate must have passed
 * certificate_validate, and must outlive the proof. */
Proof proof_create(const Certificate *certificate);
void proof_destroy(Proof *proof);

/* Makes the ledger, and checks the claims one at a time, each after those that it rests on. A claim
 * that cannot be loaded ends the program with exit code 2. */
Proof proof_run(Certificate *certificate, Scope scope);

/* Closes the inequalities of a complete proof again, for all far fields within `slack` of the
 * certificate's: docs/neighbourhood.md. True if it is still complete. A slack of 0 restores it. */
bool proof_close(Proof *proof, double slack);

/* Estimates, from shapes alone, the bytes that proof_run allocates. It proves nothing. */
double proof_memory(const Certificate *certificate, Scope scope, int threads);

/* True when there is a claim, and every hypothesis of every claim holds. */
bool proof_is_complete(const Proof *proof);

/* The first claim of a kind, or NULL. */
const Claim *proof_first(const Proof *proof, ClaimKind kind);

/* Support k of a claim, for k below claim_support_count. */
const Claim *proof_support(const Proof *proof, const Claim *claim, int k);

/* The support of this kind if the claim has exactly one, and otherwise NULL. */
const Claim *proof_only_support(const Proof *proof, const Claim *claim, ClaimKind kind);

static inline ClaimKind claim_kind(const Claim *claim) {
    return claim->stored->kind;
}

/* True when every hypothesis of this claim holds. */
bool claim_holds(const Claim *claim);

bool claim_requires(const Claim *claim, Hypothesis hypothesis);
Hypotheses claim_having(const Claim *claim, Status status);

/* The first marks all that is recorded as measured, and the second forgets all that is not. */
void claim_keep_measured(Claim *claim);
void claim_reopen(Claim *claim);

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
