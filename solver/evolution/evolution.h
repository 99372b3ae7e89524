/* From a profile to a folder of snapshots of its perturbed flow: see docs/researchers.md. */
#ifndef LERAY_SOLVER_EVOLUTION_EVOLUTION_H
#define LERAY_SOLVER_EVOLUTION_EVOLUTION_H

#include "solver/io/history.h"
#include "solver/profile/name.h"

#define EVOLUTION_CHECKPOINT "evolution.checkpoint"

typedef struct {
    const char *folder;
    const char *command; /* to record in the outputs */
    const char *parity;  /* of the mode: "even", "odd", or NULL for the lower of the two */
    double perturbation;
    double until, every;    /* the last snapshot's time; the others are at multiples of `every` */
    double residual;        /* of the profile, which sets the resolution */
    double tolerance, step; /* as in SolveFlowOptions */
    void (*warn)(const char *format, ...) __attribute__((format(printf, 1, 2)));
} EvolutionOptions;

/* Starts the run, or goes on with the one in the folder, which may already be longer. A folder that
 * holds another run is bad input. The caller destroys the history. */
PetscErrorCode evolution_run(IoHistory *history, ProfileName *name,
                             const EvolutionOptions *options);

#endif
