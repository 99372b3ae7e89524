/* Divergence-free vector fields, from a certificate's potentials: docs/proof.md, "Fields". */
#ifndef LERAY_VERIFIER_FIELD_FIELD_H
#define LERAY_VERIFIER_FIELD_FIELD_H

#include "common/certificate.h"
#include "verifier/field/legendre.h"

/* The potentials f and g and the pressure, one row a Legendre degree. */
typedef struct {
    Series poloidal, toroidal, pressure;
} Potentials;

/* `far_field` is NULL for a field that decays. Table `index` of each array is read. */
Potentials potentials_create(const Fields *fields, size_t index, Parity parity,
                             const FarField *far_field, double kappa, Precision precision);
void potentials_destroy(Potentials *potentials);

/* Bounds the degrees that potentials_create gives these fields, with or without a far field. */
long potentials_highest_degree(const Fields *fields, const FarField *far_field);

/* Components are r, theta and phi. The derivative of component c along direction d is
 * FIELD_GRADIENT + 3 d + c. FIELD_LINEAR is -u/2 - x.grad u/2 - Laplace u - lambda u + grad p. */
enum { FIELD_VELOCITY = 0, FIELD_GRADIENT = 3, FIELD_LINEAR = 12, FIELD_PARTS = 15 };

typedef struct {
    Series part[FIELD_PARTS];
} Field;

Field field_create(const Potentials *potentials, const Legendre *legendre, double kappa,
                   double lambda);

/* A PLAIN copy. */
Field field_round(const Field *field);
void field_destroy(Field *field);

/* The entries of (grad u + grad u^T) / 2, in the order of Entry, without powers of s and t. */
void field_strain(Series strain[ENTRY_COUNT], const Field *profile);

/* The entry of a symmetric matrix in a given row and column. */
Entry field_entry(int row, int column);

/* The entries of a certificate's Q, as PLAIN series in the variable of its ball. */
void field_majorant(Series majorant[ENTRY_COUNT], const Array *array);

#endif
