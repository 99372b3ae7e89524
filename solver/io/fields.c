#include "solver/io/fields.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/certificate_write.h"

PetscErrorCode io_fields_write(const char *path, const SpectralField *profile, int count,
                               SpectralField *const *modes, const char *command) {
    const FarField *far_field = spectral_field_far_field(profile);
    PetscCheck(far_field && count <= CERTIFICATE_EIGENPAIRS, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a file holds a profile and at most %d eigenpairs", CERTIFICATE_EIGENPAIRS);
    Certificate certificate = {.kappa = spectral_field_space(profile)->kappa,
                               .profile_count = 1,
                               .eigenpair_count = count};
    far_field_combine(&certificate.far_field, creal(spectral_field_scalar(profile, 0)), far_field,
                      0, far_field);
    certificate.profiles->symmetry = spectral_field_space(profile)->symmetry;
    PetscCall(spectral_field_to_blocks(&certificate.profiles->field, profile));
    for (int k = 0; k < count; k++) {
        const double complex lambda = spectral_field_scalar(modes[k], 0);
        certificate.eigenpairs[k] =
            (StoredEigenpair){.symmetry = spectral_field_space(modes[k])->symmetry,
                              .lambda = {creal(lambda), cimag(lambda)}};
        PetscCall(spectral_field_to_blocks(&certificate.eigenpairs[k].field, modes[k]));
    }
    Error error;
    const bool written = io_certificate_write(path, &certificate, command, &error);
    certificate_destroy(&certificate);
    CHECK_COMMON(written, PETSC_ERR_SYS, error);
    return 0;
}

static PetscErrorCode read_flow(Certificate *certificate, char digest[65], const char *path) {
    Error error;
    CHECK_COMMON(certificate_read(certificate, digest, path, &error), PETSC_ERR_FILE_READ, error);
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
    PetscCall(read_flow(&certificate, digest, path));
    *count = certificate.profile_count;
    if (number <= *count) {
        const StoredProfile *stored = &certificate.profiles[number - 1];
        PetscCall(spectral_field_from_blocks(profile, &stored->field, certificate.kappa,
                                             stored->symmetry, &certificate.far_field));
    }
    certificate_destroy(&certificate);
    CHECK_INPUT(number <= *count, "%s has no profile %d: it holds only %d", path, number, *count);
    return 0;
}

PetscErrorCode io_fields_read(const char *path, SpectralField **profile, int *count,
                              SpectralField *modes[CERTIFICATE_EIGENPAIRS]) {
    Certificate certificate;
    char digest[65];
    PetscCall(read_flow(&certificate, digest, path));
    PetscCall(spectral_field_from_blocks(profile, &certificate.profiles->field, certificate.kappa,
                                         certificate.profiles->symmetry, &certificate.far_field));
    int found = 0;
    for (int k = 0; modes && k < certificate.eigenpair_count; k++) {
        const StoredEigenpair *pair = &certificate.eigenpairs[k];
        if (pair->profile == 0) {
            PetscCall(spectral_field_from_blocks(&modes[found], &pair->field, certificate.kappa,
                                                 pair->symmetry, NULL));
            spectral_field_set_scalar(modes[found++], 0,
                                      pair->lambda[REAL_PART] + I * pair->lambda[IMAGINARY_PART]);
        }
    }
    if (count) {
        *count = found;
    }
    certificate_destroy(&certificate);
    return 0;
}
