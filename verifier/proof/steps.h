/* The steps of the proof, and the work that they share. */
#ifndef LERAY_VERIFIER_PROOF_STEPS_H
#define LERAY_VERIFIER_PROOF_STEPS_H

#include "verifier/ball/modes.h"
#include "verifier/field/field.h"
#include "verifier/proof/proof.h"

/* What one claim says, and what has been computed for it. */
typedef struct Work {
    Claim *claim;
    const Certificate *certificate;
    struct Work *profile; /* that it concerns; a profile's is itself */

    /* A majorant. */
    const StoredMajorant *stored_majorant;
    Series majorant[ENTRY_COUNT];

    /* A profile or an eigenpair. */
    struct Work *cover; /* its majorant; NULL if it has no inverse */
    Symmetry symmetry;
    const Blocks *stored;
    const StoredInverse *inverse;
    double lambda[2]; /* by Part; 0 for a profile */
    bool has_field;
    Legendre legendre;
    Field precise, rounded;
    Roots roots[2]; /* by Parity */
    Modes modes[2];
} Work;

/* Lists the claims of a certificate in `proof`, with the hypotheses that each requires, and sets up
 * the work of the same index. */
void work_create(Work work[PROOF_CLAIMS], Proof *proof, const Certificate *certificate);
void work_destroy(Work *work);

/* Builds the Legendre tables and the stored field, and those of its profile, on the first call. */
void work_need_field(Work *work);

/* The ball of a majorant. */
Region work_ball(const Work *cover);

/* An exact PLAIN copy of the first table of an array; absent if the array is empty. */
Matrix work_matrix(const Array *array);

/* True when the class of an eigenpair must be taken as a complex space. */
bool class_is_complex(const Work *work);

/* True for a profile of no parity whose far field is even. */
bool class_breaks_symmetry(const Certificate *certificate, int profile);

/* True when Q has an entry that couples u_phi to another component. */
bool class_majorant_couples(const Work *cover);

/* Adds (U . grad) w + (w . grad) U - i (Im lambda) w to the linear terms of w, given the values of
 * the parts of both. If they are one field, it adds (U . grad) U. */
void step_linearise(Values w[FIELD_PARTS], const Values *profile, const Work *work,
                    Precision precision);

/* The degree of the result. */
Degree step_linearised_degree(const Field *profile, const Field *w);

void step_classes(Work *work);
void step_majorant(Work *work);
void step_modes(Work *work);
void step_strain_outside(Work *work);
void step_strain_inside(Work *work);
void step_deflation(Work *work);
void step_responses(Work *work);
void step_residual(Work *work);
void step_asymmetry(Work *work);
void step_eigenfunction(Work *work);
void step_close_profile(Work *work);
void step_close_eigenpair(Work *work);

#endif
