/* Which of a far field's profiles a result is about: see docs/profiles.md. */
#ifndef LERAY_SOLVER_PROFILE_IDENTITY_H
#define LERAY_SOLVER_PROFILE_IDENTITY_H

#include "solver/fem/fem.h"

#include <jansson.h>

typedef enum {
    PROFILE_FROM_REST, /* reached by scaling the far field up from zero */
    PROFILE_NEIGHBOUR, /* another profile of a table, which --profile asked for */
    PROFILE_SAVED
} ProfileOrigin;

typedef struct {
    ProfileOrigin origin;
    const char *source; /* the operand, which is borrowed */
    double amplitude;   /* that multiplies the operand's far field */
    int number;         /* of the profile, from 1 */
    int count;          /* of the profiles in a saved file */
    /* The rest is known once the profile has been reached. */
    FemWay way;        /* from rest; zero for a saved profile */
    double correction; /* the share by which Newton's method changed a saved field */
} ProfileIdentity;

/* The key under which a result holds profile_identity_json. */
#define PROFILE_IDENTITY_KEY "which_profile"

enum { PROFILE_IDENTITY_TEXT = 1024 };

/* Says on one line which profile it is, whether others lie near and how to get them. The text is
 * safe to print, and is returned. */
const char *profile_identity_text(char text[PROFILE_IDENTITY_TEXT],
                                  const ProfileIdentity *identity);

/* The same as an object. NULL is out of memory. */
json_t *profile_identity_json(const ProfileIdentity *identity);

#endif
