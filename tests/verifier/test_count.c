/* Counts of eigenvalues about the fluid at rest, whole and altered: docs/stability.md. */
#include "common/progress.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/reports.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

/* The claims of `stable`. The classes are named by wavenumber. */
enum { PROFILE, MAJORANT, TAIL, EVEN_0, ODD_0, EVEN_1, ODD_1, COUNT };

static Certificate stable(double below) {
    Certificate toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    assert_int_equal(toy_add_count(&toy, PROFILE, 2, below), COUNT);
    return toy;
}

static void expect(Certificate *toy, int claim, Hypothesis hypothesis, const char *fault) {
    ledger_screen(toy);
    ledger_expect(claim, hypothesis, fault);
}

static void assert_no_count(void) {
    assert_false(proof.claim[COUNT].known[CONSTANT_DIMENSION]);
    assert_member("verdict", "'not proved'");
    assert_member("stability", "null");
    assert_member("counts", "null");
    assert_member("stability_radius", "null");
}

static void test_the_fluid_at_rest_is_stable(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    assert_true(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    assert_member("stability", "'stable'");
    assert_member("unstable_dimension", "0");
    assert_member("stable_solutions", "1");
    assert_true(interval_sign(ledger_get(COUNT, CONSTANT_STABILITY_RADIUS)) > 0);
}

/* Its spectrum begins at Re lambda = 1/4. */
static void test_a_gap_is_paid_for(void **state) {
    (void)state;
    TOY toy = stable(0.1);
    assert_true(ledger_run(&toy, SCOPE_FIRST_FAILURE));
    assert_near(ledger_get(TAIL, CONSTANT_C0), 0.025, 1e-15);
    assert_near(ledger_get(ODD_0, CONSTANT_C0), 0.025 - 0.0625 * 0.128, 1e-3);
    TOY wide = stable(0.125);
    ledger_screen(&wide);
    assert_int_equal(ledger_failed(TAIL), ONLY(COERCIVITY));
    assert_int_equal(ledger_failed(ODD_1), ONLY(ETA1));
    toy.claims[TAIL].tail.share = 1.0;
    ledger_screen(&toy);
    assert_int_equal(ledger_failed(TAIL), ONLY(DEFLATION));
}

static void test_a_class_removed(void **state) {
    (void)state;
    static const char *const faults[] = {
        "even fields of wavenumber 0 lie in 0", "odd fields of wavenumber 0 lie in 0",
        "even fields of wavenumber 1 lie in 0", "odd fields of wavenumber 1 lie in 0"};
    for (int place = EVEN_0; place <= ODD_1; place++) {
        TOY toy = stable(0.0);
        toy_drop_support(&toy, COUNT, place);
        expect(&toy, COUNT, HYPOTHESIS_CLASSES, faults[place - EVEN_0]);
    }
    TOY toy = stable(0.0);
    toy.claims[TAIL].tail.wavenumber = 3;
    assert_false(ledger_run(&toy, SCOPE_ALL));
    ledger_expect(COUNT, HYPOTHESIS_CLASSES, "even fields of wavenumber 2 lie in 0");
    assert_no_count();
}

static void test_a_class_twice(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    toy_rest_on(&toy, COUNT, ODD_1);
    expect(&toy, COUNT, HYPOTHESIS_CLASSES, "odd fields of wavenumber 1 lie in 2");
    toy_drop_support(&toy, COUNT, ODD_0);
    expect(&toy, COUNT, HYPOTHESIS_CLASSES, "odd fields of wavenumber 0 lie in 0");

    TOY copied = stable(0.0);
    int copy = toy_add_operator(&copied, CLAIM_CLASS, PROFILE, MAJORANT, EVEN(1, true));
    toy_replace_support(&copied, COUNT, ODD_1, copy);
    expect(&copied, COUNT, HYPOTHESIS_CLASSES, "even fields of wavenumber 1 lie in 2");
}

static void test_a_class_of_no_parity_stands_for_two(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    int both = toy_add_operator(&toy, CLAIM_CLASS, PROFILE, MAJORANT, NO_PARITY(1, true));
    toy_replace_support(&toy, COUNT, EVEN_1, both);
    expect(&toy, COUNT, HYPOTHESIS_CLASSES, "odd fields of wavenumber 1 lie in 2");
    toy_drop_support(&toy, COUNT, ODD_1);
    expect(&toy, COUNT, HYPOTHESIS_CLASSES, NULL);

    int other = toy_add_profile(&toy, NO_PARITY(0, true));
    int even = toy_add_operator(&toy, CLAIM_CLASS, other, other + 1, EVEN(1, true));
    expect(&toy, even, HYPOTHESIS_SYMMETRY, "it can have none");
}

static void test_only_a_class_counts(void **state) {
    (void)state;
    for (int n = 0; n < 2; n++) {
        TOY toy = stable(0.0);
        ClaimKind kind = n == 0 ? CLAIM_RESOLVENT : CLAIM_EIGENPAIR;
        int other = toy_add_operator(&toy, kind, PROFILE, MAJORANT, ODD(1, true));
        toy_replace_support(&toy, COUNT, ODD_1, other);
        expect(&toy, COUNT, HYPOTHESIS_CLASSES, "odd fields of wavenumber 1 lie in 0");
    }
    TOY toy = stable(0.0);
    toy.claims[TAIL].tail.wavenumber = 1;
    expect(&toy, COUNT, HYPOTHESIS_CLASSES, "lies in the tail too");
}

/* The profile has no swirl, so each of these classes is sound by itself. */
static void test_wavenumber_0_without_its_swirl(void **state) {
    (void)state;
    for (int place = EVEN_0; place <= ODD_0; place++) {
        TOY toy = stable(0.0);
        toy.claims[place].symmetry.swirl = false;
        expect(&toy, COUNT, HYPOTHESIS_CLASSES, "leaves out the swirl");
        ledger_expect(place, HYPOTHESIS_SYMMETRY, NULL);
    }
    TOY toy = stable(0.0);
    toy.claims[MAJORANT].majorant.swirl = false;
    expect(&toy, EVEN_0, HYPOTHESIS_SYMMETRY, "Q does not cover swirl");
}

static void test_all_parts_have_one_profile_and_one_line(void **state) {
    (void)state;
    for (int place = TAIL; place <= ODD_1; place++) {
        TOY toy = stable(0.0);
        toy.claims[place].below = -1e-300;
        expect(&toy, COUNT, HYPOTHESIS_WITNESS, "another line");
        toy.claims[place].below = 0.0;
        int other = toy_add_profile(&toy, EVEN(0, false));
        toy.claims[place].profile = other;
        expect(&toy, COUNT, HYPOTHESIS_WITNESS, "another profile");
    }
}

static void test_each_part_rests_on_what_it_needs(void **state) {
    (void)state;
    static const struct {
        int claim, support;
        const char *fault;
    } cases[] = {{COUNT, TAIL, "exactly one tail"},
                 {COUNT, PROFILE, "rest on its profile"},
                 {TAIL, PROFILE, "on its profile"},
                 {ODD_0, PROFILE, "rest on its profile"},
                 {ODD_0, MAJORANT, "exactly one Q"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = stable(0.0);
        toy_rest_on(&toy, cases[i].claim, cases[i].support);
        expect(&toy, cases[i].claim, HYPOTHESIS_WITNESS, cases[i].fault);
        toy_drop_support(&toy, cases[i].claim, cases[i].support);
        toy_drop_support(&toy, cases[i].claim, cases[i].support);
        expect(&toy, cases[i].claim, HYPOTHESIS_WITNESS, cases[i].fault);
    }
    TOY toy = stable(0.0);
    int other = toy_add_profile(&toy, EVEN(0, false));
    toy_replace_support(&toy, TAIL, PROFILE, other);
    expect(&toy, TAIL, HYPOTHESIS_WITNESS, "and on no other");
}

static void test_an_imaginary_gradient_makes_the_class_complex(void **state) {
    (void)state;
    for (int parity = 0; parity < 2; parity++) {
        TOY toy = stable(0.0);
        int place = toy_add_operator(&toy, CLAIM_CLASS, PROFILE, MAJORANT, EVEN(1, true));
        toy.claims[place].lyapunov.gradients.block[parity][IMAGINARY_PART].pressure.values[9] = 1.0;
        ledger_screen(&toy);
        assert_true(proof.claim[place].is_complex && !proof.claim[EVEN_1].is_complex);
    }
}

/* Gives a class one field, whose norm is near 1, with this weight. */
static void give_field(StoredClaim *class, double weight, int count) {
    assert_true(array_create(&class->lyapunov.weights, 1, 1, 1));
    Array *table = &class->inverse.responses.block[PARITY_EVEN][REAL_PART].toroidal;
    assert_true(array_create(table, 1, 1, 1));
    table->values[0] = 0.3;
    class->lyapunov.weights.values[0] = weight;
    class->lyapunov.count = count;
}

/* The true count is 0. A weight that makes I + G negative must break the estimate. */
static void test_a_count_changed(void **state) {
    (void)state;
    static const struct {
        double weight;
        int count;
        Hypotheses failed;
    } cases[] = {{-1e-3, 0, 0},
                 {-1e-3, 1, ONLY(NEGATIVE)},
                 {-9.0, 1, ONLY(COERCIVITY)},
                 {-9.0, 0, ONLY(COERCIVITY) | ONLY(POSITIVE)}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        TOY toy = stable(0.0);
        give_field(&toy.claims[EVEN_0], cases[i].weight, cases[i].count);
        assert_int_equal(ledger_run(&toy, SCOPE_ALL), cases[i].failed == 0);
        assert_int_equal(ledger_failed(EVEN_0), cases[i].failed);
        assert_int_equal(proof.claim[EVEN_0].known[CONSTANT_EIGENVALUES], cases[i].failed == 0);
        if (cases[i].failed != 0) {
            assert_no_count();
            assert_int_equal(says("try another --below"), i > 1);
        }
    }
}

static void test_no_count_rests_on_a_failed_tail(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 1e-4;
    toy.claims[TAIL].tail = (StoredTail){2, 1e-9, 0.0};
    assert_false(ledger_run(&toy, SCOPE_ALL));
    assert_int_equal(ledger_failed(TAIL), ONLY(HARDY));
    assert_no_count();
}

/* A wrong pressure leaves the exact profile far away, or unproved. */
static void test_the_exact_profile_is_paid_for(void **state) {
    (void)state;
    for (int exists = 0; exists < 2; exists++) {
        TOY toy = stable(0.0);
        int resolvent = toy_add_operator(&toy, CLAIM_RESOLVENT, PROFILE, MAJORANT, ODD(2, true));
        toy_strip(&toy.claims[resolvent]);
        toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].pressure.values[0] = 1.0;
        if (!exists) {
            toy_give_response(&toy.claims[PROFILE]);
        }
        assert_false(ledger_run(&toy, SCOPE_ALL));
        const int places[] = {TAIL, EVEN_0, ODD_1, resolvent};
        for (int i = 0; i < 4; i++) {
            assert_int_equal(ledger_failed(places[i]), exists ? ONLY(PERTURBATION) : 0);
            assert_int_equal(ledger_unchecked(places[i]), exists ? 0 : ONLY(PERTURBATION));
        }
        assert_false(proof.claim[resolvent].known[CONSTANT_FREE_RADIUS]);
        assert_no_count();
    }
}

static void test_no_step_rests_on_a_failed_estimate(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    int resolvent = toy_add_operator(&toy, CLAIM_RESOLVENT, PROFILE, MAJORANT, ODD(2, true));
    toy.claims[resolvent].lambda[REAL_PART] = 0.125;
    toy.claims[EVEN_1].below = 0.125;
    toy.claims[TAIL].below = 0.125;
    toy.claims[ODD_1].inverse.deflation[PARITY_ODD].cutoff += 3.0;
    assert_false(ledger_run(&toy, SCOPE_ALL));
    assert_int_equal(ledger_unchecked(resolvent), ONLY(PERTURBATION));
    assert_int_equal(ledger_unchecked(EVEN_1), ONLY(PERTURBATION));
    assert_int_equal(ledger_unchecked(TAIL), ONLY(PERTURBATION));
    assert_int_equal(ledger_unchecked(ODD_1),
                     ONLY(DEFLATION) | ONLY(COERCIVITY) | ONLY(POSITIVE) | ONLY(PERTURBATION));
}

/* The sizes of docs/proof.md, "Responses", and the other numbers of a stability radius. */
typedef struct {
    double a, n0, h, n, g1, m5, floor;
} Sizes;

/* Makes up the constants of a claim, but for those that a tail has from its screening. */
static Sizes make_up(int place, double w0, double w1) {
    double c0 = 0.125;
    double m1 = 0.5;
    double g0 = 0.0;
    Sizes sizes = {.floor = 1.0};
    if (place != TAIL) {
        ledger_put(place, CONSTANT_C0, c0 = uniform(0.05, 0.5));
        ledger_put(place, CONSTANT_M1, m1 = uniform(0.5, 0.95));
        ledger_put(place, CONSTANT_G0, g0 = uniform(0.1, 2.0));
        ledger_put(place, CONSTANT_G1, sizes.g1 = uniform(0.1, 2.0));
        ledger_put(place, CONSTANT_FLOOR, sizes.floor = uniform(0.1, 1.0));
    }
    double b = 1.0 / sqrt(1.0 - m1);
    sizes.a = 1.0 / sqrt(c0);
    double n1 = b + sizes.g1 * sizes.a;
    sizes.n0 = (1.0 + g0) * sizes.a;
    sizes.h = fmax(sizes.a, b);
    sizes.n = hypot(sizes.n0, n1);
    sizes.m5 = 1.0 - sizes.h * (hypot(w0, w1) * n1 + sizes.n * w1) / (2.0 * M_PI);
    ledger_grant(place, ~ONLY(PERTURBATION));
    ledger_close(place);
    assert_near(ledger_get(place, CONSTANT_M5), sizes.m5, 1e-12);
    return sizes;
}

static void screen_with_distances(Certificate *toy, double w0, double w1) {
    ledger_screen(toy);
    ledger_grant(PROFILE, EVERYTHING);
    ledger_grant(MAJORANT, EVERYTHING);
    ledger_put(PROFILE, CONSTANT_DISTANCE, w0);
    ledger_put(PROFILE, CONSTANT_GRADIENT_DISTANCE, w1);
}

static void test_the_radii(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    int resolvent = toy_add_operator(&toy, CLAIM_RESOLVENT, PROFILE, MAJORANT, ODD(2, true));
    for (long n = 0; n < repetitions(50); n++) {
        double w0 = uniform(0.0, 0.02);
        double w1 = uniform(0.0, 0.02);
        screen_with_distances(&toy, w0, w1);
        Sizes worst = {.m5 = 1.0, .floor = 1.0};
        for (int place = TAIL; place <= ODD_1; place++) {
            Sizes sizes = make_up(place, w0, w1);
            worst.h = fmax(worst.h, sizes.h);
            worst.n = fmax(worst.n, sizes.n);
            worst.g1 = fmax(worst.g1, sizes.g1);
            worst.m5 = fmin(worst.m5, sizes.m5);
            worst.floor = fmin(worst.floor, sizes.floor);
        }
        ledger_close(COUNT);
        assert_near(ledger_get(COUNT, CONSTANT_STABILITY_RADIUS),
                    2.0 * M_PI * worst.floor * worst.m5 / (worst.n * worst.h * worst.g1), 1e-12);
        Sizes sizes = make_up(resolvent, w0, w1);
        assert_near(ledger_get(resolvent, CONSTANT_FREE_RADIUS), sizes.m5 / (sizes.a * sizes.n0),
                    1e-12);
    }
}

static void test_a_count_waits_for_every_claim_that_it_rests_on(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    for (int k = 0; k < claim_support_count(&toy.claims[COUNT]); k++) {
        screen_with_distances(&toy, 0.0, 0.0);
        for (int place = TAIL; place <= ODD_1; place++) {
            make_up(place, 0.0, 0.0);
        }
        Claim *support = &proof.claim[claim_support(&toy.claims[COUNT], k)];
        support->finding[HYPOTHESIS_COERCIVITY].status = STATUS_NOT_CHECKED;
        ledger_close(COUNT);
        assert_false(proof.claim[COUNT].known[CONSTANT_DIMENSION]);
    }
}

/* The tail has the least M5 here, and the largest n and h. */
static void test_the_tail_limits_the_radius(void **state) {
    (void)state;
    TOY toy = stable(0.0);
    toy.claims[TAIL].tail.share = 1.0 - 0x1p-10;
    screen_with_distances(&toy, 0.0, 1e-3);
    for (int place = TAIL; place <= ODD_1; place++) {
        if (place == TAIL) {
            ledger_grant(TAIL, ONLY(HARDY));
            ledger_close(TAIL);
        } else {
            make_up(place, 0.0, 1e-3);
            ledger_put(place, CONSTANT_G1, 1.0);
            ledger_put(place, CONSTANT_FLOOR, 1.0);
        }
    }
    ledger_close(COUNT);
    double n = hypot(sqrt(8.0), 32.0);
    double m5 = 1.0 - 32.0 * 1e-3 * (32.0 + n) / (2.0 * M_PI);
    assert_near(ledger_get(COUNT, CONSTANT_STABILITY_RADIUS), 2.0 * M_PI * m5 / (32.0 * n), 1e-12);
}

static void test_a_wavenumber_counts_with_its_opposite(void **state) {
    (void)state;
    static const int dimensions[] = {3, 3, 6, 6};
    for (int counted = EVEN_0; counted <= ODD_1; counted++) {
        TOY toy = stable(0.0);
        StoredLyapunov *lyapunov = &toy.claims[counted].lyapunov;
        assert_true(array_create(&lyapunov->weights, 1, 1, 4));
        lyapunov->count = 3;
        screen_with_distances(&toy, 0.0, 0.0);
        for (int place = TAIL; place <= ODD_1; place++) {
            make_up(place, 0.0, 0.0);
        }
        ledger_close(COUNT);
        assert_true(
            interval_is(ledger_get(COUNT, CONSTANT_DIMENSION), dimensions[counted - EVEN_0]));
        assert_false(proof.claim[COUNT].known[CONSTANT_STABILITY_RADIUS]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_fluid_at_rest_is_stable),
        cmocka_unit_test(test_a_gap_is_paid_for),
        cmocka_unit_test(test_a_class_removed),
        cmocka_unit_test(test_a_class_twice),
        cmocka_unit_test(test_a_class_of_no_parity_stands_for_two),
        cmocka_unit_test(test_only_a_class_counts),
        cmocka_unit_test(test_wavenumber_0_without_its_swirl),
        cmocka_unit_test(test_all_parts_have_one_profile_and_one_line),
        cmocka_unit_test(test_each_part_rests_on_what_it_needs),
        cmocka_unit_test(test_an_imaginary_gradient_makes_the_class_complex),
        cmocka_unit_test(test_a_count_changed),
        cmocka_unit_test(test_no_count_rests_on_a_failed_tail),
        cmocka_unit_test(test_the_exact_profile_is_paid_for),
        cmocka_unit_test(test_no_step_rests_on_a_failed_estimate),
        cmocka_unit_test(test_the_radii),
        cmocka_unit_test(test_a_count_waits_for_every_claim_that_it_rests_on),
        cmocka_unit_test(test_the_tail_limits_the_radius),
        cmocka_unit_test(test_a_wavenumber_counts_with_its_opposite)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
