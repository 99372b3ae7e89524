/* The made-up profile and options from which checkpoint-format-1.bin was written. */
#ifndef LERAY_TESTS_SOLVER_WITNESS_CHECKPOINT_SAMPLE_H
#define LERAY_TESTS_SOLVER_WITNESS_CHECKPOINT_SAMPLE_H

#include "solver/witness/checkpoint.h"

/* It owns no memory, so witness_discard frees all that a load adds. */
static inline Draft checkpoint_sample(void) {
    static double number = 0.5;
    const Array one = {1, 1, 1, &number};
    return (Draft){.kappa = 18,
                   .swirl = true,
                   .far_field.coefficient[2] = -3,
                   .profile = {one, one, one, {0}},
                   .has_eigenpair = true,
                   .lambda = -0.125,
                   .eigenfunction = {one, one, one, one}};
}

static inline WitnessOptions checkpoint_sample_options(const char *path) {
    return (WitnessOptions){.eta1 = 0.195, .eta2 = 0.005, .contraction = 0.9, .checkpoint = path};
}

#endif
