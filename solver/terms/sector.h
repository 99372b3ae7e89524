/* A sector is a wavenumber with a parity, or with none. Its one type is Symmetry. */
#ifndef LERAY_SOLVER_TERMS_SECTOR_H
#define LERAY_SOLVER_TERMS_SECTOR_H

#include "common/certificate.h"

/* These leave out swirl, which a solver adds where the profile or the wavenumber needs it. */
Symmetry sector_of(int wavenumber, Parity parity);
Symmetry sector_without_parity(int wavenumber);

/* True if all fields of the sector have this parity. */
bool sector_is(const Symmetry *sector, Parity parity);

/* True if they all have one parity, whichever it is. */
bool sector_has_parity(const Symmetry *sector);

/* Compares the wavenumbers and the parities. */
bool sector_equal(const Symmetry *left, const Symmetry *right);

/* "even", "odd" or "none", as every result and file has it. */
const char *sector_parity_name(const Symmetry *sector);

/* The converse. False for any other name. */
bool sector_parse(Symmetry *sector, int wavenumber, const char *parity_name);

#endif
