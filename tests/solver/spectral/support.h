/* Stored fields evaluated straight from their definition, to check the transforms against. */
#ifndef LERAY_TESTS_SOLVER_SPECTRAL_SUPPORT_H
#define LERAY_TESTS_SOLVER_SPECTRAL_SUPPORT_H

#include "solver/spectral/spectral.h"
#include "tests/solver/petsc_test.h"

typedef long double complex Number;

typedef struct {
    Blocks blocks;
    size_t index;
    int wavenumber;
    const FarField *far_field;
    double kappa;
} Field;

void expect_near(double complex actual, double complex expected, double tolerance);

/* The first profile of a certificate, whose blocks it shares. */
Field profile_of(const Certificate *certificate);

/* The stored form of the solver's fields. The caller destroys its blocks. */
Field stored_form(const SpectralField *field, const FarField *far_field);

/* (v_r, v_theta, v_phi) and p of docs/format.md, at a point off the origin and the axis. */
void field_velocity(Number velocity[3], const Field *field, long double r, long double theta);
Number field_pressure(const Field *field, long double r, long double theta);

/* The remaining functions work in Cartesian components, by finite differences. */
void field_cartesian(Number velocity[3], const Field *field, const long double x[3]);

/* gradient[b][a] is the derivative of component a along axis b. */
void field_gradient(Number gradient[3][3], const Field *field, const long double x[3]);

/* -u/2 - x.grad u/2 - Laplace u + grad p, plus u.grad u without `base` or else the two advection
 * terms with it. */
void field_equation(Number result[3], const Field *field, const Field *base,
                    const long double x[3]);

/* The L^2(R^3) product of two fields with equally many parts, or of their vorticities, by the
 * midpoint rule. */
double complex field_product(const SpectralField *left, size_t i, const SpectralField *right,
                             size_t j, SpectralQuantity quantity);

#endif
