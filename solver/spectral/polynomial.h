/* Fields that are polynomials in x on [-1, 1], with their pressures and their scalars. */
#ifndef LERAY_SOLVER_SPECTRAL_POLYNOMIAL_H
#define LERAY_SOLVER_SPECTRAL_POLYNOMIAL_H

#include "solver/spectral/spectral.h"

/* Of n fields, field k n + j of `tables` is the factor of T_k(x) in the j-th, as in a certificate.
 * The scalar of a profile is the factor of its far field. A zeroed struct has no value yet. */
typedef struct {
    SpectralField *tables;
    int degree;
} SpectralPolynomial;

/* The polynomial of one field that has these tables, which it borrows. One table is a constant. */
SpectralPolynomial spectral_polynomial_of(const SpectralField *tables);

/* Each of these creates its first argument. */
PetscErrorCode spectral_polynomial_at(SpectralField **value, const SpectralPolynomial *polynomial,
                                      double x);
PetscErrorCode spectral_polynomial_table(SpectralField **table,
                                         const SpectralPolynomial *polynomial, int k);
PetscErrorCode spectral_polynomial_truncate(SpectralPolynomial *shorter,
                                            const SpectralPolynomial *polynomial, int degree);

/* Creates the degree + 1 control points of Bernstein's form, whose hull holds every value. The
 * first is the value at -1, and the last that at 1. */
PetscErrorCode spectral_polynomial_control_points(SpectralField **points,
                                                  const SpectralPolynomial *polynomial);

/* Raises the degree by one, so that the polynomial keeps its values at the first `count` nodes and
 * takes `value` at the next. It starts with a zeroed struct and a count of 0. The resolution
 * becomes the larger of the two, and pressures are kept if both have them. */
PetscErrorCode spectral_polynomial_interpolate(SpectralPolynomial *polynomial, const double *nodes,
                                               int count, const SpectralField *value);

/* Creates the polynomial of a stored profile, whose far field is given, or of an eigenpair. */
PetscErrorCode spectral_polynomial_from_claim(SpectralPolynomial *polynomial,
                                              const StoredClaim *claim, double kappa,
                                              const FarField *far_field);

/* Fills in the class, the degree and the field of a claim, and for an eigenpair its lambda. */
PetscErrorCode spectral_polynomial_to_claim(StoredClaim *claim,
                                            const SpectralPolynomial *polynomial);

PetscErrorCode spectral_polynomial_destroy(SpectralPolynomial *polynomial);

/* The factor at x on a piece. */
double spectral_polynomial_factor(Factors piece, double x);

#endif
