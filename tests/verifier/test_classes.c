/* The hypotheses that are read off the file, and the choice of a real or a complex class. */
#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

/* The ledger of a claim that has been screened. */
static const Claim *classify(Certificate *toy, int claim) {
    ledger_screen(toy);
    return &proof.claim[claim];
}

static void expect(Certificate *toy, int claim, Hypothesis hypothesis, const char *fault) {
    ledger_screen(toy);
    ledger_expect(claim, hypothesis, fault);
}

/* Gives the eigenpair of toy_at_rest a Q of its own, and returns its place. */
static int add_own_q(Certificate *toy, bool swirl) {
    int own = toy_add_majorant(toy, TOY_PROFILE, swirl);
    toy_replace_support(toy, TOY_EIGENPAIR, TOY_MAJORANT, own);
    return own;
}

static Symmetry symmetry_of(int parities, int wavenumber, bool swirl) {
    return (Symmetry){wavenumber, {parities != 1, parities != 0}, swirl};
}

/* Makes the last number of each array in turn the only one that is not zero. */
static void probe_blocks(Certificate *toy, int claim, const Blocks *blocks, Symmetry symmetry,
                         const char *outside) {
    for (int i = 0; i < 16; i++) {
        Parity parity = i / 8;
        bool imaginary = i / 4 % 2 == IMAGINARY_PART;
        const Fields *fields = &blocks->block[parity][imaginary];
        const Array *arrays[] = {&fields->toroidal, &fields->poloidal, &fields->pressure,
                                 &fields->axial};
        const Array *array = arrays[i % 4];
        if (array_size(array) == 0) {
            continue;
        }
        const char *fault = claim == 0 && imaginary ? "must be real" : NULL;
        if (!symmetry.has[parity] || (!symmetry.swirl && array == &fields->toroidal)) {
            fault = outside;
        }
        array->values[array_size(array) - 1] = -1e-300;
        expect(toy, claim, HYPOTHESIS_SYMMETRY, fault);
        assert_int_equal(proof.claim[1].is_complex, claim == 1 && imaginary);
        array->values[array_size(array) - 1] = 0.0;
    }
}

static void test_every_number_lies_in_its_class(void **state) {
    (void)state;
    for (int n = 0; n < 4; n++) {
        TOY toy = toy_at_rest(symmetry_of(n / 2 * 2, 0, n % 2), NO_PARITY(0, true));
        const StoredClaim *stored = &toy.claims[TOY_PROFILE];
        probe_blocks(&toy, 0, &stored->field, stored->symmetry, "the field lies outside");
        probe_blocks(&toy, 0, &stored->inverse.responses, stored->symmetry, "a response lies");
    }
    for (int n = 0; n < 9; n++) {
        TOY toy = toy_at_rest(EVEN(0, false), symmetry_of(n / 3, n % 3 == 2, n % 3 > 0));
        const StoredClaim *stored = &toy.claims[TOY_EIGENPAIR];
        probe_blocks(&toy, 1, &stored->field, stored->symmetry, "the field lies outside");
        probe_blocks(&toy, 1, &stored->inverse.responses, stored->symmetry, "a response lies");
    }
}

static void test_a_profile_is_real_and_not_odd(void **state) {
    (void)state;
    TOY odd = toy_at_rest(ODD(0, true), NO_PARITY(0, true));
    expect(&odd, 0, HYPOTHESIS_SYMMETRY, "even or of no parity");
    TOY toy = toy_at_rest(NO_PARITY(0, true), NO_PARITY(0, true));
    for (int parity = 0; parity < 2; parity++) {
        double *direction = toy_add_imaginary_directions(&toy.claims[TOY_PROFILE].inverse, parity);
        *direction = 1e-300;
        expect(&toy, 0, HYPOTHESIS_SYMMETRY, "must be real");
        *direction = 0.0;
        expect(&toy, 0, HYPOTHESIS_SYMMETRY, NULL);
    }
}

