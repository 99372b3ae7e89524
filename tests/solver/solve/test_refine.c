#include "solver/spectral/band.h"
#include "solver/spectral/operator.h"
#include "solver/spectral/values.h"
#include "tests/solver/solve/support.h"

static const FarField WEAK = {.coefficient = {0, 0, -1}};
static const long double POINTS[][3] = {{0.5, 0.3, 0.4}, {6, -3, 1}, {2, 9, -5}, {60, 1, 45}};

static void expect_solutions(const FarField *far_field, int wavenumber, int parts) {
    SpectralField *profile = profile_for(far_field, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    SpectralField *mode = odd_mode_of(profile, wavenumber);
    refine(profile, NULL, 1e-7);
    refine(mode, profile, 1e-8);
    assert_int_equal(spectral_field_space(mode)->parts, parts);
    expect_near(field_product(mode, 0, mode, 0, SPECTRAL_VELOCITY), 1, 1e-4);
    Field stored_profile = stored_form(profile, far_field);
    Field stored_mode = stored_form(mode, NULL);
    for (size_t p = 0; p < sizeof POINTS / sizeof *POINTS; p++) {
        Number nonlinear[3];
        Number linear[3];
        Number v[3];
        field_equation(nonlinear, &stored_profile, NULL, POINTS[p]);
        field_equation(linear, &stored_mode, &stored_profile, POINTS[p]);
        field_cartesian(v, &stored_mode, POINTS[p]);
        for (int a = 0; a < 3; a++) {
            expect_near(nonlinear[a], 0, 1e-7);
            expect_near(linear[a], spectral_field_scalar(mode, 0) * v[a], 1e-8);
        }
    }
    blocks_destroy(&stored_profile.blocks);
    blocks_destroy(&stored_mode.blocks);
    discard(profile, mode);
}

static void stored_fields_solve_their_equations_with_swirl(void **state) {
    (void)state;
    expect_solutions(&SWIRLING, 1, 2);
}

static void stored_fields_solve_their_equations_without_parity(void **state) {
    (void)state;
    expect_solutions(&UNEVEN, 0, 1);
}

/* Samples (d/dx + i d/dy) U, which is S a + curl U x a / 2 for a = (sin theta, cos theta, i). */
static PetscErrorCode sample_translation(void *profile, double kappa, const SpectralGrid *grid,
                                         double *values) {
    static const Entry entry[3][3] = {{ENTRY_R_R, ENTRY_R_THETA, ENTRY_R_PHI},
                                      {ENTRY_R_THETA, ENTRY_THETA_THETA, ENTRY_THETA_PHI},
                                      {ENTRY_R_PHI, ENTRY_THETA_PHI, ENTRY_PHI_PHI}};
    const size_t points = grid->radial * grid->angular;
    double *strain = NULL;
    double *curl = NULL;
    (void)kappa;
    PetscCall(PetscMalloc2(ENTRY_COUNT * points, &strain, 3 * points, &curl));
    PetscCall(spectral_field_evaluate(strain, profile, SPECTRAL_STRAIN, grid));
    PetscCall(spectral_field_evaluate(curl, profile, SPECTRAL_VORTICITY, grid));
    for (size_t k = 0; k < 3 * points; k++) {
        const size_t c = k / points;
        const size_t p = k % points;
        const double theta = grid->theta[p % grid->angular];
        const double complex a[3] = {sin(theta), cos(theta), I};
        double complex sum = (curl[(c + 1) % 3 * points + p] * a[(c + 2) % 3] -
                              curl[(c + 2) % 3 * points + p] * a[(c + 1) % 3]) /
                             2;
        for (int b = 0; b < 3; b++) {
            sum += strain[entry[c][b] * points + p] * a[b];
        }
        values[k] = creal(c == 2 ? sum / I : sum);
        values[3 * points + k] = cimag(c == 2 ? sum / I : sum);
    }
    return PetscFree2(strain, curl);
}

/* That field decays as r^-2, more slowly than the basis, so the equation is tested weakly. */
static void translation_has_the_eigenvalue_one_half(void **state) {
    (void)state;
    SpectralField *profile = profile_for(&(FarField){{0, -4, -3, 1}, {0, 1, 2}}, SMALL_KAPPA, 1e-4);
    SpectralSpace space = *spectral_field_space(profile);
    space.symmetry.wavenumber = 1;
    space.parts = 2;
    const Basis basis = basis_of(space, false);
    Operator linear;
    Samples samples;
    Band *mass = NULL;
    SpectralField *fields = NULL;
    assert_done(operator_create(&linear, &(Linearisation){.base = profile}, space, 2, false));
    assert_done(values_sample(&samples, linear.nodes, 0, 1, 2, sample_translation, profile));
    assert_done(band_create(&mass, &linear.transform, IMAGE_FIELD, 0));
    assert_done(field_create(&fields, basis, 3, NULL));
    double *moments = field_vector(fields, 0);
    double *projection = field_vector(fields, 1);
    double *image = field_vector(fields, 2);
    values_test_sample(moments, &linear.transform, linear.flow, &samples, 0);
    memcpy(projection, moments, basis.size * sizeof *moments);
    band_apply(projection, mass, BAND_SOLVE);
    operator_apply(image, &linear, projection, 1);
    for (int sheet = 0; sheet < basis.sheets; sheet++) {
        for (int row = 1; row <= 3; row++) {
            const size_t re = basis_offset(&basis, REAL_PART, sheet, row) + FIRST_TERM;
            const size_t im = re + basis.part_size;
            expect_near((image[re] + I * image[im]) / (moments[re] + I * moments[im]), 0.5, 1e-4);
        }
    }
    assert_done(PetscFree(samples.values));
    assert_done(band_destroy(&mass));
    assert_done(operator_destroy(&linear));
    discard(profile, fields);
}

static void weak_flows_have_no_eigenvalue(void **state) {
    (void)state;
    for (int flow = 0; flow < 2; flow++) {
        SpectralField *profile = profile_for(flow ? &WEAK : &(FarField){0}, 0, 1e-9);
        SpectralField *mode = profile;
        double residual = 0;
        SolveEigenRequest request = {.symmetry = {0, {false, true}, false}};
        assert_done(solve_eigenpair_find(&mode, &residual, profile, &request));
        assert_null(mode);
        request.symmetry.has[PARITY_ODD] = false;
        assert_raises(solve_eigenpair_find(&mode, &residual, profile, &request), "needs a parity");
        discard(profile, NULL);
    }
}

typedef struct {
    int levels;
    Field first;
} Record;

static PetscErrorCode keep_first_level(void *context, const SpectralField *field, double residual) {
    Record *record = context;
    assert_true(residual > 0);
    if (record->levels++ == 0) {
        record->first = stored_form(field, &UNEVEN);
    }
    return 0;
}

static void a_saved_level_resumes(void **state) {
    (void)state;
    SpectralField *profile = profile_for(&UNEVEN, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    SpectralField *resumed = NULL;
    Record record = {0};
    double residual = 0;
    double norm[2];
    assert_done(solve_refine(profile, &residual, NULL,
                             &(SolveRefinement){1e-5, keep_first_level, .context = &record}));
    assert_true(record.levels >= 2);
    assert_done(spectral_field_from_blocks(&resumed, &record.first.blocks, SMALL_KAPPA,
                                           spectral_field_space(profile)->symmetry, &UNEVEN));
    refine(resumed, NULL, 1e-5);
    assert_done(spectral_field_norm(&norm[0], profile, PARITY_ODD));
    assert_done(spectral_field_norm(&norm[1], resumed, PARITY_ODD));
    assert_true(norm[0] > 1);
    expect_near(norm[1], norm[0], 1e-4);
    blocks_destroy(&record.first.blocks);
    discard(profile, resumed);
}

static void trimming_drops_terms_only_within_the_allowance(void **state) {
    (void)state;
    SpectralField *profile = profile_for(&SWIRLING, SMALL_KAPPA, 1e-6);
    const int terms = spectral_field_space(profile)->resolution.terms;
    double residual = -1;
    double measured = 0;
    assert_done(solve_trim(profile, &residual, NULL, 1e-12));
    assert_true(spectral_field_space(profile)->resolution.terms == terms && residual == -1);
    assert_done(solve_trim(profile, &residual, NULL, 1e-3));
    assert_true(spectral_field_space(profile)->resolution.terms < 0.85 * terms);
    assert_done(spectral_field_residual(&measured, profile, NULL));
    assert_true(residual <= 1e-3 && residual > 1e-4);
    expect_near(measured / residual, 1, 1e-6);
    discard(profile, NULL);
}

static PetscErrorCode sample_nonsense(void *context, double kappa, const SpectralGrid *grid,
                                      double *values) {
    (void)context, (void)kappa, (void)grid;
    values[0] = NAN;
    return 0;
}

static void a_useless_start_falls_back_on_continuation(void **state) {
    (void)state;
    SpectralField *profile = NULL;
    assert_done(solve_profile_start(&profile, &WEAK, 0, true, sample_nonsense, NULL));
    assert_true(spectral_field_space(profile)->symmetry.swirl);
    refine(profile, NULL, 5e-10);
    discard(profile, NULL);
}

static void impossible_requests_are_refused(void **state) {
    (void)state;
    SpectralField *profile = NULL;
    double residual = 0;
    assert_raises(solve_profile_start(&profile, &WEAK, -1, false, NULL, NULL), "kappa");
    assert_raises(
        solve_profile_start(&profile, &(FarField){.odd = {0, 0, NAN}}, 0, false, NULL, NULL),
        "degree 2");
    profile = profile_for(&WEAK, 0, 1);
    assert_raises(solve_refine(profile, &residual, NULL, &(SolveRefinement){.target = -1}),
                  "positive");
    assert_raises(solve_refine(profile, &residual, NULL, &(SolveRefinement){.target = 1e-18}),
                  "stalled");
    discard(profile, NULL);
    profile = profile_for(&WEAK, 0, 1);
    assert_raises(
        solve_refine(profile, &residual, NULL, &(SolveRefinement){1e-12, .memory = 1.01e8}),
        "the memory budget is 0.101 GB");
    assert_done(PetscOptionsInsertString(
        NULL, "-spectral_snes_max_it 0 -spectral_snes_convergence_test skip"));
    assert_raises(solve_refine(profile, &residual, NULL, &(SolveRefinement){.target = 1e-12}),
                  "Newton's method for the profile stopped");
    assert_done(PetscOptionsClear(NULL));
    discard(profile, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_fields_solve_their_equations_with_swirl),
        cmocka_unit_test(stored_fields_solve_their_equations_without_parity),
        cmocka_unit_test(translation_has_the_eigenvalue_one_half),
        cmocka_unit_test(weak_flows_have_no_eigenvalue),
        cmocka_unit_test(a_saved_level_resumes),
        cmocka_unit_test(trimming_drops_terms_only_within_the_allowance),
        cmocka_unit_test(a_useless_start_falls_back_on_continuation),
        cmocka_unit_test(impossible_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
