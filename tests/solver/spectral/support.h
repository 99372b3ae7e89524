/* Stored fields evaluated straight from their definition, to check the transforms against. */
#ifndef LERAY_TESTS_SOLVER_SPECTRAL_SUPPORT_H
#define LERAY_TESTS_SOLVER_SPECTRAL_SUPPORT_H

#include "solver/spectral/spectral.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef struct {
    const Fields *fields;
    size_t index;
    Parity parity;
    const FarField *far_field;
    double kappa;
} Field;

#define expect_success(call, error)                                                                \
    do {                                                                                           \
        if (!(call)) {                                                                             \
            fail_msg("%s", (error).message);                                                       \
        }                                                                                          \
    } while (0)

void expect_near(double actual, double expected, double tolerance);
void expect_message(const Error *error, const char *part);

Field profile_of(const Draft *certificate);
Field eigenfunction_of(const Draft *certificate);

/* Spherical components at a point off the origin and the axis. */
void field_velocity(long double velocity[3], const Field *field, long double r, long double theta);
long double field_pressure(const Field *field, long double r, long double theta);

/* The remaining functions work in Cartesian components, by finite differences. */
void field_cartesian(long double velocity[3], const Field *field, const long double x[3]);

/* The derivative of the velocity along a vector. */
void field_derivative(long double derivative[3], const Field *field, const long double x[3],
                      const long double along[3]);

/* -u/2 - x.grad u/2 - Laplace u + grad p, plus u.grad u without `base` or else the two advection
 * terms with it. */
void field_equation(long double result[3], const Field *field, const Field *base,
                    const long double x[3]);

/* The L^2(R^3) product of two fields of one parity, or of their gradients, by the midpoint rule. */
double field_product(const Field *left, const Field *right, bool gradients);

#endif