static void test_the_far_field_lies_in_the_class(void **state) {
    (void)state;
    static const int degrees[] = {1, 2, FAR_FIELD_MAX_DEGREE - 1, FAR_FIELD_MAX_DEGREE};
    for (int n = 0; n < 32; n++) {
        Symmetry symmetry = symmetry_of(n % 2 * 2, 0, n / 2 % 2);
        bool odd = n / 4 % 2;
        int degree = degrees[n / 8];
        TOY toy = toy_at_rest(symmetry, NO_PARITY(0, true));
        (odd ? toy.far_field.odd : toy.far_field.coefficient)[degree] = 1e-300;
        const char *fault = !symmetry.swirl && (degree + odd) % 2 == 1 ? "has swirl" : NULL;
        expect(&toy, 0, HYPOTHESIS_SYMMETRY, odd && !symmetry.has[PARITY_ODD] ? "not even" : fault);
        assert_int_equal(claim_requires(&proof.claim[0], HYPOTHESIS_ASYMMETRIC),
                         symmetry.has[PARITY_ODD] && !odd);
    }
}

static void test_the_class_of_an_eigenpair_is_invariant(void **state) {
    (void)state;
    for (int n = 0; n < 48; n++) {
        Symmetry profile = symmetry_of(n % 2 * 2, 0, n / 2 % 2);
        Symmetry own = symmetry_of(n / 16, n / 8 % 2, n / 4 % 2);
        TOY toy = toy_at_rest(profile, own);
        const char *fault = NULL;
        if (profile.has[PARITY_ODD] && n / 16 != 2) {
            fault = "it can have none";
        } else if (!own.swirl && (profile.swirl || own.wavenumber > 0)) {
            fault = "makes swirl";
        }
        expect(&toy, 1, HYPOTHESIS_SYMMETRY, fault);
    }
}

/* The eigenpair has a Q of its own, and each claim answers only for the one that it names. */
static void test_q_suits_the_class(void **state) {
    (void)state;
    for (int n = 0; n < 8; n++) {
        int claim = n % 2;
        bool swirl = n >= 6;
        TOY toy = toy_at_rest(EVEN(0, swirl), ODD(0, swirl));
        add_own_q(&toy, swirl);
        int majorant = TOY_MAJORANT + claim;
        const char *fault = n < 4 ? "Q makes swirl" : swirl ? "does not cover swirl" : NULL;
        toy.claims[majorant].majorant.swirl = !swirl;
        if (n < 4) {
            *toy_q(&toy, majorant, n < 2 ? ENTRY_R_PHI : ENTRY_THETA_PHI, n / 2 * 2, n) = 1e-300;
        }
        expect(&toy, claim, HYPOTHESIS_SYMMETRY, fault);
        expect(&toy, 1 - claim, HYPOTHESIS_SYMMETRY, NULL);
    }
}

static void test_an_imaginary_number_makes_the_class_complex(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), NO_PARITY(1, true));
    StoredClaim *pair = &toy.claims[TOY_EIGENPAIR];
    double *places[] = {&pair->lambda[IMAGINARY_PART],
                        &pair->inverse.shifts[IMAGINARY_PART].values[3],
                        toy_add_imaginary_directions(&pair->inverse, PARITY_EVEN),
                        toy_add_imaginary_directions(&pair->inverse, PARITY_ODD) + 1};
    for (size_t i = 0; i < sizeof places / sizeof places[0]; i++) {
        assert_false(classify(&toy, 1)->is_complex);
        *places[i] = -1e-300;
        assert_true(classify(&toy, 1)->is_complex);
        *places[i] = 0.0;
    }
}

/* Swirl in the profile or in Q breaks the reflection phi -> -phi, which m = 0 does not need. */
static void test_swirl_makes_a_wavenumber_complex(void **state) {
    (void)state;
    for (int n = 0; n < 15; n++) {
        int m = n % 3;
        int cause = n / 3;
        TOY toy = toy_at_rest(EVEN(0, cause == 1), EVEN(m, true));
        int own = add_own_q(&toy, true);
        *toy_q(&toy, own, ENTRY_R_PHI, 0, 0) = cause == 2;
        *toy_q(&toy, own, ENTRY_THETA_PHI, 2, 3) = cause == 3;
        *toy_q(&toy, own, ENTRY_R_THETA, 2, 3) = 1.0;
        *toy_q(&toy, TOY_MAJORANT, ENTRY_R_PHI, 0, 0) = cause == 4; /* not the eigenpair's */
        assert_int_equal(classify(&toy, 1)->is_complex, m > 0 && cause >= 1 && cause <= 3);
    }
}

