/* The made-up profile and options from which data/checkpoint-format-1.bin was written. */
#ifndef LERAY_TESTS_SOLVER_CERTIFY_CHECKPOINT_SAMPLE_H
#define LERAY_TESTS_SOLVER_CERTIFY_CHECKPOINT_SAMPLE_H

#include "solver/certify/work.h"

static inline PetscErrorCode checkpoint_sample(Work *work) {
    static const FarField far_field = {.coefficient[2] = -3};
    const Array one = {1, 1, 1, &(double){0.5}};
    const Blocks blocks = {.block[PARITY_EVEN][REAL_PART] = {one, one, one, {0}}};
    *work = (Work){&far_field, .options = {.eta1 = 0.195, .eta2 = 0.005}};
    return spectral_field_from_blocks(&work->field[0], &blocks, 18, (Symmetry){0, {true}, true},
                                      &far_field);
}

#endif
