/* Certificates in memory: validation, and the way to a file and back. */
#include "common/certificate_layout.h"
#include "solver/io/certificate_write.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static Certificate sample;
static char folder[64], path[96];

static int set_up(void **state) {
    (void)state;
    char sha256[65];
    Error error;
    (void)snprintf(folder, sizeof folder, "/tmp/leray-certificate-XXXXXX");
    assert_non_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/test.h5", folder);
    assert_true(certificate_read(&sample, sha256, DATA "/certificate-version-2.h5", &error));
    return 0;
}

/* Fails if a temporary file was left behind. */
static int tear_down(void **state) {
    (void)state;
    certificate_destroy(&sample);
    unlink(path);
    return rmdir(folder);
}

static void assert_invalid(const char *cause) {
    Error error;
    assert_false(certificate_validate(&sample, &error));
    if (!strstr(error.message, cause)) {
        fail_msg("\"%s\" does not say \"%s\"", error.message, cause);
    }
}

static bool append_attribute(Walk *walk, const char *group, const char *name, double *value,
                             bool is_integer) {
    return fprintf(walk->context, "%s%s %a %d\n", group, name, *value, is_integer) > 0;
}

static bool append_dataset(Walk *walk, const LayoutDataset *dataset) {
    const Array *array = dataset->array;
    for (size_t i = 0; i < array_size(array); i++) {
        assert_true(fprintf(walk->context, "%s %zu %zu %a\n", dataset->path, array->rows,
                            array->columns, array->values[i]) > 0);
    }
    return true;
}

