/* What a run of `continue` or `neutral` is asked to do. Its file keeps that, so that a later run
 * can tell whether it goes on with the same work. */
#ifndef LERAY_SOLVER_CONTINUATION_REQUEST_H
#define LERAY_SOLVER_CONTINUATION_REQUEST_H

#include "solver/profile/name.h"

/* As the user gave them. What is left out comes from the folder's file, or else is the default. */
typedef struct {
    const char *folder;
    const char *command;       /* to record in the outputs */
    const FarField *direction; /* may be NULL */
    const char *wavenumbers;   /* as in "0,2-4", or NULL */
    double from;               /* NAN if left out */
    double to;
    double step;      /* the longest, as a share; 0 if left out */
    double frequency; /* the range of |Im lambda| to examine; 0 if left out */
    bool no_switch;   /* leave the branches at pitchforks alone */
} ContinuationOptions;

typedef struct {
    FarField far_field, direction;
    bool has_direction;
    char start[PROFILE_KEY_SIZE]; /* the key of the profile's name */
    bool tracked[FEM_MAX_WAVENUMBER + 1];
    double from, to;
    double step; /* 0 in a file that does not record it */
    double frequency;
} ContinuationRequest;

/* How a branch or a curve ends. */
typedef enum {
    CONTINUATION_OPEN,    /* it has not been followed to its end */
    CONTINUATION_REACHED, /* at either end of the range */
    CONTINUATION_JOINED,  /* on another one, or on itself */
    CONTINUATION_STALLED
} ContinuationEnd;

enum { CONTINUATION_NAME_SIZE = 64, CONTINUATION_REASON_SIZE = 256 };

/* Checks the options, and fills in what they leave out from `defaults`. */
PetscErrorCode continuation_request_make(ContinuationRequest *request, const ProfileName *name,
                                         const ContinuationOptions *options,
                                         const ContinuationRequest *defaults);

/* Brings the request of the file at `path` up to date with a new one. Other work is refused. */
PetscErrorCode continuation_request_resume(ContinuationRequest *saved,
                                           const ContinuationRequest *request,
                                           const ContinuationOptions *options, const char *path);

/* Saved steps are never taken again, so a shorter `step` than they had can only apply to new ones.
 * This says so, and refuses it if the work is `finished`. */
PetscErrorCode continuation_request_shorten(double had, double step, bool finished,
                                            const char *path);

#endif
