/* The Galerkin form of the equation linearised about a profile. The pressure drops out, so the
 * advection is taken in rotational form. */
#ifndef LERAY_SOLVER_SPECTRAL_LINEARISATION_H
#define LERAY_SOLVER_SPECTRAL_LINEARISATION_H

#include "solver/spectral/band.h"

/* u -> L u - shift u + v <v, u>, where v is absent unless it has been set. With an eigenpair
 * (shift, v), the last term moves the eigenvalue 0 to 1. The struct must not be moved. */
typedef struct {
    Nodes nodes;
    Transform transform;
    Band mass;
    size_t size;
    double shift;
    bool deflated;
    double *deflation;    /* the inner products of v with the basis */
    double *base, *field; /* velocity, then vorticity, on the grid */
    Pool pool;
} Linearisation;

/* Starts as the linearisation about rest, on a grid that integrates cubic terms exactly. */
bool linearisation_create(Linearisation *linearisation, const Basis *basis, double kappa,
                          Error *error);
void linearisation_destroy(Linearisation *linearisation);

/* Linearises about a profile of any resolution. */
bool linearisation_set_profile(Linearisation *linearisation, const Expansion *profile,
                               Error *error);

/* Sets v, in the basis of the linearisation. */
void linearisation_deflate(Linearisation *linearisation, const double *eigenfunction);

/* Takes the transform's jets to its moments. This acts on each radius separately, and leaves out
 * the term in v. */
void linearisation_apply_locally(Linearisation *linearisation);

/* Writes the inner products of the image of a field with the basis. */
void linearisation_apply(double *products, Linearisation *linearisation, const double *field);

/* The same for a field in the lowest modes only. */
void linearisation_apply_lowest(double *products, Linearisation *linearisation, const double *field,
                                const Basis *lowest);

/* Linearises about a profile in the same basis, and writes the inner products of its residual. */
void linearisation_profile_residual(double *products, Linearisation *linearisation,
                                    const double *profile);

#endif
