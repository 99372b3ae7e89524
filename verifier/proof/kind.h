/* What a kind of claim gives to the proof, and what it may ask of it. Each kind is one folder of
 * verifier/claims/. */
#ifndef LERAY_VERIFIER_PROOF_KIND_H
#define LERAY_VERIFIER_PROOF_KIND_H

#include "verifier/proof/base.h"
#include "verifier/proof/proof.h"

/* The work on one claim. All that it rests on has had its turn. */
typedef struct {
    const Proof *proof;
    Certificate *certificate;
    Claim *claim;
    Scope scope;
    Base *base;   /* use task_base */
    double slack; /* how far the far field may be from the certificate's, when closing */
} Task;

typedef struct {
    /* The hypotheses that make up the claim, from its outline. */
    Hypotheses (*required)(const Certificate *certificate, const StoredClaim *stored);

    /* Any of the rest may be NULL. The claim's numbers are loaded for all but `close` and
     * `describe`.
     *
     * Checks what can be read off the file. All claims are screened before any is checked. */
    void (*screen)(const Task *task);

    /* Encloses the constants that come from the stored fields, and checks what concerns only those,
     * in steps that each begin with task_step. */
    void (*check)(const Task *task);

    /* Checks what concerns the exact profile, from the ledgers alone, if task_may allows it. */
    void (*close)(const Task *task);

    /* Encloses the residual and does nothing else. */
    void (*residual)(const Task *task);

    /* Writes what a claim of a complete proof adds to the theorem. */
    void (*describe)(FILE *stream, const Proof *proof, const Claim *claim);
} Kind;

extern const Kind kind_profile, kind_eigenpair, kind_majorant, kind_poisson, kind_class, kind_tail,
    kind_count, kind_branch, kind_resolvent, kind_bifurcation;

const Kind *kind_of(ClaimKind kind);

/* True if a step is to be taken now; task_step then announces it. `needs` are the hypotheses
 * without which its formulas mean nothing: the claim's own, its majorant's, and its profile's
 * `profile`. */
bool task_may(const Task *task, Hypotheses needs);
bool task_step(const Task *task, const char *title, Hypotheses needs);

/* True when every claim that this one rests on holds. */
bool task_supports_hold(const Task *task);

/* Says why the claim does not rest on the existence of its profile, or gives NULL. */
const char *task_profile_fault(const Task *task);

/* The stored profile that the claim is about. */
Base *task_base(const Task *task);

/* Loads the numbers of another claim, which stay until task_unload. */
void task_load(const Task *task, const Claim *claim);
void task_unload(const Task *task, const Claim *claim);

/* The name of a claim, with its class, as messages give it. */
void claim_name(Error *name, const Claim *claim);

/* "even", "odd" or "none". */
const char *claim_parity(const Claim *claim);

#endif