/* Every number, exactly, with its name. */
static char *listing(Certificate *certificate) {
    char *text = NULL;
    size_t size = 0;
    Error error;
    FILE *stream = open_memstream(&text, &size);
    assert_true(
        layout_walk(&(Walk){append_attribute, append_dataset, stream, &error, 0}, certificate));
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void assert_file_holds_sample(void) {
    Certificate copy;
    Error error;
    assert_true(certificate_read(&copy, NULL, path, &error));
    char *got = listing(&copy);
    char *wanted = listing(&sample);
    assert_string_equal(got, wanted);
    free(got);
    free(wanted);
    certificate_destroy(&copy);
}

static void assert_pairs(const double pairs[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        assert_true(fabs(pairs[i][0] - pairs[i][1]) < 1e-6);
    }
}

/* The numbers are those of certificate_sample.py. */
static void version_1_file_fills_the_right_members(void **state) {
    (void)state;
    Certificate old;
    Error error;
    assert_true(certificate_read(&old, NULL, DATA "/certificate-version-1.h5", &error));
    const StoredInverse *even = &old.profiles[0].inverse;
    const StoredInverse *odd = &old.eigenpairs[0].inverse;
    const Fields *profile = old.profiles[0].field.block[PARITY_EVEN];
    const Fields *eigenfunction = old.eigenpairs[0].field.block[PARITY_ODD];
    assert_true(even->present && odd->present && old.majorants[0].swirl);
    const double pairs[][2] = {
        {old.kappa, 18.1},
        {old.eigenpairs[0].lambda[REAL_PART], -0.113},
        {old.majorants[0].eta1, 0.2},
        {old.majorants[0].edge, 0.49},
        {old.far_field.coefficient[2], -40},
        {profile->poloidal.values[25], 26 / 7.3 + 0.1},
        {profile->toroidal.values[0], 2 / 7.3 + 0.1},
        {profile->pressure.values[0], 3 / 7.3 + 0.1},
        {eigenfunction->poloidal.values[0], 4 / 7.3 + 0.1},
        {eigenfunction->axial.values[0], 0.3},
        {old.majorants[0].entries.values[0], 7 / 7.3 + 0.1},
        {even->eta2, 0.002},
        {even->deflation[PARITY_EVEN].cutoff, 7},
        {even->deflation[PARITY_EVEN].modes.values[3], 4.2},
        {even->deflation[PARITY_EVEN].directions[REAL_PART].values[0], 20 / 7.3 + 0.1},
        {odd->responses.block[PARITY_ODD][REAL_PART].poloidal.values[0], 33 / 7.3 + 0.1},
        {odd->responses.block[PARITY_ODD][REAL_PART].axial.values[0], 8 / 7.3 + 0.1},
        {odd->shifts[REAL_PART].values[2], 11 / 7.3 + 0.1}};
    assert_pairs(pairs, sizeof pairs / sizeof *pairs);
    certificate_destroy(&old);
}

static void version_2_file_fills_the_right_members(void **state) {
    (void)state;
    const StoredEigenpair *pair = sample.eigenpairs;
    const Fields *imaginary = &pair->field.block[PARITY_EVEN][IMAGINARY_PART];
    const double pairs[][2] = {
        {sample.far_field.odd[1], 0.2},
        {sample.profiles[0].symmetry.has[PARITY_ODD], 0},
        {sample.profiles[1].field.block[PARITY_ODD][REAL_PART].axial.values[0], 28 / 7.3 + 0.1},
        {sample.profiles[1].inverse.deflation[PARITY_ODD].cutoff, 6},
        {pair->profile, 1},
        {pair->symmetry.wavenumber, 1},
        {pair->lambda[IMAGINARY_PART], 0.7},
        {imaginary->toroidal.values[0], 46 / 7.3 + 0.1},
        {pair->inverse.majorant, 1},
        {pair->inverse.deflation[PARITY_EVEN].directions[IMAGINARY_PART].values[0],
         480 / 7.3 + 0.1},
        {pair->inverse.shifts[IMAGINARY_PART].values[0], 960 / 7.3 + 0.1},
        {sample.majorants[1].profile, 1},
        {sample.majorants[0].swirl, 0}};
    assert_pairs(pairs, sizeof pairs / sizeof *pairs);
}

static void every_bit_survives_a_round_trip(void **state) {
    (void)state;
    Error error;
    sample.majorants[0].entries.values[5] = 5e-324; /* in an array of floats */
    sample.majorants[0].entries.values[6] = -0.0;
    sample.far_field.odd[FAR_FIELD_MAX_DEGREE] = 1e30;
    array_destroy(&sample.profiles[0].field.block[PARITY_EVEN][REAL_PART].toroidal);
    for (int parts = 2; parts >= 0; parts--) {
        sample.eigenpairs[0].inverse.present = parts == 2;
        sample.eigenpair_count = parts >= 1;
        assert_true(io_certificate_write(path, &sample, NULL, &error));
        assert_file_holds_sample();
    }
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    Error error;
    assert_true(io_certificate_write(path, &sample, "first", &error));
    Certificate other = sample;
    other.kappa = NAN;
    assert_false(io_certificate_write(path, &other, "invalid", &error));
    assert_non_null(strstr(error.message, "kappa is NaN"));

    other.kappa = 20;
    struct rlimit old;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &old), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, old.rlim_max}), 0);
    bool written = io_certificate_write(path, &other, "no room", &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &old), 0);
    assert_false(written);
    assert_non_null(strstr(error.message, "File too large"));
    assert_file_holds_sample();
}

