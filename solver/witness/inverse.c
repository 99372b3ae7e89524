/* The finite-rank part of the witness, for one operator. */
#include "common/progress.h"
#include "solver/witness/deflation.h"

/* The aim for M1, and the shares of the spectral gap that the defect K7 may take. */
typedef struct {
    double contraction, profile_defect, eigenpair_defect;
} Aims;

static const Aims STRONG = {0.9, 0.1, 0.2};
static const Aims SMALL = {WITNESS_CONTRACTION, 0.6, 0.5};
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

static PetscErrorCode respond(WitnessInverse *inverse, Deflation *deflation,
                              const SpectralField *profile, const SpectralField *mode,
                              const WitnessOptions *options) {
    WitnessConstants *constants = &inverse->constants;
    const Aims aims = options->small ? SMALL : STRONG;
    const double gap =
        witness_forecast_gap(constants, mode ? creal(spectral_field_scalar(mode, 0)) : 0);
    const double share = mode ? aims.eigenpair_defect : aims.profile_defect;
    const SolveSources sources =
        deflation_sources(deflation, fmax(LEAST_DEFECT, share * fabs(gap)), options);
    SolveResponses responses = {0};
    PetscCall(solve_responses(&responses, profile, mode, &sources));
    constants->k7 = responses.defect;
    constants->g0 = responses.norm;
    constants->g1 = responses.gradient_norm;
    constants->m0 = responses.shift_norm;
    PetscCall(store_responses(&inverse->stored, responses.fields, mode != NULL));
    return solve_responses_destroy(&responses);
}

PetscErrorCode witness_inverse_build(WitnessInverse *inverse, const WitnessMajorant *majorant,
                                     const SpectralField *profile, const SpectralField *mode,
                                     const WitnessOptions *options) {
    const SpectralSpace *space = spectral_field_space(mode ? mode : profile);
    const DeflationAim aim = {.contraction = (options->small ? SMALL : STRONG).contraction};
    Deflation deflation;
    *inverse = (WitnessInverse){0};
    PetscCall(deflation_create(&deflation, &inverse->stored, &inverse->constants, majorant,
                               space->kappa, space->symmetry, aim, options));
    const WitnessConstants *constants = &inverse->constants;
    progress_note("witness: %.0f ball modes, rank %.0f, M1 = %.3f", constants->modes,
                  constants->rank, constants->k5 + constants->k6);
    if (options->insist || constants->k5 + constants->k6 < 1) {
        PetscCall(respond(inverse, &deflation, profile, mode, options));
    }
    deflation_destroy(&deflation);
    return 0;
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
