/* Linear operators that keep the Legendre degree, as combinations of the jet of F. */
#ifndef LERAY_SOLVER_SPECTRAL_STENCIL_H
#define LERAY_SOLVER_SPECTRAL_STENCIL_H

#include "solver/spectral/basis.h"

typedef enum {
    IMAGE_FIELD,          /* the velocity, or the gradient of a pressure */
    IMAGE_VORTICITY,      /* of a velocity; it has the opposite parity */
    IMAGE_DRIFT_DIFFUSION /* -u/2 - x.grad u/2 - Laplace u */
} Image;

enum { PART_RADIAL, PART_TANGENT, PART_COUNT };
enum { STENCIL_POWERS = 3 };

/* The radial part of the image multiplies Y, and the tangent part Z. Each is the sum of
 * weight[part][power][k] r^-power times order k of the jet. */
typedef struct {
    double weight[PART_COUNT][STENCIL_POWERS][JET_ORDERS];
} Stencil;

/* The stencil of the image minus `shift` times the field. */
Stencil stencil_of(Image image, double shift, const Basis *basis, int degree);

#endif
