/* What a kind of claim gives to the proof, and what it may ask of it. Each kind is one folder of
 * verifier/claims/. */
#ifndef LERAY_VERIFIER_PROOF_KIND_H
#define LERAY_VERIFIER_PROOF_KIND_H

#include "verifier/proof/base.h"
#include "verifier/proof/proof.h"

/* The work on one claim, whose numbers are loaded. All that it rests on has had its turn. */
typedef struct {
    const Proof *proof;
    Certificate *certificate;
    Claim *claim;
    Scope scope;
    Base *base; /* use task_base */
} Task;

typedef struct {
    /* The hypotheses that make up the claim, from its outline. */
    Hypotheses (*required)(const Certificate *certificate, const StoredClaim *stored);

    /* Checks what can be read off the file. All claims are screened before any is checked. */
    void (*screen)(const Task *task);

    /* Checks the rest, in steps that each begin with task_step. */
    void (*check)(const Task *task);

    /* Encloses the residual and does nothing else. NULL if the kind has none. */
    void (*residual)(const Task *task);

    /* Writes what a claim of a complete proof adds to the theorem. NULL if it only serves others.
     */
    void (*describe)(FILE *stream, const Proof *proof, const Claim *claim);
} Kind;

extern const Kind kind_profile, kind_eigenpair, kind_majorant, kind_poisson, kind_class, kind_tail,
    kind_count, kind_branch, kind_resolvent, kind_bifurcation;

const Kind *kind_of(ClaimKind kind);

/* True if a step is to be taken now, and then it is announced. `needs` are the hypotheses without
 * which its formulas mean nothing: the claim's own, its majorant's, and its profile's `profile`. */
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
