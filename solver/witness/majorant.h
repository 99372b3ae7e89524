/* The ball, and the smooth matrix Q that majorises the compressive part of the strain S on it. */
#ifndef LERAY_SOLVER_WITNESS_MAJORANT_H
#define LERAY_SOLVER_WITNESS_MAJORANT_H

#include "solver/witness/survey.h"

/* The least eigenvalue that each pointwise inequality keeps, for the verifier's remainders. */
#define MAJORANT_MARGIN 1.2e-3

/* Sets the certificate's eta1, edge and majorant so that S + eta1 I outside the ball, and Q and
 * S + eta1 I + Q on it, are all at least MAJORANT_MARGIN I on the grids of survey_margins. */
bool majorant_build(Draft *certificate, Margins *margins, double eta1, Error *error);

#endif
