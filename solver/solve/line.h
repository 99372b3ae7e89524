/* A line of far fields, origin + s direction, where s is called the factor. */
#ifndef LERAY_SOLVER_SOLVE_LINE_H
#define LERAY_SOLVER_SOLVE_LINE_H

#include "solver/spectral/spectral.h"

typedef struct {
    FarField origin, direction;
    double speed; /* the size of its far fields for each unit of the factor */
} SolveLine;

/* The line on which factors up to about `unit` will be used. A NULL origin is zero. */
SolveLine solve_line_of(const FarField *origin, const FarField *direction, double unit);

FarField solve_line_at(const SolveLine *line, double factor);

/* The norm of a change of the profile that counts as much as a unit of the factor. */
double solve_line_scale(const SolveLine *line, const SpectralField *profile);

/* Gives a profile this far field, and the scalar 1. Its space must hold the far field. */
void solve_line_place(SpectralField *profile, const SolveLine *line, double factor);

#endif
