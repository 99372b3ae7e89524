#include "common/limits.h"
#include "common/progress.h"
#include "solver/certify/work.h"
#include "solver/far_field/far_field.h"
#include "solver/io/certificate_write.h"
#include "solver/solve/memory.h"

/* By default the fields are refined to this residual, and further if the witness then shows that
 * the proof fails or leaves lambda less certain than LAMBDA_RADIUS. */
static const double FIRST_RESIDUAL = 1e-9;
static const double LAMBDA_RADIUS = 1e-6;

/* The verifier's bounds exceed the forecast's, so that must hold for residuals this much larger. */
static const double CAUTION = 1.25;

/* Fewer terms are worth this factor in a residual. */
static const double TRIMMING_LOSS = 1.5;

/* A little above the residual at which rounding stops a profile, as observed for one-term flows. */
static double least_residual(const FarField *far_field) {
    return fmax(2e-11, 3e-16 * pow(far_field_magnitude(far_field), 2.5));
}

static PetscErrorCode resolve(CertifyOptions *options) {
    options->eta1 = options->eta1 == 0 ? 0.195 : options->eta1;
    options->eta2 = options->eta2 == 0 ? 0.005 : options->eta2;
    options->memory = options->memory == 0 ? solve_memory_available() / 1e9 : options->memory;
    PetscCheck(options->memory > 0, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the memory must be a positive number of GB, not %g", options->memory);
    PetscCheck(options->residual == 0 || (options->residual >= 1e-13 && options->residual <= 1),
               PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the residual must lie between 1e-13 and 1, not %g", options->residual);
    PetscCheck(options->eta1 >= 0.02 && options->eta1 < 0.25, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "eta1 must be at least 0.02 and below 1/4, not %g", options->eta1);
    PetscCheck(options->eta2 >= 1e-4 && options->eta2 < 0.25, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "eta2 must be at least 1e-4 and below 1/4, not %g", options->eta2);
    PetscCheck(options->eta1 + options->eta2 * WITNESS_CONTRACTION < 0.25, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "eta1 = %g and eta2 = %g leave nothing of the gap 1/4",
               options->eta1, options->eta2);
    if (options->wavenumber != CERTIFY_ANY_WAVENUMBER) {
        PetscCheck(options->wavenumber >= 0 && options->wavenumber <= LIMIT_WAVENUMBER,
                   PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                   "the wavenumber must lie between 0 and %d, not %d", LIMIT_WAVENUMBER,
                   options->wavenumber);
        PetscCheck(!options->asymmetric, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                   "--asymmetric proves no eigenvalue, so it takes no --wavenumber");
    }
    return 0;
}

/* The profile that an eigenpair belongs to, and NULL for a claim that is itself a profile. */
static const SpectralField *base_of(const Work *work, int claim) {
    return claim == 1 && !work->options.asymmetric ? work->field[0] : NULL;
}

static PetscErrorCode save_level(void *work, const SpectralField *field, double residual) {
    (void)field, (void)residual;
    return saved_write_fields(work);
}

/* A resumed field that meets the target is left exactly as it is, so its witness still fits. */
static PetscErrorCode refine(Work *work, int claim, double target, double *residual) {
    return solve_refine(work->field[claim], residual, base_of(work, claim),
                        &(SolveRefinement){target, save_level, work, 1e9 * work->options.memory});
}

static PetscErrorCode refine_both(Work *work, double target, WitnessForecast *forecast) {
    for (int claim = 0; claim < 2 && work->field[claim]; claim++) {
        const bool eigenpair = base_of(work, claim);
        const double own = eigenpair ? 2 * target : target;
        const int terms = spectral_field_space(work->field[claim])->resolution.terms;
        double *residual = &forecast->residual[claim];
        PetscCall(refine(work, claim, own, residual));
        if (spectral_field_space(work->field[claim])->resolution.terms > terms) {
            PetscCall(solve_trim(work->field[claim], residual, base_of(work, claim),
                                 fmin(own, TRIMMING_LOSS * *residual)));
            PetscCall(saved_write_fields(work));
        }
        if (eigenpair) {
            forecast->lambda[REAL_PART] = creal(spectral_field_scalar(work->field[1], 0));
            forecast->lambda[IMAGINARY_PART] = cimag(spectral_field_scalar(work->field[1], 0));
        }
    }
    return 0;
}

static PetscErrorCode find_fields(Work *work, WitnessForecast *forecast, Error *warning) {
    const CertifyOptions *options = &work->options;
    PetscCall(saved_read_fields(work));
    if (!work->field[0]) {
        PetscCall(start_profile(work));
    }
    if (!work->field[1]) {
        PetscCall(refine(work, 0, SOLVE_ROUGH_RESIDUAL, &forecast->residual[0]));
        PetscCall(start_second(work, warning));
        if (warning->message[0] && (!options->force || options->asymmetric)) {
            saved_remove(work);
            SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED, "%s", warning->message);
        }
        PetscCall(saved_write_fields(work));
    }
    const double first = fmax(FIRST_RESIDUAL, 2 * least_residual(work->far_field));
    return refine_both(work, options->residual > 0 ? options->residual : first, forecast);
}

/* The witness does not feel so small a change of the fields. */
static PetscErrorCode refine_further(Work *work, WitnessForecast *forecast) {
    const double least = least_residual(work->far_field);
    WitnessForecast worse = *forecast;
    worse.residual[0] *= CAUTION;
    worse.residual[1] *= CAUTION;
    const double target = fmax(witness_forecast_residual(&worse, LAMBDA_RADIUS) / CAUTION, least);
    const double present =
        fmax(forecast->residual[0], forecast->residual[1] / (forecast->two_profiles ? 1 : 2));
    if (target >= present || witness_forecast_residual(forecast, INFINITY) < least) {
        return 0;
    }
    progress_note("the forecast asks for a residual of %.1e", target);
    return refine_both(work, target, forecast);
}

static PetscErrorCode insist(const Work *work, bool passes, const Error *reason) {
    PetscCheck(passes || work->options.force, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s. Nothing was written; --force writes it anyway", reason->message);
    return 0;
}

/* Builds what the work lacks. A small witness that cannot close gives way to a strong one. */
static PetscErrorCode build_witness(Work *work, WitnessForecast *forecast, bool small) {
    const CertifyOptions *options = &work->options;
    Error reason;
    for (int claim = 0; claim < 2; claim++) {
        const SpectralField *mode = base_of(work, claim) ? work->field[claim] : NULL;
        const int own = mode ? 0 : claim;
        const WitnessOptions witness = {
            options->eta1,         options->eta2, forecast->residual[own],
            1e9 * options->memory, small,         options->force};
        if (!work->majorant[own].stored.entries.values) {
            const bool swirl = spectral_field_space(work->field[own])->symmetry.swirl ||
                               spectral_field_space(work->field[1])->symmetry.wavenumber > 0;
            PetscCall(
                witness_majorant_build(&work->majorant[own], work->field[own], &witness, swirl));
            PetscCall(saved_write_witness(work));
        }
        WitnessInverse *inverse = &work->inverse[claim];
        if (!inverse->stored.present) {
            PetscCall(witness_inverse_build(inverse, &work->majorant[own], work->field[own], mode,
                                            &witness));
            PetscCall(inverse->stored.present ? saved_write_witness(work) : 0);
        }
        forecast->constants[claim] = inverse->constants;
        const bool hopeful = witness_forecast_may_pass(forecast, &reason);
        PetscCall(insist(work, hopeful, &reason));
        PetscCall(hopeful && options->residual == 0 ? refine_further(work, forecast) : 0);
        const bool passes = witness_forecast_passes(forecast, &reason);
        if (small && hopeful && !passes) {
            progress_note("witness: starting again with more responses, as rounding bars the "
                          "residual that it needs");
            witness_inverse_destroy(&work->inverse[0]);
            witness_inverse_destroy(&work->inverse[1]);
            forecast->constants[1] = (WitnessConstants){0};
            return build_witness(work, forecast, false);
        }
        PetscCall(insist(work, passes || claim == 1, &reason));
    }
    return 0;
}

static PetscErrorCode find_witness(Work *work, WitnessForecast *forecast) {
    Error reason;
    PetscCall(forecast->two_profiles
                  ? spectral_field_norm(&forecast->asymmetry, work->field[1], PARITY_ODD)
                  : witness_greatest_speed(&forecast->greatest_speed, work->field[1]));
    PetscCall(insist(work, witness_forecast_may_pass(forecast, &reason), &reason));
    PetscCall(saved_read_witness(work));
    return build_witness(work, forecast, work->options.residual == 0);
}

static PetscErrorCode judge(const Work *work, const WitnessForecast *forecast, FILE *report,
                            Error *warning) {
    witness_forecast_print(report, forecast);
    *warning = (Error){0};
    return insist(work, witness_forecast_passes(forecast, warning), warning);
}

/* The certificate borrows the witness, and owns only the fields' blocks. */
static PetscErrorCode write_certificate(const Work *work, const WitnessForecast *forecast) {
    Certificate certificate =
        certificate_create(spectral_field_space(work->field[0])->kappa, work->far_field);
    const int fields = work->field[1] ? 2 : 1;
    Blocks blocks[2] = {0};
    for (int k = 0; k < fields; k++) {
        const bool eigenpair = base_of(work, k);
        StoredClaim *claim =
            certificate_add(&certificate, eigenpair ? CLAIM_EIGENPAIR : CLAIM_PROFILE);
        CHECK_MEMORY(claim, "the certificate");
        PetscCall(spectral_field_to_blocks(&blocks[k], work->field[k]));
        claim->symmetry = spectral_field_space(work->field[k])->symmetry;
        claim->field = blocks[k];
        claim->inverse = work->inverse[k].stored;
        if (eigenpair) {
            memcpy(claim->lambda, forecast->lambda, sizeof claim->lambda);
            CHECK_MEMORY(claim_rest_on(claim, 0), "the certificate");
        }
        CHECK_MEMORY(!claim->inverse.present || claim_rest_on(claim, fields + (eigenpair ? 0 : k)),
                     "the certificate");
    }
    for (int k = 0; k < fields && !base_of(work, k) && work->inverse[k].stored.present; k++) {
        StoredClaim *claim = certificate_add(&certificate, CLAIM_MAJORANT);
        CHECK_MEMORY(claim, "the certificate");
        claim->profile = k;
        claim->majorant = work->majorant[k].stored;
    }
    Error error;
    const bool written =
        io_certificate_write(work->options.output, &certificate, work->options.command, &error);
    blocks_destroy(&blocks[0]);
    blocks_destroy(&blocks[1]);
    CHECK_COMMON(written, PETSC_ERR_SYS, error);
    saved_remove(work);
    progress_note("wrote %s", work->options.output);
    return 0;
}

static PetscErrorCode certify(Work *work, FILE *report, Error *warning) {
    WitnessForecast forecast = {.two_profiles = work->options.asymmetric};
    PetscCall(resolve(&work->options));
    PetscCall(find_fields(work, &forecast, warning));
    if (work->field[1]) {
        PetscCall(find_witness(work, &forecast));
        PetscCall(judge(work, &forecast, report, warning));
    }
    return write_certificate(work, &forecast);
}

PetscErrorCode certify_run(const FarField *far_field, const CertifyOptions *options, FILE *report,
                           Error *warning) {
    Work work = {far_field, .options = *options};
    *warning = (Error){0};
    const PetscErrorCode code = certify(&work, report, warning);
    work_discard_witness(&work);
    PetscCall(spectral_field_destroy(&work.field[0]));
    PetscCall(spectral_field_destroy(&work.field[1]));
    return code;
}
