/* Steps along a line of far fields that stay on their branch: see docs/profiles.md. */
#ifndef LERAY_SOLVER_FEM_WALK_H
#define LERAY_SOLVER_FEM_WALK_H

#include "solver/fem/profile.h"

typedef struct {
    const FarField *end;
    Geometry geometry;    /* at the end */
    double first_step;    /* as a fraction of the line */
    double roughest;      /* the walk stops early at a rougher profile */
    double roughest_fold; /* and at a fold of one that is rougher than this; 0 passes no fold */
    bool from_rest; /* it is part of that way, and enters what it meets in the profile's `way` */
} WalkPlan;

/* Moves the profile toward the end. `reached` is the fraction of the line at which it stopped, and
 * the profile is near the solution there. Collective. */
PetscErrorCode walk_follow(Profile *profile, const WalkPlan *plan, double *reached);

#endif
