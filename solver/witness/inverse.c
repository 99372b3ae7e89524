/* The finite-rank part of the witness, for one operator. */
#include "common/limits.h"
#include "common/progress.h"
#include "solver/solve/memory.h"
#include "solver/solve/solve.h"
#include "solver/witness/directions.h"
#include "solver/witness/roots.h"
#include "solver/witness/witness.h"

/* The aim for M1, and the shares of the spectral gap that the defect K7 may take. */
typedef struct {
    double contraction, profile_defect, eigenpair_defect;
} Aims;

static const Aims STRONG = {0.9, 0.1, 0.2};
static const Aims SMALL = {WITNESS_CONTRACTION, 0.6, 0.5};
static const double LEAST_DEFECT = 1e-3;

static const double LEAST_CUTOFF = 8; /* above the wavenumber */

typedef struct {
    WitnessInverse *inverse;
    const StoredMajorant *majorant;
    Symmetry symmetry;
    double kappa;
    int parts;
    const WitnessOptions *options;
    Aims aims;
    Ball ball[2]; /* by Parity */
} Deflating;

/* A smaller K5 means fewer responses, but more ball modes, and the verifier's work grows as the
 * cube of their number. This K5 about balances the two. */
static PetscErrorCode choose_cutoff(double *cutoff, const Deflating *work) {
    const WitnessConstants *constants = &work->inverse->constants;
    const double density = work->symmetry.swirl ? 1.0 / 8 : 1.0 / 16; /* roots below k, over k^2 */
    const double order = work->parts * density * constants->supremum * pow(constants->radius, 2);
    const double k5 = fmax(0.2 * pow(order, 0.1), 0.25);
    const double eigenvalue = fmax(0, constants->supremum / k5 - constants->eta2);
    const double most = fmin(LIMIT_CUTOFF_MAX - 1, sqrt(0.94 * LIMIT_MODES / density));
    *cutoff = fmin(
        most, fmax(LEAST_CUTOFF + work->symmetry.wavenumber, constants->radius * sqrt(eigenvalue)));
    /* A mode has two radial factors, on two grids of up to twice the cut-off points. */
    const double modes = density * *cutoff * *cutoff;
    return solve_memory_check(work->options->memory, 8 * modes * (8 * *cutoff + modes / 16),
                              "%.0f ball modes", modes);
}

/* Finds the directions of one parity. The constants keep the worse of the two. */
static PetscErrorCode deflate(Deflating *work, Parity parity) {
    WitnessConstants *constants = &work->inverse->constants;
    StoredDeflation *deflation = &work->inverse->stored.deflation[parity];
    const int wavenumber = work->symmetry.wavenumber;
    Ball *ball = &work->ball[parity];
    double cutoff = 0;
    double k6 = 0;
    PetscCall(choose_cutoff(&cutoff, work));
    PetscCall(roots_list(deflation, work->symmetry, parity, cutoff));
    const double k5 =
        constants->supremum / (constants->eta2 + pow(deflation->cutoff / constants->radius, 2));
    PetscCall(ball_create(ball, &deflation->modes, wavenumber, parity, work->kappa,
                          work->majorant->edge));
    PetscCall(directions_find(deflation->directions, &k6, ball, work->majorant, work->parts,
                              constants->eta2, work->aims.contraction - k5));
    progress_note("witness: %zu %s ball modes, rank %zu, M1 = %.3f", ball->count,
                  parity == PARITY_EVEN ? "even" : "odd", deflation->directions->rows, k5 + k6);
    constants->cutoff = deflation->cutoff;
    constants->modes += (double)ball->count;
    constants->rank += (double)deflation->directions->rows;
    constants->k5 = fmax(constants->k5, k5);
    constants->k6 = fmax(constants->k6, k6);
    return 0;
}

static PetscErrorCode sample_sources(void *context, double kappa, const SpectralGrid *grid,
                                     double *values) {
    Deflating *work = context;
    (void)kappa;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        const Array *directions = work->inverse->stored.deflation[parity].directions;
        if (work->symmetry.has[parity]) {
            PetscCall(directions_sample_sources(values, directions, &work->ball[parity],
                                                work->majorant, grid));
            values += directions->rows * work->parts * 3 * grid->radial * grid->angular;
        }
    }
    return 0;
}

