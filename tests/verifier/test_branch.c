/* Branches of the fluid at rest, whole and altered: docs/branches.md, "Pieces" and "Branches". */
#include "common/progress.h"
#include "tests/verifier/expected.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/slice.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

/* The claims of three_pieces. Each piece is followed by its Q. */
enum { BRANCH = 0, LEFT = 1, MIDDLE = 3, RIGHT = 5 };

static Certificate three_pieces(Symmetry symmetry) {
    Certificate toy = toy_empty();
    toy.factors = (Factors){1.0, 4.0};
    toy_add(&toy, CLAIM_BRANCH, 0);
    for (int k = 1; k <= 3; k++) {
        int piece = toy_add_profile(&toy, symmetry);
        toy.claims[piece].piece = (Factors){k, k + 1};
        toy_give_response(&toy.claims[piece]);
        toy_rest_on(&toy, BRANCH, piece);
    }
    return toy;
}

static void expect(Certificate *toy, int claim, Hypothesis hypothesis, const char *fault) {
    ledger_screen(toy);
    ledger_expect(claim, hypothesis, fault);
}

static void expect_cover(Certificate *toy, const char *fault) {
    expect(toy, BRANCH, HYPOTHESIS_COVERS, fault);
}

static void test_the_fluid_at_rest_is_one_branch(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    assert_true(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    ledger_expect(BRANCH, HYPOTHESIS_JOINS, NULL);
    ledger_expect(MIDDLE, HYPOTHESIS_ISOLATED, NULL);
    assert_ends(member("factor"), 1.0, 4.0);
    assert_member("solutions", "1");
    assert_true(says("form one continuous branch"));
}

static void test_a_gap_or_an_overlap(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    double *const ends[] = {&toy.factors.from,           &toy.claims[LEFT].piece.from,
                            &toy.claims[LEFT].piece.to,  &toy.claims[RIGHT].piece.from,
                            &toy.claims[RIGHT].piece.to, &toy.factors.to};
    for (int n = 0; n < 12; n++) {
        double old = *ends[n / 2];
        *ends[n / 2] = nextafter(old, n % 2 == 0 ? 0.0 : 9.0);
        expect_cover(&toy, n < 8 ? "does not begin where" : "the wrong end");
        *ends[n / 2] = old;
    }
    expect_cover(&toy, NULL);
    toy_drop_support(&toy, BRANCH, MIDDLE);
    assert_false(ledger_run(&toy, SCOPE_ALL));
    ledger_expect(BRANCH, HYPOTHESIS_COVERS, "does not begin where");
    assert_int_equal(ledger_unchecked(BRANCH), ONLY(JOINS));
    assert_member("factor", "null");
}

static void test_a_branch_is_a_list_of_pieces(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    toy.claims[LEFT].piece.to = toy.claims[MIDDLE].piece.from = 1.0;
    expect_cover(&toy, "a piece is empty");
    toy_replace_support(&toy, BRANCH, LEFT, LEFT + 1);
    expect_cover(&toy, "profiles alone");
    array_destroy(&toy.claims[BRANCH].rests_on);
    expect_cover(&toy, "the wrong end");
    toy.factors = (Factors){1.0, 1.0};
    expect_cover(&toy, "about one far field");
}

/* A piece that no branch lists would be stated for the whole interval. */
static void test_every_piece_lies_in_one_branch(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    int loose = toy_add_profile(&toy, NO_PARITY(0, false));
    int count = toy_add_count(&toy, MIDDLE, 1, 0.0);
    toy_rest_on(&toy, count, loose);
    expect(&toy, loose, HYPOTHESIS_WITNESS, "exactly one branch");
    ledger_expect(MIDDLE, HYPOTHESIS_WITNESS, NULL);
    int other = toy_add(&toy, CLAIM_BRANCH, 0);
    toy_rest_on(&toy, other, MIDDLE);
    expect(&toy, MIDDLE, HYPOTHESIS_WITNESS, "exactly one branch");
}

static void test_one_far_field_has_the_factor_1(void **state) {
    (void)state;
    static const Factors pieces[] = {{0.5, 0.5}, {0.5, 1.0}, {1.0, 2.0}};
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    for (int i = 0; i < 3; i++) {
        toy.claims[TOY_PROFILE].piece = pieces[i];
        expect(&toy, TOY_PROFILE, HYPOTHESIS_WITNESS, "its factor is not 1");
    }
}

static void test_the_pieces_have_one_class(void **state) {
    (void)state;
    for (int piece = LEFT; piece <= RIGHT; piece += 2) {
        TOY toy = three_pieces(EVEN(0, false));
        toy.claims[piece].symmetry.swirl = true;
        expect_cover(&toy, "the pieces differ");
    }
}

static int add_eigenpair(Certificate *toy, int piece, Symmetry symmetry) {
    return toy_add_operator(toy, CLAIM_EIGENPAIR, piece, piece + 1, symmetry);
}

static void test_an_eigenpair_lies_on_every_piece(void **state) {
    (void)state;
    const Symmetry others[] = {ODD(2, true), EVEN(0, true), NO_PARITY(0, true), ODD(0, false)};
    for (int n = 0; n < 5; n++) {
        TOY toy = three_pieces(EVEN(0, false));
        int odd_one = LEFT + 2 * (n % 3);
        for (int piece = LEFT; piece <= RIGHT; piece += 2) {
            if (piece != odd_one) {
                add_eigenpair(&toy, piece, ODD(0, true));
            }
        }
        expect_cover(&toy, "the pieces differ");
        int last = add_eigenpair(&toy, odd_one, n < 4 ? others[n] : ODD(0, true));
        toy.claims[last].critical = n == 4;
        expect_cover(&toy, "the pieces differ");
        if (n == 4) {
            toy.claims[last].critical = false;
            expect_cover(&toy, NULL);
        }
    }
    TOY toy = three_pieces(EVEN(0, false));
    for (int piece = LEFT; piece <= RIGHT; piece += 2) {
        add_eigenpair(&toy, piece, piece == RIGHT ? NO_PARITY(0, true) : EVEN(0, true));
    }
    expect_cover(&toy, "the pieces differ");
}

/* The tails may differ, and with them the lists of classes. */
static void test_a_count_lies_on_every_piece(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    toy_add_count(&toy, LEFT, 1, 0.0);
    toy_add_count(&toy, RIGHT, 2, 0.0);
    toy_add_tail(&toy, MIDDLE, 1);
    expect_cover(&toy, "the pieces differ");
    int count = toy_add_count(&toy, MIDDLE, 1, 0.0);
    assert_true(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    assert_member("stability", "'stable'");
    toy.claims[count].below = -0.1;
    expect_cover(&toy, "the pieces differ");
}

static void subtract(const Array *array, const Array *other) {
    for (size_t at = 0; at < array_size(array); at++) {
        array->values[at] -= other->values[at];
    }
}

/* The oracle's H1 distance of a piece's upper end from the next one's lower end. */
static double expected_jump(const Certificate *toy, int left) {
    TOY before = slice_at(toy, left, 1.0);
    TOY after = slice_at(toy, left + 2, -1.0);
    for (int parity = 0; parity < 2; parity++) {
        const Fields *ours = before.claims[left].field.block[parity];
        const Fields *theirs = after.claims[left + 2].field.block[parity];
        subtract(&ours->poloidal, &theirs->poloidal);
        subtract(&ours->toroidal, &theirs->toroidal);
        subtract(&ours->axial, &theirs->axial);
    }
    before.far_field = (FarField){0};
    Expected found = expected_constants(&before, left);
    return hypot(found.norm, found.gradient_norm);
}

/* Measures the joints as if every piece held. */
static void measure_joints(Certificate *toy) {
    ledger_screen(toy);
    for (int piece = LEFT; piece <= RIGHT; piece += 2) {
        ledger_grant(piece, EVERYTHING);
    }
    ledger_check(toy, BRANCH);
}

static void test_the_jumps(void **state) {
    (void)state;
    TOY toy = three_pieces(NO_PARITY(0, true));
    for (int k = 0; k < 3; k++) {
        toy_set_degrees(&toy.claims[LEFT + 2 * k], 3 - k, 0);
    }
    toy_randomise(&toy, false);
    measure_joints(&toy);
    for (int k = 1; k <= 2; k++) {
        double jump = expected_jump(&toy, LEFT + 2 * (k - 1));
        assert_near(proof.claim[BRANCH].jumps[k], jump, 1e-7 * jump);
    }
}

/* The middle piece is another field than its neighbours. Only made-up radii can let both exist. */
static void test_pieces_of_two_different_branches(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    toy.claims[MIDDLE].field.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 0.1;
    double jump = expected_jump(&toy, LEFT);
    long seen[2] = {0, 0};
    for (long n = 0; n < repetitions(40); n++) {
        double radius[3];
        double distance[3];
        measure_joints(&toy);
        for (int k = 0; k < 3; k++) {
            distance[k] = uniform(0.0, 0.5 * jump);
            radius[k] = uniform(0.5 * jump, 2.0 * jump);
            ledger_put(LEFT + 2 * k, CONSTANT_DISTANCE, 0.6 * distance[k]);
            ledger_put(LEFT + 2 * k, CONSTANT_GRADIENT_DISTANCE, 0.8 * distance[k]);
            ledger_put(LEFT + 2 * k, CONSTANT_UNIQUENESS_RADIUS, radius[k]);
        }
        double room = fmin(fmax(radius[0] - distance[1], radius[1] - distance[0]),
                           fmax(radius[1] - distance[2], radius[2] - distance[1])) -
                      jump;
        ledger_close(BRANCH);
        assert_near(proof.claim[BRANCH].finding[HYPOTHESIS_JOINS].enclosure, room, 1e-7 * jump);
        ledger_expect(BRANCH, HYPOTHESIS_JOINS, room > 0.0 ? NULL : "");
        seen[room > 0.0]++;
    }
    assert_true(seen[0] > 0 && seen[1] > 0);
}

static void test_two_pieces_must_join_too(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    toy_drop_support(&toy, BRANCH, RIGHT);
    toy.factors.to = 3.0;
    ledger_screen(&toy);
    assert_int_equal(ledger_unchecked(BRANCH), ONLY(JOINS));
}

static void test_no_joint_rests_on_a_failed_piece(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    toy.claims[RIGHT].field.block[PARITY_EVEN][REAL_PART].pressure.values[0] = 1.0;
    assert_false(ledger_run(&toy, SCOPE_ALL));
    assert_int_equal(ledger_failed(RIGHT), ONLY(PROFILE));
    assert_int_equal(ledger_unchecked(BRANCH), ONLY(JOINS));
}

/* The distance passes the radius only as M4 nears 0. */
static void test_a_piece_is_isolated(void **state) {
    (void)state;
    TOY toy = three_pieces(EVEN(0, false));
    double n = hypot(2.0, 4.0); /* with a = b = h = 2, g0 = 0 and g1 = 1 */
    double m3 = n * 4.0 / (2.0 * M_PI);
    for (int holds = 0; holds < 2; holds++) {
        double rho = (holds ? 0.999 : 1.001) * 2.0 * M_PI / (8.0 * n + 4.0 * n);
        ledger_screen(&toy);
        ledger_grant(LEFT, ~(ONLY(PROFILE) | ONLY(ISOLATED)));
        ledger_grant(LEFT + 1, EVERYTHING);
        ledger_put(LEFT, CONSTANT_C0, 0.25);
        ledger_put(LEFT, CONSTANT_M1, 0.75);
        ledger_put(LEFT, CONSTANT_G0, 0.0);
        ledger_put(LEFT, CONSTANT_G1, 1.0);
        ledger_put(LEFT, CONSTANT_OVER_R_NORM, 1.0);
        ledger_put(LEFT, CONSTANT_EPSILON, 0.5 * rho * (1.0 - m3 * rho));
        ledger_close(LEFT);
        assert_int_equal(ledger_failed(LEFT), holds ? 0 : ONLY(ISOLATED));
        assert_int_equal(ledger_unchecked(LEFT), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_fluid_at_rest_is_one_branch),
                                       cmocka_unit_test(test_a_gap_or_an_overlap),
                                       cmocka_unit_test(test_a_branch_is_a_list_of_pieces),
                                       cmocka_unit_test(test_every_piece_lies_in_one_branch),
                                       cmocka_unit_test(test_one_far_field_has_the_factor_1),
                                       cmocka_unit_test(test_the_pieces_have_one_class),
                                       cmocka_unit_test(test_an_eigenpair_lies_on_every_piece),
                                       cmocka_unit_test(test_a_count_lies_on_every_piece),
                                       cmocka_unit_test(test_the_jumps),
                                       cmocka_unit_test(test_pieces_of_two_different_branches),
                                       cmocka_unit_test(test_two_pieces_must_join_too),
                                       cmocka_unit_test(test_no_joint_rests_on_a_failed_piece),
                                       cmocka_unit_test(test_a_piece_is_isolated)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
