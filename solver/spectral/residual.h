/* Pressures, and the full residuals of fields as a certificate stores them. */
#ifndef LERAY_SOLVER_SPECTRAL_RESIDUAL_H
#define LERAY_SOLVER_SPECTRAL_RESIDUAL_H

#include "solver/spectral/transform.h"

/* The L^2 norm of a residual, and its orthogonal parts within and above the basis's degrees. */
typedef struct {
    double total, radial, angular;
} ResidualNorms;

/* Residuals of several fields as harmonics, on a grid that resolves them. Do not move it. */
typedef struct {
    Nodes nodes;
    Expansion velocity; /* read back from the stored numbers */
    Transform transform;
    double *harmonics; /* `velocity.count` fields of `transform.harmonics_size` numbers */
    Pool pool;
} Residuals;

/* Creates the grid for residuals in this basis: with twice its resolution, it holds the product of
 * any two fields. */
bool residuals_create_grid(Nodes *nodes, Transform *transform, const Basis *basis, double kappa,
                           Error *error);

/* Starts from -u/2 - x.grad u/2 - Laplace u - shift u and the advection for each stored u. That is
 * u.grad u when `is_profile`, and otherwise U.grad u + u.grad U with the certificate's profile. */
bool residuals_create(Residuals *residuals, const Draft *certificate, const Fields *fields,
                      Parity parity, bool is_profile, double shift, Error *error);
void residuals_destroy(Residuals *residuals);

/* Creates the pressures of `fields` that make the residuals least. It does not add them. */
bool residuals_fit_pressure(Fields *fields, const Residuals *residuals, Error *error);

/* Adds the gradients of the stored pressures. */
bool residuals_add_pressure(Residuals *residuals, const Fields *fields, Error *error);

/* The norms over all fields together, split after `degree`. */
ResidualNorms residuals_norms(const Residuals *residuals, int degree);

/* Measures the certificate's profile (even) or eigenpair (odd), split after `degree`. A field that
 * has no pressure yet is given the best one. */
bool residuals_measure(ResidualNorms *norms, Draft *certificate, Parity parity, int degree,
                       Error *error);

#endif
