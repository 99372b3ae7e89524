/* Divergence-free fields in the spectral basis: see docs/refinement.md. All is floating point, on
 * one process, and every norm is that of L^2(R^3). */
#ifndef LERAY_SOLVER_SPECTRAL_SPECTRAL_H
#define LERAY_SOLVER_SPECTRAL_SPECTRAL_H

#include "common/certificate.h"

#include <complex.h>
#include <petscsys.h>

/* A tensor grid with r = kappa sqrt(1 - t^2) / t, so t = 1 is the origin and t = 0 is infinity.
 * Any t in [0, 1] and any theta in [0, pi] may appear, in any order.
 *
 * Fields on a grid have one part if they are real and two if they are complex, and
 *     values[(((field * parts + part) * components + component) * radial + i) * angular + j]
 * belongs to t[i] and theta[j]. Vectors have the components (v_r, v_theta, v_phi) of
 * docs/format.md: for m >= 1 the field is (v_r, v_theta, i v_phi) exp(i m phi). */
typedef struct {
    size_t radial, angular;
    const double *t, *theta;
    const double *radial_weight, *angular_weight; /* of a quadrature; otherwise unused */
} SpectralGrid;

/* The radius r at t. */
static inline double spectral_radius_at(double kappa, double t) {
    return kappa * sqrt((1 - t) * (1 + t)) / t;
}

typedef struct SpectralQuadrature SpectralQuadrature;

/* Creates a Gauss rule on the ball t >= edge, which is all space for edge = 0. Its t decreases,
 * and the products of its weights integrate an axisymmetric function over the whole ball. It has
 * `angular` nodes in 0 < theta < pi/2, which serve for functions that are even in z, and if
 * `mirrored` as many again at pi - theta. It is exact below degree 4 `angular` in cos(theta), and
 * to about degree 2 `radial` in t. */
PetscErrorCode spectral_quadrature_create(SpectralQuadrature **quadrature, double kappa,
                                          double edge, size_t radial, size_t angular,
                                          bool mirrored);
const SpectralGrid *spectral_quadrature_grid(const SpectralQuadrature *quadrature);
PetscErrorCode spectral_quadrature_destroy(SpectralQuadrature **quadrature);

/* Writes vector fields on `grid`, into `values` that start as zeros. The grid is a quadrature's,
 * and is mirrored only for fields of no parity. */
typedef PetscErrorCode (*SpectralSampler)(void *context, double kappa, const SpectralGrid *grid,
                                          double *values);

/* One or more fields of one class and resolution, with their pressures once those are known. */
typedef struct SpectralField SpectralField;

typedef struct {
    int terms;  /* polynomials in t */
    int degree; /* the highest Legendre degree */
} SpectralResolution;

typedef struct {
    double kappa;
    Symmetry symmetry;
    int parts; /* 1 for real fields, 2 for complex ones */
    SpectralResolution resolution;
} SpectralSpace;

/* Creates the fields that `blocks` hold, which are complex if an imaginary block has numbers.
 * `far_field` is that of a profile, and NULL for other fields. */
PetscErrorCode spectral_field_from_blocks(SpectralField **field, const Blocks *blocks, double kappa,
                                          Symmetry symmetry, const FarField *far_field);

/* Fills zeroed `blocks`, which the caller destroys. Arrays that the class rules out stay empty. */
PetscErrorCode spectral_field_to_blocks(Blocks *blocks, const SpectralField *field);

/* Creates the field of a space that is nearest in L^2 to the one that `sample` writes. A profile's
 * space must hold its far field, which takes over beyond r = 10 kappa. `misfit`, unless NULL,
 * receives the largest difference in a component on the grid, divided by the largest sample. */
PetscErrorCode spectral_field_project(SpectralField **field, double *misfit, SpectralSpace space,
                                      const FarField *far_field, SpectralSampler sample,
                                      void *context);

/* Scales an eigenfunction so that its largest coefficient is positive and it, or its real part, has
 * unit norm. Its pressure is dropped. */
PetscErrorCode spectral_field_normalise(SpectralField *field, bool real_part);

/* Creates a copy, with the pressures. */
PetscErrorCode spectral_field_duplicate(SpectralField **copy, const SpectralField *field);

/* Frees the fields, if any, and clears the pointer. */
PetscErrorCode spectral_field_destroy(SpectralField **field);

const SpectralSpace *spectral_field_space(const SpectralField *field);
size_t spectral_field_count(const SpectralField *field);
const FarField *spectral_field_far_field(const SpectralField *field); /* NULL but for a profile */

/* Each field carries one number: lambda for an eigenfunction, mu_j for a response, and for a
 * profile the factor of its far field. Blocks do not hold it, so it starts as 0, or 1 for a
 * profile. A real field drops the imaginary part. */
double complex spectral_field_scalar(const SpectralField *field, size_t index);
void spectral_field_set_scalar(SpectralField *field, size_t index, double complex value);

typedef enum {
    SPECTRAL_VELOCITY,  /* 3 components */
    SPECTRAL_VORTICITY, /* 3 components; for m >= 1 it is (i w_r, i w_theta, w_phi) exp(i m phi) */
    SPECTRAL_STRAIN     /* (grad u + grad u^T) / 2, for m = 0: a component for each Entry */
} SpectralQuantity;

/* Writes a quantity of every field on `grid`. The origin is taken at r = 1e-9 kappa. */
PetscErrorCode spectral_field_evaluate(double *values, const SpectralField *field,
                                       SpectralQuantity quantity, const SpectralGrid *grid);

/* The norm of the first field's block of one parity, without its far field. */
PetscErrorCode spectral_field_norm(double *norm, const SpectralField *field, Parity parity);

/* The norm of -U/2 - x.grad U/2 - Laplace U + U.grad U + grad P for a profile, with `base` NULL,
 * or of (L - lambda) v + grad q for an eigenfunction, with L linearised about the profile `base`.
 * A field that has no pressure is given the best one. */
PetscErrorCode spectral_field_residual(double *residual, SpectralField *field,
                                       const SpectralField *base);

#endif
