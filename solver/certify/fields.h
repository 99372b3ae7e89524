/* Private to this folder: the fields of profiles and eigenpairs, their refinement and their files.
 * Memory holds those of the profiles, and that of one eigenpair at a time. */
#ifndef LERAY_SOLVER_CERTIFY_FIELDS_H
#define LERAY_SOLVER_CERTIFY_FIELDS_H

#include "solver/certify/work.h"

/* A witness bears far more than this, by which a field may differ from its anchor. */
#define SIGNATURE_TOLERANCE 1e-8

PetscErrorCode field_signature(double signature[SIGNATURE_SIZE], const SpectralField *field);

/* The greatest difference between the entries of two signatures. */
double field_signature_distance(const double *left, const double *right, size_t size);

/* One number for an anchor, by which the key of a witness names its field. */
double field_stamp(const double anchor[SIGNATURE_SIZE]);

/* Between a field and its record. The caller destroys both. */
PetscErrorCode field_to_record(Record *record, const SpectralField *field);
PetscErrorCode field_from_record(SpectralField **field, const Record *record,
                                 const FarField *far_field);

/* Makes this the field of a claim, which takes it over, and saves it. */
PetscErrorCode field_adopt(Work *work, int index, SpectralField *field);

/* Takes the field that an earlier run saved under the claim's name, if there is one. */
PetscErrorCode field_resume(Work *work, bool *found, int index);

/* Brings the field into memory. An eigenpair's stays until another eigenpair's is fetched. */
PetscErrorCode field_fetch(SpectralField **field, Work *work, int index);

/* Refines a profile until its eigenvalues have a few digits. */
PetscErrorCode fields_refine_roughly(Work *work, int profile);

/* Refines a profile to this residual and its eigenpairs to twice it, and notes their figures in the
 * forecast. A field that meets its target is left exactly as it is. One that changes by more than
 * its witnesses bear gets a new anchor, so that they are built again. */
PetscErrorCode fields_refine(Work *work, int profile, double target);

/* The same for fields whose witnesses are known to bear it. It is no error if they stall. */
PetscErrorCode fields_refine_further(Work *work, int profile, double target);

#endif
