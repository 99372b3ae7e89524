/* Where a field is poorly resolved. */
#ifndef LERAY_SOLVER_FEM_INDICATOR_H
#define LERAY_SOLVER_FEM_INDICATOR_H

#include "solver/fem/profile.h"

/* Adds to `squares` an estimate of the energy of the velocity's error on each cell: that of the gap
 * between its gradient and the gradient's averages at the nodes. The sector may be NULL.
 * Collective. */
PetscErrorCode indicator_add(Profile *profile, const Sector *sector, Vec vector, double *squares);

#endif
