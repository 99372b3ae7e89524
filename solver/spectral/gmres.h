/* GMRES for several right-hand sides in step, so that they share each pass over the operator. */
#ifndef LERAY_SOLVER_SPECTRAL_GMRES_H
#define LERAY_SOLVER_SPECTRAL_GMRES_H

#include "solver/spectral/pool.h"

typedef struct {
    size_t size, count;
    /* Writes the images of `count` consecutive vectors. */
    void (*apply)(void *context, double *images, const double *vectors);
    void *context;
    double tolerance; /* of every residual, absolute */
    int most_steps;
} Gmres;

typedef struct {
    double initial, residual; /* the largest norms of a right-hand side and of a residual */
    double total;             /* the norm of all residuals together */
    int steps;
} GmresOutcome;

/* Runs one cycle from zero, replacing the right-hand sides by solutions. */
bool gmres_cycle(double *vectors, GmresOutcome *outcome, const Gmres *gmres, Error *error);

/* Makes `vector` a unit vector orthogonal to `known` orthonormal ones, `stride` apart, and writes
 * its known + 1 former coordinates. `scratch` holds `known` numbers. */
void gmres_orthonormalise(double *vector, double *coordinates, double *scratch, const double *basis,
                          int known, size_t size, size_t stride);

#endif
