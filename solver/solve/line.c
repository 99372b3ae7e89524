#include "solver/solve/line.h"

#include "solver/far_field/far_field.h"
#include "solver/spectral/field.h"

static const double LEAST_SCALE = 1e-3;

SolveLine solve_line_of(const FarField *origin, const FarField *direction, double unit) {
    SolveLine line = {.direction = *direction, .speed = far_field_magnitude(direction)};
    if (origin) {
        /* A small change of a large far field may move its profile far. */
        line.origin = *origin;
        line.speed += far_field_magnitude(origin) / unit;
    }
    return line;
}

FarField solve_line_at(const SolveLine *line, double factor) {
    FarField far_field;
    far_field_combine(&far_field, 1, &line->origin, factor, &line->direction);
    return far_field;
}

double solve_line_scale(const SolveLine *line, const SpectralField *profile) {
    return fmax(sqrt(profile->basis.space.kappa) * line->speed, LEAST_SCALE);
}

void solve_line_place(SpectralField *profile, const SolveLine *line, double factor) {
    *profile->far_field = solve_line_at(line, factor);
    spectral_field_set_scalar(profile, 0, 1);
}
