/* The search for a zero, on functions that trouble the plain secant method. */
#include "solver/zero/zero.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { MOST_TRIALS = 60 };

/* Searches from `place`, and at most doubles or halves it in a step. */
static ZeroSearch search_from(double place, ZeroSense sense, double (*function)(double)) {
    ZeroSearch search = zero_start(sense, 0);
    zero_record(&search, place, function(place));
    while (fabs(search.value) > 1e-12 && search.trials < MOST_TRIALS) {
        const double next = zero_next(&search, search.place / 2, 2 * search.place);
        assert_true(next >= search.place / 2 && next <= 2 * search.place);
        assert_true(next >= search.left && next <= search.right);
        zero_record(&search, next, function(next));
    }
    return search;
}

static double level_at_first(double x) {
    return fmin(0.25, 1 - x * x / 900);
}

static double steep(double x) {
    return atan(50 * (x - 3));
}

static double lost_beyond_four(double x) {
    return x > 4 ? INFINITY : x - 3.5;
}

static double jump(double x) {
    return x < 3 ? 1 : -2;
}

static void a_smooth_zero_takes_few_trials(void **state) {
    (void)state;
    const ZeroSearch search = search_from(2, ZERO_RISING, log);
    assert_true(fabs(search.place - 1) < 1e-11 && search.trials <= 8);
}

static void awkward_functions_are_solved_from_either_side(void **state) {
    (void)state;
    for (int side = 0; side < 2; side++) {
        const double place = 0.7 + 100 * side;
        assert_true(fabs(search_from(place, ZERO_FALLING, level_at_first).place - 30) < 1e-10);
        assert_true(fabs(search_from(place, ZERO_RISING, steep).place - 3) < 1e-10);
        assert_true(fabs(search_from(place, ZERO_RISING, lost_beyond_four).place - 3.5) < 1e-10);
    }
}

static void the_bracket_closes_on_a_jump(void **state) {
    (void)state;
    const ZeroSearch search = search_from(1, ZERO_FALLING, jump);
    assert_true(zero_is_bracketed(&search) && fabs(search.value) >= 1);
    assert_true(search.left < 3 && search.right >= 3 && search.right - search.left < 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smooth_zero_takes_few_trials),
        cmocka_unit_test(awkward_functions_are_solved_from_either_side),
        cmocka_unit_test(the_bracket_closes_on_a_jump)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
