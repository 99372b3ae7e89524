/* A profile or an eigenpair on a piece. */
#include "solver/solve/fit.h"
#include "solver/solve/newton.h"
#include "solver/solve/piece.h"

enum { MOST_DEGREE = 20 };

/* The shares of the target that the resolution may take: in the middle, which sets it for all the
 * nodes, and at the others. What Newton's method leaves is not smooth in x, so it gets far less. */
static const double MIDDLE_SHARE = 0.35, NODE_SHARE = 0.7, ALGEBRAIC_SHARE = 0.03;

typedef struct {
    const SolvePieceRequest *request;
    SpectralField *middle; /* the eigenfunction whose phase the others take */
} Nodal;

/* Creates the profile that an eigenpair belongs to at x, and leaves NULL for a profile. */
static PetscErrorCode base_at(SpectralField **base, const SolvePieceRequest *request, double x) {
    *base = NULL;
    return request->base ? spectral_polynomial_at(base, request->base, x) : 0;
}

/* Replaces a value by a first guess, whose resolution is no lower. */
static PetscErrorCode guess(SpectralField **value, const SolvePieceRequest *request, double x) {
    SpectralField *better = NULL;
    if (request->guide) {
        PetscCall(spectral_polynomial_at(&better, request->guide, x));
    } else {
        const SolveTrackPlace *place = &request->track->now;
        PetscCall(solve_track_move(request->track, spectral_polynomial_factor(request->piece, x)));
        PetscCall(spectral_field_duplicate(&better, request->base ? place->mode : place->profile));
    }
    if (*value) {
        PetscCall(field_match(better, *value));
    }
    PetscCall(spectral_field_destroy(value));
    *value = better;
    return 0;
}

static PetscErrorCode converge(SpectralField *field, const SpectralField *base, double factor,
                               double tolerance) {
    Newton newton = {.base = base, .tolerance = tolerance};
    Preconditioner preconditioner = {0};
    PetscCall(newton_solve(field, &newton, &preconditioner));
    PetscCall(preconditioner_reset(&preconditioner));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "Newton's method for the %s stopped at a residual of %.1e, at the factor %.6g",
               base ? "eigenpair" : "profile", newton.residual, factor);
    return 0;
}

static PetscErrorCode improve(SpectralField *field, const SpectralField *base,
                              const SolvePieceRequest *request, double x, int node) {
    const double factor = spectral_polynomial_factor(request->piece, x);
    SolveRefinement refinement = {MIDDLE_SHARE * request->target, .memory = request->memory};
    double residual = 0;
    if (!base) {
        spectral_field_set_scalar(field, 0, factor);
    }
    if (node == 0) {
        PetscCall(spectral_field_destroy(&field->pressure));
        PetscCall(solve_refine(field, &residual, base, &refinement));
        PetscCall(solve_trim(field, &residual, base, refinement.target));
    }
    PetscCall(converge(field, base, factor, ALGEBRAIC_SHARE * request->target));
    refinement.target = NODE_SHARE * request->target;
    refinement.quiet = true;
    return solve_refine(field, &residual, base, &refinement);
}

static PetscErrorCode solve_node(SpectralField **value, void *context, double x, int node) {
    Nodal *nodal = context;
    SpectralField *base = NULL;
    double cosine = 0;
    if (node < FIT_FIRST_NODES) {
        PetscCall(guess(value, nodal->request, x));
    }
    if (node == 0 && nodal->request->base) {
        PetscCall(spectral_field_duplicate(&nodal->middle, *value));
    }
    PetscCall(base_at(&base, nodal->request, x));
    const PetscErrorCode code = improve(*value, base, nodal->request, x, node);
    PetscCall(spectral_field_destroy(&base));
    PetscCall(code);
    return nodal->middle ? field_align(*value, &cosine, nodal->middle) : 0;
}

static PetscErrorCode measure_node(double *residual, void *context, SpectralField *value,
                                   double x) {
    const Nodal *nodal = context;
    SpectralField *base = NULL;
    PetscCall(base_at(&base, nodal->request, x));
    PetscCall(spectral_field_residual(residual, value, base));
    return spectral_field_destroy(&base);
}

PetscErrorCode solve_piece_field(SpectralPolynomial *field, double *residual,
                                 const SolvePieceRequest *request) {
    Nodal nodal = {.request = request};
    const Fitting fitting = {request->base ? "eigenpair" : "profile",
                             solve_node,
                             measure_node,
                             &nodal,
                             request->target,
                             .least_degree = 1,
                             .most_degree = MOST_DEGREE};
    const PetscErrorCode code = fit_polynomial(field, residual, &fitting);
    PetscCall(spectral_field_destroy(&nodal.middle));
    return code;
}
