#include "solver/cli/family.h"

void family_print_scope(const ContinuationRequest *request, const ProfileName *name) {
    char text[PROFILE_IDENTITY_TEXT];
    printf("The first profile is %s.\n", profile_identity_text(text, &name->identity));
    printf("Only these wavenumbers were examined:");
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        if (request->tracked[m]) {
            printf(" %d", m);
        }
    }
    printf("\nA mode with |Im lambda| above %g may be missed; --frequency widens that range.\n",
           request->frequency);
}

PetscErrorCode family_print_json(json_t *result, const ProfileName *name,
                                 const Invocation *invocation) {
    json_t *identity = profile_identity_json(&name->identity);
    CHECK_MEMORY(json_object_set_new(result, PROFILE_IDENTITY_KEY, identity) == 0, "the results");
    return command_print_json(result, invocation);
}
