/* Far fields as functions of theta: see docs/far-fields.md. */
#ifndef LERAY_SOLVER_FAR_FIELD_SAMPLES_H
#define LERAY_SOLVER_FAR_FIELD_SAMPLES_H

#include "common/far_field.h"
#include "common/number_table.h"

/* The largest misfit that is put down to rounding, as a fraction of the largest sample. */
#define FAR_FIELD_SAMPLE_TOLERANCE 1e-3

/* Fits coefficients to rows theta, A_r, A_theta, A_phi, with no more degrees than their precision
 * supports. `*misfit` is the largest difference from a sample. Samples that break the symmetry or
 * the divergence constraint, or do not resolve the field, are refused with the defect's size. */
bool far_field_from_samples(FarField *far_field, double *misfit, const NumberTable *samples,
                            Error *error);

/* The largest |A| on a fine grid of angles. */
double far_field_magnitude(const FarField *far_field);

#endif
