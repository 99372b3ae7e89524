/* Profiles, eigenpairs, responses and Lyapunov operators as polynomials on a piece of factors: see
 * docs/intervals.md. Each result has the greatest error that was seen on the piece. That may miss
 * its target, which is no failure: the caller must look. */
#ifndef LERAY_SOLVER_SOLVE_PIECE_H
#define LERAY_SOLVER_SOLVE_PIECE_H

#include "solver/solve/lyapunov.h"
#include "solver/solve/track.h"
#include "solver/spectral/polynomial.h"

typedef struct {
    Factors piece;
    const SpectralPolynomial *base; /* the profile of an eigenpair; NULL to find a profile */
    /* The first guesses come from an earlier polynomial on this piece, or else from the track. */
    const SpectralPolynomial *guide;
    SolveTrack *track;
    double target; /* of the residual */
    double memory; /* the budget of solve_memory_check */
} SolvePieceRequest;

/* Creates a profile or an eigenpair. An eigenfunction has unit norm, and in the middle of the piece
 * the phase of its guess. */
PetscErrorCode solve_piece_field(SpectralPolynomial *field, double *residual,
                                 const SolvePieceRequest *request);

/* The responses for an operator whose profile and mode are the tables of polynomials. The norms are
 * the greatest at the nodes. */
PetscErrorCode solve_piece_responses(SolveResponses *responses, const SolveOperator *linear,
                                     const SolveSources *sources);

/* A Lyapunov operator about the profile with these tables, whose defect is bounded from both sides.
 * Its eigenvalues are those in the middle of the piece. If the count is not the same at all nodes,
 * the error is PETSC_ERR_NOT_CONVERGED. */
PetscErrorCode solve_piece_lyapunov(SolveLyapunov *lyapunov, const SpectralField *profile,
                                    const SolveLyapunovRequest *request,
                                    const SolveSources *sources);

#endif
