/* The operator L - Lambda about a stored profile, on the class of one claim, at one point of the
 * profile's piece at a time. */
#ifndef LERAY_VERIFIER_LINEAR_OPERATOR_H
#define LERAY_VERIFIER_LINEAR_OPERATOR_H

#include "verifier/proof/kind.h"

typedef struct {
    const Task *task;
    const StoredClaim *stored;
    Base *base;
    double kappa;
    Legendre legendre; /* of the class, up to the highest degree in the claim */
    int degree;        /* of U_bar, Lambda and v_bar in the factor */

    /* At the point of the last operator_move. */
    Blend blend;
    Interval lambda[2]; /* by Part */
    bool has_mode;
    Field precise, rounded; /* v_bar; zero unless the claim is an eigenpair */
} Operator;

#define OPERATOR SCOPED(operator_destroy) Operator

Operator operator_create(const Task *task);
void operator_destroy(Operator *op);

/* Moves to one of `count` nodes of the piece. */
void operator_move(Operator *op, int node, int count);

/* What a blend makes of one part of Lambda: the stored eigenvalue of an eigenpair, the point of a
 * resolvent, the line of a class, and 0 for a profile. */
Interval operator_shift(const StoredClaim *stored, const Blend *blend, Part part);

/* Holds the values of one part of Lambda on the whole piece. */
Interval operator_shift_range(const Claim *claim, Part part);

/* The stored eigenfunction. */
StoredField operator_mode(const Operator *op);

/* Adds (U . grad) w + (w . grad) U - i (Im Lambda) w to the linear terms of w, given the values of
 * the parts of both. If they are one field, it adds (U . grad) U. */
void operator_apply(Values w[FIELD_PARTS], const Values *profile, const Operator *op,
                    Precision precision);

/* The degree of the result. */
Degree operator_image_degree(const Field *profile, const Field *w);

/* Records the supremum on the piece of the norm of the residual of a profile or an eigenpair. */
void operator_record_residual(Operator *op);

#endif
