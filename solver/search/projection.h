/* The far fields that a value of gamma_U admits, and the projection on them. */
#ifndef LERAY_SOLVER_SEARCH_PROJECTION_H
#define LERAY_SOLVER_SEARCH_PROJECTION_H

#include "solver/search/search.h"

/* gamma_U bounds each component of A'', and gamma_U / GAMMA_PER_STRAIN bounds the strain. At
 * this ratio the outflow of degree 2 meets both bounds at once on the equator. */
#define GAMMA_PER_STRAIN 6.0

/* The least gamma_U that admits this far field. */
double projection_gamma(const FarField *far_field, SearchObjective objective);

/* Replaces the coefficients of degrees 1 to `degrees` by the nearest ones that `gamma` admits, in
 * the norm of the positive definite matrix `metric`. Higher degrees must be zero, gamma positive,
 * and the degrees at most SEARCH_MAX_DEGREES. */
PetscErrorCode projection_apply(FarField *far_field, int degrees, const double *metric,
                                double gamma, SearchObjective objective);

#endif
