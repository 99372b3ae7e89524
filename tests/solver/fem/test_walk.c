/* The walk along a line of far fields, where a pitchfork is broken. */
#include "solver/fem/sampler.h"
#include "solver/fem/walk.h"
#include "tests/solver/fem/support.h"

static const FemOptions COARSE = {.mesh = "coarse"};

/* Past the pitchfork of c_2, which is at -34.5, with a poloidal c_1. */
static FarField broken(double odd) {
    return (FarField){.coefficient[2] = -37, .odd[1] = odd};
}

static double distance_from_mirror_image(Profile *profile, Vec other) {
    Vec image = NULL;
    double distance = 0;
    assert_succeeds(VecDuplicate(other, &image));
    assert_succeeds(sampler_mirror(&profile->space, other, image));
    assert_succeeds(space_distance(&profile->space, profile->state, image, &distance));
    assert_succeeds(VecDestroy(&image));
    return distance;
}

/* As the odd part changes sign the branch is an S, whose far end mirrors its start. */
static void test_two_folds_are_passed_or_stop_the_walk(void **state) {
    const FarField start = broken(0.2);
    const FarField end = broken(-0.2);
    Profile *profile = NULL;
    Vec first = NULL;
    double reached = 0;
    (void)state;
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, &start, &COARSE, &profile));
    assert_succeeds(VecDuplicate(profile->state, &first));
    assert_succeeds(VecCopy(profile->state, first));
    assert_true(distance_from_mirror_image(profile, first) > 0.05);

    assert_succeeds(fem_profile_continue(profile, &end, &COARSE, &reached));
    assert_true(reached > 0.5 && reached < 1);
    assert_int_equal(profile->way.folds, 0);

    const WalkPlan plan = {.end = &end,
                           .geometry = profile->space.geometry,
                           .first_step = 1,
                           .roughest = INFINITY,
                           .roughest_fold = INFINITY,
                           .from_rest = true};
    assert_succeeds(walk_follow(profile, &plan, &reached));
    assert_near(reached, 1, 0);
    assert_int_equal(fem_profile_way(profile).folds, 2);
    assert_true(fem_profile_way(profile).others_near);
    assert_true(distance_from_mirror_image(profile, first) < 1e-3);
    assert_succeeds(VecDestroy(&first));
    assert_succeeds(fem_profile_destroy(&profile));
}

/* However faint the odd part is, it chooses the side. */
static void test_a_faint_odd_part_chooses_the_side(void **state) {
    const FarField plain = broken(0.02);
    const FarField faint = broken(-1e-5);
    Profile *profiles[2] = {NULL};
    (void)state;
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, &plain, &COARSE, &profiles[0]));
    assert_succeeds(fem_profile_solve(PETSC_COMM_WORLD, &faint, &COARSE, &profiles[1]));
    const FemWay way = fem_profile_way(profiles[1]);
    assert_true(way.others_near && way.neighbours && !way.leapt);
    assert_near(37 * way.factor, 34.5, 0.2);
    assert_int_equal(profiles[1]->nearness.negative, 0);
    assert_true(distance_from_mirror_image(profiles[0], profiles[0]->state) > 0.05);
    assert_true(distance_from_mirror_image(profiles[0], profiles[1]->state) < 0.01);
    assert_succeeds(fem_profile_destroy(&profiles[0]));
    assert_succeeds(fem_profile_destroy(&profiles[1]));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_two_folds_are_passed_or_stop_the_walk),
        cmocka_unit_test(test_a_faint_odd_part_chooses_the_side),
    };
    return cmocka_run_group_tests(tests, support_start, support_stop);
}
