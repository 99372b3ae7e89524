/* leray-solve certificate: refine a far field's profile, and build the witness for its proof. */
#include "solver/cli/certify.h"
#include "solver/far_field/far_field.h"
#include "solver/io/checkpoint.h"

static CertifyOptions chosen = {.wavenumber = CERTIFY_ANY_WAVENUMBER};
static const Option options[] = {CERTIFY_OPTIONS(chosen), {0}};

/* A profile that has broken its far field's symmetry is proved as the second of two. */
static PetscErrorCode run_saved(const Invocation *invocation) {
    Certificate saved;
    char digest[65];
    Error error;
    CHECK_COMMON(certificate_read(&saved, digest, invocation->operands[0], &error),
                 PETSC_ERR_FILE_READ, error);
    chosen.saved = &saved;
    chosen.saved_digest = digest;
    const StoredClaim *last = certificate_find(&saved, CLAIM_PROFILE, 1);
    chosen.asymmetric |= (last ? last : saved.claims)->symmetry.has[PARITY_ODD] &&
                         far_field_is_even(&saved.far_field) &&
                         chosen.wavenumber == CERTIFY_ANY_WAVENUMBER;
    const PetscErrorCode code = certify(&saved.far_field, chosen, invocation);
    certificate_destroy(&saved);
    return code;
}

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    if (invocation->rank != 0) {
        return 0;
    }
    if (io_checkpoint_is_hdf5(invocation->operands[0])) {
        return run_saved(invocation);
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
     "and status 1. An interrupted run resumes from its checkpoints when the command is repeated. "
     "FAR may also be a saved profile, such as a point of a branch.",
     "leray-solve certificate far.csv -o far.h5\n"
     "leray-solve certificate far.csv -o tilt.h5 --wavenumber 1\n"
     "leray-solve certificate far.csv -o three.h5 --asymmetric",
     1, 1, options},
    .run = run};
