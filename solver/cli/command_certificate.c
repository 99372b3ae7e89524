/* leray-solve certificate: refine a far field's profile, and build the witness for its proof. */
#include "solver/cli/certify.h"

static PipelineOptions chosen = {.wavenumber = PIPELINE_ANY_WAVENUMBER};
static const Option options[] = {CERTIFY_OPTIONS(chosen), {0}};

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    if (invocation->rank != 0) {
        return 0;
    }
    PetscCall(far_field_load(&far_field, invocation->operands[0]));
    return certify(&far_field, chosen, invocation);
}

const Command command_certificate = {
    {"certificate", "Refine an unstable profile and write the certificate for its proof",
     "FAR -o FILE.h5",
     "Refines the profile with this far field and an unstable eigenpair, or a second profile, "
     "builds the witness that leray-verify needs, and prints a floating-point forecast of the "
     "proof. If there is nothing to prove, or the proof would not close, it ends with the reason "
     "and status 1. An interrupted run resumes from its checkpoints when the command is repeated.",
     "leray-solve certificate far.csv -o far.h5\n"
     "leray-solve certificate far.csv -o tilt.h5 --wavenumber 1\n"
     "leray-solve certificate far.csv -o three.h5 --asymmetric",
     1, 1, options},
    .run = run};
