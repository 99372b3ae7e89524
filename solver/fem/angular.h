/* The far field A(theta) as a function of the angle, and its measures of size. */
#ifndef LERAY_SOLVER_FEM_ANGULAR_H
#define LERAY_SOLVER_FEM_ANGULAR_H

#include "common/far_field.h"

/* Components are spherical: r, theta, phi. */
typedef struct {
    double value[3];
    double curvature[3]; /* second derivatives in theta */
    double strain[3][3]; /* r^2 times the symmetric gradient of A / r */
} AngularValues;

/* The highest degree with a nonzero coefficient, or 0. */
int angular_degree(const FarField *far_field);

/* Evaluates the far field at one angle. Every output is linear in the coefficients. */
void angular_evaluate(AngularValues *values, const FarField *far_field, double theta);

/* Returns lambda_max(-strain) and writes a unit eigenvector for it. */
double angular_compression(double direction[3], const AngularValues *values);

/* The largest compression and the largest |curvature| over a fine grid of angles. */
void angular_bounds(double *strain, double *curvature, const FarField *far_field);

/* result = first_weight * first + second_weight * second. The arguments may coincide. */
void angular_combine(FarField *result, double first_weight, const FarField *first,
                     double second_weight, const FarField *second);

#endif
