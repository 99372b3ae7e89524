/* The witness that a linearisation can be inverted: see docs/refinement.md. Each part is built in
 * the form in which a certificate stores it, beside its figures for the forecast.
 *
 * On a piece of factors, a profile and a mode are given as the tables of their polynomials: see
 * solver/spectral/polynomial.h. The witness and its figures then hold on the whole piece. */
#ifndef LERAY_SOLVER_WITNESS_WITNESS_H
#define LERAY_SOLVER_WITNESS_WITNESS_H

#include "solver/spectral/spectral.h"
#include "solver/witness/forecast.h"

/* The least eigenvalue that each pointwise inequality keeps, for the verifier's remainders. */
#define WITNESS_MARGIN 1.2e-3

/* The greatest aim for M1 = K5 + K6. */
#define WITNESS_CONTRACTION 0.97

typedef struct {
    double eta1, eta2;
    double residual; /* of the profile */
    double memory;   /* the budget of solve_memory_check */
    bool small;  /* cheaper to find and to verify, but it needs residuals several times smaller */
    bool insist; /* find responses even if they are of no use */
} WitnessOptions;

typedef struct {
    StoredMajorant stored;
    double supremum; /* of the greatest eigenvalue of Q */
} WitnessMajorant;

typedef struct {
    StoredInverse stored;
    WitnessConstants constants;
} WitnessInverse;

/* Finds a ball and a Q for the strain S of the profile, and of its mirror image: S + eta1 I outside
 * the ball, and Q and S + eta1 I + Q on it, are at least WITNESS_MARGIN I on a fine grid. Without
 * `swirl` only the block in r and theta counts. */
PetscErrorCode witness_majorant_build(WitnessMajorant *majorant, const SpectralField *profile,
                                      const WitnessOptions *options, bool swirl);

/* Finds the directions and their responses for L - lambda in the class of `mode`, or for L in the
 * class of the profile if `mode` is NULL. The constants tell whether they suffice. If M1 >= 1
 * the responses are of no use, and are found only on insistence. */
PetscErrorCode witness_inverse_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                     const SpectralField *profile, const SpectralField *mode,
                                     const WitnessOptions *options);

/* Rounds the tables of fields to single precision, which a file stores at half the size. */
void witness_round_to_single(Blocks *blocks);

/* The same for L - point in a class, which may need no direction. L must keep that class. */
PetscErrorCode witness_resolvent_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                       const SpectralField *profile, Symmetry symmetry,
                                       double complex point, const WitnessOptions *options);

/* Frees every array and zeroes the struct. */
void witness_inverse_destroy(WitnessInverse *inverse);

/* The greatest speed of a field that decays, on a fine grid. */
PetscErrorCode witness_greatest_speed(double *speed, const SpectralField *field);

/* The norm of U / r for a profile, and its greatest at the control points for one on a piece. */
PetscErrorCode witness_norm_over_r(double *norm, const SpectralField *tables);

/* Enters in the figures of a profile or an eigenpair on a piece all that its tables tell. */
PetscErrorCode witness_piece_describe(WitnessClaim *figures, const SpectralField *tables);

#endif
