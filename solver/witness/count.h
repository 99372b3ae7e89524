/* The witnesses of a count of eigenvalues with Re lambda < below: see docs/counting.md. */
#ifndef LERAY_SOLVER_WITNESS_COUNT_H
#define LERAY_SOLVER_WITNESS_COUNT_H

#include "solver/witness/witness.h"

/* The greatest `below` that leaves room for a majorant. */
#define WITNESS_BELOW_MAX 0.2

/* A claim of the kind `class` or `tail`, beside its figures. The caller sets the claim's `profile`
 * and `rests_on`, and frees it with claim_destroy. A tail has M1 in `k6`, and its eta1. */
typedef struct {
    StoredClaim stored;
    WitnessConstants constants;
} WitnessCount;

/* The eta1 for the majorant of a count, which needs all three components, and the eta2. */
double witness_count_eta1(double below);
double witness_count_eta2(double below);

/* Builds the witness of one class: a wavenumber with a parity, or with none if the profile has
 * none. Swirl is added. Of the options it reads `eta2` and `memory`. On success M1 < 1 and c0 > 0
 * hold with a margin. Otherwise the error is PETSC_ERR_NOT_CONVERGED, and its message names the
 * class and what to try; `count` then holds the last attempt. */
PetscErrorCode witness_class_build(WitnessCount *count, const WitnessMajorant *majorant,
                                   const SpectralField *profile, Symmetry symmetry, double below,
                                   const WitnessOptions *options);

/* Finds the least wavenumber from which Hardy's inequality leaves no eigenvalue below the line. */
PetscErrorCode witness_tail_build(WitnessCount *count, const SpectralField *profile, double below);

#endif
