/* Rough eigenpairs on the lowest modes, by Arnoldi's method with a shift and inversion. */
#ifndef LERAY_SOLVER_SPECTRAL_ARNOLDI_H
#define LERAY_SOLVER_SPECTRAL_ARNOLDI_H

#include "solver/spectral/expansion.h"

enum { ARNOLDI_MOST_PAIRS = 6 };

typedef struct {
    size_t count;
    double values[ARNOLDI_MOST_PAIRS]; /* real and increasing */
    Expansion functions;               /* with unit norm; the caller destroys them */
    double complex_real_part;          /* the least of a complex pair, or the ceiling */
} RitzPairs;

/* Finds the lowest real eigenvalues below `ceiling` of the profile's linearisation in `basis`. */
bool arnoldi_lowest(RitzPairs *ritz, const Expansion *profile, double kappa, const Basis *basis,
                    double ceiling, Error *error);

#endif
