#include "solver/solve/ladder.h"
#include "tests/solver/petsc_test.h"

/* Residuals that fall by a digit every 40 terms and every 25 degrees, down to a floor. */
typedef struct {
    double floor;
    int bad_level; /* at which the radial part is 50 times too large */
    int levels;
    double residual;
    SpectralResolution last;
} Model;

static void climb(Model *model, double target) {
    Ladder ladder = {.target = target, .growth = 1.7, .limit = {4000, 4000}};
    SpectralResolution next = {96, 64};
    ResidualNorms norms = {0};
    do {
        model->last = next;
        const double excess = ++model->levels == model->bad_level ? 50 : 1;
        norms.radial = fmax(excess * pow(10, 4 - next.terms / 40.0), model->floor);
        norms.angular = pow(10, 4 - next.degree / 25.0);
        model->residual = norms.total = hypot(norms.radial, norms.angular);
    } while (model->residual > target && ladder_climb(&ladder, &next, norms, 0));
}

static void the_last_level_just_meets_the_target(void **state) {
    (void)state;
    Model model = {0};
    climb(&model, 1e-10);
    assert_true(model.residual <= 1e-10 && model.residual > 3e-11);
    assert_in_range(model.levels, 2, 5);
}

static void one_bad_level_does_not_lead_far_astray(void **state) {
    (void)state;
    for (int level = 2; level <= 4; level++) {
        Model model = {.bad_level = level};
        climb(&model, 1e-10);
        assert_true(model.residual <= 1e-10);
        assert_in_range(model.last.terms, 560, 700);
    }
}

static void rounding_ends_the_climb_in_short_steps(void **state) {
    (void)state;
    Model model = {.floor = 3e-10};
    climb(&model, 1e-10);
    assert_true(model.residual < 4e-10);
    assert_in_range(model.last.terms, 540, 750);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_last_level_just_meets_the_target),
        cmocka_unit_test(one_bad_level_does_not_lead_far_astray),
        cmocka_unit_test(rounding_ends_the_climb_in_short_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
