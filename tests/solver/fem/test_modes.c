/* The linearised operator and its eigenvectors. */
#include "solver/fem/modes.h"
#include "solver/fem/sampler.h"
#include "tests/solver/fem/support.h"

static const FarField SWIRLING = {{0, -60, -15, -5}};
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
    assert_succeeds(space_interpolate(space, vertical_derivative, &translation, mode));
    assert_succeeds(space_create_matrix(space, &matrix));
    assert_succeeds(space_assemble(space, &OPERATOR, FEM_ODD, profile->state, matrix));
    assert_succeeds(KSPCreate(PETSC_COMM_WORLD, &solver));
    assert_succeeds(KSPSetOperators(solver, matrix, matrix));
    assert_succeeds(space_configure_solver(solver));
    assert_succeeds(space_apply(space, &MASS, FEM_ODD, NULL, mode, vectors[2]));
    assert_succeeds(space_solve(solver, false, vectors[2], image));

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

/* |Re (A - lambda M) x| / |Re M x|, with both matrices as they are or both transposed. */
static double relative_residual(Profile *profile, FemParity parity, const FemSpectrum *spectrum,
                                bool transpose, const ModeVector *vector) {
    PetscErrorCode (*multiply)(Mat, Vec, Vec) = transpose ? MatMultTranspose : MatMult;
    const Form shifted = {.linear = 1, .convection = 1, .mass = -spectrum->real[0]};
    Space *space = &profile->space;
    Mat matrix = NULL;
    Vec *images = NULL;
    double sizes[2];
    assert_succeeds(VecDuplicateVecs(vector->real, 2, &images));
    assert_succeeds(space_create_matrix(space, &matrix));
    assert_succeeds(space_assemble(space, &MASS, parity, NULL, matrix));
    assert_succeeds(multiply(matrix, vector->real, images[0]));
    assert_succeeds(VecNorm(images[0], NORM_2, &sizes[0]));
    assert_succeeds(multiply(matrix, vector->imaginary, images[0]));
    assert_succeeds(space_assemble(space, &shifted, parity, profile->state, matrix));
    assert_succeeds(multiply(matrix, vector->real, images[1]));
    assert_succeeds(VecAXPY(images[1], spectrum->imaginary[0], images[0]));
    assert_succeeds(VecNorm(images[1], NORM_2, &sizes[1]));
    assert_succeeds(MatDestroy(&matrix));
    assert_succeeds(VecDestroyVecs(2, &images));
    return sizes[1] / sizes[0];
}

static FemSpectrum check_eigenvectors(Profile *profile, FemParity parity) {
    Modes *modes = NULL;
    FemSpectrum spectrum;
    ModeVector right;
    ModeVector left;
    assert_succeeds(modes_create(profile, parity, &modes));
    assert_succeeds(modes_solve(modes, &spectrum));
    assert_succeeds(modes_right_vector(modes, &right));
    assert_succeeds(modes_left_vector(modes, &left));
    assert_near(product(&profile->space, right.real, right.real), 1, 1e-9);
    assert_near(relative_residual(profile, parity, &spectrum, false, &right), 0, 1e-6);
    assert_near(relative_residual(profile, parity, &spectrum, true, &left), 0, 1e-6);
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
    const FarField far_field = {{[3] = 180}};
    const FemOptions options = {.mesh = support_uniform_mesh(28, 1), .scale = 22};
    Geometry geometry;
    Profile *profile = NULL;
    double reached = 0;
    (void)state;
    assert_succeeds(fem_profile_geometry(PETSC_COMM_WORLD, &far_field, &options, &geometry));
    assert_succeeds(fem_profile_create(PETSC_COMM_WORLD, options.mesh, 0, &geometry, &profile));
    assert_succeeds(fem_profile_continue(profile, &far_field, &geometry, &reached));
    assert_near(reached, 1, 0);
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
    const FemSummary summary = support_summary(&(FarField){{[2] = 40}}, &options);
    (void)state;
    assert_false(summary.resolved);
    for (int parity = FEM_EVEN; parity <= FEM_ODD; parity++) {
        assert_int_equal(summary.spectrum[parity].count, 0);
        assert_true(summary.spectrum[parity].rejected > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_translation_has_eigenvalue_one_half),
        cmocka_unit_test(test_real_odd_eigenvectors),
        cmocka_unit_test(test_complex_even_eigenvectors),
        cmocka_unit_test(test_noise_is_rough_and_a_profile_is_not),
        cmocka_unit_test(test_spurious_modes_are_rejected),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
