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

/* What a triangle needs, apart from the flow. It follows any change in the geometry's scale. */
typedef struct {
    const ElementRule *rule;
    const Geometry *geometry;
    double area; /* in (beta, theta); half of that on a mesh of both hemispheres */
    double slope[CELL_VERTICES][2]; /* of the barycentric coordinates, in (beta, theta) */
    struct {
        double sin_beta, cos_beta, sin_theta, cos_theta;
    } point[ELEMENT_POINTS];
} Element;

/* The weights of the terms of a bilinear form in (u, p) and (w, q). For a wavenumber m >= 1 the
 * unknowns are those of (u_rho, u_z, i u_phi) exp(i m phi), so that only swirl makes it complex. */
typedef struct {
    double linear;      /* diffusion, drift, pressure and divergence */
    double convection;  /* (a . grad u + u . grad a) . w, about a flow a */
    double mass;        /* u . w */
    double damped_mass; /* cos^2(beta) u . w, which is finite on fields that decay as 1/r */
    bool imaginary;     /* take the convection's imaginary part, not its real part */
} Form;

/* The extremes of a flow that set the frequencies of its modes. */
typedef struct {
    double rotation[2]; /* the least and the largest u_phi / rho */
    double shear;       /* the largest |grad u| in the meridional plane */
} Rates;

/* Fills in a rule of degree 6. */
PetscErrorCode element_rule(ElementRule *rule);

/* The six quadratic shape functions at a point. */
void element_shape(double shape[CELL_NODES], const double barycentric[CELL_VERTICES]);

/* Prepares the element of a cell, which borrows the rule and the geometry. */
void element_prepare(Element *element, const MeshCell *cell, const ElementRule *rule,
                     const Geometry *geometry);

/* The matrix of the form about `flow`, in the measure of R^3; rows are test functions. */
void element_matrix(CellValues matrix[CELL_UNKNOWNS], const Element *element, const Form *form,
                    int m, const CellValues flow);

/* For complex fields y and x, adds the derivative of y^T A x with respect to the flow's unknowns to
 * `derivative`, and returns y^T M x. A is the convection matrix and M the mass matrix. */
double complex element_sensitivity(double complex derivative[CELL_VELOCITIES],
                                   const Element *element, int m,
                                   const double complex left[CELL_VELOCITIES],
                                   const double complex right[CELL_VELOCITIES]);

/* Widens the rates to hold those of the flow on this element. */
void element_rates(Rates *rates, const Element *element, const CellValues flow);

/* The weights with which squared derivatives of the unknowns in beta and theta enter the energy on
 * this element. Where convection by the flow dominates, they grow with the cell's Peclet number. */
void element_energy(double weights[2], const Element *element, const CellValues flow);

/* The derivatives in beta and theta of the quadratic shape functions at a point. */
void element_slopes(double slope[CELL_NODES][2], const Element *element,
                    const double barycentric[CELL_VERTICES]);

#endif
