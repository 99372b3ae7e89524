#include "solver/fem/line.h"

#include "solver/fem/linear.h"

/* The residual is differentiated over this relative change of the far field. */
static const double DIFFERENCE = 1e-6;

static const double ACCURACY = 1e-3;
static const double CONTRACTION = 0.5;
enum { MOST_ITERATIONS = 12 };

/* What the line's work vectors hold. */
enum { MASKED, RESIDUAL, DERIVATIVE, UPDATE };

static void unit_velocity(double velocity[3], const double position[2], const void *context) {
    (void)position, (void)context;
    velocity[0] = velocity[1] = velocity[2] = 1;
}

PetscErrorCode line_create(Line *line, Profile *profile, const FarField *end,
                           const Geometry *last) {
    FarField difference;
    far_field_combine(&difference, 1, end, -1, &profile->far_field);
    *line = (Line){.profile = profile,
                   .start = profile->far_field,
                   .end = *end,
                   .first = profile->space.geometry,
                   .last = *last,
                   .speeds = {far_field_magnitude(&profile->far_field), far_field_magnitude(end),
                              far_field_magnitude(&difference)}};
    for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(line->work); index++) {
        PetscCall(VecDuplicate(profile->state, &line->work[index]));
    }
    PetscCall(VecDuplicate(profile->state, &line->velocities));
    return space_interpolate(&profile->space, unit_velocity, NULL, INSERT_VALUES, line->velocities);
}

PetscErrorCode line_destroy(Line *line) {
    for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(line->work); index++) {
        PetscCall(VecDestroy(&line->work[index]));
    }
    return VecDestroy(&line->velocities);
}

void line_move(const Line *line, double fraction) {
    Profile *profile = line->profile;
    Geometry geometry = line->last;
    const double growth = line->first.scale / line->last.scale;
    far_field_combine(&profile->far_field, 1 - fraction, &line->start, fraction, &line->end);
    geometry.scale *= sqrt(1 + (1 - fraction) * (growth * growth - 1));
    geometry.outer_angle += (1 - fraction) * (line->first.outer_angle - line->last.outer_angle);
    space_set_geometry(&profile->space, &geometry);
}

double line_rate(const Line *line, double fraction) {
    const double speed = (1 - fraction) * line->speeds[0] + fraction * line->speeds[1];
    return fmax(line->speeds[2] / fmax(speed, PETSC_SMALL), DIFFERENCE);
}

static PetscErrorCode velocity_dot(double *product, Line *line, Vec left, Vec right) {
    PetscCall(VecPointwiseMult(line->work[MASKED], line->velocities, left));
    return VecDot(line->work[MASKED], right, product);
}

PetscErrorCode line_dot(double *product, Line *line, const LinePoint *at, const LinePoint *left,
                        const LinePoint *right) {
    const double rate = line_rate(line, at->fraction);
    double size = 0;
    PetscCall(velocity_dot(&size, line, at->state, at->state));
    PetscCall(velocity_dot(product, line, left->state, right->state));
    *product = *product / fmax(size, PETSC_SMALL) + rate * rate * left->fraction * right->fraction;
    return 0;
}

/* Solves for the derivative of the state by the fraction. The scale moves too, so a difference of
 * the residuals is simpler than their derivative. */
static PetscErrorCode differentiate(Vec derivative, Line *line, double fraction) {
    const double change = DIFFERENCE / line_rate(line, fraction);
    Vec residual = line->work[RESIDUAL];
    line_move(line, fraction + change);
    PetscCall(fem_profile_residual(line->profile, derivative));
    line_move(line, fraction);
    PetscCall(fem_profile_residual(line->profile, residual));
    PetscCall(VecAXPBY(residual, -1 / change, 1 / change, derivative));
    return linear_solve(line->profile->jacobian, false, residual, derivative);
}

PetscErrorCode line_tangent(LinePoint *tangent, Line *line, double fraction) {
    const LinePoint here = {line->profile->state, fraction};
    double square = 0;
    PetscCall(differentiate(tangent->state, line, fraction));
    tangent->fraction = 1;
    PetscCall(line_dot(&square, line, &here, tangent, tangent));
    tangent->fraction /= sqrt(square);
    return VecScale(tangent->state, tangent->fraction);
}

/* One step with the Jacobian as it is. The multiple of the derivative that is added keeps the step
 * at right angles to the tangent. */
static PetscErrorCode iterate(Line *line, LinePoint *here, const LinePoint *tangent,
                              double *length) {
    const LinePoint derivative = {line->work[DERIVATIVE], 1};
    LinePoint update = {line->work[UPDATE], 0};
    PetscCall(fem_profile_residual(line->profile, line->work[RESIDUAL]));
    PetscCall(linear_solve(line->profile->jacobian, false, line->work[RESIDUAL], update.state));
    if (tangent != NULL) {
        double along = 0;
        double unit = 0;
        PetscCall(line_dot(&along, line, here, tangent, &update));
        PetscCall(line_dot(&unit, line, here, tangent, &derivative));
        update.fraction = -along / unit;
        PetscCall(VecAXPY(update.state, update.fraction, derivative.state));
    }
    PetscCall(line_dot(length, line, here, &update, &update));
    *length = sqrt(*length);
    here->fraction -= update.fraction;
    return VecAXPY(here->state, -1, update.state);
}

PetscErrorCode line_correct(Line *line, double *fraction, const LinePoint *tangent, double reach,
                            bool *converged) {
    LinePoint here = {line->profile->state, *fraction};
    double last_length = INFINITY;
    double travelled = 0;
    *converged = false;
    line_move(line, here.fraction);
    PetscCall(fem_profile_factorise(line->profile));
    if (tangent != NULL) {
        PetscCall(differentiate(line->work[DERIVATIVE], line, here.fraction));
    }
    for (int count = 0; count < MOST_ITERATIONS && !*converged; count++) {
        double length = 0;
        PetscCall(iterate(line, &here, tangent, &length));
        travelled += length;
        if (!(length <= CONTRACTION * last_length && travelled <= reach)) {
            return 0;
        }
        line_move(line, here.fraction);
        last_length = length;
        *converged = length <= ACCURACY * reach;
    }
    *fraction = here.fraction;
    return 0;
}
