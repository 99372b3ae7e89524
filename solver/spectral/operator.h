/* The Galerkin form of the equation linearised about a profile. The pressure drops out, so the
 * advection is taken in rotational form. */
#ifndef LERAY_SOLVER_SPECTRAL_OPERATOR_H
#define LERAY_SOLVER_SPECTRAL_OPERATOR_H

#include "solver/spectral/transform.h"

/* The map from a field u with the scalar mu to
 *
 *     (L - shift) (u + mu far_field) - mu column,   with the scalar   <u, row> + corner mu,
 *
 * in terms that any resolution can use. What is NULL is absent; without a border, `corner` is 1. */
typedef struct {
    const SpectralField *base;
    double complex shift;
    const FarField *far_field;
    const SpectralField *column, *row;
    double corner;
} Linearisation;

typedef struct {
    Linearisation terms;
    Nodes *nodes;
    Transform transform;
    double *column, *row; /* their inner products with the basis */
    double *base, *flow;  /* the velocity and then the vorticity of U and of u, on the grid */
    double *vector;       /* scratch */
} Operator;

/* Creates the operator in a space, with nodes as in nodes_create_for_space. The harmonics reach as
 * far as those allow if `whole`. What `terms` points to must outlive operator_update. */
PetscErrorCode operator_create(Operator *linear, const Linearisation *terms, SpectralSpace space,
                               double reach, bool whole);
PetscErrorCode operator_destroy(Operator *linear);

/* Reads the terms again after they have changed. `moved` says whether the base has. */
PetscErrorCode operator_update(Operator *linear, bool moved);

/* Component c of curl U x u + curl u x U has a term for each other component `own` of u, and of its
 * curl: that times a plane of `base`, times the sign, and times i if `turned`. */
typedef struct {
    int base;
    bool turned;
    double sign;
} AdvectionTerm;

AdvectionTerm operator_term(const SpectralSpace *space, int c, int own, bool curl);

/* Replaces the current field's velocity in `flow` by factor (curl U x u + curl u x U). */
void operator_advect(Operator *linear, double factor);

/* Writes the inner products of the image with the basis. The advection has the factor 1, or 1/2
 * to give the residual of the base itself. */
void operator_apply(double *products, Operator *linear, const double *vector, double advection);

#endif
