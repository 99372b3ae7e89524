/* The guards that end the program before it trusts a rule or a bound that does not apply, or
 * starts work that it has no memory for. */
#include "common/progress.h"
#include "solver/io/certificate_write.h"
#include "tests/scratch.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"
#include "verifier/ball/modes.h"
#include "verifier/field/potentials.h"
#include "verifier/field/supremum.h"
#include "verifier/proof/kind.h"

#include <sys/wait.h>
#include <unistd.h>

/* Runs each variant in a child. Variant 0 is sound, and each of the others stops with this cause.
 */
static void assert_stops(void (*attempt)(int variant), int variants, const char *cause) {
    for (int variant = 0; variant < variants; variant++) {
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        pid_t child = fork();
        assert_true(child >= 0);
        if (child == 0) {
            (void)dup2(ends[1], STDERR_FILENO);
            attempt(variant);
            _exit(0);
        }
        (void)close(ends[1]);
        char message[256] = "";
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(read(ends[0], message, sizeof message - 1) >= 0);
        (void)close(ends[0]);
        if (!WIFEXITED(status) || WEXITSTATUS(status) != (variant == 0 ? 0 : 2) ||
            (variant > 0 && strstr(message, cause) == NULL)) {
            fail_msg("variant %d ends with status %#x and '%s'", variant, status, message);
        }
    }
}

static void assert_guards(void (*attempt)(int variant), int variants) {
    assert_stops(attempt, variants, "internal error");
}

static const Degree degree = {5, 6};

static Rule small_rule(void) {
    return rule_create((Region){3.0, 0.0, 1.0}, degree, degree, PLAIN);
}

/* Variants 1 to 3 change a parity. Variants 4 to 6 pass the decay or a degree by one. */
static Signature varied(Degree most, int decay, int variant) {
    return (Signature){{most.radial + (variant == 5), most.angular + (variant == 6)},
                       decay - (variant == 4),
                       variant == 1,
                       variant == 2,
                       variant == 3};
}

static void integrate(int variant) {
    SCOPED(rule_destroy) Rule rule = small_rule();
    rule_require_fit(&rule, varied((Degree){10, 12}, 4, variant));
}

static void integrate_product(int variant) {
    SCOPED(rule_destroy) Rule rule = small_rule();
    Signature factor = varied(degree, 2, variant);
    rule_require_fit(&rule, signature_of_product(factor, varied(degree, 2, 0)));
}

static void test_a_rule_refuses_what_it_cannot_integrate(void **state) {
    (void)state;
    assert_guards(integrate, 7);
    assert_guards(integrate_product, 7);
}

/* The varied term stands between sound ones, and in the other part. */
static void integrate_square_of_sum(int variant) {
    SCOPED(rule_destroy) Rule rule = small_rule();
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 0, 2);
    OWNED_VALUES sum = {0};
    OWNED_VALUES samples = {0};
    for (int k = 0; k < 3; k++) {
        values_absorb(&sum, PARITY_ODD, k % 2, varied(degree, 2, k == 1 ? variant : 0),
                      matrix_create(rule.angular_count, 2, PLAIN));
    }
    tile_put(&tile, &samples, 1, 0, &sum);
}

/* Each row is sound by itself, but their product need not be. */
static void integrate_two_rows(int variant) {
    SCOPED(rule_destroy) Rule rule = small_rule();
    SCOPED(tile_destroy) Tile tile = tile_create(&rule, 0, 2);
    OWNED_VALUES samples = {0};
    for (int row = 0; row < 2; row++) {
        OWNED_VALUES values = {0};
        values_absorb(&values, PARITY_EVEN, 0, varied(degree, 2, row * variant),
                      matrix_create(rule.angular_count, 2, PLAIN));
        tile_put(&tile, &samples, 2, row, &values);
    }
}

static void test_a_sum_answers_for_every_term(void **state) {
    (void)state;
    assert_guards(integrate_square_of_sum, 7);
    assert_guards(integrate_two_rows, 7);
}

static void integrate_series(int variant) {
    SCOPED(rule_destroy) Rule rule = small_rule();
    OWNED_SERIES series = {.coefficients =
                               matrix_create(4 + (variant == 6), 4 + (variant == 5), PLAIN),
                           .s_power = -(variant == 1),
                           .t_power = 2 - (variant == 4),
                           .first = variant == 2,
                           .sine = variant == 3};
    rule_require_fit(&rule,
                     signature_of_product(signature_of_series(series), varied(degree, 2, 0)));
}

static void test_a_series_declares_its_shape(void **state) {
    (void)state;
    assert_guards(integrate_series, 7);
}

/* Variant 1 misreads an entry of Q as a cosine series. Variant 2 drops an imaginary part. */
static void form_between_modes(int variant) {
    TOY toy = toy_random(EVEN(0, true), EVEN(1, true), false);
    const StoredClaim *pair = &toy.claims[TOY_EIGENPAIR];
    const StoredMajorant *stored = &toy.claims[TOY_MAJORANT].majorant;
    Region ball = {toy.kappa, stored->edge, 1.0};
    SCOPED(roots_destroy) Roots roots = {0};
    SCOPED(modes_destroy) Modes modes = {0};
    SCOPED(legendre_destroy) Legendre legendre = legendre_create(1, 8);
    Error error;
    REQUIRE(roots_certify(&roots, pair->inverse.deflation, pair->symmetry, PARITY_EVEN, &error));
    REQUIRE(modes_create(&modes, &roots, ball, &error));
    Series majorant[ENTRY_COUNT];
    potentials_majorant(majorant, &stored->entries);
    majorant[ENTRY_R_THETA].sine = variant != 1;
    Matrix form = modes_form(&modes, &legendre, majorant, ball, variant != 2);
    series_destroy_all(majorant, ENTRY_COUNT);
    matrix_destroy(&form);
}

