/* Other profiles of a far field without mirror symmetry: see docs/profiles.md. All collective. */
#ifndef LERAY_SOLVER_FEM_NEIGHBOUR_H
#define LERAY_SOLVER_FEM_NEIGHBOUR_H

#include "solver/fem/nearness.h"

/* Creates another profile of the first's far field, on its mesh, or leaves NULL. Number 2 comes
 * from the symmetric profile of the far field's even part, and number 3 from the first's mirror
 * image, each as the odd part of the far field is put right. */
PetscErrorCode neighbour_find(Profile **other, Profile *first, int number,
                              const FemOptions *options);

/* Whether both exist. */
PetscErrorCode neighbour_seek_both(Profile *first, const FemOptions *options, bool *found);

#endif
