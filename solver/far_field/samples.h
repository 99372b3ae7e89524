/* Far fields given by samples: see docs/researchers.md. */
#ifndef LERAY_SOLVER_FAR_FIELD_SAMPLES_H
#define LERAY_SOLVER_FAR_FIELD_SAMPLES_H

#include "common/far_field.h"
#include "solver/far_field/number_table.h"

/* Fits coefficients to rows theta, A_r, A_theta, A_phi, with no more degrees than their precision
 * supports, and notes the misfit as progress. Samples of one hemisphere are mirrored. Those
 * that break the divergence constraint, or do not resolve the field, are refused with the defect's
 * size. */
PetscErrorCode far_field_from_samples(FarField *far_field, const NumberTable *samples);

#endif
