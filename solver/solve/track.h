/* A rough profile, and perhaps one of its eigenpairs, that follows the factor of its far field.
 * The factor itself is the parameter, so a track ends at a fold. */
#ifndef LERAY_SOLVER_SOLVE_TRACK_H
#define LERAY_SOLVER_SOLVE_TRACK_H

#include "solver/solve/solve.h"

typedef struct {
    SpectralField *profile; /* its scalar is the factor */
    SpectralField *mode;    /* or NULL */
} SolveTrackPlace;

typedef struct {
    SolveTrackPlace now, before; /* the latter is empty at the start */
    double step;                 /* the longest to try next */
    double residual;             /* that the resolution keeps */
    double memory;               /* the budget of solve_memory_check */
} SolveTrack;

/* Starts from copies of a profile and of its mode, which may be NULL. The profile's far field is
 * `factor` times the one that is given here. */
PetscErrorCode solve_track_start(SolveTrack *track, const SolveTrackPlace *place,
                                 const FarField *far_field, double factor, double memory);

/* Creates a track at the same place. */
PetscErrorCode solve_track_copy(SolveTrack *copy, const SolveTrack *track);

double solve_track_factor(const SolveTrack *track);
double complex solve_track_lambda(const SolveTrack *track);

/* Takes one step toward the goal, which may reach it. If even a very short one fails, or leads to
 * another profile or eigenpair, the track stays and `moved` is false. */
PetscErrorCode solve_track_step(SolveTrack *track, bool *moved, double goal);

/* Goes all the way. Not to get there is the error PETSC_ERR_NOT_CONVERGED. */
PetscErrorCode solve_track_move(SolveTrack *track, double goal);

/* Refines the fields to this residual, now and after each later step. */
PetscErrorCode solve_track_refine(SolveTrack *track, double residual);

PetscErrorCode solve_track_destroy(SolveTrack *track);

#endif
