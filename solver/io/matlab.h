/* The MAT files of Hou, Wang and Yang, of version 5 or 7.3. */
#ifndef LERAY_SOLVER_IO_MATLAB_H
#define LERAY_SOLVER_IO_MATLAB_H

#include "common/certificate.h"

#include <petscsys.h>

enum { MATLAB_RADIAL, MATLAB_SWIRL, MATLAB_PRESSURE, MATLAB_SCALE, MATLAB_COUNT };

/* Allocates u1, u3, p and scl_fac, finite and of a size that a certificate holds. They are
 * transposed: a row is a mode in theta, and a column one in beta. */
PetscErrorCode matlab_read(const char *path, Array matrices[MATLAB_COUNT]);

#endif
