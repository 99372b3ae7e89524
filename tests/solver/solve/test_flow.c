#include "solver/solve/flow.h"
#include "solver/spectral/field.h"
#include "tests/solver/solve/support.h"

static const FarField STABLE = {.coefficient = {0, 0, -15}};
static const SolveFlowOptions USUAL = {.tolerance = 1e-3};

static SpectralField *profile, *mode;

static void prepare(const FarField *far_field) {
    discard(profile, mode);
    profile = profile_for(far_field, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    assert_done(field_resize(profile, (SpectralResolution){48, 32}));
    assert_done(solve_flow_settle_profile(profile));
    mode = odd_mode_of(profile, 0);
    assert_done(spectral_field_normalise(mode, true));
}

/* Returns the state at `time`, and unless `departure` is NULL a copy of w. */
static SolveFlowState run(SpectralField **departure, double amplitude, double time,
                          SolveFlowOptions options) {
    SolveFlow *flow = NULL;
    SolveFlowState state;
    const SpectralField *fields[2];
    assert_done(solve_flow_create(&flow, profile, mode, amplitude, &(SolveFlowState){0}, &options));
    assert_done(solve_flow_advance(flow, time));
    assert_done(solve_flow_state(&state, flow));
    assert_done(solve_flow_fields(&fields[0], &fields[1], flow));
    assert_done(departure ? field_copy(departure, fields[0], fields[0]->basis.space) : 0);
    assert_done(solve_flow_destroy(&flow));
    expect_near(state.time, time, 0);
    return state;
}

/* The distance between the even parts plus that between the first odd part and sign times the
 * second. The first field is destroyed. */
static double mismatch(SpectralField *field, double sign, const SpectralField *other) {
    double norms[2];
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        const double factor = parity == PARITY_ODD ? sign : 1;
        basis_add(&field->basis, field->coefficients, -factor, other->coefficients);
        assert_done(spectral_field_norm(&norms[parity], field, parity));
        basis_add(&field->basis, field->coefficients, factor, other->coefficients);
    }
    discard(field, NULL);
    return norms[PARITY_EVEN] + norms[PARITY_ODD];
}

static void expect_decay(void) {
    const double lambda = creal(spectral_field_scalar(mode, 0));
    assert_true(lambda > 0.05);
    expect_near(log(1e-3 / run(NULL, 1e-3, 10, USUAL).distance) / 10, lambda, 1e-3 * lambda);
}

static void a_stable_profile_attracts_at_the_rate_of_its_eigenvalue(void **state) {
    (void)state;
    expect_decay();
    prepare(&(FarField){{0, -3, -15}, {0, 0.5}}); /* with swirl and no parity */
    expect_decay();
}

static void the_profile_itself_stays(void **state) {
    (void)state;
    assert_true(run(NULL, 0, 20, USUAL).distance < 1e-7);
}

static void opposite_perturbations_give_mirror_images(void **state) {
    (void)state;
    SpectralField *plus = NULL;
    SpectralField *minus = NULL;
    const SolveFlowState end = run(&plus, 50, 2, USUAL);
    run(&minus, -50, 2, USUAL);
    assert_true(end.distance - end.odd_norm > 1e-3); /* so the quadratic term matters */
    assert_true(mismatch(minus, -1, plus) < 1e-6);
    discard(plus, NULL);
}

static double error_of(const SpectralField *exact, SolveFlowOptions options) {
    SpectralField *departure = NULL;
    run(&departure, 50, 1, options);
    return mismatch(departure, 1, exact);
}

static void the_error_has_order_three_and_follows_the_tolerance(void **state) {
    (void)state;
    SpectralField *exact = NULL;
    double errors[3];
    run(&exact, 50, 1, (SolveFlowOptions){.tolerance = 1e-10, .step = 1.0 / 128});
    for (int k = 0; k < 3; k++) {
        errors[k] = error_of(exact, (SolveFlowOptions){.tolerance = 1e-10, .step = 1.0 / (8 << k)});
        print_message("%d steps: error %.3e\n", 8 << k, errors[k]);
    }
    expect_near(log2(errors[0] / errors[1]), 3, 0.2);
    expect_near(log2(errors[1] / errors[2]), 3, 0.2);
    for (int digits = 3; digits <= 7; digits += 2) {
        const double tolerance = pow(10, -digits);
        const double error = error_of(exact, (SolveFlowOptions){.tolerance = tolerance});
        print_message("tolerance %g: error %.3e\n", tolerance, error);
        assert_true(error < 50 * tolerance);
    }
    discard(exact, NULL);
}

/* The linear solves of the first step cannot converge. */
static void a_failed_solve_shortens_the_step(void **state) {
    (void)state;
    SolveFlow *flow = NULL;
    SolveFlowState end;
    const SolveFlowOptions loose = {.tolerance = 0.1};
    assert_done(PetscOptionsSetValue(NULL, "-evolve_ts_max_steps", "1"));
    assert_done(
        solve_flow_create(&flow, profile, mode, 1e5, &(SolveFlowState){.step = 0.05}, &loose));
    assert_raises(solve_flow_advance(flow, 1), "CONVERGED_ITS");
    assert_done(PetscOptionsClearValue(NULL, "-evolve_ts_max_steps"));
    assert_done(solve_flow_state(&end, flow));
    assert_true(end.time > 1e-5 && end.time < 0.01);
    expect_near(end.distance, 1e5, 1e4); /* the quadratic term keeps the energy */
    assert_done(solve_flow_destroy(&flow));
}

static int start(void **state) {
    const int failed = solve_test_start(state);
    if (!failed) {
        prepare(&STABLE);
    }
    return failed;
}

static int finish(void **state) {
    discard(profile, mode);
    return solve_test_stop(state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_profile_itself_stays),
        cmocka_unit_test(opposite_perturbations_give_mirror_images),
        cmocka_unit_test(the_error_has_order_three_and_follows_the_tolerance),
        cmocka_unit_test(a_failed_solve_shortens_the_step),
        cmocka_unit_test(a_stable_profile_attracts_at_the_rate_of_its_eigenvalue),
    };
    return cmocka_run_group_tests(tests, start, finish);
}
