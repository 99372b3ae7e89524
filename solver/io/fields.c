#include "solver/io/fields.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/certificate_write.h"

static PetscErrorCode add_claim(Certificate *certificate, ClaimKind kind,
                                const SpectralField *field) {
    StoredClaim *claim = certificate_add(certificate, kind);
    CHECK_MEMORY(claim && (kind == CLAIM_PROFILE || claim_rest_on(claim, 0)), "the saved fields");
    claim->symmetry = spectral_field_space(field)->symmetry;
    if (kind == CLAIM_EIGENPAIR) {
        claim->lambda[REAL_PART] = creal(spectral_field_scalar(field, 0));
        claim->lambda[IMAGINARY_PART] = cimag(spectral_field_scalar(field, 0));
    }
    return spectral_field_to_blocks(&claim->field, field);
}

PetscErrorCode io_fields_write(const char *path, const SpectralField *profile, int count,
                               SpectralField *const *modes, const char *command) {
    const FarField *far_field = spectral_field_far_field(profile);
    PetscCheck(far_field && count <= IO_FIELDS_MODES, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a file holds a profile and at most %d eigenpairs", IO_FIELDS_MODES);
    Certificate certificate = certificate_create(spectral_field_space(profile)->kappa, NULL);
    far_field_combine(&certificate.far_field, creal(spectral_field_scalar(profile, 0)), far_field,
                      0, far_field);
    PetscCall(add_claim(&certificate, CLAIM_PROFILE, profile));
    for (int k = 0; k < count; k++) {
        PetscCall(add_claim(&certificate, CLAIM_EIGENPAIR, modes[k]));
    }
    Error error;
    const bool written = io_certificate_write(path, &certificate, command, &error);
    certificate_destroy(&certificate);
    CHECK_COMMON(written, PETSC_ERR_SYS, error);
    return 0;
}

PetscErrorCode io_fields_open(Certificate *certificate, char digest[65], const char *path) {
    Error error;
    CHECK_COMMON(certificate_open(certificate, digest, path, &error), PETSC_ERR_FILE_READ, error);
    const Factors factors = certificate->factors;
    if (certificate_is_interval(certificate)) {
        certificate_destroy(certificate);
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                "%s is about all factors from %g to %g, and so names no one profile; give its "
                "table with --amplitude",
                path, factors.from, factors.to);
    }
    return 0;
}

PetscErrorCode io_fields_load(SpectralField **field, Certificate *certificate, int claim) {
    const StoredClaim *stored = &certificate->claims[claim];
    const bool is_profile = stored->kind == CLAIM_PROFILE;
    Error error;
    CHECK_COMMON(certificate_load(certificate, claim, &error), PETSC_ERR_FILE_READ, error);
    const PetscErrorCode code =
        spectral_field_from_blocks(field, &stored->field, certificate->kappa, stored->symmetry,
                                   is_profile ? &certificate->far_field : NULL);
    certificate_unload(certificate, claim);
    PetscCall(code);
    if (!is_profile) {
        spectral_field_set_scalar(*field, 0,
                                  stored->lambda[REAL_PART] + I * stored->lambda[IMAGINARY_PART]);
    }
    return 0;
}

static PetscErrorCode open_flow(Certificate *certificate, char digest[65], const char *path) {
    PetscCall(io_fields_open(certificate, digest, path));
    if (certificate_is_poisson(certificate)) {
        certificate_destroy(certificate);
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                "%s: a certificate of the Poisson model has no profile", path);
    }
    return 0;
}

PetscErrorCode io_fields_read_profile(const char *path, int number, SpectralField **profile,
                                      int *count, char digest[65]) {
    Certificate certificate;
    PetscCall(open_flow(&certificate, digest, path));
    *count = 0;
    for (int i = 0; i < certificate.count; i++) {
        if (certificate.claims[i].kind == CLAIM_PROFILE && ++*count == number) {
            PetscCall(io_fields_load(profile, &certificate, i));
        }
    }
    certificate_destroy(&certificate);
    CHECK_INPUT(number <= *count, "%s has no profile %d: it holds only %d", path, number, *count);
    return 0;
}

PetscErrorCode io_fields_read(const char *path, SpectralField **profile, int *count,
                              SpectralField *modes[IO_FIELDS_MODES]) {
    Certificate certificate;
    PetscCall(open_flow(&certificate, NULL, path));
    const int first = (int)(certificate_find(&certificate, CLAIM_PROFILE, 0) - certificate.claims);
    PetscCall(io_fields_load(profile, &certificate, first));
    int found = 0;
    for (int i = 0; modes && i < certificate.count && found < IO_FIELDS_MODES; i++) {
        const StoredClaim *claim = &certificate.claims[i];
        if (claim->kind == CLAIM_EIGENPAIR && claim->profile == first) {
            PetscCall(io_fields_load(&modes[found++], &certificate, i));
        }
    }
    if (count) {
        *count = found;
    }
    certificate_destroy(&certificate);
    return 0;
}
