/* The constants of claims on a piece, against the oracle at points of that piece. */
#include "common/progress.h"
#include "tests/verifier/expected.h"
#include "tests/verifier/ledger.h"
#include "tests/verifier/slice.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

enum { PROFILE, MAJORANT, BRANCH, SUBJECT };

static Certificate one_piece(Symmetry symmetry, int degree, int inverse_degree) {
    Certificate toy = toy_empty();
    toy.factors = (Factors){0.5, 2.5};
    toy_add_profile(&toy, symmetry);
    toy_set_degrees(&toy.claims[PROFILE], degree, inverse_degree);
    toy_rest_on(&toy, toy_add(&toy, CLAIM_BRANCH, 0), PROFILE);
    return toy;
}

static void add_subject(Certificate *toy, ClaimKind kind, Symmetry symmetry, int degree,
                        int inverse_degree) {
    toy_add_operator(toy, kind, PROFILE, MAJORANT, symmetry);
    toy->claims[MAJORANT].majorant.swirl = symmetry.swirl;
    toy_set_degrees(&toy->claims[SUBJECT], degree, inverse_degree);
}

/* The largest values at the zeros of T_count. */
static Expected largest_at_nodes(const Certificate *toy, int place, int count) {
    Expected most = {0};
    for (int i = 0; i < count; i++) {
        TOY slice = slice_at(toy, PROFILE, cos(M_PI * (i + 0.5) / count));
        Expected found = expected_constants(&slice, place);
        most.epsilon = fmax(most.epsilon, found.epsilon);
        most.k7 = fmax(most.k7, found.k7);
        most.k7_above = fmax(most.k7_above, found.k7_above);
        most.g0 = fmax(most.g0, found.g0);
        most.g1 = fmax(most.g1, found.g1);
        most.m0 = fmax(most.m0, found.m0);
        most.negative_rest = fmax(most.negative_rest, found.negative_rest);
    }
    return most;
}

static void assert_close(double found, double value) {
    if (!(fabs(found - value) <= 1e-7 * fabs(value))) {
        fail_msg("%.12g is not %.12g", found, value);
    }
}

static void assert_supremum(Interval found, double largest, int degree, int count) {
    double factor = fmin(1.0 + 2.0 * log(count) / M_PI, 1.0 / cos(M_PI_2 * degree / count));
    assert_close(interval_upper(found), factor * largest);
}

/* The degrees are those of the table in docs/branches.md, "Polynomials". */
static void check_inverse(Certificate *toy, int place, int of_residual, int of_defects) {
    int own = toy->claims[place].inverse.degree;
    int nodes = of_defects + 1;
    ledger_measure(toy, place);
    Expected most = largest_at_nodes(toy, place, nodes);
    assert_supremum(ledger_get(place, CONSTANT_K7), most.k7, of_defects, nodes);
    assert_supremum(ledger_get(place, CONSTANT_G0), most.g0, own, nodes);
    assert_supremum(ledger_get(place, CONSTANT_G1), most.g1, own, nodes);
    if (place == SUBJECT) {
        assert_supremum(ledger_get(place, CONSTANT_M0), most.m0, own, nodes);
    }
    if (of_residual != of_defects) {
        most = largest_at_nodes(toy, place, of_residual + 1);
    }
    assert_supremum(ledger_get(place, CONSTANT_EPSILON), most.epsilon, of_residual,
                    of_residual + 1);
}

/* Its poloidal potential has no term in T_0. */
static void test_a_profile(void **state) {
    (void)state;
    TOY toy = one_piece(EVEN(0, true), 2, 1);
    toy_randomise(&toy, false);
    const Array *poloidal = &toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].poloidal;
    memset(poloidal->values, 0, poloidal->rows * poloidal->columns * sizeof(double));
    check_inverse(&toy, PROFILE, 4, 3);
}

/* Its tables are constant, but its far field is not. */
static void test_a_profile_of_degree_0(void **state) {
    (void)state;
    TOY toy = one_piece(EVEN(0, false), 0, 1);
    toy_randomise(&toy, false);
    check_inverse(&toy, PROFILE, 2, 2);
}

/* |T_k| <= 1 */
static void check_sizes(const Certificate *toy) {
    double norms[2] = {0.0, 0.0}; /* of the first coefficient, and the sum of the others */
    double supremum = 0.0;
    for (int k = 0; k <= toy->claims[SUBJECT].degree; k++) {
        TOY coefficient = slice_coefficient(toy, k);
        Expected found = expected_constants(&coefficient, SUBJECT);
        norms[k > 0] += found.norm;
        supremum += found.supremum;
    }
    assert_close(interval_lower(ledger_get(SUBJECT, CONSTANT_V_NORM)), norms[0] - norms[1]);
    double found = interval_upper(ledger_get(SUBJECT, CONSTANT_V_SUPREMUM));
    assert_true(found >= supremum && found < 1.13 * supremum);
}

