/* The linearised operator and its eigenvectors. */
#include "solver/fem/linear.h"
#include "solver/fem/modes.h"
#include "solver/fem/sampler.h"
#include "solver/fem/track.h"
#include "tests/solver/fem/support.h"

static const FarField SWIRLING = {.coefficient = {0, -60, -15, -5}};
static const Form OPERATOR = {.linear = 1, .convection = 1};
static const Form MASS = {.mass = 1};

static Profile *solve(const char *mesh) {
    Profile *profile = NULL;
    assert_succeeds(
        fem_profile_solve(PETSC_COMM_WORLD, &SWIRLING, &(FemOptions){.mesh = mesh}, &profile));
    return profile;
}

static double product(Space *space, Vec first, Vec second) {
    double gram[4];
    assert_succeeds(space_gram(space, &MASS, 2, (Vec[]){first, second}, gram));
    return gram[1];
}

typedef struct {
    Sampler *profile;
    double scale;
    int part; /* real or imaginary */
} Translation;

/* d_z U by central differences, as an unknown of the odd problem. */
static void vertical_derivative(double velocity[3], const double position[2], const void *context) {
    const Translation *translation = context;
    if (position[0] == 1) {
        return;
    }
    const double beta = M_PI_2 * position[0];
    const double r = translation->scale * tan(beta);
    const double rho = r * sin(M_PI_2 * position[1]);
    const double step = 1e-3 * (1 + r);
    for (int side = -1; side <= 1; side += 2) {
        const double z = r * cos(M_PI_2 * position[1]) + side * step;
        double sample[3];
        sampler_velocity(sample, translation->profile, hypot(rho, z), atan2(rho, fabs(z)));
        sample[COMPONENT_Z] *= copysign(1, z);
        for (int component = 0; component < 3; component++) {
            velocity[component] += side * sample[component] / (2 * step * cos(beta));
        }
    }
}

/* d_x U = Re (d_rho U_rho - i U_phi / rho, d_rho U_z, d_rho U_phi + i U_rho / rho) exp(i phi).
 * The unknown of the last component is that divided by i. */
static void sideways_derivative(double velocity[3], const double position[2], const void *context) {
    const Translation *translation = context;
    if (position[0] == 1) {
        return;
    }
    const double beta = M_PI_2 * position[0];
    const double r = translation->scale * tan(beta);
    const double step = 1e-3 * (1 + r);
    const double rho = fmax(r * sin(M_PI_2 * position[1]), step);
    const double z = r * cos(M_PI_2 * position[1]);
    double sample[3][3];
    double slope[3];
    for (int side = 0; side < 3; side++) {
        const double moved = rho + (side - 1) * step;
        sampler_velocity(sample[side], translation->profile, hypot(moved, z), atan2(moved, z));
    }
    for (int component = 0; component < 3; component++) {
        slope[component] = (sample[2][component] - sample[0][component]) / (2 * step);
    }
    const double complex mode[3] = {slope[COMPONENT_RHO] - I * sample[1][COMPONENT_PHI] / rho,
                                    slope[COMPONENT_Z],
                                    sample[1][COMPONENT_RHO] / rho - I * slope[COMPONENT_PHI]};
    for (int component = 0; component < 3; component++) {
        velocity[component] =
            (translation->part == 0 ? creal(mode[component]) : cimag(mode[component])) / cos(beta);
    }
}

/* 1/2 lies in the continuum, where no eigensolver can single it out. So this checks the equation
 * itself, for w = B + i C and the real and imaginary parts R and S of the operator:
 * R^-1 (M B / 2 + S C) = B and R^-1 (M C / 2 - S B) = C. */
