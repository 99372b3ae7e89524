#include "solver/witness/witness.h"

#include "common/progress.h"
#include "solver/witness/checkpoint.h"
#include "solver/witness/deflation.h"
#include "solver/witness/grid.h"
#include "solver/witness/majorant.h"

#include <math.h>

enum { STAGE_MAJORANT, STAGE_EVEN, STAGE_ODD, STAGE_COUNT };

static WitnessOptions resolve(const WitnessOptions *options) {
    WitnessOptions resolved = options != NULL ? *options : (WitnessOptions){0};
    if (resolved.eta1 == 0) {
        resolved.eta1 = 0.195;
    }
    if (resolved.eta2 == 0) {
        resolved.eta2 = 0.005;
    }
    if (resolved.contraction == 0) {
        resolved.contraction = 0.9;
    }
    return resolved;
}

bool witness_check_options(const WitnessOptions *options, Error *error) {
    WitnessOptions resolved = resolve(options);
    if (!(resolved.eta1 >= 0.02 && resolved.eta1 < 0.25)) {
        return error_set(error, "eta1 must be at least 0.02 and below 1/4, not %g", resolved.eta1);
    }
    if (!(resolved.eta2 >= 1e-4 && resolved.eta2 < 0.25)) {
        return error_set(error, "eta2 must be at least 1e-4 and below 1/4, not %g", resolved.eta2);
    }
    if (!(resolved.contraction >= 0.1 && resolved.contraction < 1)) {
        return error_set(error, "the contraction must be at least 0.1 and below 1, not %g",
                         resolved.contraction);
    }
    if (!(resolved.eta1 + resolved.eta2 * resolved.contraction < 0.25)) {
        return error_set(error, "eta1 = %g and eta2 = %g leave nothing of the gap 1/4",
                         resolved.eta1, resolved.eta2);
    }
    return true;
}

static bool run_stage(Draft *certificate, WitnessReport *report, int stage,
                      const WitnessOptions *options, Error *error) {
    if (stage != STAGE_MAJORANT) {
        Parity parity = stage == STAGE_EVEN ? PARITY_EVEN : PARITY_ODD;
        return deflation_build(certificate, &report->constants[parity], parity,
                               report->majorant_supremum, options, error);
    }
    Margins margins;
    if (!majorant_build(certificate, &margins, options->eta1, error)) {
        return false;
    }
    report->majorant_supremum = margins.supremum;
    report->margin = fmin(margins.outside, fmin(margins.inside, margins.majorant));
    return true;
}

static bool run_stages(Draft *certificate, WitnessReport *report, const WitnessOptions *options,
                       Error *error) {
    if (options->checkpoint != NULL) {
        report->resumed_stages = witness_checkpoint_load(certificate, report, options);
    }
    if (report->resumed_stages > 0) {
        progress_note("witness: resuming after stage %d of %d", report->resumed_stages,
                      STAGE_COUNT);
    }
    for (int stage = report->resumed_stages; stage < STAGE_COUNT; stage++) {
        if (!run_stage(certificate, report, stage, options, error)) {
            return false;
        }
        if (options->checkpoint != NULL &&
            !witness_checkpoint_save(certificate, report, stage + 1, options, error)) {
            return false;
        }
    }
    report->eta1 = certificate->eta1;
    report->radius = grid_radius(certificate->kappa, certificate->edge);
    certificate->has_witness = true;
    return true;
}

bool witness_complete(Draft *certificate, WitnessReport *report, double profile_residual,
                      double eigen_residual, const WitnessOptions *options, Error *error) {
    WitnessOptions resolved = resolve(options);
    *report = (WitnessReport){.lambda = certificate->lambda,
                              .profile_residual = profile_residual,
                              .eigen_residual = eigen_residual};
    witness_discard(certificate);
    if (!certificate->has_eigenpair) {
        return error_set(error, "a witness needs an eigenpair, and the profile has none");
    }
    bool ok = witness_check_options(&resolved, error) && draft_validate(certificate, error) &&
              survey_eigenfunction(&report->eigenfunction_supremum, certificate, error) &&
              run_stages(certificate, report, &resolved, error) &&
              draft_validate(certificate, error);
    if (!ok) {
        witness_discard(certificate);
    }
    return ok;
}
