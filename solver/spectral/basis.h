/* The spectral basis: see docs/refinement.md.
 *
 * With Y the Legendre function of degree l and unit norm on the sphere, n = sqrt(l (l + 1)) and
 * Z = (dY/dtheta) / n, a radial function F gives one of
 *
 *   a poloidal field  (n F Y, (F + r F') Z, 0) / r   if l has the parity of the field,
 *   a toroidal field  (0, 0, F Z) / r                if it has not,
 *   a pressure        F Y.
 *
 * Coefficients have one row a degree. Column n + 1 multiplies F = s^a t^2 p_n(t), where a is the
 * parity, plus 2 for a velocity. Column 0 multiplies the far field's s^2 in an even velocity, and
 * s t^2 in degree 1 of an odd one; elsewhere it is zero. */
#ifndef LERAY_SOLVER_SPECTRAL_BASIS_H
#define LERAY_SOLVER_SPECTRAL_BASIS_H

#include "solver/spectral/nodes.h"

/* The jet of F is (r d/dr)^k F / r for k below JET_ORDERS. Test functions need two orders. */
enum { JET_ORDERS = 4, TEST_ORDERS = 2 };

typedef enum { CONTENT_SWIRL_FREE, CONTENT_SWIRLING, CONTENT_PRESSURE } Content;

/* The solver works in Jacobi polynomials, which make the operators banded. Certificates hold
 * Chebyshev polynomials. */
typedef enum { POLYNOMIALS_JACOBI, POLYNOMIALS_CHEBYSHEV } Polynomials;

typedef struct {
    int terms;  /* polynomials in t */
    int degree; /* the highest Legendre degree */
} Resolution;

typedef struct {
    Parity parity;
    Content content;
    Polynomials polynomials;
    Resolution resolution;
} Basis;

/* p_{n+1} = (slope x + offset) p_n - lag p_{n-1}, with x = 2t - 1 and p_0 = 1. */
typedef struct {
    long double slope, offset, lag;
} Recurrence;

int basis_rows(const Basis *basis);
int basis_columns(const Basis *basis);
size_t basis_size(const Basis *basis);
int basis_degree(const Basis *basis, int row);
bool basis_is_toroidal(const Basis *basis, int degree);

/* The first column of a row that is an unknown: 0 for the one row that holds s t^2, else 1. */
int basis_first_unknown(const Basis *basis, int row);

Recurrence basis_recurrence(const Basis *basis, int n);

/* Writes the jets of all columns: table[(k * radial + i) * columns + column]. */
bool basis_tabulate_radial(double *table, const Basis *basis, const Nodes *nodes, Error *error);

/* Writes Y, Z and Z cot(theta), each as table[l * angular + j] for l up to `degree`. */
void basis_tabulate_angular(double *legendre, double *slope, double *cotangent, int degree,
                            const Nodes *nodes);

/* Copies the coefficients that two bases of one kind share, and zeroes the rest of the target. */
void basis_transfer(double *target, const Basis *target_basis, const double *source,
                    const Basis *source_basis);

#endif
