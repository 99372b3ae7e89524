/* The finite-rank part of the witness, for one operator. */
#include "common/progress.h"
#include "solver/solve/piece.h"
#include "solver/witness/deflation.h"
#include "solver/witness/piece.h"

/* The aim for M1, and the shares of the spectral gap that the defect K7 may take. */
typedef struct {
    double contraction, profile_defect, eigenpair_defect;
} Aims;

static const Aims STRONG = {0.9, 0.1, 0.2};
static const Aims SMALL = {WITNESS_CONTRACTION, 0.6, 0.5};
static const double RESOLVENT_DEFECT = 0.75;
static const double LEAST_DEFECT = 1e-3;

static PetscErrorCode store_responses(StoredInverse *stored, const SpectralField *responses,
                                      bool shifted) {
    PetscCall(spectral_field_to_blocks(&stored->responses, responses));
    /* This adds about 1e-7 g0 to a defect of order 1e-2, so the constants are not computed again.
     */
    witness_round_to_single(&stored->responses);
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

/* `share` is that of the gap which K7 may take. */
static PetscErrorCode respond(WitnessInverse *inverse, Deflation *deflation,
                              const SolveOperator *linear, double share,
                              const WitnessOptions *options) {
    WitnessConstants *constants = &inverse->constants;
    const SpectralField *mode = linear->mode;
    const double shift = mode ? piece_greatest_real_part(mode) : creal(linear->shift);
    const double aim = fmax(LEAST_DEFECT, share * fabs(witness_forecast_gap(constants, shift)));
    const int degree = PetscMax(piece_degree(linear->profile), mode ? piece_degree(mode) : 0);
    const SolveSources sources =
        deflation_sources(deflation, aim / piece_likely_loss(degree, 1), options);
    SolveResponses responses = {0};
    if (degree > 0) {
        PetscCall(solve_piece_responses(&responses, linear, &sources));
    } else {
        PetscCall(solve_responses_from(&responses, linear, &sources, NULL));
    }
    constants->k7 = responses.defect;
    constants->g0 = responses.norm;
    constants->g1 = responses.gradient_norm;
    constants->m0 = responses.shift_norm;
    piece_widen(constants, degree, responses.degree);
    inverse->stored.degree = responses.degree;
    PetscCall(store_responses(&inverse->stored, responses.fields, mode != NULL));
    return solve_responses_destroy(&responses);
}

static PetscErrorCode build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                            const SolveOperator *linear, DeflationAim aim, double share,
                            const WitnessOptions *options) {
    Deflation deflation;
    *inverse = (WitnessInverse){0};
    PetscCall(deflation_create(&deflation, &inverse->stored, &inverse->constants, majorant,
                               spectral_field_space(linear->profile)->kappa, linear->symmetry, aim,
                               options));
    const WitnessConstants *constants = &inverse->constants;
    progress_note("witness: %.0f ball modes, rank %.0f, M1 = %.3f", constants->modes,
                  constants->rank, constants->k5 + constants->k6);
    PetscErrorCode code = 0;
    if (options->insist || constants->k5 + constants->k6 < 1) {
        inverse->stored.present = constants->rank == 0;
        code = constants->rank > 0 ? respond(inverse, &deflation, linear, share, options) : 0;
    }
    deflation_destroy(&deflation);
    return code;
}

PetscErrorCode witness_inverse_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                     const SpectralField *profile, const SpectralField *mode,
                                     const WitnessOptions *options) {
    const SolveOperator linear = {
        profile, mode, .symmetry = spectral_field_space(mode ? mode : profile)->symmetry};
    const Aims aims = options->small ? SMALL : STRONG;
    return build(inverse, majorant, &linear, (DeflationAim){.contraction = aims.contraction},
                 mode ? aims.eigenpair_defect : aims.profile_defect, options);
}

PetscErrorCode witness_resolvent_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                       const SpectralField *profile, Symmetry symmetry,
                                       double complex point, const WitnessOptions *options) {
    const SolveOperator linear = {profile, .symmetry = symmetry, .shift = point};
    return build(inverse, majorant, &linear, (DeflationAim){WITNESS_CONTRACTION, true},
                 RESOLVENT_DEFECT, options);
}

void witness_round_to_single(Blocks *blocks) {
    for (int block = 0; block < 4; block++) {
        const Fields *fields = &blocks->block[block / 2][block % 2];
        const Array arrays[] = {fields->poloidal, fields->toroidal, fields->pressure};
        for (const Array *array = arrays; array < arrays + 3; array++) {
            for (size_t index = 0; index < array_size(array); index++) {
                array->values[index] = (float)array->values[index];
            }
        }
    }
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