static void check_translation(Profile *profile, const Symmetry *sector, SpaceFunction derivative) {
    Space *space = &profile->space;
    Translation translation = {.scale = space->geometry.scale};
    Vec *vectors = NULL;
    Mat matrices[3] = {NULL}; /* R, S and M */
    KSP solver = NULL;
    double square = 0;
    double overlap = 0;
    double defect = 0;
    assert_succeeds(VecDuplicateVecs(profile->state, 4, &vectors));
    assert_succeeds(sampler_create(space, profile->state, &translation.profile));
    for (; translation.part < (sector->wavenumber == 0 ? 1 : 2); translation.part++) {
        assert_succeeds(space_interpolate(space, derivative, &translation, INSERT_VALUES,
                                          vectors[translation.part]));
    }
    assert_succeeds(space_assemble(space, &OPERATOR, sector, profile->state, &matrices[0]));
    assert_succeeds(space_assemble(space, &(Form){.convection = 1, .imaginary = true}, sector,
                                   profile->state, &matrices[1]));
    assert_succeeds(space_assemble(space, &MASS, sector, NULL, &matrices[2]));
    assert_succeeds(KSPCreate(PETSC_COMM_WORLD, &solver));
    assert_succeeds(linear_configure(solver));
    assert_succeeds(linear_factorise(solver, matrices[0]));
    for (int part = 0; part < 2; part++) {
        Vec image = vectors[2];
        Vec source = vectors[3];
        CellValues *values = NULL;
        double products[2];
        assert_succeeds(MatMult(matrices[1], vectors[1 - part], image));
        assert_succeeds(MatMult(matrices[2], vectors[part], source));
        assert_succeeds(VecAXPBY(source, part == 0 ? 1 : -1, 0.5, image));
        assert_succeeds(linear_solve(solver, false, source, image));
        assert_succeeds(space_cell_values(space, sector, image, &values));
        assert_succeeds(space_join_values(space, values, INSERT_VALUES, image));
        products[0] = product(space, vectors[part], vectors[part]);
        products[1] = product(space, vectors[part], image);
        square += products[0];
        overlap += products[1];
        defect += products[0] - 2 * products[1] + product(space, image, image);
    }
    print_message("m = %d: lambda %.5f, defect %.2g\n", sector->wavenumber, square / overlap / 2,
                  sqrt(defect / square));
    assert_near(square / overlap / 2, 0.5, 1e-3);
    assert_true(sqrt(defect / square) < 2e-2);

    assert_succeeds(KSPDestroy(&solver));
    for (int index = 0; index < 3; index++) {
        assert_succeeds(MatDestroy(&matrices[index]));
    }
    assert_succeeds(sampler_destroy(&translation.profile));
    assert_succeeds(VecDestroyVecs(4, &vectors));
}

