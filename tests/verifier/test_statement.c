/* What each line of a statement needs of a proof: docs/statements.md. */
#include "tests/verifier/measured.h"
#include "tests/verifier/support.h"
#include "verifier/statement/statement.h"

#define DATUM "coefficient 2 poloidal -40\n"

static Neighbourhood near;

static void finish(void) {
    assert_true(measured_close());
    near = neighbourhood_find(&proof);
}

static void prove(Certificate *toy) {
    toy->far_field.coefficient[2] = -40.0;
    measured_create(toy);
    finish();
}

/* The text is refused at this line, for a reason that has these words. */
static void refused(const char *text, int line, const char *words) {
    SCOPED(statement_destroy) Statement statement = {0};
    Error error = {""};
    if (!statement_parse(&statement, text, strlen(text), &error)) {
        fail_msg("%s: %s", text, error.message);
    }
    int found = statement_check(&statement, &proof, &near, &error);
    if (found != line || strstr(error.message, words) == NULL) {
        fail_msg("%s\nfails at line %d, not %d: %s", text, found, line, error.message);
    }
    assert_true(interval_is(ledger_get(TOY_PROFILE, CONSTANT_DISTANCE), 0.0)); /* as it was */
}

static void accepted(const char *text) {
    refused(text, 0, "");
}

static void test_coefficients(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    prove(&toy);
    accepted(DATUM);
    accepted("coefficient 2 poloidal -40.000000001\ncoefficient 4 poloidal 1e-9");
    accepted(DATUM "coefficient 1 toroidal 0\ncoefficient 3 poloidal -0/7");
    refused("# c_2\ncoefficient 2 poloidal -40.01", 2, "holds only within");
    refused("coefficient 2 poloidal -39.99", 1, "holds only within");
    refused("coefficient 2 poloidal 40", 1, "holds only within");
    refused(DATUM "coefficient 4 poloidal 1e-3", 2, "holds only within");
    refused(DATUM "coefficient 256 poloidal 1e-6", 2, "holds only within");
    refused(DATUM "coefficient 4 poloidal 1e9999", 2, "holds only within");
    refused("coefficient 4 poloidal 0", 1, "also has a poloidal term of degree 2");
    refused("coefficient 2 toroidal -40", 1, "lacks a symmetry");
    refused(DATUM "coefficient 1 toroidal 1e-9999", 2, "lacks a symmetry");
    refused(DATUM "coefficient 1 poloidal 1e-30\ncoefficient 4 poloidal 1e-9", 2, "lacks a symm");
}

static void test_terms_that_the_class_allows(void **state) {
    (void)state;
    TOY even = toy_at_rest(EVEN(0, true), ODD(0, true));
    prove(&even);
    accepted(DATUM "coefficient 1 toroidal 1e-9");
    refused(DATUM "coefficient 2 toroidal 1e-9", 2, "lacks a symmetry");

    TOY odd = toy_at_rest(NO_PARITY(0, true), NO_PARITY(0, true));
    odd.far_field.odd[1] = 0.5;
    prove(&odd);
    accepted(DATUM "coefficient 1 poloidal 1/2\ncoefficient 2 toroidal 1e-9");
    refused(DATUM, 1, "also has a poloidal term of degree 1");
    refused(DATUM "coefficient 1 toroidal 1/2", 1, "also has a poloidal term of degree 1");
}

/* Three terms take a third of the radius each, by the bound of docs/statements.md. */
static void test_distance(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    prove(&toy);
    for (int outside = 0; outside < 2; outside++) {
        double third = near.radius * (outside ? 1.0001 : 0.9999) / 3.0;
        char text[256];
        (void)snprintf(text, sizeof text,
                       "coefficient 2 poloidal %.17g\ncoefficient 3 toroidal %.17g\n"
                       "coefficient 4 poloidal %.17g",
                       -40.0 - 1.00001 * third / (2.0 * sqrt(10.0)), third / 3.0,
                       third / (4.0 * sqrt(26.0)));
        refused(text, outside, "");
    }
}

