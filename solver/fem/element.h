/* The weak form on one triangle. docs/finite-elements.md derives it. */
#ifndef LERAY_SOLVER_FEM_ELEMENT_H
#define LERAY_SOLVER_FEM_ELEMENT_H

#include <complex.h>

#include "solver/fem/fem.h"
#include "solver/fem/mesh.h"

enum { ELEMENT_POINTS = 12 };

/* The point (x, y) of the unit square stands for r = scale tan(outer_angle x), theta = pi y / 2.
 * The velocity unknowns are the velocity divided by cos(beta), with beta = outer_angle x. */
typedef struct {
    FemDomain domain;
    double scale;
    double outer_angle;
} Geometry;

/* A quadrature rule on a triangle, with the quadratic shape functions at its points. */
typedef struct {
    double weight[ELEMENT_POINTS]; /* sums to 1 */
    double barycentric[ELEMENT_POINTS][CELL_VERTICES];
    double shape[ELEMENT_POINTS][CELL_NODES];
} ElementRule;

/* What a triangle needs that depends on neither the scale nor the flow. */
typedef struct {
    double area;                    /* in (beta, theta) */
    double slope[CELL_VERTICES][2]; /* of the barycentric coordinates, in (beta, theta) */
    struct {
        double sin_beta, cos_beta, sin_theta, cos_theta;
    } point[ELEMENT_POINTS];
} Element;

/* The weights of the terms of a bilinear form in (u, p) and (w, q). */
typedef struct {
    double linear;      /* diffusion, drift, pressure and divergence */
    double convection;  /* (a . grad u + u . grad a) . w, about a flow a */
    double mass;        /* u . w */
    double damped_mass; /* cos^2(beta) u . w, which is finite on fields that decay as 1/r */
} Form;

/* Fills in a rule of degree 6. */
PetscErrorCode element_rule(ElementRule *rule);

/* The six quadratic shape functions at a point. */
void element_shape(double shape[CELL_NODES], const double barycentric[CELL_VERTICES]);

/* Prepares the element of a cell. */
void element_prepare(Element *element, const MeshCell *cell, const ElementRule *rule,
                     double outer_angle);

/* The matrix of the form about `flow`, in the measure of R^3; rows are test functions. */
void element_matrix(CellValues matrix[CELL_UNKNOWNS], const Element *element,
                    const ElementRule *rule, const Geometry *geometry, const Form *form,
                    const CellValues flow);

/* For complex fields y and x, adds the derivative of y^T A x with respect to the flow's unknowns to
 * `derivative`, and returns y^T M x. A is the convection matrix and M the mass matrix. */
double complex element_sensitivity(double complex derivative[CELL_VELOCITIES],
                                   const Element *element, const ElementRule *rule, double scale,
                                   const double complex left[CELL_VELOCITIES],
                                   const double complex right[CELL_VELOCITIES]);

#endif
