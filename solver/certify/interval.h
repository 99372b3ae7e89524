/* Private to this folder: certificates for an interval of factors, and for a bifurcation in one.
 * See docs/intervals.md. A piece takes the steps of claims.h, with polynomials for its fields. */
#ifndef LERAY_SOLVER_CERTIFY_INTERVAL_H
#define LERAY_SOLVER_CERTIFY_INTERVAL_H

#include "solver/certify/claims.h"
#include "solver/solve/track.h"

/* A profile or an eigenpair that every piece has. Eigenpairs belong to the first profile. */
typedef struct {
    ClaimKind kind;
    bool second;
    char name[STORE_NAME_SIZE];
    SolveTrack track;
    double target; /* of a profile's residual: what the last piece needed, or 0 */
} Strand;

typedef struct {
    Work *work;
    CertifyResult *result;
    double start, end; /* the factors, in the order in which they are covered */
    int count;
    Strand *strands; /* the profiles come first */
} Interval;

/* interval.c */

/* Takes all the steps, and writes the certificate. */
PetscErrorCode interval_certify(Work *work, CertifyResult *result);

/* The nearest factor with few digits, in a multiple of about `unit`. */
double interval_round(double factor, double unit);

/* The next double that way, unless the factor is sure to be the decimal that it stands for. */
double interval_widen(double factor, double direction);

/* Notes a part of the interval that should be provable, unless it is empty. It runs from `from`
 * toward `limit`, and keeps `clearance` away from that. */
void interval_note_part(const Interval *interval, double from, double limit, double clearance);

/* piece.c */

/* The least target for the residual of a profile on this piece, as the verifier bounds it. */
double piece_least_residual(const Work *work, Factors piece);

/* The far end of the piece with this number that an earlier run began at `begin`, or else NaN. */
PetscErrorCode piece_recall(double *end, const Interval *interval, int number, double begin);

/* Adds all claims of a piece. If they do not close, the error is PETSC_ERR_NOT_CONVERGED. */
PetscErrorCode piece_add(Interval *interval, int number, Factors piece);

/* Ends the work on the claims that were added last. They are kept, or taken off the list. */
PetscErrorCode piece_keep(Work *work);
PetscErrorCode piece_drop(Work *work);

/* Fits a profile and its eigenpairs again, to a smaller residual. Their witnesses stay. */
PetscErrorCode piece_refine(Work *work, int profile, double target);

/* crossing.c */

/* Moves a track with a mode toward the goal, until Re lambda passes `level`. It is then left at the
 * crossing, with finer fields. Otherwise it is left at the goal, or where it could go no further.
 * A track without a mode finds no crossing. */
PetscErrorCode crossing_find(CertifyCrossing *crossing, SolveTrack *track, double goal,
                             double level);

/* Looks for a crossing of that line in one class, on a piece of the profile's track. */
PetscErrorCode crossing_find_in_class(CertifyCrossing *crossing, SolveTrack *track, Factors piece,
                                      Symmetry symmetry, double level);

/* branch.c */

/* Covers the interval with pieces. */
PetscErrorCode branch_cover(Interval *interval);

/* Adds the branch of each profile, once the pieces cover these factors. */
PetscErrorCode branches_add(Interval *interval, Factors factors);

/* bifurcation.c */

/* Finds the crossing of the one eigenpair, and adds the piece about it with all that rests on it.
 */
PetscErrorCode bifurcation_add(Interval *interval);

#endif
