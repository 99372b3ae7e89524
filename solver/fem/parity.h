/* The one place where the parities of the released fem.h meet the solver's sectors. */
#ifndef LERAY_SOLVER_FEM_PARITY_H
#define LERAY_SOLVER_FEM_PARITY_H

#include "solver/fem/fem.h"
#include "solver/terms/sector.h"

Symmetry fem_mode_sector(const FemMode *mode);
FemParity fem_parity_of(const Symmetry *sector);

#endif
