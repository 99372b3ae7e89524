#include "solver/terms/sector.h"

#include <string.h>

Symmetry sector_of(int wavenumber, Parity parity) {
    Symmetry sector = {.wavenumber = wavenumber};
    sector.has[parity] = true;
    return sector;
}

Symmetry sector_without_parity(int wavenumber) {
    return (Symmetry){.wavenumber = wavenumber, .has = {true, true}};
}

bool sector_is(const Symmetry *sector, Parity parity) {
    return sector->has[parity] && sector_has_parity(sector);
}

bool sector_has_parity(const Symmetry *sector) {
    return sector->has[PARITY_EVEN] != sector->has[PARITY_ODD];
}

bool sector_equal(const Symmetry *left, const Symmetry *right) {
    return left->wavenumber == right->wavenumber &&
           left->has[PARITY_EVEN] == right->has[PARITY_EVEN] &&
           left->has[PARITY_ODD] == right->has[PARITY_ODD];
}

const char *sector_parity_name(const Symmetry *sector) {
    if (!sector_has_parity(sector)) {
        return "none";
    }
    return sector->has[PARITY_EVEN] ? "even" : "odd";
}

bool sector_parse(Symmetry *sector, int wavenumber, const char *parity_name) {
    const Symmetry all[] = {sector_of(wavenumber, PARITY_EVEN), sector_of(wavenumber, PARITY_ODD),
                            sector_without_parity(wavenumber)};
    for (size_t index = 0; index < sizeof all / sizeof *all; index++) {
        if (strcmp(parity_name, sector_parity_name(&all[index])) == 0) {
            *sector = all[index];
            return true;
        }
    }
    return false;
}
