/* The statements of made-up forecasts, for the theorems that are costly to prove. */
#include "solver/cli/statement.h"
#include "tests/solver/petsc_test.h"

static const Symmetry EVEN = {0, {true, false}, false};
static const Symmetry NO_PARITY = {0, {true, true}, false};

/* With these, a = 4 and b = 2. An eigenpair has a = 2 if lambda = -3/16. */
static const WitnessConstants CONSTANTS = {.eta1 = 0.1875, .k5 = 0.75, .g0 = 1, .g1 = 1, .m0 = 1};

static WitnessClaim claim(ClaimKind kind, int profile, Symmetry symmetry) {
    return (WitnessClaim){kind, profile, symmetry, true, CONSTANTS, .over_r = 1};
}

static const char *statement_of(CertifyResult result, const char *table) {
    ProfileName name;
    scratch_write("far.csv", table);
    assert_done(profile_name_load(&name, "far.csv", NULL));
    assert_done(statement_write("out", &result, &name));
    assert_done(profile_name_destroy(&name));
    return scratch_read("out");
}

static void counts_of_two_profiles(void **state) {
    (void)state;
    WitnessClaim claims[] = {claim(CLAIM_PROFILE, 0, EVEN),   claim(CLAIM_PROFILE, 1, NO_PARITY),
                             claim(CLAIM_CLASS, 0, EVEN),     claim(CLAIM_CLASS, 0, EVEN),
                             claim(CLAIM_COUNT, 0, EVEN),     claim(CLAIM_CLASS, 1, NO_PARITY),
                             claim(CLAIM_COUNT, 1, NO_PARITY)};
    const CertifyResult result = {.forecast = {7, claims}};
    claims[1].second = true;
    claims[1].asymmetry = 1;
    claims[2].count = 1;
    claims[3].count = 2;
    claims[3].symmetry.wavenumber = 1;
    assert_string_equal(statement_of(result, "2,-40"), "coefficient 2 poloidal -40\n"
                                                       "unstable_dimension 5\n"
                                                       "solutions 3\nstable_solutions 2\n");
    claims[4].below = claims[6].below = -0.01;
    assert_string_equal(statement_of(result, "2,-40"), "coefficient 2 poloidal -40\nsolutions 3\n");
}

/* The radius of lambda is M0 a^2 epsilon = 4e-6 on the first piece, and 1.6e-5 on the second. */
static void eigenvalue_on_pieces(void **state) {
    (void)state;
    WitnessClaim claims[] = {claim(CLAIM_PROFILE, 0, EVEN), claim(CLAIM_EIGENPAIR, 0, EVEN),
                             claim(CLAIM_PROFILE, 2, EVEN), claim(CLAIM_EIGENPAIR, 2, EVEN)};
    for (int index = 0; index < 4; index++) {
        claims[index].piece = (WitnessPiece){{0.5, 1}, .degree = 2, .least = -0.2};
        claims[index].residual = 1e-6 * (index % 2);
    }
    claims[1].lambda[REAL_PART] = -0.1875;
    claims[1].piece.least = -0.25;
    claims[3].lambda[REAL_PART] = -2e-5;
    const CertifyResult result = {.forecast = {4, claims}, .factors = {0.5, 1}};
    assert_string_equal(statement_of(result, "2,-40"), "coefficient 2 poloidal -40\nfactor 0.5 1\n"
                                                       "eigenvalue 0 -0.25004 0\nsolutions 1\n");
}

static void bifurcation(void **state) {
    (void)state;
    WitnessClaim claims[] = {claim(CLAIM_PROFILE, 0, EVEN), claim(CLAIM_BIFURCATION, 0, EVEN)};
    const CertifyResult result = {.forecast = {2, claims},
                                  .factors = {0.80371, 0.80389},
                                  .crossing = {.symmetry.wavenumber = 1, .frequency = 2}};
    assert_string_equal(statement_of(result, "2,-40"),
                        "coefficient 2 poloidal -40\nbifurcation rotating 1 0.8037 0.8039\n");
}

static void a_narrow_theorem_states_its_doubles(void **state) {
    (void)state;
    WitnessClaim profile = claim(CLAIM_PROFILE, 0, EVEN);
    const CertifyResult result = {.forecast = {1, &profile}};
    assert_contains(statement_of(result, "2,0.1"), " 0.1\n");
    assert_contains(statement_of(result, "2,0"), "coefficient 2 poloidal 0\n");
    profile.over_r = 1e20;
    assert_contains(statement_of(result, "2,0.1"), " 3602879701896397/36028797018963968\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(counts_of_two_profiles), SCRATCH_TEST(eigenvalue_on_pieces),
        SCRATCH_TEST(bifurcation), SCRATCH_TEST(a_narrow_theorem_states_its_doubles)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