static void test_an_eigenpair_of_a_higher_degree_than_its_profile(void **state) {
    (void)state;
    TOY toy = one_piece(EVEN(0, false), 0, 0);
    add_subject(&toy, CLAIM_EIGENPAIR, EVEN(1, true), 2, 1);
    toy_randomise(&toy, true);
    check_inverse(&toy, SUBJECT, 4, 3);
    check_sizes(&toy);
}

static void test_a_constant_eigenpair(void **state) {
    (void)state;
    TOY toy = one_piece(EVEN(0, false), 2, 0);
    add_subject(&toy, CLAIM_EIGENPAIR, ODD(0, false), 0, 0);
    toy_randomise(&toy, false);
    check_inverse(&toy, SUBJECT, 2, 2);
}

static void check_sizes_of_class(const Expected *most) {
    assert_supremum(ledger_get(SUBJECT, CONSTANT_G0), most->g0, 2, 4);
    assert_supremum(ledger_get(SUBJECT, CONSTANT_G1), most->g1, 2, 4);
    assert_supremum(interval_complement(ledger_get(SUBJECT, CONSTANT_FLOOR)), most->negative_rest,
                    2, 4);
}

/* Negates the numbers of an array from this one on. */
static void negate(const Array *array, size_t first) {
    for (size_t at = first; at < array_size(array); at++) {
        array->values[at] = -array->values[at];
    }
}

/* Without sources, the other sign of the weights exchanges the two sides of the form. The other
 * sign of the terms in T_1 exchanges the two ends of the piece. */
static void test_a_class(void **state) {
    (void)state;
    TOY toy = one_piece(EVEN(0, false), 1, 0);
    add_subject(&toy, CLAIM_CLASS, ODD(0, false), 0, 1);
    StoredClaim *class = &toy.claims[SUBJECT];
    array_destroy(class->inverse.deflation[PARITY_ODD].directions);
    blocks_destroy(&class->lyapunov.gradients);
    toy_randomise(&toy, false);
    class->below = 0.0625;
    double *weights = class->lyapunov.weights.values;
    weights[0] = -0.25;
    weights[1] = weights[2] = 2.0;
    Expected most = largest_at_nodes(&toy, SUBJECT, 4);
    assert_true(most.k7_above > 1.1 * most.k7);
    ledger_measure(&toy, SUBJECT);
    assert_supremum(ledger_get(SUBJECT, CONSTANT_K7), most.k7_above, 3, 4);
    check_sizes_of_class(&most);

    negate(&class->lyapunov.weights, 0);
    ledger_measure(&toy, SUBJECT);
    assert_supremum(ledger_get(SUBJECT, CONSTANT_K7), most.k7_above, 3, 4);

    const Fields *fields = &class->inverse.responses.block[PARITY_ODD][REAL_PART];
    negate(&class->lyapunov.weights, 0);
    negate(&fields->poloidal, array_size(&fields->poloidal) / 2);
    negate(&fields->axial, TOY_FIELDS);
    ledger_measure(&toy, SUBJECT);
    check_sizes_of_class(&most);
}

static void test_the_odd_part(void **state) {
    (void)state;
    TOY toy = one_piece(NO_PARITY(0, false), 2, 0);
    toy_shake(&toy.claims[PROFILE].field, NO_PARITY(0, false), false, 1e-3);
    toy.far_field.coefficient[2] = 1e-3;
    ledger_measure(&toy, PROFILE);
    double least = 0.0;
    for (int k = 0; k <= 2; k++) {
        TOY coefficient = slice_coefficient(&toy, k);
        least += (k == 0 ? 1.0 : -1.0) * expected_constants(&coefficient, PROFILE).odd_norm;
    }
    assert_close(interval_lower(ledger_get(PROFILE, CONSTANT_ODD_NORM)), least);
}

/* Bernstein's polynomials of degree 2, in the T_k. */
static const double bernstein[3][3] = {
    {0.375, -0.5, 0.125}, {0.25, 0.0, -0.25}, {0.375, 0.5, 0.125}};

static void set_polynomial(const Array *array, double height, const double *coefficients) {
    for (size_t k = 0; k < array->count; k++) {
        array->values[k * array->rows * array->columns] = height * coefficients[k];
    }
}

