#include "solver/solve/extended.h"

#include "solver/far_field/far_field.h"
#include "solver/solve/newton.h"
#include "solver/spectral/values.h"

#include <cblas.h>

enum { RESTART = 100, MOST_STEPS = 300 };
static const Image FLOW_IMAGES[] = {IMAGE_FIELD, IMAGE_VORTICITY};

void extended_pack(double *vector, const SolveCritical *point) {
    const size_t profile_size = point->profile->basis.size;
    const size_t mode_size = point->mode->basis.size;
    memcpy(vector, point->profile->coefficients, profile_size * sizeof *vector);
    memcpy(vector + profile_size, point->mode->coefficients, mode_size * sizeof *vector);
    vector[profile_size - 1] = point->factor;
    vector[profile_size + mode_size] = point->weight;
}

void extended_unpack(SolveCritical *point, const double *vector) {
    const size_t profile_size = point->profile->basis.size;
    const size_t mode_size = point->mode->basis.size;
    memcpy(point->profile->coefficients, vector, (profile_size - 1) * sizeof *vector);
    memcpy(point->mode->coefficients, vector + profile_size, mode_size * sizeof *vector);
    point->factor = vector[profile_size - 1];
    point->weight = vector[profile_size + mode_size];
}

PetscErrorCode extended_move(Extended *extended, const double *unknowns) {
    SolveCritical *point = extended->point;
    FarField *far_field = point->profile->far_field;
    Operator *about_mode = &extended->mode.linear;
    extended_unpack(point, unknowns);
    *far_field = solve_line_at(&extended->plane->line, point->factor);
    far_field_combine(far_field, 1, far_field, point->weight, &extended->plane->across);
    spectral_field_set_scalar(point->profile, 0, 1);
    PetscCall(operator_update(&extended->profile.linear, true));
    about_mode->terms.shift = spectral_field_scalar(point->mode, 0);
    PetscCall(operator_update(about_mode, false));
    return values_of_field(about_mode->base, point->profile, 2, FLOW_IMAGES, &extended->carrier);
}

static double real_part_of(const double *vector, const Extended *extended) {
    return creal(basis_scalar(&extended->point->mode->basis, vector + extended->profile_size));
}

static double condition_of(const double *vector, const Extended *extended) {
    return cblas_ddot((int)extended->size, vector, 1, extended->condition, 1);
}

/* Multiplies the rows of the eigenpair and of Re lambda. */
static void weigh(double *image, const Extended *extended, double weight) {
    cblas_dscal((int)(extended->size - extended->profile_size), weight,
                image + extended->profile_size, 1);
}

void extended_residual(double *residual, Extended *extended) {
    const SolveCritical *point = extended->point;
    newton_residual(residual, &extended->profile, point->profile);
    newton_residual(residual + extended->profile_size, &extended->mode, point->mode);
    residual[extended->size - 1] = creal(spectral_field_scalar(point->mode, 0));
    weigh(residual, extended, extended->balance);
}

/* Sets `change` to the profile's part of a vector, with the far field of its two coordinates. */
static void take_change(Extended *extended, const double *vector) {
    SpectralField *change = extended->change;
    memcpy(change->coefficients, vector, extended->profile_size * sizeof *vector);
    far_field_combine(change->far_field, vector[extended->profile_size - 1],
                      &extended->plane->line.direction, vector[extended->size - 1],
                      &extended->plane->across);
    spectral_field_set_scalar(change, 0, 1);
}

/* Sets `coupling` to what `change` adds to L v: the advection of v, with it as the base. */
static PetscErrorCode couple(Extended *extended) {
    Operator linear = extended->mode.linear;
    Transform *transform = &linear.transform;
    linear.base = extended->change_values;
    PetscCall(values_of_field(linear.base, extended->change, 2, FLOW_IMAGES, &extended->carrier));
    transform_load(transform, extended->point->mode->coefficients);
    transform_synthesize(linear.flow, transform, IMAGE_FIELD);
    operator_advect(&linear, 1);
    transform_analyse(transform->harmonics, transform, linear.flow);
    transform_weigh(transform, transform->harmonics);
    transform_test(extended->coupling, transform);
    band_apply(extended->coupling, extended->mode.mass, BAND_INVERSE);
    return 0;
}

