#include "solver/cli/command.h"

#include "common/far_field_table.h"
#include "solver/fem/fem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool far_field_from_argument(FarField *far_field, const char *argument, Error *error) {
    static const char family[] = "guillod-sverak:";
    if (strncmp(argument, family, strlen(family)) != 0) {
        return far_field_table_read(far_field, argument, error);
    }
    const char *amplitude = argument + strlen(family);
    char *end = NULL;
    double sigma = strtod(amplitude, &end);
    if (end == amplitude || *end || !isfinite(sigma)) {
        return error_set(error, "'%s' needs a number after the colon, as in %s100", argument,
                         family);
    }
    far_field_guillod_sverak(far_field, sigma);
    return true;
}
