/* What a stability map makes of curves whose shapes are known. */
#include "solver/continuation/map.h"
#include "solver/terms/sector.h"
#include "tests/solver/petsc_test.h"

enum { POINTS = 6 };

/* The curve factor = height - bend weight^2, for weights from 0 to 1. */
static ContinuationCurve parabola(ContinuationCrossing crossings[POINTS], int m, double height,
                                  double bend) {
    for (int k = 0; k < POINTS; k++) {
        const double weight = k / (POINTS - 1.0);
        crossings[k] =
            (ContinuationCrossing){weight, height - bend * weight * weight, .imaginary = m * weight,
                                   .weight_slope = 1, .factor_slope = -2 * bend * weight};
    }
    return (ContinuationCurve){sector_of(m, PARITY_ODD), CONTINUATION_REACHED, .count = POINTS,
                               .crossings = crossings};
}

static int count_changes(ContinuationChange *first, const ContinuationMap *map) {
    ContinuationChange *changes = NULL;
    int count = 0;
    assert_done(continuation_map_changes(&changes, &count, map));
    if (count > 0) {
        *first = changes[0];
    }
    assert_done(PetscFree(changes));
    return count;
}

static void only_the_lowest_curves_make_a_change(void **state) {
    (void)state;
    ContinuationCrossing crossings[3][POINTS];
    ContinuationCurve curves[] = {parabola(crossings[0], 0, 1.1, 0.5),
                                  parabola(crossings[1], 1, 1, 0.1),
                                  parabola(crossings[2], 2, 1.15, 0.54)};
    /* The third curve meets the second, but only above the first. */
    const ContinuationMap map = {{.from = 0, .to = 1}, 3, curves};
    ContinuationChange change = {0};
    assert_int_equal(count_changes(&change, &map), 1);
    assert_true(change.before.curve == 1 && change.after.curve == 0);
    assert_true(fabs(change.weight - 0.5) < fmin(change.error, 1e-3) && change.error < 0.02);
    assert_true(fabs(change.after.factor - 0.975) < 1e-4);
}

static void the_end_of_a_stalled_curve_is_no_change(void **state) {
    (void)state;
    ContinuationCrossing crossings[2][POINTS];
    ContinuationCurve curves[] = {parabola(crossings[0], 0, 1, 0), parabola(crossings[1], 1, 2, 0)};
    const ContinuationMap map = {{.from = 0, .to = 1}, 2, curves};
    ContinuationChange change = {0};
    curves[0].count = 3;
    curves[0].end = CONTINUATION_STALLED;
    assert_int_equal(count_changes(&change, &map), 0);
    curves[0].end = CONTINUATION_JOINED;
    assert_int_equal(count_changes(&change, &map), 1);
}

static void a_growing_mode_needs_a_curve_below(void **state) {
    (void)state;
    ContinuationCrossing crossings[3][POINTS];
    ContinuationCurve curves[] = {parabola(crossings[0], 1, 1, 0.1),
                                  parabola(crossings[1], 2, 0.5, 0),
                                  parabola(crossings[2], 1, 1.1, 0.5)};
    ContinuationMap map = {{.from = 0, .to = 1}, 2, curves};
    assert_null(continuation_map_overtaken(&map, 1));
    crossings[0][3].growing = 1;
    assert_ptr_equal(continuation_map_overtaken(&map, 1), &crossings[0][3]);
    map.count = 3;
    assert_null(continuation_map_overtaken(&map, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_the_lowest_curves_make_a_change),
                                       cmocka_unit_test(the_end_of_a_stalled_curve_is_no_change),
                                       cmocka_unit_test(a_growing_mode_needs_a_curve_below)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
