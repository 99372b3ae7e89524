/* Chooses each next resolution from how fast the two parts of the residual have fallen. */
#ifndef LERAY_SOLVER_SOLVE_LADDER_H
#define LERAY_SOLVER_SOLVE_LADDER_H

#include "solver/spectral/residual.h"

/* One direction: its size and the truncation error there, which goes as size^power
 * exp(-rate size). */
typedef struct {
    int size, first_size;
    double error, first_error, rate, power;
} Rung;

/* The caller sets the first four members, may set `expected`, and zeroes the rest. */
typedef struct {
    double target;
    double growth; /* the largest factor between one size and the next */
    SpectralResolution limit;
    double radial_power; /* of the size, which multiplies the exponential of the radial error */

    Rung radial, angular;
    double best;      /* the least residual so far */
    int setbacks;     /* levels in a row that did not improve on it */
    double expected;  /* the residual foreseen for the resolution last chosen */
    double work_left; /* up to the target, in units of the level last measured */
} Ladder;

/* Takes the residual measured at `resolution`, of which `algebraic` is the iteration's and not the
 * basis's, and advances `resolution`. False when no progress is left to be made. */
bool ladder_climb(Ladder *ladder, SpectralResolution *resolution, ResidualNorms norms,
                  double algebraic);

/* The resolution at which a field's residual was about `wanted`, if it is `residual` at `present`.
 */
SpectralResolution ladder_interpolate(SpectralResolution present, double residual, double wanted);

#endif
