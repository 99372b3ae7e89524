#include "solver/profile/name.h"

#include "solver/failure.h"
#include "solver/far_field/source.h"
#include "solver/io/checkpoint.h"
#include "solver/io/fields.h"

#include <sys/stat.h>

/* The one from rest, and the two that an imperfect pitchfork sets apart from it. */
enum { PROFILES_OF_A_TABLE = 3 };

static PetscErrorCode load_table(ProfileName *name) {
    ProfileIdentity *identity = &name->identity;
    PetscCall(far_field_load_written(&name->far_field, &name->written, identity->source));
    CHECK_INPUT(identity->number <= PROFILES_OF_A_TABLE,
                "--profile is at most %d for a table; give any other profile as a saved file",
                PROFILES_OF_A_TABLE);
    if (identity->number > 1) {
        identity->origin = PROFILE_NEIGHBOUR;
        (void)snprintf(name->key, sizeof name->key, "neighbour %d", identity->number);
    }
    return 0;
}

static bool ends_with(const char *text, const char *ending) {
    const size_t length = strlen(text);
    return length >= strlen(ending) && strcmp(text + length - strlen(ending), ending) == 0;
}

static bool is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static PetscErrorCode load_saved(ProfileName *name) {
    ProfileIdentity *identity = &name->identity;
    char digest[65];
    identity->origin = PROFILE_SAVED;
    const PetscErrorCode code = io_fields_read_profile(identity->source, identity->number,
                                                       &name->saved, &identity->count, digest);
    CHECK_INPUT(code == 0 || !ends_with(identity->source, ".checkpoint"),
                "%s is a checkpoint, from which the command that wrote it resumes. Give a table, "
                "a certificate, a step of a branch or a snapshot",
                identity->source);
    PetscCall(code);
    name->far_field = *spectral_field_far_field(name->saved);
    (void)snprintf(name->key, sizeof name->key, "%s %d", digest, identity->number);
    return 0;
}

PetscErrorCode profile_name_load(ProfileName *name, const char *operand,
                                 const ProfileChoice *choice) {
    const ProfileChoice chosen = choice ? *choice : (ProfileChoice)PROFILE_CHOICE_DEFAULTS;
    *name = (ProfileName){
        .identity = {.source = operand, .amplitude = chosen.amplitude, .number = chosen.number}};
    CHECK_INPUT(chosen.number >= 1, "--profile counts from 1");
    PetscCheck(!is_folder(operand), PETSC_COMM_SELF, PETSC_ERR_FILE_READ,
               "cannot read %s: it is a directory. Give a table, or one of its .h5 files", operand);
    if (io_checkpoint_is_hdf5(operand)) {
        PetscCall(load_saved(name));
    } else {
        PetscCall(load_table(name));
    }
    far_field_combine(&name->far_field, chosen.amplitude, &name->far_field, 0, &name->far_field);
    if (!isfinite(far_field_magnitude(&name->far_field)) && chosen.amplitude != 1) {
        PetscCall(profile_name_destroy(name));
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                "--amplitude %g makes the far field too large", chosen.amplitude);
    }
    return 0;
}

ProfileName profile_name_of(const FarField *far_field) {
    return (ProfileName){.far_field = *far_field,
                         .identity = {.source = "", .amplitude = 1, .number = 1}};
}

PetscErrorCode profile_far_field_load(FarField *far_field, const char *operand, double amplitude) {
    ProfileName name;
    PetscCall(profile_name_load(&name, operand, &(ProfileChoice){amplitude, 1}));
    *far_field = name.far_field;
    return profile_name_destroy(&name);
}

PetscErrorCode profile_name_destroy(ProfileName *name) {
    return spectral_field_destroy(&name->saved);
}