static void test_eigenvalue(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    int tilt = toy_add_operator(&toy, CLAIM_EIGENPAIR, TOY_PROFILE, TOY_MAJORANT, ODD(1, true));
    toy.claims[tilt].lambda[REAL_PART] = -0.25;
    int second = toy_add_profile(&toy, EVEN(0, true));
    toy_add_operator(&toy, CLAIM_EIGENPAIR, second, second + 1, ODD(2, true));
    prove(&toy);
    accepted(DATUM "eigenvalue 0 -1/2 -0.5\neigenvalue 1 -0.3 -0.2");
    refused(DATUM "eigenvalue 0 -1 0\neigenvalue 1 -0.6 -0.4", 3, "[-0.25, -0.25]");
    refused(DATUM "eigenvalue 0 -0.49999999999999999999999999999999999999999 0", 2, "only proved");
    refused(DATUM "eigenvalue 0 -1 -0.50000000000000000000000000000000000000001", 2, "only proved");
    refused(DATUM "eigenvalue 2 -1 0", 2, "no eigenvalue of wavenumber 2");

    /* The enclosure is that of the stated far field, and must lie in the range as a whole. */
    accepted("coefficient 2 poloidal -40.000000001\neigenvalue 0 -0.50001 -0.49999");
    refused("coefficient 2 poloidal -40.000000001\neigenvalue 0 -0.5 -0.4", 2, "only proved");
    refused("coefficient 2 poloidal -40.000000001\neigenvalue 0 -0.6 -0.5", 2, "only proved");
}

static void test_solutions(void **state) {
    (void)state;
    TOY toy = toy_empty();
    toy_add_profile(&toy, EVEN(0, false));
    prove(&toy);
    accepted(DATUM "solutions 1\nstable_solutions 0");
    refused(DATUM "solutions 2", 2, "is 1");
    refused(DATUM "stable", 2, "not proved stable");
    refused(DATUM "unstable_dimension 0", 2, "not counted");

    toy_add_count(&toy, toy_add_profile(&toy, NO_PARITY(0, false)), 1, 0.0);
    prove(&toy);
    accepted(DATUM "solutions 3\nsolutions 2\nstable_solutions 2\nstable_solutions 1");
    refused(DATUM "solutions 4", 2, "is 3");
    refused(DATUM "stable_solutions 3", 2, "is 2");
    refused(DATUM "stable", 2, "not proved stable");
}

/* A count whose last class, of wavenumber 1, has so many eigenvalues left of the line. */
static void prove_count(Certificate *toy, double below, int eigenvalues) {
    toy_add_profile(toy, EVEN(0, true));
    int count = toy_add_count(toy, TOY_PROFILE, 2, below);
    toy->far_field.coefficient[2] = -40.0;
    measured_create(toy);
    toy->claims[count - 1].lyapunov.count = eigenvalues;
    finish();
}

