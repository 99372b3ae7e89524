/* Profiles, eigenpairs and responses in the divergence-free spectral basis: see
 * docs/refinement.md. All is floating point, and every norm is that of L^2(R^3). */
#ifndef LERAY_SOLVER_SPECTRAL_SPECTRAL_H
#define LERAY_SOLVER_SPECTRAL_SPECTRAL_H

#include "solver/io/draft.h"

/* A tensor grid with r = kappa sqrt(1 - t^2) / t, so t = 1 is the origin and t = 0 is infinity.
 * Any t in [0, 1] and any theta in [0, pi] may appear, in any order.
 *
 * `count` vector fields on a grid are stored as spherical components (r, theta, phi):
 * values[((field * 3 + component) * radial + i) * angular + j] belongs to t[i] and theta[j]. */
typedef struct {
    size_t radial, angular;
    const double *t, *theta;
} SpectralGrid;

/* Writes the values of vector fields on `grid`, in the layout above. */
typedef bool (*SpectralSampler)(void *context, double kappa, const SpectralGrid *grid,
                                double *values, Error *error);

/* A zeroed struct holds the defaults. */
typedef struct {
    double kappa;           /* 0 is 18 */
    double profile_target;  /* residual of the profile; 0 is 5e-10 */
    double eigen_target;    /* residual of the eigenpair; 0 is 1e-9 */
    bool force_swirl;       /* keep the swirl even if the far field has no odd degree */
    bool allow_stable;      /* carry on when the lowest odd eigenvalue is not negative */
    const char *checkpoint; /* written after each level, and resumed from; NULL for none */
    const char *command;    /* recorded in the checkpoint; may be NULL */

    /* One field near the profile. It is not sampled when a checkpoint is resumed. Without it, or
     * if Newton's method fails from it, the profile is continued from rest. */
    SpectralSampler start;
    void *start_context;
} SpectralOptions;

typedef struct {
    double profile_residual; /* of -U/2 - x.grad U/2 + U.grad U - Laplace U + grad P, as stored */
    double eigen_residual;   /* of (L - lambda) v + grad q, as stored */
    double lambda;           /* the lowest odd eigenvalue; 1/4 if none lies below the continuum */
    bool stable;             /* lambda >= 0 */
    bool resumed;            /* the run began from the checkpoint */
} SpectralReport;

/* Finds the profile with this far field and its lowest odd eigenpair, the eigenfunction with unit
 * norm, and returns them as a certificate without a witness. `options` may be NULL.
 *
 * Without `allow_stable`, a stable profile is a failure, found at a coarse level: `report` then
 * has `stable` and `lambda`, and `error` says so. A residual that stalls above four times its
 * target is a failure too. On failure the certificate is left zeroed. The checkpoint is never
 * removed: the caller does that once its own result is safe. */
bool spectral_refine(Draft *certificate, SpectralReport *report, const FarField *far_field,
                     const SpectralOptions *options, Error *error);

/* Measures the residual of a certificate's profile, with the pressure that it stores. */
bool spectral_profile_residual(double *residual, const Draft *certificate, Error *error);

/* Writes the velocity of the fields `first` to `first + count - 1` on `grid`. `far_field` is that
 * of a profile, and NULL for an eigenfunction or a response. */
bool spectral_evaluate_velocity(double *values, const Fields *fields, size_t first, size_t count,
                                Parity parity, const FarField *far_field, double kappa,
                                const SpectralGrid *grid, Error *error);

/* Writes the gradient of one field in the spherical frame: values[((3 * a + b) * radial + i) *
 * angular + j] is component a of the derivative along the unit vector b. */
bool spectral_evaluate_gradient(double *values, const Fields *fields, size_t index, Parity parity,
                                const FarField *far_field, double kappa, const SpectralGrid *grid,
                                Error *error);

/* Writes the strain (grad U + grad U^T) / 2 of the certificate's profile in the spherical frame:
 * values[(entry * radial + i) * angular + j], for each Entry. */
bool spectral_evaluate_strain(double *values, const Draft *certificate, const SpectralGrid *grid,
                              Error *error);

typedef struct {
    Parity parity;
    size_t rank;
    /* Writes all `rank` sources z_j at once. The grid has edge <= t <= 1 and 0 < theta < pi/2, and
     * `values` starts as zeros. It is called once for each resolution that is tried. */
    SpectralSampler sample;
    void *context;
    double edge; /* the sources vanish for t < edge */
    /* The resolution grows until the operator norm of sum_j z_j (x) r_j is below this, or stops
     * falling. The caller must look at `defect`. */
    double tolerance;
} SpectralSources;

/* The matrices are 1 x rank x rank. A caller may move `fields` and `shifts` into a DraftDeflation,
 * zeroing them here. */
typedef struct {
    Fields fields;       /* phi_j with their pressures */
    Array shifts;        /* 1 x 1 x rank, odd parity only: mu_j */
    Array gram;          /* <phi_i, phi_j> */
    Array gradient_gram; /* <grad phi_i, grad phi_j> */
    Array residual_gram; /* <r_i, r_j> */
    Array source_gram;   /* <z_i, z_j> */
    double defect;       /* the operator norm of sum_j z_j (x) r_j */
} SpectralResponses;

/* With L the linearisation about the certificate's profile, makes these residuals small:
 *   even  r_j = L phi_j + grad p_j - z_j
 *   odd   r_j = (L - lambda) phi_j + grad p_j - mu_j v - z_j,  with <phi_j, v> = 0.
 * The responses have swirl only if the certificate has. On failure `responses` is left zeroed. */
bool spectral_solve_responses(SpectralResponses *responses, const Draft *certificate,
                              const SpectralSources *sources, Error *error);

/* Frees every array and zeroes the struct. */
void spectral_responses_destroy(SpectralResponses *responses);

#endif
