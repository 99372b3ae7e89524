/* leray-solve certificate: refine a profile, and build the witnesses for a theorem about it. */
#include "solver/cli/certify.h"
#include "solver/cli/profile_options.h"

static CertifyOptions chosen;
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;
static const Option options[] = {CERTIFY_OPTIONS(chosen), PROFILE_OPTIONS(choice), {0}};

static PetscErrorCode run(const Invocation *invocation) {
    ProfileName name;
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    const PetscErrorCode code = certify_and_print(&name, chosen, invocation);
    PetscCall(profile_name_destroy(&name));
    return code;
}

const Command command_certificate = {
    {"certificate", "Refine a profile and write the certificate for its proof", "FAR -o FILE.h5",
     "Refines the profile with this far field and its unstable eigenpairs, or a second profile, "
     "builds the witnesses that leray-verify needs, and prints a floating-point forecast of the "
     "proof. If there is nothing to prove, or the proof would not close, it ends with the reason "
     "and status 1. An interrupted run resumes from its checkpoints when the command is repeated. "
     "FAR may also be a saved profile, such as a point of a branch.",
     "leray-solve certificate far.csv -o far.h5\n"
     "leray-solve certificate far.csv -o modes.h5 --wavenumber 0-2\n"
     "leray-solve certificate far.csv -o three.h5 --asymmetric\n"
     "leray-solve certificate far.csv -o stable.h5 --count",
     1, 1, options},
    .run = run,
    .serial = true};
