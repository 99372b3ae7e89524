#include "solver/fem/parity.h"

Symmetry fem_mode_sector(const FemMode *mode) {
    if (mode->parity == FEM_NO_PARITY) {
        return sector_without_parity(mode->m);
    }
    return sector_of(mode->m, mode->parity == FEM_EVEN ? PARITY_EVEN : PARITY_ODD);
}

FemParity fem_parity_of(const Symmetry *sector) {
    if (!sector_has_parity(sector)) {
        return FEM_NO_PARITY;
    }
    return sector_is(sector, PARITY_EVEN) ? FEM_EVEN : FEM_ODD;
}
