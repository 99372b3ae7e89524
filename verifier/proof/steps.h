/* The steps of the proof, and the work that they share. */
#ifndef LERAY_VERIFIER_PROOF_STEPS_H
#define LERAY_VERIFIER_PROOF_STEPS_H

#include "verifier/ball/modes.h"
#include "verifier/field/field.h"
#include "verifier/proof/proof.h"

typedef struct {
    Proof *proof;
    const Certificate *certificate;
    Legendre legendre;
    bool has_fields;
    Field precise[2], rounded[2]; /* the stored profile and eigenfunction, by Parity */
    Series majorant[ENTRY_COUNT];
    Roots roots[2];
    Modes modes[2];
} Work;

/* Builds the Legendre tables and the stored fields, on the first call. */
void work_need_fields(Work *work);
void work_destroy(Work *work);
Region work_ball(const Work *work);

/* An exact PLAIN copy of the first table of an array. */
Matrix work_matrix(const Array *array);

/* `constant` is a Constant, perhaps plus a Parity. One that is read must have been set. */
void proof_set(Proof *proof, unsigned constant, Interval value);
Interval proof_get(const Proof *proof, unsigned constant);

/* Record that a hypothesis holds if, for certain, value < bound or value > bound. */
bool proof_below(Proof *proof, unsigned hypothesis, Interval value, Interval bound);
bool proof_above(Proof *proof, unsigned hypothesis, Interval value, Interval bound);

/* Records a hypothesis that is no inequality. */
bool proof_record(Proof *proof, unsigned hypothesis, bool holds);

/* sum += (u . grad) w, from the values of the parts of two fields. */
void step_add_transport(Matrix sum[3], const Matrix *u, const Matrix *w);

/* The degree of (u . grad) w + (w . grad) u plus the linear terms of w. */
Degree step_linearised_degree(const Field *u, const Field *w);

/* A step that concerns both parities, or neither, ignores its second argument. */
void step_claims(Work *work, Parity parity);
void step_majorant(Work *work, Parity parity);
void step_modes(Work *work, Parity parity);
void step_strain_outside(Work *work, Parity parity);
void step_strain_inside(Work *work, Parity parity);
void step_deflation(Work *work, Parity parity);
void step_responses(Work *work, Parity parity);
void step_residual(Work *work, Parity parity);
void step_eigenfunction(Work *work, Parity parity);
void step_close_profile(Work *work, Parity parity);
void step_close_eigenpair(Work *work, Parity parity);

#endif
