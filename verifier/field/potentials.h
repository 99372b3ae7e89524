/* What the numbers of a certificate mean: the tables of common/certificate.h as series. */
#ifndef LERAY_VERIFIER_FIELD_POTENTIALS_H
#define LERAY_VERIFIER_FIELD_POTENTIALS_H

#include "common/certificate.h"
#include "verifier/field/series.h"

/* The potentials f and g and the pressure of one block, one row a degree. EXTENDED. */
typedef struct {
    Series poloidal, toroidal, pressure;
} Potentials;

/* Reads table `index` of each array. `odd` says that wavenumber plus parity is odd. `far_field`
 * holds the c_l of a profile's block, and is NULL for a field that decays. */
Potentials potentials_create(const Fields *fields, size_t index, bool odd, const double *far_field,
                             double kappa);
void potentials_destroy(Potentials *potentials);

/* Bounds the degrees in the potentials of all blocks. `far_field` may be NULL. */
long potentials_highest_degree(const Blocks *blocks, const FarField *far_field);

/* The entries of Q, as PLAIN series in the variable of its ball. */
void potentials_majorant(Series majorant[ENTRY_COUNT], const Array *array);

/* True when `count` tables from the given one on hold nothing but zeros, or are not there. */
bool tables_vanish(const Array *array, size_t first, size_t count);

#endif
