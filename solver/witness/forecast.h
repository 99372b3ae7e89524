/* The closing inequalities of docs/proof.md, in floating point. */
#ifndef LERAY_SOLVER_WITNESS_FORECAST_H
#define LERAY_SOLVER_WITNESS_FORECAST_H

#include "common/claim.h"
#include "common/error.h"

#include <math.h>

/* The constants of one inverse. The operator G sends w to sum_j <w, z_j> phi_j. */
typedef struct {
    double radius, eta1, eta2;
    double supremum;            /* of the greatest eigenvalue of Q */
    double cutoff, modes, rank; /* the last two count both parities */
    double k5, k6, k7;
    double g0, g1; /* norms of G and of grad G */
    double m0;     /* norm of sum_j mu_j z_j; 0 for a profile */
} WitnessConstants;

/* What a profile or an eigenpair has on a piece of factors, and is zero for one far field. Its
 * other figures are then the worst on the piece, but for Im lambda, which is that of the middle. */
typedef struct {
    Factors factors;
    int degree;       /* of its field in the factor */
    double ends[2];   /* Re lambda at the lower and at the upper end */
    double least;     /* of Re lambda */
    double norm_loss; /* how far the verifier's bound on the eigenfunction's norm is below 1 */
    bool critical;    /* Re lambda must change its sign, and need not be negative */
} WitnessPiece;

/* The figures of one claim. What its kind does not use stays zero. */
typedef struct {
    ClaimKind kind;
    int profile;       /* the place of the profile that it is about, or is */
    Symmetry symmetry; /* a tail has its first wavenumber here */
    bool known;        /* its witness has been built, so that `constants` holds */
    WitnessConstants constants;
    double residual;       /* profile, eigenpair */
    bool second;           /* profile: it must differ from its mirror image */
    double asymmetry;      /* then the norm of its odd part */
    double lambda[2];      /* eigenpair, by Part */
    double greatest_speed; /* of the eigenfunction, which has unit norm */
    double below;          /* class, tail, count: the line Re lambda = below */
    int count;             /* class: of the eigenvalues left of it */
    WitnessPiece piece;
    int witness_degree; /* of the responses in the factor */
    /* Eigenpair: how far Im lambda strays. Resolvent: how far its disc about `lambda` must reach.
     */
    double spread;
    double over_r; /* profile: the norm of U / r */
} WitnessClaim;

/* The claims of a certificate, in its order. */
typedef struct {
    int count;
    WitnessClaim *claims;
} WitnessForecast;

/* A correction of energy 1 has norms a and b in L2 and in the gradient, and n0 and n1 once its
 * finite-rank part is added. A number that a claim lacks, or that a failed inequality leaves
 * undefined, is NaN. */
typedef struct {
    double m1, c0, a, b, h, n0, n1, n;
    double m3, m5;
    double share;    /* of the coercive estimate, that a change of the far field takes */
    double load;     /* 4 M3 F / M5^2, where a profile has F = a epsU and M5 = 1 */
    double rho;      /* the energy of the correction */
    double distance; /* to the exact field, in L2 */
    double radius;   /* of the enclosure of lambda, or of a resolvent's disc */
} WitnessClosing;

/* What is asked beyond the inequalities. */
typedef struct {
    double radius;  /* of each eigenvalue's enclosure */
    double m5;      /* the least M5 of a class or a tail */
    double caution; /* all must hold for residuals so many times larger */
} WitnessAims;

#define WITNESS_NO_AIMS ((WitnessAims){.radius = INFINITY, .m5 = 0, .caution = 1})

enum { WITNESS_NAME_SIZE = 64 };

/* c0: what is left of the spectral gap of L - shift. */
double witness_forecast_gap(const WitnessConstants *constants, double shift);

/* The factor by which the verifier multiplies the greatest norm of a polynomial of this degree at
 * so many nodes, to bound it on a piece: see docs/branches.md. */
double witness_forecast_between(int degree, int nodes);

/* Whether claims of this kind have inequalities to close. */
bool witness_forecast_closes(ClaimKind kind);

/* Whether the witness of every such claim has been built. */
bool witness_forecast_is_complete(const WitnessForecast *forecast);

/* The figures of such a claim. Its profile's witness must be known. */
WitnessClosing witness_forecast_close(const WitnessForecast *forecast, int index);

/* The same for all far fields within `slack` of the certificate's: see docs/neighbourhood.md. */
WitnessClosing witness_forecast_close_within(const WitnessForecast *forecast, int index,
                                             double slack);

/* About the greatest slack at which every inequality holds: the verifier's far_field_radius. The
 * forecast must pass. */
double witness_forecast_neighbourhood(const WitnessForecast *forecast);

/* The greatest radius among the known eigenpairs; 0 without one, and NaN if one does not close. */
double witness_forecast_radius(const WitnessForecast *forecast);

/* What a message calls a claim, such as "class m = 1, odd". Returns `name`. */
const char *witness_forecast_name(char name[WITNESS_NAME_SIZE], const WitnessForecast *forecast,
                                  int index);

/* Whether lambda < 0, and M1 < 1 and c0 > 0 for the claims that are known, so that a proof which
 * cannot close is given up early. Otherwise `reason` is as below. */
bool witness_forecast_may_pass(const WitnessForecast *forecast, Error *reason);

/* About the greatest target for the residual of this profile, and for half that of its eigenpairs,
 * at which the known claims about it hold and meet the aims. It is infinite if the present
 * residuals will do, and 0 if none in double precision will. */
double witness_forecast_residual(const WitnessForecast *forecast, int profile, WitnessAims aims);

/* Whether every inequality holds, for the claims that are known. Otherwise `reason` names the first
 * that fails, with advice. */
bool witness_forecast_passes(const WitnessForecast *forecast, Error *reason);

#endif
