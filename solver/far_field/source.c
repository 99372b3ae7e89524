#include "solver/far_field/source.h"

#include "solver/far_field/far_field.h"
#include "solver/far_field/table.h"

static const char family[] = "guillod-sverak:";

double far_field_sigma(const char *argument) {
    if (strncmp(argument, family, strlen(family)) != 0) {
        return NAN;
    }
    const char *number = argument + strlen(family);
    char *end = NULL;
    const double sigma = strtod(number, &end);
    return end == number || *end || !isfinite(sigma) ? NAN : sigma;
}

PetscErrorCode far_field_load(FarField *far_field, const char *argument) {
    const double sigma = far_field_sigma(argument);
    PetscFunctionBeginUser;
    if (isnan(sigma)) {
        PetscCheck(strncmp(argument, family, strlen(family)) != 0, PETSC_COMM_SELF,
                   PETSC_ERR_USER_INPUT, "'%s' needs a number after the colon, as in %s100",
                   argument, family);
        PetscCall(far_field_table_read(far_field, argument));
    } else {
        far_field_guillod_sverak(far_field, sigma);
    }
    PetscFunctionReturn(0);
}