static void test_the_form_of_q_is_guarded(void **state) {
    (void)state;
    assert_guards(form_between_modes, 3);
}

/* The bounds on the derivatives of omega need an edge of at most 0.99. */
static void bound_near_the_origin(int variant) {
    Series entries[2 * ENTRY_COUNT] = {0};
    SeriesList list = {entries, 2L * ENTRY_COUNT, ENTRY_COUNT, 0.0, variant == 0 ? 0.99 : 0.995};
    supremum_least_eigenvalue(list, 2, -1.0, 0.1);
}

static void test_omega_is_used_only_where_it_is_bounded(void **state) {
    (void)state;
    assert_guards(bound_near_the_origin, 2);
}

static void keep_ledger(int variant) {
    static Claim claim = {.required = ONLY(MODES) | ONLY(WITNESS)};
    claim_set(&claim, CONSTANT_M0, interval_exact(1.0));
    claim_set(&claim, variant == 1 ? CONSTANT_M0 : CONSTANT_M1, interval_exact(0.0));
    claim_get(&claim, variant == 2 ? CONSTANT_M2 : CONSTANT_M0);
    claim_record(&claim, HYPOTHESIS_MODES, "a fault");
    claim_record(&claim, variant == 3 ? HYPOTHESIS_MODES : HYPOTHESIS_WITNESS, NULL);
    if (variant == 4) {
        claim_record(&claim, HYPOTHESIS_PROFILE, NULL);
    }
}

static void test_the_ledger_is_written_once(void **state) {
    (void)state;
    assert_guards(keep_ledger, 5);
}

/* Overwrites a file between its opening and its proof: in the command that it records, or at its
 * start. A lone claim of the model problem is enough. */
static void prove_overwritten(const char *text, bool at_start) {
    TOY toy = {0};
    Error error;
    StoredClaim *claim = certificate_add(&toy, CLAIM_POISSON);
    REQUIRE(claim != NULL && array_create(&claim->poisson.solution, 1, 1, 1));
    REQUIRE(io_certificate_write("toy.h5", &toy, "a command", &error));
    TOY opened = {0};
    REQUIRE(certificate_open(&opened, NULL, "toy.h5", &error));
    static char bytes[1 << 16];
    FILE *stream = fopen("toy.h5", "r+b");
    REQUIRE(stream != NULL);
    const char *command = memmem(bytes, fread(bytes, 1, sizeof bytes, stream), "a command", 9);
    REQUIRE(command != NULL && fseek(stream, at_start ? 0 : command - bytes, SEEK_SET) == 0);
    REQUIRE(fputs(text, stream) >= 0 && fclose(stream) == 0);
    Proof proof = proof_run(&opened, SCOPE_ALL);
    proof_destroy(&proof);
}

static void change_the_command(int variant) {
    prove_overwritten(variant == 0 ? "a" : "A", false);
}

static void change_the_signature(int variant) {
    prove_overwritten(variant == 0 ? "\211HDF" : "text", true);
}

static void test_a_file_that_changes_ends_the_run(void **state) {
    (void)state;
    assert_stops(change_the_command, 2, "the file changed");
    assert_stops(change_the_signature, 2, "not an HDF5 file");
}

static void bound_a_polynomial(int variant) {
    piece_supremum(interval_exact(1.0), 3, variant == 0 ? 4 : 3);
}

static void move_a_profile(int variant) {
    TOY toy = toy_at_rest(EVEN(0, false), ODD(0, false));
    SCOPED(base_destroy) Base base = base_create(&toy, TOY_PROFILE);
    Blend blend = piece_coefficient(toy.factors, variant);
    base_move(&base, &blend);
}

static void test_a_piece_is_used_only_as_it_is_meant(void **state) {
    (void)state;
    assert_guards(bound_a_polynomial, 2);
    assert_guards(move_a_profile, 2);
}

/* Too many addresses for the buffers, and then more bytes than the machine has. */
static void ask_for_memory(int variant) {
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    runtime_require_memory(variant == 2 ? 1.01 * physical : 1e6, variant == 1 ? 1 << 30 : 1);
}

static void test_memory_that_cannot_be_had(void **state) {
    (void)state;
    assert_stops(ask_for_memory, 3, "not enough memory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_rule_refuses_what_it_cannot_integrate),
        cmocka_unit_test(test_a_sum_answers_for_every_term),
        cmocka_unit_test(test_a_series_declares_its_shape),
        cmocka_unit_test(test_the_form_of_q_is_guarded),
        cmocka_unit_test(test_omega_is_used_only_where_it_is_bounded),
        cmocka_unit_test(test_the_ledger_is_written_once),
        cmocka_unit_test_setup_teardown(test_a_file_that_changes_ends_the_run, scratch_enter,
                                        scratch_leave),
        cmocka_unit_test(test_a_piece_is_used_only_as_it_is_meant),
        cmocka_unit_test(test_memory_that_cannot_be_had)};
    runtime_configure(1);
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
