/* What the claims of a complete proof show together: docs/proof.md, "Claims".
 *
 * In a certificate of one far field, each profile is a solution. In one of an interval, each branch
 * is, and a claim about its first piece speaks for the like claims about all its pieces. */
#ifndef LERAY_VERIFIER_PROOF_CONCLUSION_H
#define LERAY_VERIFIER_PROOF_CONCLUSION_H

#include "verifier/proof/proof.h"

typedef enum { CONCLUSION_UNKNOWN, CONCLUSION_STABLE, CONCLUSION_UNSTABLE } ConclusionStability;

/* All is zero for a proof that is not complete. */
typedef struct {
    int solutions;                 /* that are distinct, for every factor */
    int stable_solutions;          /* among them */
    ConclusionStability stability; /* of the first profile */
    const Claim *count;            /* the first one about the first profile, or NULL */
} Conclusion;

Conclusion conclusion_draw(const Proof *proof);

/* True when two claims say the same kind of thing, whichever profiles they are about. */
bool conclusion_alike(const Claim *a, const Claim *b);

/* True when a claim is about a profile at one far field, or about the first piece of a branch. */
bool conclusion_leads(const Proof *proof, const Claim *claim);

/* Holds a constant of a claim of a complete proof, and that of all the claims that it speaks for.
 */
Interval conclusion_range(const Proof *proof, const Claim *claim, Constant constant);

/* What one claim of a complete proof shows of its profile. */
ConclusionStability conclusion_stability(const Claim *claim);

/* True when a claim is about the solution of the first profile. */
bool conclusion_is_about_first(const Proof *proof, const Claim *claim);

/* The number of the solution that a claim is about. */
int conclusion_solution(const Claim *claim);

#endif
