/* A straight line of far fields, and the branch of profiles above it. All collective. */
#ifndef LERAY_SOLVER_FEM_LINE_H
#define LERAY_SOLVER_FEM_LINE_H

#include "solver/fem/profile.h"

/* The square of the scale moves linearly along the line, as lengths do. */
typedef struct {
    Profile *profile;
    FarField start, end; /* at the fractions 0 and 1 */
    Geometry first, last;
    double speeds[3]; /* the top speeds of the start, of the end and of their difference */
    Vec velocities;   /* 1 at each unknown of the velocity, and 0 at those of the pressure */
    Vec work[4];
} Line;

/* A solution on the line, or a direction in the space of them. */
typedef struct {
    Vec state;
    double fraction;
} LinePoint;

/* The line from the profile's far field and geometry to these. */
PetscErrorCode line_create(Line *line, Profile *profile, const FarField *end, const Geometry *last);
PetscErrorCode line_destroy(Line *line);

/* Gives the profile the far field and the geometry of a fraction, and leaves its state. */
void line_move(const Line *line, double fraction);

/* The share by which the far field changes for each unit of the fraction, there. */
double line_rate(const Line *line, double fraction);

/* The inner product of two directions at a point. A length in it is a relative change of the
 * velocity and of the far field together. */
PetscErrorCode line_dot(double *product, Line *line, const LinePoint *at, const LinePoint *left,
                        const LinePoint *right);

/* The tangent of length 1 along which the fraction grows, at the profile, which must be at this
 * fraction and have its Jacobian up to date. */
PetscErrorCode line_tangent(LinePoint *tangent, Line *line, double fraction);

/* Newton's method for the profile's state and `fraction` together, across the tangent; or, without
 * a tangent, for the state alone. It gives up, which is no error, rather than go further than
 * `reach` from where it began. The result is good to a thousandth of `reach`. */
PetscErrorCode line_correct(Line *line, double *fraction, const LinePoint *tangent, double reach,
                            bool *converged);

#endif
