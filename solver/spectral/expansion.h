/* Coefficients in a basis, and their passage to and from a certificate. */
#ifndef LERAY_SOLVER_SPECTRAL_EXPANSION_H
#define LERAY_SOLVER_SPECTRAL_EXPANSION_H

#include "solver/spectral/basis.h"

/* `count` fields, one after another. A zeroed expansion may be destroyed. */
typedef struct {
    Basis basis;
    size_t count;
    double *coefficients;
} Expansion;

bool expansion_create(Expansion *expansion, const Basis *basis, size_t count, Error *error);
void expansion_destroy(Expansion *expansion);

/* Creates a copy that is truncated, or padded with zeros, to another resolution. */
bool expansion_copy(Expansion *copy, const Expansion *source, Resolution resolution, Error *error);
bool expansion_resize(Expansion *expansion, Resolution resolution, Error *error);

/* Rewrites the same fields in other polynomials, in extended precision. */
bool expansion_convert(Expansion *expansion, Polynomials polynomials, Error *error);

/* Gives a profile `amplitude` times the far field, in the degrees that it has. */
void expansion_set_far_field(Expansion *profile, const FarField *far_field, double amplitude);

/* Creates the Chebyshev expansion of the velocities of `count` stored fields. `far_field` is that
 * of a profile, and otherwise NULL. */
bool expansion_load_velocity(Expansion *velocity, const Fields *fields, size_t first, size_t count,
                             Parity parity, const FarField *far_field, double kappa, Error *error);

/* Creates the Chebyshev expansion of all the stored pressures. */
bool expansion_load_pressure(Expansion *pressure, const Fields *fields, Parity parity,
                             Error *error);

/* Creates the velocity arrays of `fields`. `far_field` is as above. */
bool expansion_store_velocity(Fields *fields, const Expansion *velocity, const FarField *far_field,
                              double kappa, Error *error);

/* Creates the pressure array of `fields`. */
bool expansion_store_pressure(Fields *fields, const Expansion *pressure, Error *error);

#endif
