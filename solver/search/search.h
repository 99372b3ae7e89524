/* Gradient descent on the far field, toward an unstable profile: see docs/finite-elements.md. */
#ifndef LERAY_SOLVER_SEARCH_SEARCH_H
#define LERAY_SOLVER_SEARCH_SEARCH_H

#include "solver/fem/fem.h"

enum { SEARCH_MAX_DEGREES = 40 };

/* What gamma bounds. The search lowers the eigenvalue to the target under a bound on the strain and
 * the curvature; or finds the least bound on the top speed, max |A|, at which it is still below. */
typedef enum { SEARCH_EIGENVALUE, SEARCH_SPEED } SearchObjective;

typedef struct {
    SearchObjective objective;
    FarField start;     /* degrees above `degrees` are dropped */
    int degrees;        /* the search moves the coefficients of degrees 1 to this */
    double target;      /* it ends a little below this eigenvalue */
    double first_gamma; /* gamma_U of the first round; 0 is the least that admits the start */
    double last_gamma;  /* it gives up beyond this gamma_U */
    int max_steps;      /* and after this many steps, counted from the very start */
    FemOptions fem;     /* the modes to follow, the domain, and the mesh that confirms the result */
    const char *checkpoint; /* written after each step and resumed from; may be NULL */
    const char *history;    /* a CSV table, written after each step; may be NULL */
    const char *command;    /* recorded in the history; may be NULL */
} SearchOptions;

typedef struct {
    FarField far_field;
    FemSummary summary; /* on the last mesh */
    double gamma;
    double strain;
    double curvature;
    double speed;
    int steps;
} SearchResult;

/* The default target of SEARCH_SPEED: unstable beyond the default error. */
#define SEARCH_SPEED_TARGET (-0.001)

/* An initialiser with the default options. The start is a small, stable swirl. */
#define SEARCH_DEFAULTS                                                                            \
    {                                                                                              \
        .start = {.coefficient = {[1] = -70}}, .degrees = 4, .target = -0.1, .last_gamma = 2000,   \
        .max_steps = 400                                                                           \
    }

/* Searches, or resumes the search that the checkpoint holds if its options are the same. Not to
 * reach the target is an error. Collective; the first rank reads and writes the files. */
PetscErrorCode search_run(MPI_Comm communicator, const SearchOptions *options,
                          SearchResult *result);

#endif
