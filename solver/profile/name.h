/* A profile has a name: its far field, and the way by which it is reached. Every command turns its
 * operand into one, so all work on the same profile. See docs/profiles.md. */
#ifndef LERAY_SOLVER_PROFILE_NAME_H
#define LERAY_SOLVER_PROFILE_NAME_H

#include "solver/far_field/source.h"
#include "solver/profile/identity.h"
#include "solver/spectral/spectral.h"

/* What --amplitude and --profile say. */
typedef struct {
    double amplitude;
    int number; /* from 1 */
} ProfileChoice;

#define PROFILE_CHOICE_DEFAULTS                                                                    \
    { .amplitude = 1, .number = 1 }

enum { PROFILE_KEY_SIZE = 128 };

typedef struct {
    FarField far_field;   /* times the amplitude */
    SpectralField *saved; /* as its file has it, without the amplitude; NULL for a table */
    /* With the far field it tells profiles apart, as a checkpoint must. It is empty for the profile
     * that is reached from rest. */
    char key[PROFILE_KEY_SIZE];
    ProfileIdentity identity;
    FarFieldWritten written; /* of a table, without the amplitude */
} ProfileName;

/* Reads a table, guillod-sverak:SIGMA or a saved profile, and solves nothing. The operand must
 * outlive the name. `choice` may be NULL. Not collective: every rank reads the file. */
PetscErrorCode profile_name_load(ProfileName *name, const char *operand,
                                 const ProfileChoice *choice);

/* The name of the profile that is reached from rest. It need not be destroyed. */
ProfileName profile_name_of(const FarField *far_field);

/* Only the far field of such an operand, times the amplitude. */
PetscErrorCode profile_far_field_load(FarField *far_field, const char *operand, double amplitude);

PetscErrorCode profile_name_destroy(ProfileName *name);

#endif
