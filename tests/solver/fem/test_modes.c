/* The linearised operator and its eigenvectors. */
#include "solver/fem/linear.h"
#include "solver/fem/modes.h"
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

/* 1/2 lies in the continuum, where no eigensolver can single it out. So this checks the equation
 * itself: A^-1 M w = w / lambda for w = d_z U. */
static void test_translation_has_eigenvalue_one_half(void **state) {
    Profile *profile = solve("medium");
    Space *space = &profile->space;
    Translation translation = {.scale = space->geometry.scale};
    Vec *vectors = NULL;
    Mat matrix = NULL;
    KSP solver = NULL;
    (void)state;
    assert_succeeds(VecDuplicateVecs(profile->state, 3, &vectors));
    Vec mode = vectors[0];
    Vec image = vectors[1];
    assert_succeeds(sampler_create(space, profile->state, &translation.profile));
    assert_succeeds(
        space_interpolate(space, vertical_derivative, &translation, INSERT_VALUES, mode));
    assert_succeeds(space_assemble(space, &OPERATOR, &(Sector){FEM_ODD}, profile->state, &matrix));
    assert_succeeds(KSPCreate(PETSC_COMM_WORLD, &solver));
    assert_succeeds(linear_configure(solver));
    assert_succeeds(linear_factorise(solver, matrix));
    assert_succeeds(space_assemble(space, &MASS, &(Sector){FEM_ODD}, NULL, NULL));
    assert_succeeds(MatMult(space->matrix, mode, vectors[2]));
    assert_succeeds(linear_solve(solver, false, vectors[2], image));

    const double square = product(space, mode, mode);
    const double lambda = square / product(space, mode, image);
    assert_succeeds(VecAXPBY(image, -1, 0.5, mode));
    const double defect = sqrt(product(space, image, image) / square);
    print_message("lambda %.5f, defect %.2g\n", lambda, defect);
    assert_near(lambda, 0.5, 1e-3);
    assert_true(defect < 2e-2);

    assert_succeeds(KSPDestroy(&solver));
    assert_succeeds(MatDestroy(&matrix));
    assert_succeeds(sampler_destroy(&translation.profile));
    assert_succeeds(VecDestroyVecs(3, &vectors));
    assert_succeeds(fem_profile_destroy(&profile));
}

/* Checks that |Re (A - lambda M) x| / |Re M x| is small for the lowest eigenpair. */
static FemSpectrum check_eigenvectors(Profile *profile, FemParity parity) {
    const Sector sector = {parity};
    Space *space = &profile->space;
    Modes *modes = NULL;
    FemSpectrum spectrum;
    Vec *images = NULL;
    double sizes[2];
    assert_succeeds(modes_create(profile, &modes));
    assert_succeeds(modes_solve(modes, &sector, &spectrum));
    const Vec *parts = modes_vector(modes);
    const Form shifted = {.linear = 1, .convection = 1, .mass = -spectrum.real[0]};
    assert_succeeds(VecDuplicateVecs(parts[0], 2, &images));
    assert_succeeds(space_assemble(space, &MASS, &sector, NULL, NULL));
    assert_succeeds(MatMult(space->matrix, parts[0], images[0]));
    assert_succeeds(VecNorm(images[0], NORM_2, &sizes[0]));
    assert_succeeds(MatMult(space->matrix, parts[1], images[0]));
    assert_succeeds(space_assemble(space, &shifted, &sector, profile->state, NULL));
    assert_succeeds(MatMult(space->matrix, parts[0], images[1]));
    assert_succeeds(VecAXPY(images[1], spectrum.imaginary[0], images[0]));
    assert_succeeds(VecNorm(images[1], NORM_2, &sizes[1]));
    assert_near(sizes[1] / sizes[0], 0, 1e-6);
    assert_succeeds(VecDestroyVecs(2, &images));
    assert_succeeds(modes_destroy(&modes));
    return spectrum;
}

static void test_real_odd_eigenvectors(void **state) {
    Profile *profile = solve("coarse");
    (void)state;
    assert_near(check_eigenvectors(profile, FEM_ODD).imaginary[0], 0, 0);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* Strong opposite swirls oscillate in both parities. Their jets lie off the equator. */
static void test_complex_even_eigenvectors(void **state) {
    const FarField far_field = {.coefficient = {[3] = 180}};
    const FemOptions options = {.mesh = support_uniform_mesh(28, 1), .scale = 22};
    Profile *profile = NULL;
    (void)state;
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, &far_field, &options, &profile));
    assert_true(check_eigenvectors(profile, FEM_EVEN).imaginary[0] > 0.5);
    assert_succeeds(fem_profile_destroy(&profile));
}

static void test_noise_is_rough_and_a_profile_is_not(void **state) {
    Profile *profile = solve("coarse");
    double roughness = 0;
    (void)state;
    assert_succeeds(space_roughness(&profile->space, profile->state, NULL, &roughness));
    assert_true(roughness < 0.05);
    assert_succeeds(VecSetRandom(profile->state, NULL));
    assert_succeeds(VecShift(profile->state, -0.5));
    assert_succeeds(space_roughness(&profile->space, profile->state, NULL, &roughness));
    assert_true(roughness > 1);
    assert_succeeds(fem_profile_destroy(&profile));
}

/* A jet along the axis is stable, but the coarse mesh gives it eigenvalues of its own. */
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
        cmocka_unit_test(test_translation_has_eigenvalue_one_half),
        cmocka_unit_test(test_real_odd_eigenvectors),
        cmocka_unit_test(test_complex_even_eigenvectors),
        cmocka_unit_test(test_noise_is_rough_and_a_profile_is_not),
        cmocka_unit_test(test_spurious_modes_are_rejected),
        cmocka_unit_test(test_an_eigenvalue_on_the_shift_spoils_no_other),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
