/* Eigenpairs of the operator linearised about a profile. All collective. */
#ifndef LERAY_SOLVER_FEM_MODES_H
#define LERAY_SOLVER_FEM_MODES_H

#include "solver/fem/profile.h"

typedef struct Modes Modes;

/* Refuses any of SLEPc's options that would change which eigenvalues are found. */
PetscErrorCode modes_check_options(void);

/* The profile must outlive the solver, and may change between solves. */
PetscErrorCode modes_create(Profile *profile, Modes **modes);

/* Frees the solver, if any, and clears the pointer. */
PetscErrorCode modes_destroy(Modes **modes);

/* The eigenvalues of a sector that lie left of the continuum, about the profile as it now is. */
PetscErrorCode modes_solve(Modes *modes, const Sector *sector, FemSpectrum *spectrum);

/* Lends the real and imaginary parts of the lowest eigenvector of the last solve. */
const Vec *modes_vector(const Modes *modes);

/* The derivative of the real part of its eigenvalue with respect to the profile's unknowns. */
PetscErrorCode modes_sensitivity(Modes *modes, Vec sensitivity);

#endif
