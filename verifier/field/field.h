/* Divergence-free vector fields, from a certificate's potentials: docs/proof.md, "Fields". */
#ifndef LERAY_VERIFIER_FIELD_FIELD_H
#define LERAY_VERIFIER_FIELD_FIELD_H

#include "verifier/field/legendre.h"
#include "verifier/field/potentials.h"
#include "verifier/field/quadrature.h"

/* Components are r, theta and phi. The derivative of component c along direction d is
 * FIELD_GRADIENT + 3 d + c. FIELD_LINEAR is -u/2 - x.grad u/2 - Laplace u - lambda u + grad p. */
enum { FIELD_VELOCITY = 0, FIELD_GRADIENT = 3, FIELD_LINEAR = 12, FIELD_PARTS = 15 };

/* The blocks are by Parity and Part. For m >= 1 the series leave out exp(i m phi), and the factor i
 * that field_evaluate supplies. */
typedef struct {
    int wavenumber;
    Series part[2][2][FIELD_PARTS];
} Field;

/* The EXTENDED field that a blend makes of a stored one, of the wavenumber of `legendre`. `lambda`
 * is 0 for a field that does not decay. */
Field field_create(const StoredField *stored, const Blend *blend, const Legendre *legendre,
                   Interval lambda);

/* A PLAIN copy. */
Field field_round(const Field *field);
void field_destroy(Field *field);

/* The degree that bounds `count` parts, in all blocks. */
Degree field_degree(const Field *field, int first, int count);

/* Writes the values of `count` parts on a tile, at phi = 0. */
void field_evaluate(Values *values, const Field *field, int first, int count, const Tile *tile);

/* The Gram matrix over R^3 of some parts of `count` PLAIN fields, as tile_add_gram forms it. */
Matrix field_gram(const Field *fields, long count, int first, int parts, bool is_complex,
                  double kappa);

/* The L2 norm over R^3 of some parts of a PLAIN field. */
Interval field_norm(const Field *field, int first, int parts, double kappa);

/* The entries of (grad u + grad u^T) / 2 for one block of a profile, in the order of Entry, as
 * series_polynomial writes them: those of the odd block lack a factor omega. */
void field_strain(Series strain[ENTRY_COUNT], const Field *profile, Parity parity);

/* The entry of a symmetric matrix in a given row and column. */
Entry field_entry(int row, int column);

#endif
