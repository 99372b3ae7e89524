/* Sampled extremes of the profile's strain S, of Q and of the eigenfunction. */
#ifndef LERAY_SOLVER_WITNESS_SURVEY_H
#define LERAY_SOLVER_WITNESS_SURVEY_H

#include "solver/io/draft.h"

/* The least eigenvalues in the three pointwise inequalities, and the greatest of Q. */
typedef struct {
    double outside;  /* of S + eta1 I, outside the ball */
    double inside;   /* of S + eta1 I + Q, on the ball */
    double majorant; /* of Q */
    double supremum;
} Margins;

/* Finds the smallest ball t >= edge outside which S + level I >= 0, but none smaller than the one
 * of radius kappa / 2. */
bool survey_edge(double *edge, const Draft *certificate, double level, Error *error);

/* Chooses the shape of Q on the certificate's ball from the curvature of S. */
bool survey_shape(size_t *rows, size_t *columns, const Draft *certificate, Error *error);

/* Samples the inequalities for the certificate's eta1, edge and Q on fine grids. */
bool survey_margins(Margins *margins, const Draft *certificate, Error *error);

/* Samples the greatest speed of the eigenfunction. */
bool survey_eigenfunction(double *supremum, const Draft *certificate, Error *error);

#endif
