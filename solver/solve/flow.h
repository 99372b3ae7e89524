/* An axisymmetric flow U + w in self-similar time, about a profile U: see docs/refinement.md. */
#ifndef LERAY_SOLVER_SOLVE_FLOW_H
#define LERAY_SOLVER_SOLVE_FLOW_H

#include "solver/solve/solve.h"

typedef struct SolveFlow SolveFlow;

typedef struct {
    double tolerance; /* of the error of one step, relative to the norm of w */
    double step;      /* if positive, steps are equal and at most this long, whatever their error */
    /* Called after each step, with the norm of w; may be NULL. */
    void (*monitor)(void *context, double time, double distance);
    void *context;
} SolveFlowOptions;

typedef struct {
    double time;
    double distance, odd_norm; /* the norms of w and of its part that is odd in z */
    double tail;               /* the share of that distance in the highest terms and degrees */
    double step;               /* the length that the next step will try */
} SolveFlowState;

/* Refuses any of PETSc's options with the prefix -evolve_ that could make the flow wrong. */
PetscErrorCode solve_flow_check_petsc_options(void);

/* Makes a profile a steady flow at its own resolution, as far as rounding allows. */
PetscErrorCode solve_flow_settle_profile(SpectralField *profile);

/* Creates the flow with w = amplitude Re `direction`, at the resolution of the profile, which it
 * copies. w is odd or even only as far as the equations keep it so; with `direction` NULL it starts
 * as zero and has no parity. Of `start`, only the time and the step count, and a step of 0 is left
 * to the flow. TS takes PETSc's options with the prefix -evolve_. */
PetscErrorCode solve_flow_create(SolveFlow **created, const SpectralField *profile,
                                 const SpectralField *direction, double amplitude,
                                 const SolveFlowState *start, const SolveFlowOptions *options);
PetscErrorCode solve_flow_destroy(SolveFlow **destroyed);

/* Integrates up to exactly this time. */
PetscErrorCode solve_flow_advance(SolveFlow *flow, double time);

PetscErrorCode solve_flow_state(SolveFlowState *state, const SolveFlow *flow);

/* Lends w and the whole flow U + w, which has the form of a profile, until the flow advances. */
PetscErrorCode solve_flow_fields(const SpectralField **departure, const SpectralField **whole,
                                 SolveFlow *flow);

#endif
