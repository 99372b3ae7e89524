/* Private to this folder: the steps that add claims to the work, a file for each kind. Every step
 * takes what an earlier run saved for it, so a run resumes by taking the same steps again. */
#ifndef LERAY_SOLVER_CERTIFY_CLAIMS_H
#define LERAY_SOLVER_CERTIFY_CLAIMS_H

#include "solver/certify/fields.h"

/* certify.c */

/* Adds the profiles and the eigenpairs of one far field, with rough fields. Whatever has nothing to
 * prove is refused here, before the expensive levels. */
PetscErrorCode claims_choose(Work *work, Error *absence);

/* profile.c */

/* Decides whether a saved profile that has broken its far field's symmetry is the second of two,
 * and sets the option `asymmetric` if so. Then opens the store. */
PetscErrorCode profiles_plan(Work *work);

/* Adds the profile, and with `asymmetric` the second one, each with a rough field at least. */
PetscErrorCode profiles_add(Work *work);

/* The name of the files of the first or the second profile. */
const char *profile_claim_name(bool second);

/* eigenpair.c */

/* Adds the eigenpair of lowest real part with this wavenumber, or the usual one for ANY_WAVENUMBER,
 * with a rough field. It refuses a mode that decays; `force` takes that, and adds no claim if there
 * is no mode at all. `absence` then says so. */
PetscErrorCode eigenpair_add(Work *work, int profile, int wavenumber, Error *absence);

void eigenpair_claim_name(char name[STORE_NAME_SIZE], int wavenumber);

/* majorant.c */

/* Gives the majorant of a profile, whose entries the caller destroys. The first call adds its
 * claim; that must follow the profile's eigenpairs, which decide how many components it covers. */
PetscErrorCode majorant_obtain(WitnessMajorant *majorant, Work *work, int profile);

/* Whether a smaller eta1 than the present one would be taken, for a wider gap c0. */
bool majorant_can_widen(const Work *work);

/* Replaces the majorant of a profile by one with that eta1, which holds from then on. What rests on
 * it must be built again. */
PetscErrorCode majorant_widen(Work *work, int profile);

/* The name and the key under which the majorant of a profile with this anchor is saved. */
void majorant_claim_name(char name[STORE_NAME_SIZE], const char *profile_name);
void majorant_key(char key[STORE_KEY_SIZE], const double *anchor, double eta1, bool swirl);

/* The key of a witness that rests on this majorant. `own` is the stamp of the claim's own field, or
 * whatever else it depends on. */
void majorant_dependent_key(char key[STORE_KEY_SIZE], const double *anchor,
                            const WitnessMajorant *majorant, double eta2, double own);

/* inverse.c */

/* Gives a profile or an eigenpair its witness, and the claims that it rests on. */
PetscErrorCode inverse_add(Work *work, int index);

/* Replaces every small witness by a strong one, as all later ones will be. With `all` the strong
 * ones are built again too. */
PetscErrorCode inverses_strengthen(Work *work, bool all);

/* count.c */

/* Adds the tail of a profile, and gives its place. `key` says what it depends on. */
PetscErrorCode tail_add(Work *work, int *index, int profile, const char *key);

/* Adds the tail, the classes and the count of a profile that has its witness. A class that cannot
 * be counted ends the run; `force` goes on, and leaves the first such reason in `warning`. */
PetscErrorCode count_add(Work *work, int profile, Error *warning);

/* settle.c */

/* The residual to which the fields are refined before any witness is known. */
double settle_first_target(const Work *work);

/* A little above the residual at which rounding stops a profile with so many times the far field.
 */
double settle_least_residual(const Work *work, double factor);

/* To be called after each new witness. It ends a run that cannot pass, and refines the fields or
 * strengthens the witnesses as far as the forecast asks. */
PetscErrorCode settle(Work *work);

/* Says why lambda is less certain than was aimed at, and leaves the message alone if it is not. */
void settle_explain_shortfall(Error *shortfall, const Work *work);

/* migrate.c */

/* Moves the checkpoints of a release 1.x into the store, if they are for this run. */
PetscErrorCode migrate_checkpoints(Work *work);

#endif
