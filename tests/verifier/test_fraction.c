/* Statements about results/fraction.h5, which is verified once. Its far field is c_2 = -130/3. */
#include "tests/verifier/support.h"
#include "verifier/statement/statement.h"

#define DATUM "coefficient 2 poloidal -130/3\n"
#define RANGE "eigenvalue 0 -0.235066 -0.235053\n"

static void test_statements(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int failed_line;
    } cases[] = {{DATUM RANGE, 0},
                 {"coefficient 2 poloidal -43.3333\n" RANGE, 1},
                 {DATUM "eigenvalue 1 -0.235066 -0.235053", 2},
                 {DATUM "eigenvalue 0 -0.23505 -0.23504", 2},
                 {DATUM "eigenvalue 0 -0.235066 -0.235059685902438", 2},
                 {DATUM "eigenvalue 0 -0.235059685902438 -0.235053", 2},
                 {DATUM "coefficient 4 poloidal 1e-3\n" RANGE, 2},
                 {DATUM RANGE "solutions 2", 3},
                 {DATUM RANGE "stable", 3}};
    SCOPED(certificate_destroy) Certificate certificate = {0};
    char sha256[65];
    Error error;
    assert_true(certificate_open(&certificate, sha256, RESULTS "/fraction.h5", &error));
    SCOPED(proof_destroy) Proof proof = proof_run(&certificate, SCOPE_FIRST_FAILURE);
    assert_true(proof_is_complete(&proof));
    Neighbourhood near = neighbourhood_find(&proof);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        SCOPED(statement_destroy) Statement statement = {0};
        assert_true(statement_parse(&statement, cases[i].text, strlen(cases[i].text), &error));
        assert_int_equal(statement_check(&statement, &proof, &near, &error), cases[i].failed_line);
    }
    SCOPED(statement_destroy) Statement shipped = {0};
    assert_true(statement_read(&shipped, RESULTS "/fraction.statement", &error));
    assert_int_equal(statement_check(&shipped, &proof, &near, &error), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_statements)};
    runtime_configure(0);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
