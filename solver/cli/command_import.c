/* leray-solve import: a certificate from a profile in the MAT format of Hou, Wang and Yang. */
#include "common/atomic_file.h"
#include "common/progress.h"
#include "solver/cli/certify.h"
#include "solver/io/published.h"

static CertifyOptions chosen;
static bool unrefined;

static const Option options[] = {
    CERTIFY_OPTIONS(chosen),
    {"unrefined", 0, NULL,
     "Write the file's profile and pressure as they stand, with no eigenpair and no witness, and "
     "print their residual.",
     .flag = &unrefined},
    {0}};

static bool asks_for_refinement(const CertifyOptions *given) {
    return given->force || given->spectral.force_swirl || given->spectral.profile_target != 0 ||
           given->witness.eta1 != 0 || given->witness.eta2 != 0;
}

static Status write_unrefined(const Draft *imported, const Invocation *invocation) {
    Error error;
    double residual = 0;
    if (!atomic_file_probe(chosen.output, &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    if (!spectral_profile_residual(&residual, imported, &error) ||
        !draft_write(chosen.output, imported, invocation->command_line, &error)) {
        return command_fail(STATUS_FAILED, "%s", error.message);
    }
    printf("profile residual in L2(R^3), in floating point: %.3e\n", residual);
    progress_note("wrote %s", chosen.output);
    return STATUS_OK;
}

static Status refine(Draft *imported, const Invocation *invocation) {
    const FarField far_field = published_trim_far_field(&imported->far_field);
    CertifyOptions from_file = chosen;
    from_file.spectral.start = published_sample;
    from_file.spectral.start_context = imported;
    return certify(&far_field, &from_file, invocation);
}

static Status run(const Invocation *invocation) {
    if (invocation->rank != 0) {
        return STATUS_OK;
    }
    if (unrefined && asks_for_refinement(&chosen)) {
        return command_fail(STATUS_BAD_INPUT, "--unrefined takes no other option but --output");
    }
    Draft imported;
    COMMAND_CALL(published_read(invocation->operands[0], &imported));
    const Status status =
        unrefined ? write_unrefined(&imported, invocation) : refine(&imported, invocation);
    draft_destroy(&imported);
    return status;
}

const Command command_import = {
    {"import", "Write a certificate from the profile of Hou, Wang and Yang", "UP.mat -o FILE.h5",
     "Reads u1, u3, p and scl_fac from a MAT file of version 5 or 7.3, with any number of modes. "
     "Then does what the command certificate does, for the file's far field and starting from its "
     "profile.",
     "leray-solve import UP.mat -o published.h5\n"
     "leray-solve import UP.mat --unrefined -o as-published.h5",
     1, 1, options},
    .run = run};