static void test_q_belongs_to_the_profile(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    int second = toy_add_profile(&toy, EVEN(0, true));
    const int profiles[] = {TOY_PROFILE, second};
    const int majorants[] = {TOY_MAJORANT, second + 1};
    StoredClaim *pair = &toy.claims[TOY_EIGENPAIR];
    for (int n = 0; n < 4; n++) {
        toy.claims[second].rests_on.values[0] = majorants[n % 2];
        pair->profile = profiles[n / 2];
        pair->rests_on.values[0] = pair->profile;
        pair->rests_on.values[1] = majorants[n % 2];
        expect(&toy, second, HYPOTHESIS_WITNESS, n % 2 == 1 ? NULL : "another profile");
        expect(&toy, TOY_EIGENPAIR, HYPOTHESIS_WITNESS, n % 2 == n / 2 ? NULL : "another profile");
    }
}

static void test_existence_alone_is_no_proof_in_a_released_format(void **state) {
    (void)state;
    for (int n = 0; n < 8; n++) {
        TOY toy = toy_empty();
        toy.far_field.odd[3] = n >= 4;
        toy_add_profile(&toy, symmetry_of(n % 2 * 2, 0, true));
        toy_add_profile(&toy, symmetry_of(n / 2 % 2 * 2, 0, true));
        for (toy.version = 1; toy.version <= 3; toy.version++) {
            const char *fault = toy.version == 3 || (n > 0 && n < 4) ? NULL : "neither";
            expect(&toy, 0, HYPOTHESIS_WITNESS, fault);
            expect(&toy, 2, HYPOTHESIS_WITNESS, fault);
        }
    }
    TOY unstable = toy_at_rest(EVEN(0, false), ODD(0, false));
    unstable.version = 1;
    expect(&unstable, TOY_PROFILE, HYPOTHESIS_WITNESS, NULL);
}

/* A file has one far field. To give the profile of no parity another, by an odd part, spoils the
 * even profile, and withdraws the claim that there are several solutions. */
static void test_two_profiles_with_different_far_fields(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    int second = toy_add_profile(&toy, NO_PARITY(0, false));
    assert_true(claim_requires(classify(&toy, second), HYPOTHESIS_ASYMMETRIC));
    toy.far_field.odd[3] = 1e-300;
    expect(&toy, 0, HYPOTHESIS_SYMMETRY, "the far field is not even");
    expect(&toy, second, HYPOTHESIS_SYMMETRY, NULL);
    assert_false(claim_requires(&proof.claim[second], HYPOTHESIS_ASYMMETRIC));
}

static void test_growth_leaves_room_for_eta1(void **state) {
    (void)state;
    TOY toy = toy_at_rest(EVEN(0, true), ODD(0, true));
    int place = add_own_q(&toy, true);
    StoredMajorant *own = &toy.claims[place].majorant;
    toy.claims[TOY_EIGENPAIR].lambda[IMAGINARY_PART] = 2.0;
    own->eta1 = nextafter(0.75, 0.0);
    expect(&toy, 1, HYPOTHESIS_ETA1, NULL);
    own->eta1 = 0.75;
    expect(&toy, 1, HYPOTHESIS_ETA1, "");
    expect(&toy, 1, HYPOTHESIS_CANDIDATE, NULL);
    assert_near(claim_get(&proof.claim[1], CONSTANT_LAMBDA_BAR), -0.5, 0.0);
    assert_near(claim_get(&proof.claim[1], CONSTANT_LAMBDA_BAR_IMAGINARY), 2.0, 0.0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_number_lies_in_its_class),
        cmocka_unit_test(test_a_profile_is_real_and_not_odd),
        cmocka_unit_test(test_the_far_field_lies_in_the_class),
        cmocka_unit_test(test_the_class_of_an_eigenpair_is_invariant),
        cmocka_unit_test(test_q_suits_the_class),
        cmocka_unit_test(test_an_imaginary_number_makes_the_class_complex),
        cmocka_unit_test(test_swirl_makes_a_wavenumber_complex),
        cmocka_unit_test(test_q_belongs_to_the_profile),
        cmocka_unit_test(test_existence_alone_is_no_proof_in_a_released_format),
        cmocka_unit_test(test_two_profiles_with_different_far_fields),
        cmocka_unit_test(test_growth_leaves_room_for_eta1)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
