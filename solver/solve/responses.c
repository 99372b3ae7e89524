/* The responses of the linearisation to a block of sources. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/solve/ladder.h"
#include "solver/solve/memory.h"
#include "solver/solve/solve.h"
#include "solver/solve/system.h"

#include <cblas.h>
#include <lapacke.h>

/* So many responses share one Krylov solve, and each reading of the preconditioner. */
enum { STACK = 8 };

static const double GROWTH = 1.6;
static const double ALGEBRAIC_SHARE = 0.4; /* of the defect, which the iteration may leave */

typedef struct {
    const SolveSources *sources;
    Linearisation terms;
    Preconditioner preconditioner;
    double algebraic; /* the norm of the projected residuals, all together */
} Block;

/* Writes the sums of left_i times the conjugate of right_j, for vectors with parts of this size. */
static PetscErrorCode form_gram(double complex *gram, const double *left, const double *right,
                                int rank, int parts, size_t size) {
    const int order = rank * parts;
    double *real = NULL;
    PetscCall(PetscMalloc1(order * order, &real));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, order, order, (int)size, 1, left,
                (int)size, right, (int)size, 0, real, order);
    for (int k = 0; k < rank * rank; k++) {
        const double *entry = real + parts * (k / rank * order + k % rank);
        gram[k] =
            parts == 1 ? entry[0] : entry[0] + entry[order + 1] + (entry[order] - entry[1]) * I;
    }
    return PetscFree(real);
}

/* The squared norm of sum_j <., z_j> x_j is the largest eigenvalue of the two Grams' product. */
static PetscErrorCode operator_norm(double *norm, const SolveResponses *responses,
                                    SolveGram which) {
    const int rank = (int)responses->fields->count;
    double complex *product = NULL;
    double complex *values = NULL;
    PetscCall(PetscMalloc2(rank * rank, &product, rank, &values));
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rank, rank, rank, &(double complex){1},
                responses->gram[SOLVE_SOURCES], rank, responses->gram[which], rank,
                &(double complex){0}, product, rank);
    PetscCheck(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', rank, product, rank, values, NULL, 1, NULL,
                             1) == 0,
               PETSC_COMM_SELF, PETSC_ERR_FP, "a Gram matrix of the responses is not finite");
    *norm = sqrt(cabs(values[cblas_izamax(rank, values, 1)]));
    return PetscFree2(product, values);
}

/* Improves the responses until the root mean square of their projected residuals is `tolerance`. */
static PetscErrorCode iterate(SpectralField *fields, Block *block, Operator *fine,
                              const Samples *samples, double tolerance) {
    System system;
    PetscCall(system_create(&system, &block->terms, fields->basis.space, &block->preconditioner));
    block->algebraic = 0;
    const size_t size = fields->basis.size;
    const size_t stacks = (fields->count + STACK - 1) / STACK;
    double *right = NULL;
    PetscCall(PetscMalloc1(STACK * size, &right));
    for (size_t stack = 0; stack < stacks; stack++) {
        const size_t first = stack * fields->count / stacks;
        const int count = (int)((stack + 1) * fields->count / stacks - first);
        double residual = 0;
        for (int j = 0; j < count; j++) {
            values_test_sample(right + j * size, &fine->transform, fine->flow, samples, first + j);
        }
        band_apply_all(right, count, system.mass, BAND_INVERSE);
        PetscCall(system_solve(field_vector(fields, first), &residual, &system, right, count,
                               sqrt(count) * tolerance));
        block->algebraic = hypot(block->algebraic, residual);
        progress_step("responses", (long)first + count, (long)fields->count);
    }
    PetscCall(PetscFree(right));
    return system_destroy(&system);
}

/* Forms the Gram matrices of the responses and of their gradients. The Hermitian part of the
 * drift-diffusion form is the Dirichlet form plus 1/4. */
static PetscErrorCode measure_fields(double complex *const *gram, const SpectralField *fields,
                                     Transform *transform, double *products) {
    const Basis *basis = &fields->basis;
    const int rank = (int)fields->count;
    for (SolveGram which = SOLVE_FIELDS; which <= SOLVE_GRADIENTS; which++) {
        const Image image = which == SOLVE_FIELDS ? IMAGE_FIELD : IMAGE_DRIFT_DIFFUSION;
        for (int j = 0; j < rank; j++) {
            transform_test_image(products + j * basis->size, transform, image,
                                 field_vector(fields, j));
        }
        PetscCall(form_gram(gram[which], products, fields->coefficients, rank, basis->space.parts,
                            basis->part_size));
    }
    for (int i = 0; i < rank; i++) {
        for (int j = 0; j <= i; j++) {
            double complex *lower = &gram[SOLVE_GRADIENTS][i * rank + j];
            double complex *upper = &gram[SOLVE_GRADIENTS][j * rank + i];
            *lower = (*lower + conj(*upper)) / 2 - gram[SOLVE_FIELDS][i * rank + j] / 4;
            *upper = conj(*lower);
        }
    }
    return 0;
}

