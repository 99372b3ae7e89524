/* The modes of a profile, gathered sector by sector, and what they say. */
#ifndef LERAY_SOLVER_FEM_SURVEY_H
#define LERAY_SOLVER_FEM_SURVEY_H

#include "solver/fem/modes.h"

typedef struct {
    FemMode mode;
    double *shares; /* of its error, by cell; NULL if it was last computed on another mesh */
    int place;      /* in the eigensolver's last list, or -1 */
} Finding;

/* Start with only the first two members set. */
typedef struct {
    Profile *profile;
    Modes *modes;
    int count;
    Finding findings[FEM_MAX_MODES]; /* by increasing real part */
    int window_count;
    FemWindow windows[FEM_MAX_WAVENUMBER + 1];
    int rejected;
    int axisymmetric_rejected[FEM_NO_PARITY + 1];
    double *spurious; /* the roughness of the rejected modes, by cell */
    bool crowded;     /* a sector may have more modes than were sought */
    bool risen;       /* all wavenumbers were examined, up to where the real parts rise */
    bool unsettled;   /* a mode has moved so far since that others may have been missed */
    bool rival_grows; /* a mode that is not among the findings */
} Survey;

/* Forgets all modes. */
PetscErrorCode survey_clear(Survey *survey);

/* Forgets what refers to the cells of the mesh, which is about to change. */
PetscErrorCode survey_leave_mesh(Survey *survey);

/* Examines the sectors that the options ask for, and estimates each error. Collective. */
PetscErrorCode survey_all(Survey *survey, const FemOptions *options);

/* Examines only the sector of the lowest mode, if there is one, with no errors. Collective. */
PetscErrorCode survey_again(Survey *survey, const FemOptions *options);

/* Examines all wavenumbers, with no errors, until a mode clearly grows. Collective. */
PetscErrorCode survey_until_growth(Survey *survey);

/* Adds the mode nearest to this one, which may be another mesh's, with its error. Collective. */
PetscErrorCode survey_add(Survey *survey, const FemMode *mode);

/* Computes a mode and its error on the present mesh. It may change place or vanish. Collective. */
PetscErrorCode survey_polish(Survey *survey, int index);

/* Makes the eigensolver hold a mode, and gives its place there. Collective. */
PetscErrorCode survey_recall(Survey *survey, int index, int *place);

/* The index of the mode that FemSummary calls lambda, or -1. */
int survey_lambda(const Survey *survey);

/* Whether a mode's error is above the tolerance, and matters to the verdict or, if `secondary`,
 * is among the next lowest. */
bool survey_needs(const Survey *survey, int index, double tolerance, bool secondary);

/* Lists the modes, and judges them. Collective. */
PetscErrorCode survey_summarise(const Survey *survey, const FemOptions *options,
                                FemSummary *summary);

#endif
