/* A bifurcation diagram, and its file branch.json, which docs/format.md describes. */
#ifndef LERAY_SOLVER_CONTINUATION_DIAGRAM_H
#define LERAY_SOLVER_CONTINUATION_DIAGRAM_H

#include "solver/continuation/census.h"
#include "solver/continuation/request.h"
#include "solver/terms/stability.h"

#define CONTINUATION_DIAGRAM_FILE "branch.json"

/* A saved profile. Its norms leave out the far field's term. */
typedef struct {
    double factor, norm, odd_norm;
    char file[CONTINUATION_NAME_SIZE];
} ContinuationPlace;

typedef struct {
    ContinuationPlace place;
    double residual;
    ContinuationCensus census;
} ContinuationStep;

typedef enum { CONTINUATION_PITCHFORK, CONTINUATION_HOPF, CONTINUATION_FOLD } ContinuationKind;

/* A number that is not known is NaN. A fold has no normal form, and release 1.0 saved none. */
typedef struct {
    ContinuationKind kind;
    int branch;
    ContinuationPlace place;
    Symmetry sector;
    double complex lambda;
    bool located; /* false only in a file of release 1.0 */
    double error; /* of the factor */
    /* The new solutions have  rate (s - factor) + cubic distance^2 = 0. */
    double rate, cubic;
    Stability stability; /* of those, within their class */
} ContinuationPoint;

/* A change of sign between two steps, whose zero was not found. */
typedef struct {
    int branch;
    Symmetry sector;
    double from, to;
} ContinuationGap;

typedef struct {
    int origin;      /* the point that it leaves, or -1 */
    Symmetry sector; /* of its profiles */
    ContinuationEnd end;
    char reason[CONTINUATION_REASON_SIZE]; /* why it stalled */
    double heading, step;                  /* to go on with */
    int count;
    ContinuationStep *steps;
} ContinuationBranch;

/* A zeroed one is empty. */
typedef struct {
    ContinuationRequest request;
    int branch_count, point_count, gap_count;
    ContinuationBranch *branches;
    ContinuationPoint *points;
    ContinuationGap *gaps;
} ContinuationDiagram;

/* The last step of a branch, or NULL. */
const ContinuationStep *continuation_last_step(const ContinuationBranch *branch);

const char *continuation_kind_name(ContinuationKind kind);

/* "above" or "below": where the new solutions lie, in the factor. NULL if that is not known. */
const char *continuation_side_name(const ContinuationPoint *point);

/* Creates the object that the file and --json share. NULL is out of memory. */
json_t *continuation_diagram_json(const ContinuationDiagram *diagram);

/* Replaces the file atomically. */
PetscErrorCode continuation_diagram_write(const char *path, const ContinuationDiagram *diagram,
                                          const char *command);

/* Reads a file of any release. One that lacks what a run relies on is bad input. */
PetscErrorCode continuation_diagram_read(ContinuationDiagram *diagram, const char *path);

PetscErrorCode continuation_diagram_destroy(ContinuationDiagram *diagram);

#endif