static void numbers_outside_their_ranges_are_refused(void **state) {
    (void)state;
    StoredInverse *inverse = &sample.eigenpairs[0].inverse;
    StoredDeflation *deflation = &inverse->deflation[PARITY_EVEN];
    const struct {
        double *number, value;
        const char *cause;
    } cases[] = {{&sample.kappa, 0, "kappa"},
                 {&sample.eigenpairs[0].lambda[IMAGINARY_PART], -1001, "lambda"},
                 {&sample.majorants[1].eta1, 0, "eta1"},
                 {&sample.majorants[0].edge, 0.04, "edge"},
                 {&sample.majorants[0].edge, 1, "edge"},
                 {&inverse->eta2, -1, "eta2"},
                 {&deflation->cutoff, 401, "cutoff"},
                 {&deflation->modes.values[0], 0, "degree 0"},
                 {&deflation->modes.values[2], 1.5, "degree 1.5"},
                 {&deflation->modes.values[4], 513, "degree 513"},
                 {&deflation->modes.values[1], -1e-300, "root"},
                 {&deflation->modes.values[5], 513, "root"},
                 {&inverse->shifts[REAL_PART].values[1], -2e30, "past the limit"},
                 {&sample.far_field.odd[0], 1, "degree 0"},
                 {&sample.far_field.coefficient[0], 1, "degree 0"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        double old = *cases[i].number;
        *cases[i].number = cases[i].value;
        assert_invalid(cases[i].cause);
        *cases[i].number = old;
    }
}

static void shapes_must_agree(void **state) {
    (void)state;
    StoredInverse *inverse = &sample.eigenpairs[0].inverse;
    StoredDeflation *deflation = &inverse->deflation[PARITY_EVEN];
    Fields *responses = &inverse->responses.block[PARITY_EVEN][IMAGINARY_PART];
    size_t *const extents[] = {&sample.majorants[1].entries.count,
                               &deflation->modes.rows,
                               &deflation->modes.columns,
                               &deflation->directions[REAL_PART].rows,
                               &deflation->directions[REAL_PART].columns,
                               &deflation->directions[IMAGINARY_PART].rows,
                               &deflation->directions[IMAGINARY_PART].columns,
                               &sample.profiles[1].inverse.deflation[PARITY_ODD].directions->rows,
                               &responses->poloidal.count,
                               &responses->toroidal.count,
                               &responses->pressure.count,
                               &responses->axial.columns,
                               &inverse->shifts[REAL_PART].columns,
                               &inverse->shifts[IMAGINARY_PART].columns};
    for (size_t i = 0; i < sizeof extents / sizeof *extents; i++) {
        size_t old = *extents[i];
        *extents[i] = old - 1;
        assert_invalid("wrong shape");
        *extents[i] = SIZE_MAX;
        assert_invalid("past the limit");
        *extents[i] = old;
    }
    assert_true(array_create(sample.profiles[1].inverse.shifts, 1, 1, 4));
    assert_invalid("shifts has the wrong shape");
    assert_true(array_create(&sample.profiles[0].field.block[PARITY_EVEN][0].axial, 1, 1, 1));
    assert_invalid("axial must be empty");
    sample.profiles[0].symmetry.has[PARITY_EVEN] = false;
    assert_invalid("neither even nor odd");
    assert_false(array_create(&(Array){0}, SIZE_MAX / 2 + 1, 2, 1));
}

static void mathematical_claims_are_left_to_the_verifier(void **state) {
    (void)state;
    Error error;
    sample.eigenpairs[0].lambda[REAL_PART] = 0.1;
    sample.majorants[1].eta1 = 0.3;
    sample.profiles[0].symmetry.swirl = false;
    sample.profiles[0].inverse.deflation[PARITY_EVEN].modes.values[0] = 9;
    assert_true(certificate_validate(&sample, &error));
}

static void reading_works_when_children_are_reaped_unseen(void **state) {
    (void)state;
    Error error;
    assert_true(io_certificate_write(path, &sample, "", &error));
    (void)signal(SIGCHLD, SIG_IGN);
    assert_file_holds_sample();
    (void)signal(SIGCHLD, SIG_DFL);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {TEST(version_1_file_fills_the_right_members),
                                       TEST(version_2_file_fills_the_right_members),
                                       TEST(every_bit_survives_a_round_trip),
                                       TEST(a_failed_write_keeps_the_old_file),
                                       TEST(numbers_outside_their_ranges_are_refused),
                                       TEST(shapes_must_agree),
                                       TEST(mathematical_claims_are_left_to_the_verifier),
                                       TEST(reading_works_when_children_are_reaped_unseen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
