/* leray-solve certificate: refine a profile, and build the witnesses for a theorem about it. */
#include "solver/cli/certify.h"
#include "solver/cli/profile_options.h"

static CertifyOptions chosen;
static Factors factors = {NAN, NAN};
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;
static const Option options[] = {
    CERTIFY_OPTIONS(chosen),
    {"from", 0, "A",
     "With --to, prove the theorem for every multiple of FAR between these two factors, on the "
     "branch of its profile.",
     .real = &factors.from},
    {"to", 0, "B", "The other end of that interval.", .real = &factors.to},
    {"pieces", 0, "N",
     "Cut the interval into at least so many pieces. By default there are as few as will close.",
     .integer = &chosen.pieces, .positive = true},
    {"bifurcation", 0, NULL,
     "Find where the mode of --wavenumber starts to grow between --from and --to, and prove that "
     "new solutions branch off there.",
     .flag = &chosen.bifurcation},
    {"statement", 0, "FILE",
     "Also write the theorem there, for leray-verify --statement, with the coefficients as they "
     "were typed.",
     .text = &chosen.statement, .file = FILE_OUTPUT},
    PROFILE_OPTIONS(choice),
    {0}};

static PetscErrorCode run(const Invocation *invocation) {
    ProfileName name;
    CHECK_INPUT(!isnan(factors.from) == !isnan(factors.to), "--from and --to need each other");
    CHECK_INPUT(factors.from != factors.to,
                "--from and --to must differ. For one factor, use --amplitude");
    if (!isnan(factors.from)) {
        chosen.factors = factors;
    }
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
     "leray-solve certificate far.csv -o stable.h5 --count\n"
     "leray-solve certificate far.csv -o branch.h5 --from 0.875 --to 1\n"
     "leray-solve certificate far.csv -o circle.h5 --bifurcation --wavenumber 1 --from 0.75 --to 1",
     1, 1, options},
    .run = run,
    .serial = true};
