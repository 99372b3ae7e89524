/* The bifurcation points within one step of a branch. */
#ifndef LERAY_SOLVER_CONTINUATION_POINTS_H
#define LERAY_SOLVER_CONTINUATION_POINTS_H

#include "solver/continuation/diagram.h"
#include "solver/continuation/locate.h"

/* Locates every change of sign between the last two steps of the branch of this number, which are
 * the ends of the stride. Each enters the diagram, in the order along the branch, as a point with
 * its file, or else as a gap. */
PetscErrorCode points_enter(ContinuationDiagram *diagram, int number, const Stride *stride,
                            const ContinuationOptions *options);

#endif