/* Creates the operator and the sources on the grid that measures these fields. That grid does not
 * depend on whether they have their pressures yet. */
static PetscErrorCode prepare_grid(Operator *fine, Samples *samples, const Block *block,
                                   const SpectralField *fields) {
    const SolveSources *sources = block->sources;
    PetscCall(
        residual_create_operator(fine, &block->terms, &(SpectralField){.basis = fields->basis}));
    return values_sample(samples, fine->nodes, sources->edge, sources->rank, sources->parts,
                         sources->sample, sources->context);
}

/* Measures all but the shifts, and frees the grid. */
static PetscErrorCode measure(SolveResponses *responses, ResidualNorms *norms, Operator *fine,
                              Samples *samples) {
    SpectralField *fields = responses->fields;
    const int rank = (int)fields->count;
    const int parts = fields->basis.space.parts;
    double *work = NULL;
    PetscCall(PetscMalloc1(rank * fine->transform.harmonics_size, &work));
    PetscCall(residual_measure(norms, work, fields, fine, samples));
    PetscCall(form_gram(responses->gram[SOLVE_RESIDUALS], work, work, rank, parts,
                        fine->transform.harmonics_size / parts));
    if (responses->gram[SOLVE_FIELDS]) {
        PetscCall(measure_fields(responses->gram, fields, &fine->transform, work));
    }
    const SpectralGrid *grid = &fine->nodes->grid;
    for (size_t k = 0; k < 3 * samples->points * samples->parts * rank; k++) {
        const size_t i = k % samples->points / grid->angular;
        samples->values[k] *=
            sqrt(grid->radial_weight[i] * grid->angular_weight[k % grid->angular]);
    }
    PetscCall(form_gram(responses->gram[SOLVE_SOURCES], samples->values, samples->values, rank,
                        samples->parts, 3 * samples->points));
    PetscCall(PetscFree(work));
    PetscCall(PetscFree(samples->values));
    PetscCall(operator_destroy(fine));
    return operator_norm(&responses->defect, responses, SOLVE_RESIDUALS);
}

static PetscErrorCode solve_level(SolveResponses *responses, ResidualNorms *norms, Block *block,
                                  double tolerance) {
    Operator fine;
    Samples samples;
    PetscCall(prepare_grid(&fine, &samples, block, responses->fields));
    PetscCall(iterate(responses->fields, block, &fine, &samples, tolerance));
    return measure(responses, norms, &fine, &samples);
}

/* Each response has its coefficients, its pressure, and its source and residual on a finer grid. */
static double level_bytes(const Basis *basis, size_t rank) {
    return 8.0 * (double)basis->size * 14 * (double)rank + system_bytes(basis->space, STACK, 0);
}

/* The resolution grows at most until the responses fill half of a certificate. */
static PetscErrorCode climb(SolveResponses *responses, Block *block) {
    const SolveSources *sources = block->sources;
    const Basis *first = &responses->fields->basis;
    SpectralResolution resolution = first->space.resolution;
    const double room = sqrt(LIMIT_TOTAL_NUMBERS / (4.0 * sources->rank * first->size));
    Ladder ladder = {
        .target = sources->tolerance,
        .growth = GROWTH,
        .limit = {(int)fmin(room * resolution.terms, LIMIT_RESPONSE_COLUMNS - 16),
                  2 * (int)fmin(room * resolution.degree / 2, LIMIT_RESPONSE_ROWS - 8)}};
    /* The defect of each unit of residual, once it is known. */
    double leverage = sqrt((double)sources->rank);
    for (;;) {
        ResidualNorms norms;
        PetscCall(solve_memory_check(sources->memory,
                                     level_bytes(&responses->fields->basis, sources->rank),
                                     "%zu responses of %d terms to degree %d", sources->rank,
                                     resolution.terms, resolution.degree));
        PetscCall(solve_level(responses, &norms, block,
                              ALGEBRAIC_SHARE * fmax(ladder.expected, ladder.target) / leverage));
        progress_note("responses, %d terms to degree %d: defect %.1e", resolution.terms,
                      resolution.degree, responses->defect);
        const double scale = responses->defect / norms.total;
        leverage = scale * sqrt((double)sources->rank);
        norms = (ResidualNorms){responses->defect, scale * norms.radial, scale * norms.angular};
        if (responses->defect <= sources->tolerance ||
            !ladder_climb(&ladder, &resolution, norms, scale * block->algebraic)) {
            return preconditioner_reset(&block->preconditioner);
        }
        PetscCall(field_resize(responses->fields, resolution));
    }
}