/* Rounds to single precision, which the file stores at half the size. That adds about 1e-7 g0 to a
 * defect of order 1e-2, so the constants are not computed again. */
static PetscErrorCode store_responses(StoredInverse *stored, const SpectralField *responses,
                                      bool shifted) {
    PetscCall(spectral_field_to_blocks(&stored->responses, responses));
    for (int block = 0; block < 4; block++) {
        const Fields *fields = &stored->responses.block[block / 2][block % 2];
        const Array arrays[] = {fields->poloidal, fields->toroidal, fields->pressure};
        for (const Array *array = arrays; array < arrays + 3; array++) {
            for (size_t index = 0; index < array_size(array); index++) {
                array->values[index] = (float)array->values[index];
            }
        }
    }
    for (int part = 0; shifted && part < spectral_field_space(responses)->parts; part++) {
        PetscCall(table_create(&stored->shifts[part], 1, 1, spectral_field_count(responses)));
        for (size_t j = 0; j < spectral_field_count(responses); j++) {
            const double complex shift = spectral_field_scalar(responses, j);
            stored->shifts[part].values[j] = part == REAL_PART ? creal(shift) : cimag(shift);
        }
    }
    stored->present = true;
    return 0;
}

static PetscErrorCode respond(Deflating *work, const SpectralField *profile,
                              const SpectralField *mode) {
    WitnessConstants *constants = &work->inverse->constants;
    const double gap =
        witness_forecast_gap(constants, mode ? creal(spectral_field_scalar(mode, 0)) : 0);
    const double share = mode ? work->aims.eigenpair_defect : work->aims.profile_defect;
    const SolveSources sources = {(size_t)constants->rank, work->parts,
                                  sample_sources,          work,
                                  work->majorant->edge,    fmax(LEAST_DEFECT, share * fabs(gap)),
                                  work->options->residual, work->options->memory};
    SolveResponses responses = {0};
    PetscCall(solve_responses(&responses, profile, mode, &sources));
    constants->k7 = responses.defect;
    constants->g0 = responses.norm;
    constants->g1 = responses.gradient_norm;
    constants->m0 = responses.shift_norm;
    PetscCall(store_responses(&work->inverse->stored, responses.fields, mode != NULL));
    return solve_responses_destroy(&responses);
}

PetscErrorCode witness_inverse_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                     const SpectralField *profile, const SpectralField *mode,
                                     const WitnessOptions *options) {
    const double eta2 = options->eta2;
    const SpectralSpace *space = spectral_field_space(mode ? mode : profile);
    const StoredMajorant *cover = &majorant->stored;
    const bool twisted = space->symmetry.wavenumber > 0 &&
                         cblas_dasum((int)(array_size(&cover->entries) / 3),
                                     table_row(&cover->entries, ENTRY_R_PHI, 0), 1) > 0;
    Deflating work = {inverse,
                      cover,
                      space->symmetry,
                      space->kappa,
                      twisted ? 2 : 1,
                      .options = options,
                      .aims = options->small ? SMALL : STRONG};
    *inverse = (WitnessInverse){{.eta2 = eta2},
                                {spectral_radius_at(space->kappa, cover->edge), cover->eta1, eta2,
                                 .supremum = majorant->supremum}};
    bool useful = true;
    for (Parity parity = PARITY_EVEN; useful && parity <= PARITY_ODD; parity++) {
        PetscCall(work.symmetry.has[parity] ? deflate(&work, parity) : 0);
        useful = options->insist || inverse->constants.k5 + inverse->constants.k6 < 1;
    }
    PetscCall(useful ? respond(&work, profile, mode) : 0);
    ball_destroy(&work.ball[PARITY_EVEN]);
    ball_destroy(&work.ball[PARITY_ODD]);
    return 0;
}

void witness_inverse_destroy(WitnessInverse *inverse) {
    for (int index = 0; index < 2; index++) {
        array_destroy(&inverse->stored.deflation[index].modes);
        array_destroy(&inverse->stored.deflation[index].directions[REAL_PART]);
        array_destroy(&inverse->stored.deflation[index].directions[IMAGINARY_PART]);
        array_destroy(&inverse->stored.shifts[index]);
    }
    blocks_destroy(&inverse->stored.responses);
    *inverse = (WitnessInverse){0};
}
