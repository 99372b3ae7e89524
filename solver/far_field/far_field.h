/* The far field A(theta) as a function of the angle, and its measures of size. */
#ifndef LERAY_SOLVER_FAR_FIELD_FAR_FIELD_H
#define LERAY_SOLVER_FAR_FIELD_FAR_FIELD_H

#include "common/far_field.h"

#include <stdbool.h>

/* Components are spherical: r, theta, phi. */
typedef struct {
    double value[3];
    double slope[3];     /* first derivatives in theta */
    double curvature[3]; /* second derivatives in theta */
    double strain[3][3]; /* r^2 times the symmetric gradient of A / r */
} FarFieldValues;

/* The family with mirror symmetry, and so the default, is degree % 2. */
typedef enum { FAR_FIELD_POLOIDAL, FAR_FIELD_TOROIDAL } FarFieldFamily;

/* The coefficient of one degree and family, in whichever parity that is. */
double far_field_get(const FarField *far_field, int degree, FarFieldFamily family);
void far_field_set(FarField *far_field, int degree, FarFieldFamily family, double value);

/* True when the far field has mirror symmetry in z, and when it has a toroidal part. */
bool far_field_is_even(const FarField *far_field);
bool far_field_has_swirl(const FarField *far_field);

/* The highest degree with a nonzero coefficient, or 0. */
int far_field_degree(const FarField *far_field);

bool far_field_equal(const FarField *left, const FarField *right);

/* Evaluates the far field at one angle. Every output is linear in the coefficients. */
void far_field_evaluate(FarFieldValues *values, const FarField *far_field, double theta);

/* Returns lambda_max(-strain) and writes a unit eigenvector for it. */
double far_field_compression(double direction[3], const FarFieldValues *values);

/* The largest compression and the largest |curvature| over a fine grid of angles. */
void far_field_bounds(double *strain, double *curvature, const FarField *far_field);

/* The top speed, max |A|, over a fine grid of angles. */
double far_field_magnitude(const FarField *far_field);

/* result = first_weight * first + second_weight * second. The arguments may coincide. */
void far_field_combine(FarField *result, double first_weight, const FarField *first,
                       double second_weight, const FarField *second);

/* The swirl A_phi = sigma exp(-4 cot^2 theta) of Guillod and Sverak, in Legendre degrees. */
void far_field_guillod_sverak(FarField *far_field, double sigma);

#endif
