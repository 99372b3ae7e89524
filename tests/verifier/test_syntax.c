/* The reader of statements: docs/statements.md, "The syntax". */
#include "tests/verifier/support.h"
#include "verifier/statement/number.h"
#include "verifier/statement/statement.h"

#include <unistd.h>

#define DATUM "coefficient 2 poloidal -40\n"

/* The bytes are refused with these words, or accepted if there are none. */
static void expect_bytes(const char *text, size_t size, const char *words) {
    SCOPED(statement_destroy) Statement statement = {0};
    Error error = {""};
    bool valid = statement_parse(&statement, text, size, &error);
    if (words == NULL ? !valid : valid || strstr(error.message, words) == NULL) {
        fail_msg("%.80s\ngives '%s'", text, error.message);
    }
}

static void expect(const char *text, const char *words) {
    expect_bytes(text, strlen(text), words);
}

static void test_numbers_are_exact(void **state) {
    (void)state;
    static const char *const good[][2] = {
        {"-130/3", "-130/3"},
        {"+6/4", "3/2"},
        {"0.1", "1/10"},
        {"-.5", "-1/2"},
        {"5.", "5"},
        {"010", "10"},
        {"1e-3", "1/1000"},
        {"-1.25E+3", "-1250"},
        {"1.25e1", "25/2"},
        {"-0", "0"},
        {"0e9999", "0"},
        {"1.00000000000000000001", "100000000000000000001/100000000000000000000"}};
    static const char *const bad[] = {
        "",   "-",   ".",    "1/0", "1/",  "/3",  "1/-3",  "1.5/3",   "1/3.0", "1/2/3", "1e",
        "e5", "--1", "0x10", "1,5", "nan", "inf", "1e1.5", "1e10000", "1d3",   "1.2.3"};
    mpq_t value;
    mpq_t wanted;
    mpq_inits(value, wanted, NULL);
    for (size_t i = 0; i < sizeof good / sizeof *good; i++) {
        assert_true(number_parse_exact(value, good[i][0]));
        assert_int_equal(mpq_set_str(wanted, good[i][1], 10), 0);
        assert_true(mpq_equal(value, wanted));
    }
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        if (number_parse_exact(value, bad[i])) {
            fail_msg("'%s' is taken for a number", bad[i]);
        }
    }
    mpq_clears(value, wanted, NULL);
}

static void test_layout(void **state) {
    (void)state;
    static const char text[] = "\xef\xbb\xbf# \xce\xbb, stable\r\n\r\n"
                               " \tcoefficient\t12  toroidal -130/3#stable\r\n"
                               "bifurcation rotating 3 1/2 0.75";
    SCOPED(statement_destroy) Statement statement = {0};
    Error error;
    assert_true(statement_parse(&statement, text, strlen(text), &error));
    assert_int_equal(statement.count, 2);
    const Line *line = statement.line;
    assert_true(line->kind == LINE_COEFFICIENT && line->number == 3 && line->integer == 12);
    assert_string_equal(line->word, "toroidal");
    assert_int_equal(mpq_cmp_si(line->value[0], -130, 3), 0);
    line++;
    assert_true(line->kind == LINE_BIFURCATION && line->number == 4 && line->integer == 3);
    assert_string_equal(line->word, "rotating");
    assert_true(mpq_cmp_si(line->value[0], 1, 2) == 0 && mpq_cmp_si(line->value[1], 3, 4) == 0);
}

static void test_refusals(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "no `coefficient` line"},
        {"stable\n# " DATUM, "no `coefficient` line"},
        {DATUM "Stable", "line 2: 'Stable' is no kind of line"},
        {DATUM "stable 1", "line 2: it must read: stable"},
        {DATUM "eigenvalue 0 -1", "it must read: eigenvalue WAVENUMBER LOW HIGH"},
        {DATUM "bifurcation circle 1 0 1 2 3 4", "it must read"},
        {DATUM "bifurcation hopf 1 0 1", "'hopf' is none of"},
        {DATUM "eigenvalue 0 -0.1 -0.2", "the range is empty"},
        {DATUM "eigenvalue -1 0 1", "'-1' is no integer"},
        {DATUM "eigenvalue 0 \xe2\x88\x92"
               "1 0",
         "no decimal or fraction"},
        {DATUM "solutions 2.0", "no integer"},
        {DATUM "solutions 18446744073709551617", "no integer"},
        {DATUM "coefficient 0 poloidal 1", "the degree must be"},
        {DATUM "coefficient 257 poloidal 1", "the degree must be"},
        {DATUM "coefficient 3 pol 1", "neither poloidal nor toroidal"},
        {DATUM "\ncoefficient 02 poloidal -40", "line 3: line 1 gives this already"},
        {DATUM "factor 1 2\nfactor 1 2", "line 3: line 2 gives this already"},
        {DATUM "coefficient 2 toroidal 1\ncoefficient 256 poloidal 1\nstable\nstable", NULL},
        {DATUM "# x\rstable\n", "line 2: it holds a control"},
        {DATUM "# \x7f", "control"},
        {DATUM "# \xc2\x85stable", "control"},
        {DATUM "# \xe2\x80\xa8stable", "control"},
        {DATUM "# \xe2\x80\xae \xe2\x80\xac", "control"},
        {DATUM "# \xe2\x81\xa6 \xe2\x81\xa9", "control"},
        {DATUM "# \xc2\xa0 \xe2\x80\xa6 \xe2", NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect(cases[i][0], cases[i][1]);
    }
    static const char hidden[] = DATUM "\0stable";
    expect_bytes(hidden, sizeof hidden - 1, "control");
}

static void test_limits(void **state) {
    (void)state;
    static char text[1 << 15] = DATUM;
    size_t start = strlen(DATUM);
    memset(text + start, '#', 2001);
    expect_bytes(text, start + 2000, NULL);
    expect_bytes(text, start + 2001, "longer than 2000 bytes");
    for (size_t i = 0; i < 2000; i++) {
        (void)snprintf(text + start + 7 * i, 8, "stable\n");
    }
    expect_bytes(text, strlen(text) - 7, NULL);
    expect(text, "line 2001: a statement may have at most 2000 lines");
}

static void expect_file(const char *path, const char *words) {
    SCOPED(statement_destroy) Statement statement = {0};
    Error error = {""};
    assert_int_equal(statement_read(&statement, path, &error), *words == '\0');
    assert_non_null(strstr(error.message, words));
}

/* A file that is too long is refused, and is not cut short. */
static void test_files(void **state) {
    (void)state;
    char path[] = "/tmp/leray-statement-XXXXXX";
    FILE *stream = fdopen(mkstemp(path), "w");
    assert_non_null(stream);
    (void)fputs(DATUM, stream);
    for (size_t size = strlen(DATUM); size < 1 << 20; size++) {
        (void)fputc('\n', stream);
    }
    assert_int_equal(fflush(stream), 0);
    expect_file(path, "");
    (void)fputs("\nstable", stream);
    assert_int_equal(fclose(stream), 0);
    expect_file(path, "larger than");
    assert_int_equal(unlink(path), 0);
    expect_file(path, "cannot open");
    expect_file("/", "cannot read");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_numbers_are_exact),
                                       cmocka_unit_test(test_layout),
                                       cmocka_unit_test(test_refusals),
                                       cmocka_unit_test(test_limits), cmocka_unit_test(test_files)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