/* The strain is too large at one control point, and zero at the others. */
static void test_the_strain_is_checked_at_every_control_point(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        TOY toy = one_piece(EVEN(0, false), 2, 0);
        toy_add_tail(&toy, PROFILE, 1);
        set_polynomial(&toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].poloidal, 2.0,
                       bernstein[i]);
        ledger_screen(&toy);
        ledger_check(&toy, MAJORANT);
        ledger_check(&toy, SUBJECT);
        ledger_expect(MAJORANT, HYPOTHESIS_STRAIN_INSIDE, "");
        ledger_expect(SUBJECT, HYPOTHESIS_HARDY, "");
    }
}

/* The far field is too strong at one end alone. */
static void test_the_strain_is_checked_at_both_ends_of_the_far_field(void **state) {
    (void)state;
    for (int side = 0; side < 2; side++) {
        TOY toy = one_piece(EVEN(0, false), 0, 0);
        toy.factors = toy.claims[PROFILE].piece = (Factors){side - 1.0, side};
        toy.far_field.coefficient[2] = -4.0;
        ledger_screen(&toy);
        ledger_check(&toy, MAJORANT);
        ledger_expect(MAJORANT, HYPOTHESIS_STRAIN_OUTSIDE, "");
    }
}

/* Each part of lambda_bar is -1/2, but for a bump at one control point. */
static void test_lambda_is_enclosed_on_the_whole_piece(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        TOY toy = one_piece(EVEN(0, false), 0, 0);
        add_subject(&toy, CLAIM_EIGENPAIR, ODD(0, false), 2, 0);
        StoredClaim *pair = &toy.claims[SUBJECT];
        for (int part = 0; part < 2; part++) {
            double bump = part == REAL_PART ? 2.0 : -1.0;
            pair->lambda[part] = bump * bernstein[i][0] - 0.5;
            pair->drift[part].values[0] = bump * bernstein[i][1];
            pair->drift[part].values[1] = bump * bernstein[i][2];
        }
        ledger_measure(&toy, SUBJECT);
        Interval real = ledger_get(SUBJECT, CONSTANT_LAMBDA_BAR);
        Interval imaginary = ledger_get(SUBJECT, CONSTANT_LAMBDA_BAR_IMAGINARY);
        assert_close(interval_lower(real), -0.5);
        assert_close(interval_upper(real), 1.5);
        assert_close(interval_lower(imaginary), -1.5);
        assert_close(interval_upper(imaginary), -0.5);
        assert_int_equal(ledger_failed(SUBJECT), ONLY(CANDIDATE) | ONLY(ETA1) | ONLY(COERCIVITY));
    }
}

/* The profile is the fluid at rest at the zeros of T_3, or at both ends and the middle. Between
 * them it has a wrong pressure, which changes nothing but the residual. */
static void test_a_polynomial_that_is_right_only_at_its_nodes(void **state) {
    (void)state;
    static const double wrong[3][4] = {{0.0}, {0.0, 0.0, 0.0, 1.0}, {0.0, 0.65, 0.0, -0.65}};
    for (int i = 0; i < 3; i++) {
        TOY toy = one_piece(EVEN(0, false), 3, 0);
        toy_give_response(&toy.claims[PROFILE]);
        set_polynomial(&toy.claims[PROFILE].field.block[PARITY_EVEN][REAL_PART].pressure, 1.0,
                       wrong[i]);
        assert_int_equal(ledger_run(&toy, SCOPE_FIRST_FAILURE), i == 0);
        assert_int_equal(ledger_failed(PROFILE), i == 0 ? 0 : ONLY(PROFILE));
        if (i > 0) {
            TOY between = slice_at(&toy, PROFILE, i == 1 ? 0.5 : sqrt(1.0 / 3.0));
            double residual = expected_constants(&between, PROFILE).epsilon;
            assert_true(interval_upper(ledger_get(PROFILE, CONSTANT_EPSILON)) > residual);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_strain_is_checked_at_every_control_point),
        cmocka_unit_test(test_the_strain_is_checked_at_both_ends_of_the_far_field),
        cmocka_unit_test(test_lambda_is_enclosed_on_the_whole_piece),
        cmocka_unit_test(test_a_profile_of_degree_0),
        cmocka_unit_test(test_a_constant_eigenpair),
        cmocka_unit_test(test_a_class),
        cmocka_unit_test(test_a_profile),
        cmocka_unit_test(test_an_eigenpair_of_a_higher_degree_than_its_profile),
        cmocka_unit_test(test_the_odd_part),
        cmocka_unit_test(test_a_polynomial_that_is_right_only_at_its_nodes)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