static PetscErrorCode apply(double *image, Extended *extended, const double *vector) {
    const size_t first = extended->profile_size;
    take_change(extended, vector);
    system_multiply(image, &extended->profile, extended->change->coefficients, 1);
    image[first - 1] = condition_of(vector, extended);
    system_multiply(image + first, &extended->mode, vector + first, 1);
    PetscCall(couple(extended));
    basis_add(&extended->point->mode->basis, image + first, 1, extended->coupling);
    image[extended->size - 1] = real_part_of(vector, extended);
    weigh(image, extended, extended->balance);
    return 0;
}

/* Applies the preconditioner of one of the two systems. */
static PetscErrorCode approximate(double *answer, const System *system, const double *right) {
    const PetscInt size = (PetscInt)system->linear.transform.basis.size;
    PC preconditioner = NULL;
    Vec input = NULL;
    Vec output = NULL;
    PetscCall(KSPGetPC(system->krylov, &preconditioner));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, right, &input));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, answer, &output));
    PetscCall(PCApply(preconditioner, input, output));
    PetscCall(VecDestroy(&input));
    return VecDestroy(&output);
}

/* Nearly solves for the profile and then for the eigenpair, at a fixed place in the plane. */
static PetscErrorCode substitute(double *answer, Extended *extended, const double *right) {
    const size_t first = extended->profile_size;
    const int count = (int)extended->point->mode->basis.size;
    PetscCall(approximate(answer, &extended->profile, right));
    answer[first - 1] = 0;
    answer[extended->size - 1] = 0;
    take_change(extended, answer);
    PetscCall(couple(extended));
    cblas_dscal(count, -1, extended->coupling, 1);
    cblas_daxpy(count, 1 / extended->balance, right + first, 1, extended->coupling, 1);
    return approximate(answer + first, &extended->mode, extended->coupling);
}

/* Adds the multiples of the two borders that meet the condition and the equation of Re lambda. */
static void meet_borders(double *answer, const Extended *extended, const double *right) {
    const double *first = extended->borders;
    const double *second = first + extended->size;
    const double condition = right[extended->profile_size - 1] - condition_of(answer, extended);
    const double real =
        right[extended->size - 1] / extended->balance - real_part_of(answer, extended);
    const double a = condition_of(first, extended);
    const double b = condition_of(second, extended);
    const double c = real_part_of(first, extended);
    const double d = real_part_of(second, extended);
    const double determinant = a * d - b * c;
    cblas_daxpy((int)extended->size, (d * condition - b * real) / determinant, first, 1, answer, 1);
    cblas_daxpy((int)extended->size, (a * real - c * condition) / determinant, second, 1, answer,
                1);
}

PetscErrorCode extended_prepare(Extended *extended, double tolerance) {
    const size_t places[2] = {extended->profile_size - 1, extended->size - 1};
    double *image = NULL;
    PetscCall(KSPSetTolerances(extended->krylov, 1e-12, tolerance, PETSC_DEFAULT, MOST_STEPS));
    extended->profile.preconditioner->stale = true;
    extended->mode.preconditioner->stale = true;
    PetscCall(system_prepare(&extended->profile, tolerance));
    PetscCall(system_prepare(&extended->mode, tolerance));
    PetscCall(PetscMalloc1(extended->size, &image));
    for (int k = 0; k < 2; k++) {
        double *border = extended->borders + k * extended->size;
        PetscCall(PetscArrayzero(border, extended->size));
        border[places[k]] = -1;
        PetscCall(apply(image, extended, border));
        PetscCall(substitute(border, extended, image));
        border[places[k]] = 1;
    }
    return PetscFree(image);
}

static PetscErrorCode multiply(Mat matrix, Vec input, Vec output) {
    Extended *extended = NULL;
    const double *vector = NULL;
    double *image = NULL;
    PetscCall(MatShellGetContext(matrix, &extended));
    PetscCall(VecGetArrayRead(input, &vector));
    PetscCall(VecGetArrayWrite(output, &image));
    PetscCall(apply(image, extended, vector));
    PetscCall(VecRestoreArrayRead(input, &vector));
    return VecRestoreArrayWrite(output, &image);
}

