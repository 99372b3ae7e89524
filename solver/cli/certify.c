#include "solver/cli/certify.h"

#include "common/atomic_file.h"
#include "common/progress.h"

#include <limits.h>

typedef struct {
    char refinement[PATH_MAX];
    char witness[PATH_MAX];
} Checkpoints;

static bool name_checkpoint(char path[PATH_MAX], const char *output, const char *stage,
                            Error *error) {
    if (snprintf(path, PATH_MAX, "%s.%s.checkpoint", output, stage) >= PATH_MAX) {
        return error_set(error, "the output's path is too long");
    }
    return atomic_file_probe(path, error);
}

static bool check(Checkpoints *checkpoints, const CertifyOptions *options, Error *error) {
    double residual = options->spectral.profile_target;
    if (residual != 0 && !(residual >= 1e-13 && residual <= 1)) {
        return error_set(error, "the residual must lie between 1e-13 and 1, not %g", residual);
    }
    return witness_check_options(&options->witness, error) &&
           atomic_file_probe(options->output, error) &&
           name_checkpoint(checkpoints->refinement, options->output, "refinement", error) &&
           name_checkpoint(checkpoints->witness, options->output, "witness", error);
}

static void remove_checkpoints(const Checkpoints *checkpoints) {
    (void)remove(checkpoints->witness);
    (void)remove(checkpoints->refinement);
}

/* Adds the witness and prints the forecast. False when the certificate cannot pass. */
static bool add_witness(Draft *certificate, const SpectralReport *refined,
                        const WitnessOptions *options, Error *error) {
    WitnessReport report;
    if (!witness_complete(certificate, &report, refined->profile_residual, refined->eigen_residual,
                          options, error)) {
        return false;
    }
    witness_print(stdout, &report);
    return witness_passes(&report, error);
}

static Status finish(Draft *certificate, const SpectralReport *refined,
                     const CertifyOptions *options, const Checkpoints *checkpoints,
                     const char *command_line) {
    Error error;
    WitnessOptions witness = options->witness;
    witness.checkpoint = checkpoints->witness;
    if (!add_witness(certificate, refined, &witness, &error)) {
        bool complete = certificate->has_witness || !certificate->has_eigenpair;
        if (!complete) {
            return command_fail(STATUS_FAILED, "%s", error.message);
        }
        if (!options->force) {
            return command_fail(STATUS_FAILED, "%s. Nothing was written; --force writes it anyway",
                                error.message);
        }
        command_fail(STATUS_OK, "warning: this certificate cannot pass: %s", error.message);
    }
    if (!draft_write(options->output, certificate, command_line, &error)) {
        return command_fail(STATUS_FAILED, "%s", error.message);
    }
    remove_checkpoints(checkpoints);
    progress_note("wrote %s", options->output);
    return STATUS_OK;
}

Status certify(const FarField *far_field, const CertifyOptions *options,
               const Invocation *invocation) {
    Error error;
    Checkpoints checkpoints;
    if (!check(&checkpoints, options, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }

    SpectralOptions spectral = options->spectral;
    spectral.eigen_target = 2 * spectral.profile_target;
    spectral.allow_stable = options->force;
    spectral.checkpoint = checkpoints.refinement;
    spectral.command = invocation->command_line;
    Draft certificate = {0};
    SpectralReport refined = {0};
    if (!spectral_refine(&certificate, &refined, far_field, &spectral, &error)) {
        if (refined.stable && !options->force) {
            remove_checkpoints(&checkpoints);
        }
        return command_fail(STATUS_FAILED, "%s", error.message);
    }
    Status status = finish(&certificate, &refined, options, &checkpoints, invocation->command_line);
    draft_destroy(&certificate);
    return status;
}
