/* The defect of a Gauss rule is far below rounding. Here the linker puts a large one in its place,
 * to show that it reaches every integral. */
#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/arith/gauss.h"
#include "verifier/ball/modes.h"
#include "verifier/field/potentials.h"

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
Gauss __real_gauss_create(long degree);
Gauss __wrap_gauss_create(long degree);

Gauss __wrap_gauss_create(long degree) {
    Gauss gauss = __real_gauss_create(degree);
    gauss.defect = interval_exact(0.0625);
    return gauss;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static const Region ball = {3.0, 0.6, 1.0};

static void test_a_rule_counts_both_defects_twice(void **state) {
    (void)state;
    SCOPED(rule_destroy) Rule rule = rule_create(ball, (Degree){2, 2}, (Degree){0, 4}, PLAIN);
    assert_near(rule.error, 0.25, 1e-15);
}

/* The toy's Q is 2^-7 times the identity. */
static void test_the_form_holds_the_error_of_its_rule(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    Series majorant[ENTRY_COUNT];
    potentials_majorant(majorant, &toy.claims[TOY_MAJORANT].majorant.entries);
    StoredDeflation stored = {.cutoff = 5.0};
    oracle_roots(&stored.modes, NO_PARITY(0, true), PARITY_ODD, stored.cutoff);
    SCOPED(roots_destroy) Roots roots = {0};
    SCOPED(modes_destroy) Modes modes = {0};
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(0, 8);
    Error error;
    assert_true(roots_certify(&roots, &stored, NO_PARITY(0, true), PARITY_ODD, &error));
    assert_true(modes_create(&modes, &roots, ball, &error));
    OWNED Matrix form = modes_form(&modes, &legendre, majorant, ball, false);
    assert_true(form.rows > 1 && form.radius[1] >= 0.25 * 0x1p-7);
    array_destroy(&stored.modes);
    series_destroy_all(majorant, ENTRY_COUNT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_a_rule_counts_both_defects_twice),
                                       cmocka_unit_test(test_the_form_holds_the_error_of_its_rule)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
