#include "solver/far_field/source.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/legendre.h"

static const char family[] = "guillod-sverak:";

/* The integrand is smooth and periodic, so the midpoint rule reaches rounding error. */
enum { NODES = 512 };

/* Degrees that change the swirl by less than this, relative to sigma, are dropped. */
static const double NEGLIGIBLE = 1e-12;

void far_field_guillod_sverak(FarField *far_field, double sigma) {
    double moments[FAR_FIELD_MAX_DEGREE + 1] = {0};
    for (int node = 0; node < NODES; node++) {
        const double theta = M_PI_2 * (node + 0.5) / NODES;
        const double sine = sin(theta);
        const double cosine = cos(theta);
        const double weight = exp(-4 * cosine * cosine / (sine * sine)) * sine * M_PI_2 / NODES;
        FarFieldLegendre legendre[FAR_FIELD_MAX_DEGREE + 1];
        far_field_legendre(legendre, FAR_FIELD_MAX_DEGREE, 0, cosine, sine);
        for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
            moments[degree] += weight * (double)legendre[degree].slope;
        }
    }
    *far_field = (FarField){0};
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree += 2) {
        const double coefficient = moments[degree] * (2 * degree + 1) / (degree * (degree + 1.0));
        if (fabs(coefficient) * degree > NEGLIGIBLE) {
            far_field->coefficient[degree] = sigma * coefficient;
        }
    }
}

double far_field_sigma(const char *argument) {
    if (strncmp(argument, family, strlen(family)) != 0) {
        return NAN;
    }
    const char *number = argument + strlen(family);
    char *end = NULL;
    const double sigma = strtod(number, &end);
    return end == number || *end || !isfinite(sigma) ? NAN : sigma;
}

PetscErrorCode far_field_load_written(FarField *far_field, FarFieldWritten *written,
                                      const char *argument) {
    const double sigma = far_field_sigma(argument);
    if (isnan(sigma)) {
        CHECK_INPUT(strncmp(argument, family, strlen(family)) != 0,
                    "'%s' needs a number after the colon, as in %s100", argument, family);
        PetscCall(far_field_table_read_written(far_field, written, argument));
    } else {
        *written = (FarFieldWritten){0};
        far_field_guillod_sverak(far_field, sigma);
    }
    return 0;
}

PetscErrorCode far_field_load(FarField *far_field, const char *argument) {
    FarFieldWritten unused;
    return far_field_load_written(far_field, &unused, argument);
}
