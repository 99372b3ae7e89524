/* A field, or the strain S of a profile, on a uniform grid between two radii. */
#ifndef LERAY_SOLVER_WITNESS_SURVEY_H
#define LERAY_SOLVER_WITNESS_SURVEY_H

#include "common/limits.h"
#include "solver/witness/table.h"

/* Equal cells in 0 <= theta <= pi/2 and in alpha, where cos alpha runs over [-1, 1] as t falls from
 * `high` to `low`. The points are the cells' corners or their midpoints. */
typedef struct {
    double low, high;
    size_t radial, angular;
    bool midpoints;
} Shell;

/* A field on a shell. If it has no parity, its second side is that of its mirror image. The
 * strain of a profile on a piece has such sides for each control point. */
typedef struct {
    SpectralGrid grid;
    Array nodes;
    int sides;
    Array side[2 * (LIMIT_DEGREE + 1)];
} Survey;

/* A shell with `density` cells for each term of the field, in each direction. */
Shell survey_shell(const SpectralField *field, double low, double high, size_t density);

PetscErrorCode survey_create(Survey *survey, const SpectralField *field, SpectralQuantity quantity,
                             Shell shell);
void survey_destroy(Survey *survey);

/* Creates the survey of S. Without swirl, S_phiphi is of no account and is set to zero. */
PetscErrorCode survey_strain(Survey *survey, const SpectralField *profile, bool swirl, Shell shell);

/* The least eigenvalue of S, on either side, among the points of one radius. */
double survey_least_on_radius(const Survey *strain, size_t row);

/* Allocates the table of the least eigenvalue of S + Q, on either side. Q may be NULL. */
PetscErrorCode survey_tabulate_least(Array *table, const Survey *strain, const Array *majorant);

/* The least on the whole shell, between the corners of its cells too. */
PetscErrorCode survey_least(double *least, const Survey *strain, const Array *majorant);

#endif
