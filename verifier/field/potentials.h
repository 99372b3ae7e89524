/* What the numbers of a certificate mean: the tables of common/certificate.h as series. */
#ifndef LERAY_VERIFIER_FIELD_POTENTIALS_H
#define LERAY_VERIFIER_FIELD_POTENTIALS_H

#include "common/certificate.h"
#include "verifier/field/piece.h"
#include "verifier/field/series.h"

/* The potentials f and g and the pressure of one block, one row a degree. EXTENDED. */
typedef struct {
    Series poloidal, toroidal, pressure;
} Potentials;

/* A stored field, as a polynomial in the factor: table first + k step multiplies T_k. */
typedef struct {
    const Blocks *blocks;
    size_t first, step;
    int degree;
    const FarField *far_field; /* at the factor 1; NULL for a field that decays */
    double kappa;
} StoredField;

/* What a blend makes of one block of a field of this wavenumber. */
Potentials potentials_create(const StoredField *stored, const Blend *blend, int wavenumber,
                             Parity parity, Part part);
void potentials_destroy(Potentials *potentials);

/* Bounds the degrees in the potentials of all blocks. `far_field` may be NULL. */
long potentials_highest_degree(const Blocks *blocks, const FarField *far_field);

/* The entries of Q, as PLAIN series in the variable of its ball. */
void potentials_majorant(Series majorant[ENTRY_COUNT], const Array *array);

/* True when `count` tables from the given one on hold nothing but zeros, or are not there. */
bool tables_vanish(const Array *array, size_t first, size_t count);

#endif