static PetscErrorCode precondition(PC shell, Vec input, Vec output) {
    Extended *extended = NULL;
    const double *right = NULL;
    double *answer = NULL;
    PetscCall(PCShellGetContext(shell, &extended));
    PetscCall(VecGetArrayRead(input, &right));
    PetscCall(VecGetArrayWrite(output, &answer));
    PetscCall(substitute(answer, extended, right));
    meet_borders(answer, extended, right);
    PetscCall(VecRestoreArrayRead(input, &right));
    return VecRestoreArrayWrite(output, &answer);
}

static PetscErrorCode review(KSP krylov, Vec right, Vec solution, void *context) {
    const Extended *extended = context;
    PetscCall(preconditioner_review(krylov, right, solution, extended->profile.preconditioner));
    return preconditioner_review(krylov, right, solution, extended->mode.preconditioner);
}

static PetscErrorCode create_krylov(Extended *extended) {
    const PetscInt size = (PetscInt)extended->size;
    PC shell = NULL;
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, extended, &extended->matrix));
    PetscCall(MatShellSetOperation(extended->matrix, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(KSPCreate(PETSC_COMM_SELF, &extended->krylov));
    PetscCall(KSPSetOptionsPrefix(extended->krylov, "spectral_"));
    PetscCall(KSPSetType(extended->krylov, KSPFGMRES));
    PetscCall(KSPGMRESSetRestart(extended->krylov, RESTART));
    PetscCall(KSPSetOperators(extended->krylov, extended->matrix, extended->matrix));
    PetscCall(KSPSetPostSolve(extended->krylov, review, extended));
    PetscCall(KSPGetPC(extended->krylov, &shell));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetContext(shell, extended));
    return PCShellSetApply(shell, precondition);
}

static void write_condition(Extended *extended, SolveCondition condition) {
    Operator *linear = &extended->profile.linear;
    if (condition.profile) {
        basis_transfer(linear->vector, &linear->transform.basis, condition.profile->coefficients,
                       &condition.profile->basis);
        transform_test_image(extended->condition, &linear->transform, IMAGE_FIELD, linear->vector);
        cblas_dscal((int)extended->profile_size, condition.profile_weight, extended->condition, 1);
    }
    extended->condition[extended->profile_size - 1] = condition.factor;
    extended->condition[extended->size - 1] = condition.weight;
}

PetscErrorCode extended_create(Extended *extended, SolveCritical *point, const SolvePlane *plane,
                               SolveCondition condition, Preconditioner preconditioners[2]) {
    const SpectralField *profile = point->profile;
    const SpectralField *mode = point->mode;
    const Linearisation of_profile = {profile, .corner = 1};
    const Linearisation of_mode = {profile, spectral_field_scalar(mode, 0), .column = mode,
                                   .row = mode};
    const double size = sqrt(profile->basis.space.kappa) * far_field_magnitude(profile->far_field);
    *extended = (Extended){.plane = plane,
                           .point = point,
                           .profile_size = profile->basis.size,
                           .size = profile->basis.size + mode->basis.size + 1,
                           .balance = fmax(size, 1)};
    PetscCall(
        system_create(&extended->profile, &of_profile, profile->basis.space, preconditioners));
    PetscCall(system_create(&extended->mode, &of_mode, mode->basis.space, preconditioners + 1));
    const Nodes *nodes = extended->mode.linear.nodes;
    PetscCall(transform_create(&extended->carrier, &profile->basis, nodes, 0));
    PetscCall(field_create(&extended->change, profile->basis, 1, profile->far_field));
    PetscCall(PetscCalloc4(extended->size, &extended->condition, 6 * nodes->points,
                           &extended->change_values, mode->basis.size, &extended->coupling,
                           2 * extended->size, &extended->borders));
    write_condition(extended, condition);
    return create_krylov(extended);
}

PetscErrorCode extended_destroy(Extended *extended) {
    PetscCall(KSPDestroy(&extended->krylov));
    PetscCall(MatDestroy(&extended->matrix));
    PetscCall(PetscFree4(extended->condition, extended->change_values, extended->coupling,
                         extended->borders));
    PetscCall(spectral_field_destroy(&extended->change));
    PetscCall(transform_destroy(&extended->carrier));
    PetscCall(system_destroy(&extended->mode));
    return system_destroy(&extended->profile);
}
