/* The responses of the linearisation to a block of sources. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/spectral/ladder.h"
#include "solver/spectral/linear_solve.h"
#include "solver/spectral/response_norms.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

static const Resolution FIRST_LEVEL = {96, 64};
static const Resolution LAST_LEVEL = {384, 256};
static const double GROWTH = 1.6;
enum { MOST_CYCLES = 12 };

typedef struct {
    const Draft *certificate;
    const SpectralSources *sources;
    Expansion profile, eigenfunction; /* the latter for odd sources only */
    Preconditioner preconditioner;
    /* Odd solutions carry -mu_j v, so that they solve (L - lambda + v <v, .>) x = z. */
    Expansion solutions;
    double algebraic; /* the norm of their projected residuals, all together */
} Block;

/* Writes the sources as harmonics on the grid of the residuals. */
static bool sample_sources(double *harmonics, const SpectralSources *sources,
                           const Transform *transform, Error *error) {
    const Nodes *nodes = transform->nodes;
    SpectralGrid ball = nodes->grid;
    while (ball.radial > 1 && ball.t[ball.radial - 1] < sources->edge) {
        ball.radial--;
    }
    const size_t inside = ball.radial * ball.angular;
    Pool pool = {0};
    double *samples = pool_doubles(&pool, sources->rank * 3 * inside);
    double *values = pool_doubles(&pool, 3 * nodes->points);
    const bool success = pool_check(&pool, error) &&
                         sources->sample(sources->context, nodes->kappa, &ball, samples, error);
    for (size_t j = 0; success && j < sources->rank; j++) {
        for (size_t c = 0; c < 3; c++) {
            memcpy(values + c * nodes->points, samples + (3 * j + c) * inside,
                   inside * sizeof *values);
        }
        transform_analyse(harmonics + j * transform->harmonics_size, transform, values);
    }
    pool_release(&pool);
    return success;
}

/* Improves the solutions until each projected residual is within `tolerance`, or cycles run out. */
static bool iterate(Block *block, LinearSolver *solver, const double *products, double tolerance,
                    Error *error) {
    const size_t size = solver->linearisation.size;
    const size_t rank = block->sources->rank;
    double *solutions = block->solutions.coefficients;
    Expansion steps;
    bool success = expansion_create(&steps, &block->solutions.basis, rank, error);
    GmresOutcome outcome = {.residual = INFINITY};
    for (int cycle = 0; success && cycle < MOST_CYCLES && outcome.residual > tolerance; cycle++) {
        for (size_t j = 0; j < rank; j++) {
            linearisation_apply(steps.coefficients + j * size, &solver->linearisation,
                                solutions + j * size);
        }
        cblas_daxpy((int)(rank * size), -1, products, 1, steps.coefficients, 1);
        success = linear_solver_solve(steps.coefficients, rank, &outcome, solver, tolerance, error);
        cblas_daxpy((int)(rank * size), -1, steps.coefficients, 1, solutions, 1);
        if (success && !isfinite(outcome.residual)) {
            success = error_set(error, "a source, or the response to it, is not finite");
        }
    }
    block->algebraic = outcome.total;
    expansion_destroy(&steps);
    return success;
}

/* Stores the solutions, with the odd ones split into phi_j and mu_j. */
static bool store(SpectralResponses *responses, const Block *block,
                  const Linearisation *linearisation, Error *error) {
    const Resolution resolution = block->solutions.basis.resolution;
    const int size = (int)linearisation->size;
    Expansion fields = {0};
    Expansion mode = {0};
    bool success = expansion_copy(&fields, &block->solutions, resolution, error);
    if (success && linearisation->deflated) {
        success = expansion_copy(&mode, &block->eigenfunction, resolution, error) &&
                  (array_create(&responses->shifts, 1, 1, fields.count) ||
                   error_set(error, "out of memory for the responses"));
    }
    for (size_t j = 0; success && linearisation->deflated && j < fields.count; j++) {
        double *field = fields.coefficients + j * size;
        const double along = cblas_ddot(size, linearisation->deflation, 1, field, 1);
        const double square = cblas_ddot(size, linearisation->deflation, 1, mode.coefficients, 1);
        cblas_daxpy(size, -along / square, mode.coefficients, 1, field, 1);
        responses->shifts.values[j] = -along;
    }
    success = success && expansion_store_velocity(&responses->fields, &fields, NULL,
                                                  block->certificate->kappa, error);
    expansion_destroy(&mode);
    expansion_destroy(&fields);
    return success;
}

