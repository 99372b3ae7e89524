/* leray-solve import: a certificate from a profile in the MAT format of Hou, Wang and Yang. */
#include "common/progress.h"
#include "solver/cli/certify.h"
#include "solver/io/certificate_write.h"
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

static bool asks_for_refinement(void) {
    return chosen.force || chosen.swirl || chosen.asymmetric || chosen.mesh ||
           chosen.residual != 0 || chosen.eta1 != 0 || chosen.eta2 != 0 || chosen.memory != 0 ||
           chosen.wavenumbers || chosen.profile_only || chosen.count || chosen.below != 0 ||
           chosen.radius != 0;
}

static PetscErrorCode use(const Certificate *imported, SpectralField *profile,
                          const Invocation *invocation) {
    const FarField far_field = io_published_trim_far_field(&imported->far_field);
    ProfileName name = profile_name_of(&far_field);
    name.identity.origin = PROFILE_SAVED;
    name.identity.source = invocation->operands[0];
    name.identity.count = 1;
    (void)snprintf(name.key, sizeof name.key, "imported");
    if (!unrefined) {
        chosen.guess = profile;
        return certify_and_print(&name, chosen, invocation);
    }
    Error error;
    WitnessClaim claim = {CLAIM_PROFILE, .symmetry = imported->claims->symmetry};
    PetscCall(spectral_field_residual(&claim.residual, profile, NULL));
    CHECK_COMMON(io_certificate_write(chosen.output, imported, invocation->command_line, &error),
                 PETSC_ERR_SYS, error);
    progress_note("wrote %s", chosen.output);
    return certify_print_unrefined(&name, chosen.output, &claim, invocation);
}

static PetscErrorCode run(const Invocation *invocation) {
    if (invocation->rank != 0) {
        return 0;
    }
    PetscCheck(!unrefined || !asks_for_refinement(), PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "--unrefined takes no other option but --output and --json");
    Certificate imported;
    SpectralField *profile = NULL;
    PetscCall(io_published_read(invocation->operands[0], &imported));
    PetscCall(spectral_field_from_blocks(&profile, &imported.claims->field, imported.kappa,
                                         imported.claims->symmetry, &imported.far_field));
    const PetscErrorCode code = use(&imported, profile, invocation);
    certificate_destroy(&imported);
    PetscCall(spectral_field_destroy(&profile));
    return code;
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