static void test_counts(void **state) {
    (void)state;
    const struct {
        double below;
        int eigenvalues;
        bool stable;
        int dimension;
    } cases[] = {{0.0, 0, true, 0},  {0.125, 0, true, 0},   {-0.125, 0, false, -1},
                 {0.0, 1, false, 2}, {0.125, 1, false, -1}, {-0.125, 1, false, -1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        TOY toy = toy_empty();
        prove_count(&toy, cases[i].below, cases[i].eigenvalues);
        refused(DATUM "stable", cases[i].stable ? 0 : 2, "");
        refused(DATUM "stable_solutions 1", cases[i].stable ? 0 : 2, "");
        for (int dimension = 0; dimension <= 3; dimension++) {
            char text[64];
            (void)snprintf(text, sizeof text, DATUM "unstable_dimension %d", dimension);
            refused(text, dimension == cases[i].dimension ? 0 : 2, "");
        }
    }
}

static void test_factors(void **state) {
    (void)state;
    TOY single = toy_at_rest(EVEN(0, false), ODD(0, false));
    prove(&single);
    accepted(DATUM "factor 1 1");
    refused(DATUM "factor 1 1.0001", 2, "covers only");

    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    measured_make_interval(&toy, 0.1, 0.75); /* that double is above a tenth */
    prove(&toy);
    accepted(DATUM "factor 0.11 3/4\neigenvalue 0 -1 0");
    refused(DATUM "factor 0.1 3/4", 2, "covers only");
    refused(DATUM "factor 1/2 0.7500000000000000000001", 2, "covers only");
    refused(DATUM, 1, "covers only");
    refused(DATUM "eigenvalue 0 -1 0", 2, "covers only");

    TOY above = toy_at_rest(EVEN(0, false), ODD(0, false));
    measured_make_interval(&above, 2.0, 3.0);
    prove(&above);
    refused(DATUM, 1, "covers only");
}

static void add_bifurcation(Certificate *toy, int profile, int eigenpair) {
    toy->claims[eigenpair].critical = true;
    int tail = toy_add_tail(toy, profile, 2);
    int bifurcation = toy_add(toy, CLAIM_BIFURCATION, profile);
    toy_rest_on(toy, bifurcation, eigenpair);
    toy_rest_on(toy, bifurcation, tail);
}

static void test_bifurcations(void **state) {
    (void)state;
    static const char *const kinds[] = {"pitchfork", "circle", "rotating"};
    for (int kind = 0; kind < 3; kind++) {
        TOY toy = toy_at_rest(EVEN(0, true), ODD(kind > 0, true));
        measured_make_interval(&toy, 0.5, 0.75);
        add_bifurcation(&toy, TOY_PROFILE, TOY_EIGENPAIR);
        toy.far_field.coefficient[2] = -40.0;
        measured_create(&toy);
        proof.claim[TOY_EIGENPAIR].is_complex = kind == 2;
        ledger_put(TOY_EIGENPAIR, CONSTANT_LAMBDA_BAR_IMAGINARY, kind == 2);
        finish();
        for (int i = 0; i < 9; i++) {
            char text[96];
            (void)snprintf(text, sizeof text, DATUM "bifurcation %s %d 1/2 3/4", kinds[i / 3],
                           i % 3);
            refused(text, i / 3 == kind && i % 3 == (kind > 0) ? 0 : 2, "");
        }
    }
}

static void test_range_of_a_bifurcation(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    measured_make_interval(&toy, 0.5, 0.75);
    add_bifurcation(&toy, TOY_PROFILE, TOY_EIGENPAIR);
    int second = toy_add_profile(&toy, EVEN(0, true));
    toy.claims[second].piece = toy.factors;
    toy_set_degrees(&toy.claims[second], 1, 0);
    toy_rest_on(&toy, toy_add(&toy, CLAIM_BRANCH, 0), second);
    add_bifurcation(&toy, second,
                    toy_add_operator(&toy, CLAIM_EIGENPAIR, second, second + 1, ODD(1, true)));
    prove(&toy);
    accepted(DATUM "bifurcation pitchfork 0 0 9");
    accepted(DATUM "bifurcation pitchfork 0 0 9\nfactor 0.6 0.7\nsolutions 1");
    refused(DATUM "bifurcation pitchfork 0 0.51 9", 2, "only proved to lie in [0.5, 0.75]");
    refused(DATUM "bifurcation pitchfork 0 0 0.74", 2, "only proved to lie in [0.5, 0.75]");
    refused(DATUM "bifurcation pitchfork 0 0 9\nfactor 0 9", 3, "covers only");
    refused(DATUM "bifurcation pitchfork 0 0 9\nsolutions 1", 3, "covers only");
    refused(DATUM "bifurcation circle 1 0 9", 2, "no such bifurcation");
}

static void test_poisson_implies_nothing(void **state) {
    (void)state;
    static const char text[] = "coefficient 2 poloidal 0";
    TOY toy = toy_empty();
    toy_add(&toy, CLAIM_POISSON, 0);
    SCOPED(proof_destroy) Proof model = proof_create(&toy);
    for (int i = 0; i < HYPOTHESIS_COUNT; i++) {
        if (claim_requires(model.claim, i)) {
            model.claim->finding[i].status = STATUS_HOLDS;
        }
    }
    SCOPED(statement_destroy) Statement statement = {0};
    Error error;
    assert_true(statement_parse(&statement, text, strlen(text), &error));
    Neighbourhood none = neighbourhood_find(&model);
    assert_int_equal(statement_check(&statement, &model, &none, &error), 1);
    assert_non_null(strstr(error.message, "Poisson"));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_coefficients),
                                       cmocka_unit_test(test_terms_that_the_class_allows),
                                       cmocka_unit_test(test_distance),
                                       cmocka_unit_test(test_eigenvalue),
                                       cmocka_unit_test(test_solutions),
                                       cmocka_unit_test(test_counts),
                                       cmocka_unit_test(test_factors),
                                       cmocka_unit_test(test_bifurcations),
                                       cmocka_unit_test(test_range_of_a_bifurcation),
                                       cmocka_unit_test(test_poisson_implies_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