static Linearisation terms_of(const SolveOperator *linear) {
    const SpectralField *mode = linear->mode;
    if (mode) {
        return (Linearisation){linear->profile, spectral_field_scalar(mode, 0), .column = mode,
                               .row = mode};
    }
    return (Linearisation){linear->profile, linear->shift, .corner = 1};
}

/* At any resolution, an eigenpair's defect is about the residual that the profile has there, and
 * the profile's own is several times smaller. */
static SpectralSpace first_space(const SolveOperator *linear, const SolveSources *sources) {
    const SpectralSpace *base = &linear->profile->basis.space;
    SpectralSpace space = *base;
    if (linear->mode) {
        space = linear->mode->basis.space;
    } else {
        const bool twisted = linear->symmetry.wavenumber > 0 && base->symmetry.swirl;
        space.symmetry = linear->symmetry;
        space.parts = twisted || cimag(linear->shift) != 0 ? 2 : 1;
    }
    space.resolution = ladder_interpolate(base->resolution, sources->profile_residual,
                                          (linear->mode ? 1 : 4) * sources->tolerance);
    space.resolution.degree += 2 * (space.symmetry.wavenumber / 2);
    return space;
}

PetscErrorCode solve_responses(SolveResponses *responses, const SpectralField *profile,
                               const SpectralField *mode, const SolveSources *sources) {
    const SolveOperator linear = {profile, mode, .symmetry = profile->basis.space.symmetry};
    return solve_responses_from(responses, &linear, sources, NULL);
}

PetscErrorCode solve_responses_defect(double *defect, SpectralField *fields,
                                      const SolveOperator *linear, const SolveSources *sources) {
    const size_t entries = sources->rank * sources->rank;
    SolveResponses responses = {.fields = fields};
    Operator fine;
    Samples samples;
    ResidualNorms norms;
    PetscCall(PetscMalloc1(entries, &responses.gram[SOLVE_SOURCES]));
    PetscCall(PetscMalloc1(entries, &responses.gram[SOLVE_RESIDUALS]));
    PetscCall(prepare_grid(&fine, &samples, &(Block){sources, .terms = terms_of(linear)}, fields));
    PetscCall(measure(&responses, &norms, &fine, &samples));
    *defect = responses.defect;
    responses.fields = NULL;
    return solve_responses_destroy(&responses);
}

PetscErrorCode solve_responses_from(SolveResponses *responses, const SolveOperator *linear,
                                    const SolveSources *sources, const SpectralField *start) {
    *responses = (SolveResponses){0};
    PetscCheck(sources->rank >= 1 && sources->tolerance > 0, PETSC_COMM_SELF,
               PETSC_ERR_ARG_OUTOFRANGE, "responses need a positive rank and a positive tolerance");
    const SpectralSpace space = start ? start->basis.space : first_space(linear, sources);
    PetscCheck(sources->parts <= space.parts, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "complex sources need a complex mode");
    Block block = {sources, .terms = terms_of(linear)};
    if (start) {
        PetscCall(field_copy(&responses->fields, start, space));
    } else {
        PetscCall(field_create(&responses->fields, basis_of(space, false), sources->rank, NULL));
    }
    for (SolveGram which = 0; which < SOLVE_GRAMS; which++) {
        PetscCall(PetscMalloc1(sources->rank * sources->rank, &responses->gram[which]));
    }
    PetscCall(climb(responses, &block));
    double complex square = 0;
    for (size_t k = 0; k < sources->rank * sources->rank; k++) {
        square += conj(spectral_field_scalar(responses->fields, k / sources->rank)) *
                  responses->gram[SOLVE_SOURCES][k] *
                  spectral_field_scalar(responses->fields, k % sources->rank);
    }
    responses->shift_norm = sqrt(cabs(square));
    PetscCall(operator_norm(&responses->norm, responses, SOLVE_FIELDS));
    return operator_norm(&responses->gradient_norm, responses, SOLVE_GRADIENTS);
}

PetscErrorCode solve_responses_destroy(SolveResponses *responses) {
    PetscCall(spectral_field_destroy(&responses->fields));
    for (SolveGram which = 0; which < SOLVE_GRAMS; which++) {
        PetscCall(PetscFree(responses->gram[which]));
    }
    *responses = (SolveResponses){0};
    return 0;
}
