/* Counts against the eigenvalue that EPS and Newton's method find, and the tail point by point. */
#include "tests/solver/solve/support.h"

#include "solver/terms/sector.h"
#include "solver/witness/count.h"
#include "solver/witness/symmetric.h"

static const double RESIDUAL = 1e-6;

static PetscErrorCode build(WitnessCount *count, const SpectralField *profile, Symmetry symmetry,
                            double below) {
    const WitnessOptions options = {witness_count_eta1(below), witness_count_eta2(below),
                                    .residual = RESIDUAL};
    WitnessMajorant majorant;
    assert_done(witness_majorant_build(&majorant, profile, &options, true));
    const PetscErrorCode code =
        witness_class_build(count, &majorant, profile, symmetry, below, &options);
    array_destroy(&majorant.stored.entries);
    return code;
}

/* Returns the count, which must close and have its negative weights first. */
static int count_below(const SpectralField *profile, Symmetry symmetry, double below) {
    WitnessCount count;
    assert_done(build(&count, profile, symmetry, below));
    const StoredLyapunov *lyapunov = &count.stored.lyapunov;
    const int found = lyapunov->count;
    assert_true(count.constants.k5 + count.constants.k6 < 1);
    assert_true(witness_forecast_gap(&count.constants, below) > 0);
    assert_true(array_size(&lyapunov->weights) > (size_t)found);
    for (int j = 0; j < found; j++) {
        assert_true(lyapunov->weights.values[j] == -1);
    }
    claim_destroy(&count.stored);
    return found;
}

static double lowest_odd_eigenvalue(const SpectralField *profile, int wavenumber) {
    SpectralField *mode = odd_mode_of(profile, wavenumber);
    refine(mode, profile, RESIDUAL);
    const double lambda = creal(spectral_field_scalar(mode, 0));
    discard(mode, NULL);
    return lambda;
}

static void check_both_sides(const FarField *far_field, Symmetry symmetry) {
    SpectralField *profile = profile_for(far_field, SMALL_KAPPA, RESIDUAL);
    const double lambda = lowest_odd_eigenvalue(profile, symmetry.wavenumber);
    assert_true(lambda + 0.01 < WITNESS_BELOW_MAX);
    assert_int_equal(count_below(profile, symmetry, lambda - 0.01), 0);
    assert_int_equal(count_below(profile, symmetry, lambda + 0.01), 1);
    discard(profile, NULL);
}

static void a_complex_class_counts_its_eigenvalue(void **state) {
    (void)state;
    check_both_sides(&(FarField){.coefficient = {0, 3, -20}}, sector_of(1, PARITY_ODD));
}

static void a_class_of_no_parity_counts_its_eigenvalue(void **state) {
    (void)state;
    check_both_sides(&(FarField){{0, 0, -18}, {0, 0.5}}, sector_without_parity(0));
}

static void an_eigenvalue_on_the_line_is_named_with_its_class(void **state) {
    (void)state;
    SpectralField *profile =
        profile_for(&(FarField){.coefficient = {0, 0, -20}}, SMALL_KAPPA, RESIDUAL);
    const double lambda = lowest_odd_eigenvalue(profile, 1);
    WitnessCount count;
    char text[160];
    snprintf(text, sizeof text,
             "m = 1, parity odd, cannot be counted: an eigenvalue with a real part of about %.4f "
             "is too near the line",
             lambda);
    assert_raises(build(&count, profile, sector_of(1, PARITY_ODD), lambda), text);
    claim_destroy(&count.stored);
    assert_int_equal(count_below(profile, sector_of(1, PARITY_ODD), -0.15), 0);
    discard(profile, NULL);
}

static void a_high_wavenumber_needs_no_direction(void **state) {
    (void)state;
    SpectralField *profile =
        profile_for(&(FarField){.coefficient = {0, 0, -2}}, SMALL_KAPPA, RESIDUAL);
    for (int m = 4; m <= 256; m *= 4) {
        WitnessCount count;
        assert_done(build(&count, profile, sector_of(m, PARITY_EVEN), 0));
        assert_true(count.constants.modes > 0 && count.constants.k5 + count.constants.k6 < 0.9);
        assert_null(count.stored.inverse.deflation[PARITY_EVEN].directions->values);
        assert_null(count.stored.lyapunov.weights.values);
        claim_destroy(&count.stored);
    }
    discard(profile, NULL);
}

/* The least of S + eta1 + share (m - 1/2)^2 / r^2 on a grid of its own, on both hemispheres. */
static double least_with_hardy(const SpectralField *profile, StoredTail tail) {
    enum { SIDE = 101 };
    double t[SIDE];
    double theta[SIDE];
    Array strain;
    for (int k = 0; k < SIDE; k++) {
        t[k] = (k + 0.5) / SIDE;
        theta[k] = M_PI * t[k];
    }
    assert_true(array_create(&strain, ENTRY_COUNT, SIDE, SIDE));
    assert_done(spectral_field_evaluate(strain.values, profile, SPECTRAL_STRAIN,
                                        &(SpectralGrid){SIDE, SIDE, t, theta, NULL, NULL}));
    double least = INFINITY;
    for (int point = 0; point < SIDE * SIDE; point++) {
        const Symmetric matrix = symmetric_add((Symmetric){{0}}, &strain, point);
        const double r = spectral_radius_at(SMALL_KAPPA, t[point / SIDE]);
        least = fmin(least, symmetric_eigenvalues(&matrix).least + tail.eta1 +
                                tail.share * pow((tail.wavenumber - 0.5) / r, 2));
    }
    array_destroy(&strain);
    return least;
}

static void the_tail_starts_at_the_least_wavenumber(void **state) {
    (void)state;
    SpectralField *profile = profile_for(&UNEVEN, SMALL_KAPPA, 1e-3);
    for (int line = -1; line <= 1; line++) {
        WitnessCount count;
        assert_done(witness_tail_build(&count, profile, 0.15 * line));
        StoredTail tail = count.stored.tail;
        assert_true(tail.share < 1 && tail.eta1 < 0.25 - 0.15 * line);
        assert_true(least_with_hardy(profile, tail) >= 0.01);
        tail.wavenumber--;
        assert_true(least_with_hardy(profile, tail) < 0.02);
    }
    discard(profile, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_complex_class_counts_its_eigenvalue),
        cmocka_unit_test(a_class_of_no_parity_counts_its_eigenvalue),
        cmocka_unit_test(an_eigenvalue_on_the_line_is_named_with_its_class),
        cmocka_unit_test(a_high_wavenumber_needs_no_direction),
        cmocka_unit_test(the_tail_starts_at_the_least_wavenumber),
    };
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