/* Solves at the present resolution, with each projected residual within `tolerance`. */
static bool solve_level(SpectralResponses *responses, ResidualNorms *norms, Block *block,
                        double tolerance, Error *error) {
    const Draft *certificate = block->certificate;
    const Basis *basis = &block->solutions.basis;
    const bool odd = basis->parity == PARITY_ODD;
    const size_t rank = block->sources->rank;
    const Operator linear = {certificate->kappa, &block->profile, odd ? certificate->lambda : 0,
                             odd ? &block->eigenfunction : NULL};
    Nodes nodes = {0};
    Transform transform = {0};
    LinearSolver solver = {0};
    Pool pool = {0};
    bool success = residuals_create_grid(&nodes, &transform, basis, certificate->kappa, error);
    double *sources = pool_doubles(&pool, rank * transform.harmonics_size);
    double *products = pool_doubles(&pool, rank * basis_size(basis));
    success = success && pool_check(&pool, error) &&
              sample_sources(sources, block->sources, &transform, error);
    for (size_t j = 0; success && j < rank; j++) {
        transform_weigh(&transform, sources + j * transform.harmonics_size);
        transform_test(products + j * basis_size(basis), &transform);
    }
    success = success &&
              linear_solver_create(&solver, &linear, basis, &block->preconditioner, error) &&
              iterate(block, &solver, products, tolerance, error) &&
              store(responses, block, &solver.linearisation, error) &&
              response_norms_measure(responses, norms, certificate, basis->parity, sources, error);
    pool_release(&pool);
    linear_solver_destroy(&solver);
    transform_destroy(&transform);
    nodes_destroy(&nodes);
    return success;
}

static bool climb(SpectralResponses *responses, Block *block, Error *error) {
    const SpectralSources *sources = block->sources;
    Ladder ladder = {
        .target = sources->tolerance, .growth = GROWTH, .limit = LAST_LEVEL, .expected = 1};
    Resolution resolution = FIRST_LEVEL;
    /* The defect of each unit of residual, once it is known. */
    double leverage = sqrt((double)sources->rank);
    for (;;) {
        ResidualNorms norms;
        const double tolerance = 0.3 * fmax(ladder.expected, ladder.target) / leverage;
        spectral_responses_destroy(responses);
        if (!expansion_resize(&block->solutions, resolution, error) ||
            !solve_level(responses, &norms, block, tolerance, error)) {
            return false;
        }
        progress_note("%s responses, %d terms to degree %d: defect %.1e",
                      sources->parity == PARITY_EVEN ? "even" : "odd", resolution.terms,
                      resolution.degree, responses->defect);
        if (responses->defect <= sources->tolerance) {
            return true;
        }
        const double scale = responses->defect / norms.total;
        leverage = scale * sqrt((double)sources->rank);
        norms = (ResidualNorms){responses->defect, scale * norms.radial, scale * norms.angular};
        if (!ladder_climb(&ladder, &resolution, norms, scale * block->algebraic)) {
            return true;
        }
    }
}

static bool check_request(const Draft *certificate, const SpectralSources *sources, Error *error) {
    if (sources->rank < 1 || sources->rank > LIMIT_RANK) {
        return error_set(error, "the rank is %zu, but must lie between 1 and %d", sources->rank,
                         LIMIT_RANK);
    }
    if (!(sources->tolerance > 0)) {
        return error_set(error, "the tolerance of the responses must be positive");
    }
    if (sources->parity == PARITY_ODD && !certificate->has_eigenpair) {
        return error_set(error, "odd responses need an eigenpair");
    }
    return true;
}

bool spectral_solve_responses(SpectralResponses *responses, const Draft *certificate,
                              const SpectralSources *sources, Error *error) {
    *responses = (SpectralResponses){0};
    Block block = {.certificate = certificate, .sources = sources};
    const Basis basis = {sources->parity,
                         certificate->swirl ? CONTENT_SWIRLING : CONTENT_SWIRL_FREE,
                         POLYNOMIALS_JACOBI, FIRST_LEVEL};
    bool success = check_request(certificate, sources, error) &&
                   expansion_create(&block.solutions, &basis, sources->rank, error) &&
                   expansion_load_velocity(&block.profile, &certificate->profile, 0, 1, PARITY_EVEN,
                                           &certificate->far_field, certificate->kappa, error);
    if (success && sources->parity == PARITY_ODD) {
        success = expansion_load_velocity(&block.eigenfunction, &certificate->eigenfunction, 0, 1,
                                          PARITY_ODD, NULL, certificate->kappa, error) &&
                  expansion_convert(&block.eigenfunction, POLYNOMIALS_JACOBI, error);
    }
    success = success && climb(responses, &block, error);
    if (!success) {
        spectral_responses_destroy(responses);
    }
    expansion_destroy(&block.solutions);
    coarse_destroy(&block.preconditioner.coarse);
    expansion_destroy(&block.eigenfunction);
    expansion_destroy(&block.profile);
    return success;
}

void spectral_responses_destroy(SpectralResponses *responses) {
    fields_destroy(&responses->fields);
    array_destroy(&responses->shifts);
    array_destroy(&responses->gram);
    array_destroy(&responses->gradient_gram);
    array_destroy(&responses->residual_gram);
    array_destroy(&responses->source_gram);
    *responses = (SpectralResponses){0};
}
