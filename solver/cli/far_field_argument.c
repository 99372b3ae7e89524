#include "solver/cli/command.h"

#include "common/far_field_table.h"
#include "common/progress.h"
#include "solver/far_field/samples.h"
#include "solver/fem/fem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_table(FarField *far_field, const char *path, Error *error) {
    NumberTable samples;
    if (!far_field_table_load(far_field, &samples, path, error)) {
        return false;
    }
    bool valid = true;
    if (samples.count > 0) {
        double misfit = 0;
        Error cause;
        valid = far_field_from_samples(far_field, &misfit, &samples, &cause);
        if (valid) {
            progress_note("far field: fitted to %zu samples, to within %.1e", samples.count,
                          misfit);
        } else {
            error_set(error, "%s: %s", path, cause.message);
        }
    }
    number_table_destroy(&samples);
    return valid;
}

bool far_field_from_argument(FarField *far_field, const char *argument, Error *error) {
    static const char family[] = "guillod-sverak:";
    if (strncmp(argument, family, strlen(family)) != 0) {
        return read_table(far_field, argument, error);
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
