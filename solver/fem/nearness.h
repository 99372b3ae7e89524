/* How near a profile is to a singular point, where its Jacobian has the eigenvalue zero. */
#ifndef LERAY_SOLVER_FEM_NEARNESS_H
#define LERAY_SOLVER_FEM_NEARNESS_H

#include "solver/fem/profile.h"

/* Below this modulus an eigenvalue is near zero: branches may bend sharply, fold or lie close. */
#define NEARNESS_CLOSE 0.06

/* Where the way has passed an eigenvalue this small, other profiles are sought. */
#define NEARNESS_SUSPECT 0.033

/* That of the fluid at rest, which has no eigenvalue. */
Nearness nearness_at_rest(void);

/* Looks at the eigenvalues of the profile's own sector around zero, in about a dozen solves with
 * the Jacobian that Newton's method left. If one is close, the Jacobian is first brought up to
 * date. A profile that is too rough to have eigenvalues leaves the result unknown. Collective. */
PetscErrorCode nearness_measure(Nearness *nearness, Profile *profile);

/* The same where an eigenvalue is likely to be close. It always brings the Jacobian up to date. */
PetscErrorCode nearness_measure_afresh(Nearness *nearness, Profile *profile);

#endif
