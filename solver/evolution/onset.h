/* The first steps of a flow, and the rate of growth that they show: see docs/refinement.md. */
#ifndef LERAY_SOLVER_EVOLUTION_ONSET_H
#define LERAY_SOLVER_EVOLUTION_ONSET_H

#include "solver/io/history.h"

enum { ONSET_MOST_SAMPLES = 1024 };
enum { ONSET_TIME, ONSET_DISTANCE, ONSET_COLUMNS };

/* Begin with a zeroed one. */
typedef struct {
    size_t count;
    double samples[ONSET_MOST_SAMPLES][ONSET_COLUMNS];
} Onset;

/* Notes the distance from the profile at a later time, unless it has changed tenfold already. */
void onset_add(Onset *onset, double time, double distance);

/* Fits a line to log distance, over the longest start on which it is one. `frequency` is Im lambda
 * of the mode, about which the distance swings. */
IoGrowth onset_growth(const Onset *onset, double frequency);

#endif
