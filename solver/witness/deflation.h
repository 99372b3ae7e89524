/* The ball's modes and the directions of one class, and the sources z_j that they give. */
#ifndef LERAY_SOLVER_WITNESS_DEFLATION_H
#define LERAY_SOLVER_WITNESS_DEFLATION_H

#include "solver/solve/solve.h"
#include "solver/witness/ball.h"
#include "solver/witness/witness.h"

typedef struct {
    double contraction; /* the aim for M1 */
    bool excess_only;   /* as in directions.h */
} DeflationAim;

/* It borrows the majorant and the stored inverse. */
typedef struct {
    const StoredMajorant *majorant;
    const StoredInverse *stored;
    int parts;    /* 2 if Q is complex in this class */
    Ball ball[2]; /* by Parity */
} Deflation;

/* Finds the modes and directions of each parity of the class. It writes them and eta2 to `stored`,
 * and sets the constants up to K6, which are the worse of the two parities. If the first leaves
 * M1 >= 1, the second is deflated only on insistence. */
PetscErrorCode deflation_create(Deflation *deflation, StoredInverse *stored,
                                WitnessConstants *constants, const WitnessMajorant *majorant,
                                double kappa, Symmetry symmetry, DeflationAim aim,
                                const WitnessOptions *options);

/* The sources, those of the even directions first. They borrow the deflation. */
SolveSources deflation_sources(Deflation *deflation, double tolerance,
                               const WitnessOptions *options);

void deflation_destroy(Deflation *deflation);

#endif
