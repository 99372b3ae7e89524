/* Profiles, eigenpairs and responses in the spectral basis, by SNES, EPS and KSP: see
 * docs/refinement.md. L is the linearisation about a profile. PETSc and SLEPc must be initialised.
 * A solve that fails is the error PETSC_ERR_NOT_CONVERGED, and its message names the cause. */
#ifndef LERAY_SOLVER_SOLVE_SOLVE_H
#define LERAY_SOLVER_SOLVE_SOLVE_H

#include "solver/spectral/spectral.h"

/* A profile with this residual has its eigenvalues to a few digits. */
#define SOLVE_ROUGH_RESIDUAL 1.0

/* Creates a coarse profile with this far field, by Newton's method from the one real field that
 * `guess` samples. Without `guess`, or if that fails, the profile is continued from rest. Its class
 * is the least that holds the far field, with swirl in any case if `swirl`. A `kappa` of 0 chooses
 * the default. */
PetscErrorCode solve_profile_start(SpectralField **profile, const FarField *far_field, double kappa,
                                   bool swirl, SpectralSampler guess, void *context);

typedef struct {
    double target; /* of the residual; one that stalls within four times this is accepted */
    /* Called after each level, when the field has its pressure; may be NULL. */
    PetscErrorCode (*monitor)(void *context, const SpectralField *field, double residual);
    void *context;
    double memory; /* the budget of solve_memory_check */
    bool quiet;    /* the levels are left out of the progress */
} SolveRefinement;

/* Raises the resolution of a profile (`base` is NULL), or of an eigenpair of the profile `base`,
 * until its residual meets the target. An eigenfunction keeps unit norm. The work starts from the
 * field as it is: call again for a smaller target, or to resume from a field that a monitor saved.
 * One that meets the target with its pressure is left exactly as it is.
 */
PetscErrorCode solve_refine(SpectralField *field, double *residual, const SpectralField *base,
                            const SolveRefinement *refinement);

/* Drops the last terms of a profile or an eigenpair, a few at a time, while its residual stays
 * within `allowed`. If it drops any, it updates `residual`. */
PetscErrorCode solve_trim(SpectralField *field, double *residual, const SpectralField *base,
                          double allowed);

enum { SOLVE_MOST_EIGENVALUES = 24 };

/* A search for eigenvalues covers |Im lambda| up to this, unless it is asked for more. */
#define SOLVE_FREQUENCY 6.0

/* The lowest eigenvalue of a class and all that may grow, by increasing real part. */
typedef struct {
    int count;
    double complex lambda[SOLVE_MOST_EIGENVALUES];
    bool real_operator; /* so that each complex eigenvalue stands for a pair */
    bool doubtful;      /* one that may grow did not converge, or the list is full */
} SolveSpectrum;

typedef struct {
    Symmetry symmetry; /* widened to both parities and to swirl where L needs that */
    bool real_only;    /* pass over eigenvalues that are not real */
    bool has_guess;    /* take the eigenvalue nearest to `guess` or its conjugate */
    double complex guess;
    SolveSpectrum *spectrum; /* to fill in as well, or NULL; a doubt is then no error */
    bool only_growing;       /* leave the lowest eigenvalue out of it, unless it may grow */
    /* With `spectrum`, unless NULL: receives the eigenpair of each of its entries. */
    SpectralField **modes;
    double frequency; /* cover |Im lambda| up to this, if it is above SOLVE_FREQUENCY */
} SolveEigenRequest;

/* The space of a class's eigenfunctions about a profile. It is real if L is. */
SpectralSpace solve_eigenpair_space(const SpectralField *profile, Symmetry symmetry);

/* Finds the eigenpair of lowest real part in a class, at the resolution of the profile, whose
 * residual should be below SOLVE_ROUGH_RESIDUAL. `mode` is NULL if no eigenvalue was found left of
 * the continuum. It is real if lambda and L are; if only L is, Im lambda > 0. `residual` is as in
 * spectral_field_residual, and indicates the error of lambda. With a spectrum to fill in, `mode`
 * and `residual` may both be NULL. */
PetscErrorCode solve_eigenpair_find(SpectralField **mode, double *residual,
                                    const SpectralField *profile, const SolveEigenRequest *request);

/* Creates a rough profile of no parity with the far field of the even `profile`. `mode` is its
 * real, odd, axisymmetric eigenpair with lambda < 0. That is followed down in amplitude to its
 * pitchfork, and the branch that leaves there is followed back. `profile` may be refined. */
PetscErrorCode solve_profile_break_symmetry(SpectralField **second, const SpectralField *profile,
                                            const SpectralField *mode);

typedef struct {
    size_t rank;
    int parts; /* 1 if the sources are real, 2 if they are complex */
    /* Writes all `rank` sources z_j, once for each resolution, on a grid with t >= edge. */
    SpectralSampler sample;
    void *context;
    double edge; /* the sources vanish for t < edge */
    /* The resolution grows until the defect is below this, stops falling or meets the limits of a
     * certificate. The caller must look at `defect`. */
    double tolerance;
    double profile_residual; /* as it was measured; it predicts the resolution */
    double memory;           /* the budget of solve_memory_check */
} SolveSources;

/* The Gram matrices of fields x_j hold <x_i, x_j> at [i * rank + j]. */
typedef enum {
    SOLVE_SOURCES,
    SOLVE_FIELDS,
    SOLVE_GRADIENTS,
    SOLVE_RESIDUALS,
    SOLVE_GRAMS
} SolveGram;

typedef struct {
    SpectralField *fields; /* phi_j with their pressures; their scalars are the mu_j */
    double complex *gram[SOLVE_GRAMS];
    /* The operator norms of w -> sum_j <w, z_j> x_j, where x_j is phi_j, grad phi_j, r_j or mu_j.
     */
    double norm, gradient_norm, defect, shift_norm;
    int degree; /* on a piece, `fields` are the tables of a polynomial, and there is no `gram` */
} SolveResponses;

/* Makes these residuals small, in the class of `mode`, or of the profile if `mode` is NULL:
 *   r_j = L phi_j + grad p_j - z_j                       without a mode,
 *   r_j = (L - lambda) phi_j + grad p_j - mu_j v - z_j   with the mode (lambda, v); <phi_j, v> = 0.
 * The responses are complex if the mode is, and only then may the sources be. */
PetscErrorCode solve_responses(SolveResponses *responses, const SpectralField *profile,
                               const SpectralField *mode, const SolveSources *sources);

/* L - lambda with the border of a mode; or, without a mode, L - shift on a class. */
typedef struct {
    const SpectralField *profile, *mode;
    Symmetry symmetry;
    double complex shift;
} SolveOperator;

/* The same for such an operator. Unless it is NULL, `start` is a guess with the least resolution.
 */
PetscErrorCode solve_responses_from(SolveResponses *responses, const SolveOperator *linear,
                                    const SolveSources *sources, const SpectralField *start);

/* The defect of given responses, with their pressures and their mu_j. */
PetscErrorCode solve_responses_defect(double *defect, SpectralField *fields,
                                      const SolveOperator *linear, const SolveSources *sources);

/* Frees everything and zeroes the struct. */
PetscErrorCode solve_responses_destroy(SolveResponses *responses);

#endif
