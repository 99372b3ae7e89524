/* What changes in the figures of a witness on a piece of factors: see docs/branches.md. All of it
 * also holds for one far field, whose fields have the degree 0. */
#ifndef LERAY_SOLVER_WITNESS_PIECE_H
#define LERAY_SOLVER_WITNESS_PIECE_H

#include "solver/witness/witness.h"

/* The degree of a profile or a mode in the factor. */
int piece_degree(const SpectralField *tables);

/* About the greatest real part of a mode's eigenvalue. */
double piece_greatest_real_part(const SpectralField *tables);

/* The factor by which K7 will exceed the defect that is measured, if the operator has this degree.
 * `power` is that of the fields phi_j in the defect, whose own degree is yet to be found. */
double piece_likely_loss(int degree, int power);

/* Turns measured constants into the verifier's bounds, for these degrees of L and of G. */
void piece_widen(WitnessConstants *constants, int degree, int witness_degree);

#endif
