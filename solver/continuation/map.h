/* A stability map: curves on which s FAR + t FAR2 has an eigenvalue with Re lambda = 0. The factor
 * is s and the weight is t. Its file is neutral.json, which docs/format.md describes. */
#ifndef LERAY_SOLVER_CONTINUATION_MAP_H
#define LERAY_SOLVER_CONTINUATION_MAP_H

#include "solver/continuation/request.h"

#define CONTINUATION_MAP_FILE "neutral.json"

typedef struct {
    double weight, factor;
    double imaginary;
    double error;                      /* of the factor, at this weight */
    double weight_slope, factor_slope; /* along the curve */
    double residual;                   /* of the profile */
    int growing;        /* other modes of this wavenumber; -1 if that is unresolved */
    bool other_profile; /* it is seen not to be the one that is reached from rest */
    char file[CONTINUATION_NAME_SIZE];
} ContinuationCrossing;

typedef struct {
    Symmetry sector; /* without a crossing, only its wavenumber counts */
    ContinuationEnd end;
    char reason[CONTINUATION_REASON_SIZE]; /* why it stalled */
    double step;                           /* to go on with */
    int count;
    ContinuationCrossing *crossings;
} ContinuationCurve;

/* A zeroed one is empty. */
typedef struct {
    ContinuationRequest request;
    int count;
    ContinuationCurve *curves;
} ContinuationMap;

/* A place on one of the curves, between its crossings. */
typedef struct {
    int curve; /* -1 for none */
    double factor, imaginary;
} ContinuationOnset;

/* A weight at which the first instability, the one of least factor, changes its kind. */
typedef struct {
    double weight;
    double error; /* of the weight; NaN if the crossings are too sparse to tell */
    ContinuationOnset before, after; /* at smaller weights, and at larger ones */
} ContinuationChange;

/* Creates the changes, by increasing weight. The caller frees them with PetscFree. */
PetscErrorCode continuation_map_changes(ContinuationChange **changes, int *count,
                                        const ContinuationMap *map);

/* A crossing at which another mode of its wavenumber grows, though no curve of that wavenumber lies
 * below it: so the map lacks a curve. NULL if there is none. */
const ContinuationCrossing *continuation_map_overtaken(const ContinuationMap *map, int wavenumber);

/* Creates the object that the file and --json share. */
PetscErrorCode continuation_map_json(json_t **object, const ContinuationMap *map);

/* Replaces the file atomically. */
PetscErrorCode continuation_map_write(const char *path, const ContinuationMap *map,
                                      const char *command);

/* A file that lacks what a run relies on is bad input. */
PetscErrorCode continuation_map_read(ContinuationMap *map, const char *path);

PetscErrorCode continuation_map_destroy(ContinuationMap *map);

#endif
