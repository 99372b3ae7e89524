/* The spectral basis: see docs/refinement.md.
 *
 * Y is the Legendre function of degree l and unit norm on the sphere. With n = sqrt(l (l + 1)),
 * D = (dY/dtheta) / n and W = m Y / (n sin theta), a radial function F gives one of
 *
 *   a poloidal field   (n F Y, (F + r F') D, (F + r F') W) / r,
 *   a toroidal field   (0, F W, F D) / r,
 *   a pressure         F Y.
 *
 * A sector, which is a wavenumber with a parity, has a sheet of coefficients for each family. A row
 * is a degree, and column FIRST_TERM + n multiplies F = s^a t^2 p_n(t), where p_n is a Jacobi
 * polynomial and a is the sheet's form, plus 2 for a velocity. Column FAR_COLUMN multiplies s^a,
 * and AXIAL_COLUMN s t^2. Each part of a field is its sheets, and then its scalar. */
#ifndef LERAY_SOLVER_SPECTRAL_BASIS_H
#define LERAY_SOLVER_SPECTRAL_BASIS_H

#include "solver/spectral/nodes.h"

enum { FAR_COLUMN, AXIAL_COLUMN, FIRST_TERM };

typedef enum { FAMILY_POLOIDAL, FAMILY_TOROIDAL, FAMILY_PRESSURE } Family;

typedef struct {
    Parity parity;
    Family family;
    int form;  /* (m + parity) mod 2 */
    int first; /* row k has the degree first + 2 k */
} Sheet;

typedef struct {
    SpectralSpace space;
    int sheets, rows, columns;
    Sheet sheet[4];         /* the toroidal ones come last */
    size_t part_size, size; /* the scalar is entry part_size - 1 of each part */
    bool splines;
} Basis;

/* The basis of the velocities of a space, or of its pressures. */
Basis basis_of(SpectralSpace space, bool pressure);

/* In this basis, column AXIAL_COLUMN + j multiplies F = s^form t^2 B_j(t), where B_j is a cubic
 * B-spline and only B_0 is not zero at the origin. High degrees keep away from the origin: a row
 * has no unknown before the column basis_first_spline. */
Basis basis_of_splines(SpectralSpace space);
int basis_first_spline(const Basis *basis, int row);

static inline size_t basis_offset(const Basis *basis, int part, int sheet, int row) {
    return part * basis->part_size + ((size_t)sheet * basis->rows + row) * basis->columns;
}

/* The columns of a row from this one on are unknowns. The others hold a far field, or zeros. */
int basis_first_unknown(const Basis *basis, int sheet, int row);

double complex basis_scalar(const Basis *basis, const double *vector);
void basis_set_scalar(const Basis *basis, double *vector, double complex value);

/* The sum of left times the conjugate of right, and target += factor source. */
double complex basis_dot(const Basis *basis, const double *left, const double *right);
void basis_add(const Basis *basis, double *target, double complex factor, const double *source);

/* Copies the coefficients that two bases share, with the scalar, and zeroes the rest. */
void basis_transfer(double *target, const Basis *to, const double *source, const Basis *from);

/* A coefficient as docs/format.md scales it, divided by the solver's. */
double basis_stored_unit(Family family, int degree);

/* Fills the far column of a profile with its scalar times the far field. */
void basis_set_far_field(const Basis *basis, double *vector, const FarField *far_field);

#endif
