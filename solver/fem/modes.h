/* The genuine eigenpairs in a window, their derivatives and their errors. All collective. */
#ifndef LERAY_SOLVER_FEM_MODES_H
#define LERAY_SOLVER_FEM_MODES_H

#include "solver/fem/pencil.h"

typedef struct Modes Modes;

typedef struct {
    int count;
    int rejected; /* spurious modes, which oscillate on the scale of the mesh */
    bool crowded; /* the window may hold more than were sought */
    double complex lambda[FEM_MAX_EIGENVALUES]; /* by increasing real part */
} ModeList;

/* The profile must outlive the solver, and may change between solves. */
PetscErrorCode modes_create(Profile *profile, Modes **modes);

/* Frees the solver, if any, and clears the pointer. */
PetscErrorCode modes_destroy(Modes **modes);

/* The eigenvalues of a sector in a window, about the profile as it now is; with the modulus 0, the
 * one nearest the shift. The roughness of rejected modes is added to `shares`, unless that is NULL.
 */
PetscErrorCode modes_solve(Modes *modes, const Symmetry *sector, const Window *window,
                           ModeList *list, double *shares);

/* Lends the real and imaginary parts of an eigenvector of the last solve. */
const Vec *modes_vector(const Modes *modes, int index);

/* Writes the real and imaginary parts of its eigenvalue's derivative by the profile's unknowns. */
PetscErrorCode modes_sensitivity(Modes *modes, int index, Vec sensitivity[2]);

/* Estimates its eigenvalue's error, as the sum of a share for each cell. */
PetscErrorCode modes_error(Modes *modes, int index, double *error, double *shares);

#endif
