/* The made-up run and profile for which data/checkpoint-format-1.bin was written. */
#ifndef LERAY_TESTS_SOLVER_RELEASED_CHECKPOINT_SAMPLE_H
#define LERAY_TESTS_SOLVER_RELEASED_CHECKPOINT_SAMPLE_H

#include "solver/released/released.h"

static const FarField SAMPLE_FAR_FIELD = {.coefficient[2] = -3};
static const ReleasedRun SAMPLE_RUN = {
    .far_field = &SAMPLE_FAR_FIELD, .eta1 = 0.195, .eta2 = 0.005};
static const ReleasedField SAMPLE_PROFILE = {.kappa = 18, .symmetry = {0, {true}, true}};

#endif
