/* A line of far fields followed with its bifurcations: see docs/continuation.md. */
#ifndef LERAY_SOLVER_CONTINUATION_CONTINUATION_H
#define LERAY_SOLVER_CONTINUATION_CONTINUATION_H

#include "solver/continuation/diagram.h"

/* Follows the branches of the named profile between two factors, from where the folder's diagram
 * ends if it has one. The file is replaced after each step. The caller destroys `diagram`, and
 * looks at how its branches end and at its gaps. The name's identity is completed. */
PetscErrorCode continuation_run(ContinuationDiagram *diagram, ProfileName *name,
                                const ContinuationOptions *options);

#endif
