/* One claim of a certificate, as it is stored. docs/format.md says what each number means. */
#ifndef LERAY_COMMON_CLAIM_H
#define LERAY_COMMON_CLAIM_H

#include "common/array.h"

typedef enum {
    CLAIM_PROFILE,     /* an exact profile lies near the stored one */
    CLAIM_EIGENPAIR,   /* it has an eigenpair near the stored one */
    CLAIM_MAJORANT,    /* Q covers the compression of a stored profile */
    CLAIM_POISSON,     /* the model problem of docs/poisson.md has a solution; it stands alone */
    CLAIM_CLASS,       /* one class has so many eigenvalues left of a line */
    CLAIM_TAIL,        /* no high wavenumber has any */
    CLAIM_COUNT,       /* the classes and the tail together are all fields */
    CLAIM_BRANCH,      /* pieces of profiles cover the certificate's factors, and join */
    CLAIM_RESOLVENT,   /* one class has no eigenvalue near a point */
    CLAIM_BIFURCATION, /* new solutions branch off where an eigenvalue crosses the axis */
    CLAIM_KINDS
} ClaimKind;

/* The name of a kind, in files and in reports. */
const char *claim_kind_name(ClaimKind kind);

/* The entries of the matrix Q in the spherical frame, with the angular function of row k. */
typedef enum {
    ENTRY_R_R,         /* cos 2k theta */
    ENTRY_THETA_THETA, /* cos 2k theta */
    ENTRY_PHI_PHI,     /* cos 2k theta */
    ENTRY_R_THETA,     /* sin 2k theta */
    ENTRY_R_PHI,       /* sin (2k + 1) theta */
    ENTRY_THETA_PHI,   /* cos (2k + 1) theta */
    ENTRY_COUNT
} Entry;

/* A matrix field Q that covers the compression of a profile. It is axisymmetric and even. */
typedef struct {
    bool swirl; /* false claims only the block in r and theta, which serves no class with swirl */
    double eta1;
    double edge;   /* the ball is t >= edge, so R0 = kappa sqrt(1 - edge^2) / edge */
    Array entries; /* ENTRY_COUNT tables; column n multiplies T_n((2t - 1 - edge)/(1 - edge)) */
} StoredMajorant;

/* The ball's modes and the directions among them, for one wavenumber and parity. */
typedef struct {
    double cutoff;       /* `modes` claims to list every root below this */
    Array modes;         /* 1 x N x 2: degree and root, sorted by degree and then by root */
    Array directions[2]; /* by Part, 1 x rank x N: psi_j in the modes of unit L2 norm on the ball */
} StoredDeflation;

/* The witness that a linearisation can be inverted on a class. There is one response and one shift
 * for each direction, those of the even directions first. In a claim of the kind `class`, the
 * fields phi_j of the Lyapunov operator take the place of the responses, one for each weight.
 *
 * With n of them, table k n + j multiplies the Chebyshev polynomial T_k of the profile's piece. */
typedef struct {
    bool present;
    int degree;                   /* of those polynomials */
    double eta2;                  /* weight of the L2 term in the ball's energy norm */
    StoredDeflation deflation[2]; /* by Parity, for those of the class */
    Blocks responses;             /* phi_j */
    Array shifts[2];              /* by Part, 1 x 1 x tables: mu_j, for an eigenpair only */
} StoredInverse;

/* The rest of a Lyapunov operator G = sum_j s_j <., phi_j> phi_j. */
typedef struct {
    int count;        /* of eigenvalues; I + G is negative on so many of the first phi_j */
    Array weights;    /* 1 x 1 x n: s_j */
    Blocks gradients; /* pressures alone, one for each direction: pi_j in z_j + grad pi_j */
} StoredLyapunov;

/* S + eta1 + share (wavenumber - 1/2)^2 / r^2 is positive. */
typedef struct {
    int wavenumber;
    double eta1, share;
} StoredTail;

/* The model problem of docs/poisson.md, which says what the coefficients multiply. */
typedef struct {
    double source;   /* F */
    int modes;       /* along each axis */
    Array solution;  /* N x N x N */
    Array responses; /* modes^3 x n^2 x n */
} StoredPoisson;

/* The factors s in [from, to], which stand for the far fields s A. */
typedef struct {
    double from, to;
} Factors;

/* The members that a kind does not use stay zero. A claim is named by its place in the list. */
typedef struct {
    ClaimKind kind;
    int profile;    /* the profile that it is about; not for a profile, a branch or poisson */
    Array rests_on; /* 1 x 1 x n: the claims that it takes to be true */

    Factors piece;     /* profile; that of a certificate of one far field is [1, 1] */
    Symmetry symmetry; /* profile, eigenpair, class, resolvent */
    int degree;        /* profile, eigenpair: table k of `field` multiplies T_k of the piece */
    Blocks field;
    double lambda[2]; /* by Part; eigenpair: the factor of T_0; resolvent: the point */
    Array drift[2];   /* by Part, 1 x 1 x degree; eigenpair: the factors of T_1, T_2, ... */
    bool critical;    /* eigenpair: it is not claimed to be unstable */
    double below;     /* class, tail, count: the line Re lambda = below */

    StoredInverse inverse; /* profile, eigenpair, class, resolvent */
    StoredLyapunov lyapunov;
    StoredMajorant majorant;
    StoredTail tail;
    StoredPoisson poisson;
} StoredClaim;

/* Whether claims of this kind have the member `profile`, and the members `symmetry` and `inverse`.
 */
bool claim_kind_has_profile(ClaimKind kind);
bool claim_kind_has_class(ClaimKind kind);

/* The number of claims that a claim rests on, and one of them. */
int claim_support_count(const StoredClaim *claim);
int claim_support(const StoredClaim *claim, int k);

/* Appends to `rests_on`. False when memory runs out. */
bool claim_rest_on(StoredClaim *claim, int index);

/* Frees the numbers of every array but `rests_on`, and keeps the shapes. */
void claim_unload(StoredClaim *claim);

/* Frees every array and zeroes the claim. */
void claim_destroy(StoredClaim *claim);

#endif