static void test_translations_have_eigenvalue_one_half(void **state) {
    Profile *profile = solve("medium");
    (void)state;
    check_translation(profile, &(Symmetry){0, .has[PARITY_ODD] = true}, vertical_derivative);
    check_translation(profile, &(Symmetry){1, .has[PARITY_EVEN] = true}, sideways_derivative);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* Checks that |Re (A - lambda M) x| / |Re M x| is small for the lowest eigenpair. */
static double complex check_eigenvector(Profile *profile, Symmetry sector, double complex shift) {
    const Window window = {.shift = shift, .modulus = 1.06, .products = 48, .tolerance = 1e-11};
    Space *space = &profile->space;
    Modes *modes = NULL;
    ModeList list;
    Vec *images = NULL;
    double sizes[2];
    assert_succeeds(modes_create(profile, &modes));
    assert_succeeds(modes_solve(modes, &sector, &window, &list, NULL));
    assert_true(list.count > 0);
    const Vec *parts = modes_vector(modes, 0);
    const Form real = {.linear = 1, .convection = 1, .mass = -creal(list.lambda[0])};
    const Form imaginary = {.convection = 1, .mass = -cimag(list.lambda[0]), .imaginary = true};
    assert_succeeds(VecDuplicateVecs(parts[0], 2, &images));
    assert_succeeds(space_assemble(space, &MASS, &sector, NULL, NULL));
    assert_succeeds(MatMult(space->matrix, parts[0], images[0]));
    assert_succeeds(VecNorm(images[0], NORM_2, &sizes[0]));
    assert_succeeds(space_assemble(space, &imaginary, &sector, profile->state, NULL));
    assert_succeeds(MatMult(space->matrix, parts[1], images[0]));
    assert_succeeds(space_assemble(space, &real, &sector, profile->state, NULL));
    assert_succeeds(MatMult(space->matrix, parts[0], images[1]));
    assert_succeeds(VecAXPY(images[1], -1, images[0]));
    assert_succeeds(VecNorm(images[1], NORM_2, &sizes[1]));
    assert_near(sizes[1] / sizes[0], 0, 1e-6);
    assert_succeeds(VecDestroyVecs(2, &images));
    assert_succeeds(modes_destroy(&modes));
    return list.lambda[0];
}

static void test_real_odd_eigenvectors(void **state) {
    Profile *profile = solve("coarse");
    (void)state;
    const double complex lambda = check_eigenvector(profile, sector_of(0, PARITY_ODD), -0.2);
    assert_near(cimag(lambda), 0, 0);
    assert_near(cabs(check_eigenvector(profile, sector_of(0, PARITY_ODD), -0.2 + 0.1 * I) - lambda),
                0, 1e-9);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* Strong opposite swirls oscillate in both parities. Their jets lie off the equator. */
static void test_complex_even_eigenvectors(void **state) {
    const FarField far_field = {.coefficient = {[3] = 180}};
    const FemOptions options = {.mesh = support_uniform_mesh(28, 1), .scale = 22};
    Profile *profile = NULL;
    (void)state;
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, &far_field, &options, &profile));
    assert_true(cimag(check_eigenvector(profile, sector_of(0, PARITY_EVEN), -0.2)) > 0.5);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* Its conjugate is no eigenvalue, so the residual checks the sign, from shifts on both sides. */
static void test_a_spiral_mode(void **state) {
    const FarField far_field = {.coefficient = {0, -100, -35, -28}};
    Profile *profile = NULL;
    (void)state;
    assert_succeeds(
        fem_profile_solve(PETSC_COMM_WORLD, &far_field, &(FemOptions){.mesh = "coarse"}, &profile));
    const double complex lambda = check_eigenvector(profile, sector_of(1, PARITY_ODD), -0.2);
    assert_true(cimag(lambda) > 0.1);
    assert_near(cabs(check_eigenvector(profile, sector_of(1, PARITY_ODD), -0.2 + 0.8 * I) - lambda),
                0, 1e-9);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* A window is searched until a mode at its end has grown a hundredfold. That finds it. */
static void test_a_mode_at_the_end_of_a_window_is_found(void **state) {
    const FarField far_field = {.coefficient = {[2] = -34.5}};
    const double modulus = hypot(2.5, 4) / hypot(2, 4);
    const Window window = {-2 + 3.9 * I, modulus, (int)ceil(log(100) / log(modulus)), 1e-5, 0};
    Profile *profile = NULL;
    Modes *modes = NULL;
    ModeList list;
    (void)state;
    assert_succeeds(
        fem_profile_solve(PETSC_COMM_WORLD, &far_field, &(FemOptions){.mesh = "coarse"}, &profile));
    assert_succeeds(modes_create(profile, &modes));
    assert_succeeds(
        modes_solve(modes, &(Symmetry){0, .has[PARITY_ODD] = true}, &window, &list, NULL));
    assert_int_equal(list.count, 1);
    assert_near(cabs(list.lambda[0]), 0, 5e-3);
    assert_succeeds(modes_destroy(&modes));
    assert_succeeds(fem_profile_destroy(&profile));
}

static void test_noise_is_rough_and_a_profile_is_not(void **state) {
    Profile *profile = solve("coarse");
    double roughness = 0;
    (void)state;
    assert_succeeds(space_roughness(&profile->space, profile->state, NULL, &roughness, NULL));
    assert_true(roughness < 0.05);
    assert_succeeds(VecSetRandom(profile->state, NULL));
    assert_succeeds(VecShift(profile->state, -0.5));
    assert_succeeds(space_roughness(&profile->space, profile->state, NULL, &roughness, NULL));
    assert_true(roughness > 1);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* A jet along the axis has no axisymmetric eigenvalue, but the coarse mesh gives it eigenvalues of
 * its own. */
static void test_spurious_modes_are_rejected(void **state) {
    const FemOptions options = {.mesh = "coarse", .even_modes = true};
    const FemSummary summary = support_summary(&(FarField){.coefficient = {[2] = 40}}, &options);
    (void)state;
    assert_false(summary.resolved);
    assert_int_equal(summary.stability, FEM_UNRESOLVED);
    for (int parity = FEM_EVEN; parity <= FEM_ODD; parity++) {
        assert_int_equal(summary.spectrum[parity].count, 0);
        assert_true(summary.spectrum[parity].rejected > 0);
    }
}

/* The far field is tuned until its lowest eigenvalue falls on the first shift. */
static void test_an_eigenvalue_on_the_shift_spoils_no_other(void **state) {
    const FemOptions options = {.mesh = "coarse"};
    FarField far_field = {.coefficient = {[2] = -42}};
    FemTrack *track = NULL;
    FemSummary summary;
    FemSummary last;
    double step = -0.1;
    (void)state;
    assert_succeeds(fem_track_create(PETSC_COMM_WORLD, &far_field, &options, &track, &summary));
    do {
        last = summary;
        far_field.coefficient[2] += step;
        assert_succeeds(fem_track_move(track, &far_field, &options, &summary));
        assert_int_equal(summary.spectrum[FEM_ODD].count, 2);
        assert_near(summary.spectrum[FEM_ODD].real[1], last.spectrum[FEM_ODD].real[1],
                    0.01 * fabs(step) + 1e-9);
        step *= (-0.2 - summary.lambda) / (summary.lambda - last.lambda);
    } while (fabs(summary.lambda + 0.2) > 1e-12);
    assert_succeeds(fem_track_destroy(&track));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_translations_have_eigenvalue_one_half),
        cmocka_unit_test(test_a_spiral_mode),
        cmocka_unit_test(test_a_mode_at_the_end_of_a_window_is_found),
        cmocka_unit_test(test_real_odd_eigenvectors),
        cmocka_unit_test(test_complex_even_eigenvectors),
        cmocka_unit_test(test_noise_is_rough_and_a_profile_is_not),
        cmocka_unit_test(test_spurious_modes_are_rejected),
        cmocka_unit_test(test_an_eigenvalue_on_the_shift_spoils_no_other),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
