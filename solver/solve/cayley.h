/* Rough eigenpairs of L on the lowest modes, by SLEPc. */
#ifndef LERAY_SOLVER_SOLVE_CAYLEY_H
#define LERAY_SOLVER_SOLVE_CAYLEY_H

#include "solver/solve/solve.h"
#include "solver/spectral/coarse.h"

#include <slepceps.h>

enum { CAYLEY_VALUES = SOLVE_MOST_EIGENVALUES };

/* The Cayley transform 1 - 2 width (L - shift)^-1, with shift + width on the edge of the continuum,
 * takes exactly the eigenvalues left of that edge out of the unit disc. Those far from the shift
 * leave it by too little to be seen. It acts on the coordinates of band.h. SLEPc sees a complex
 * operator as a real one, with the conjugate eigenvalues too. The struct must not be moved. */
typedef struct {
    Operator linear;
    Coarse *coarse;
    Band *mass;
    double width;
    EPS solver;
} Cayley;

/* Solves on the splines of a space. `frequency` is Im shift, and needs a complex space unless 0. */
PetscErrorCode cayley_create(Cayley *cayley, const SpectralField *profile, SpectralSpace space,
                             double frequency, double width);
PetscErrorCode cayley_destroy(Cayley *cayley);

/* The eigenvalue of L behind one of the first CAYLEY_VALUES of the transform. It is infinite in the
 * continuum, and for the lower of a real operator's pair. */
PetscErrorCode cayley_eigenvalue(double complex *lambda, const Cayley *cayley, PetscInt index);

/* Creates its eigenpair, or NULL if the value is only the conjugate of the transform's own. */
PetscErrorCode cayley_eigenpair(SpectralField **mode, const Cayley *cayley, PetscInt index);

#endif
