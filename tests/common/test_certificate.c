/* Certificates in memory: validation, and the way to a file and back. */
#include "common/certificate_layout.h"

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
    assert_true(certificate_read(&sample, sha256, VERSION_1_FILE, &error));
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

static void assert_file_holds_sample(void) {
    Certificate copy;
    char sha256[65];
    Error error;
    assert_true(certificate_read(&copy, sha256, path, &error));
    assert_int_equal(copy.swirl, sample.swirl);
    assert_memory_equal(&copy.far_field, &sample.far_field, sizeof copy.far_field);
    Layout got = certificate_layout(&copy);
    Layout wanted = certificate_layout(&sample);
    assert_int_equal(got.dataset_count, wanted.dataset_count);
    for (size_t i = 0; i < wanted.attribute_count; i++) {
        assert_memory_equal(got.attributes[i].value, wanted.attributes[i].value, sizeof(double));
    }
    for (size_t i = 0; i < wanted.dataset_count; i++) {
        const Array *array = wanted.datasets[i].array;
        assert_int_equal(got.datasets[i].array->rows, array->rows);
        assert_int_equal(layout_array_size(got.datasets[i].array), layout_array_size(array));
        assert_memory_equal(got.datasets[i].array->values, array->values,
                            layout_array_size(array) * sizeof(double));
    }
    certificate_destroy(&copy);
}

/* The numbers are those of certificate_sample.py. */
static void version_1_file_fills_the_right_members(void **state) {
    (void)state;
    const Deflation *even = &sample.deflation[PARITY_EVEN];
    const Deflation *odd = &sample.deflation[PARITY_ODD];
    assert_true(sample.swirl && sample.has_eigenpair && sample.has_witness);
    const double pairs[][2] = {{sample.kappa, 18.1},
                               {sample.lambda, -0.113},
                               {sample.eta1, 0.2},
                               {sample.edge, 0.49},
                               {sample.far_field.coefficient[2], -40},
                               {sample.profile.poloidal.values[25], 26 / 7.3 + 0.1},
                               {sample.profile.toroidal.values[0], 2 / 7.3 + 0.1},
                               {sample.profile.pressure.values[0], 3 / 7.3 + 0.1},
                               {sample.eigenfunction.poloidal.values[0], 4 / 7.3 + 0.1},
                               {sample.eigenfunction.axial.values[0], 0.3},
                               {sample.majorant.values[0], 7 / 7.3 + 0.1},
                               {even->eta2, 0.002},
                               {even->cutoff, 7},
                               {even->modes.values[3], 4.2},
                               {even->directions.values[0], 20 / 7.3 + 0.1},
                               {odd->responses.poloidal.values[0], 33 / 7.3 + 0.1},
                               {odd->responses.axial.values[0], 8 / 7.3 + 0.1},
                               {odd->shifts.values[2], 11 / 7.3 + 0.1}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        assert_true(fabs(pairs[i][0] - pairs[i][1]) < 1e-6);
    }
}

static void every_bit_survives_a_round_trip(void **state) {
    (void)state;
    Error error;
    sample.majorant.values[5] = 5e-324; /* in an array of floats */
    sample.majorant.values[6] = -0.0;
    sample.far_field.coefficient[FAR_FIELD_MAX_DEGREE] = 1e30;
    sample.swirl = false;
    array_destroy(&sample.profile.toroidal);
    array_destroy(&sample.deflation[PARITY_ODD].responses.toroidal);
    for (int parts = 2; parts >= 0; parts--) {
        sample.has_witness = parts == 2;
        sample.has_eigenpair = parts >= 1;
        assert_true(certificate_write(path, &sample, NULL, &error));
        assert_file_holds_sample();
    }
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    Error error;
    assert_true(certificate_write(path, &sample, "first", &error));
    Certificate other = sample;
    other.kappa = NAN;
    assert_false(certificate_write(path, &other, "invalid", &error));
    assert_non_null(strstr(error.message, "kappa is NaN"));

    other.kappa = 20;
    struct rlimit old;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &old), 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, old.rlim_max}), 0);
    bool written = certificate_write(path, &other, "no room", &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &old), 0);
    assert_false(written);
    assert_non_null(strstr(error.message, "File too large"));
    assert_file_holds_sample();
}

static void numbers_outside_their_ranges_are_refused(void **state) {
    (void)state;
    Deflation *odd = &sample.deflation[PARITY_ODD];
    const struct {
        double *number, value;
        const char *cause;
    } cases[] = {{&sample.kappa, 0, "kappa"},
                 {&sample.lambda, -1001, "lambda"},
                 {&sample.eta1, 0, "eta1"},
                 {&sample.edge, 0.04, "edge"},
                 {&sample.edge, 1, "edge"},
                 {&odd->eta2, -1, "eta2"},
                 {&odd->cutoff, 401, "cutoff"},
                 {&odd->modes.values[0], 0, "degree 0"},
                 {&odd->modes.values[2], 1.5, "degree 1.5"},
                 {&odd->modes.values[6], 513, "degree 513"},
                 {&odd->modes.values[1], -1e-300, "root"},
                 {&odd->modes.values[7], 513, "root"},
                 {&odd->shifts.values[2], -2e30, "past the limit"},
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
    Deflation *odd = &sample.deflation[PARITY_ODD];
    size_t *const extents[] = {&sample.profile.poloidal.rows,
                               &sample.profile.toroidal.columns,
                               &sample.profile.pressure.count,
                               &sample.eigenfunction.axial.columns,
                               &sample.majorant.count,
                               &odd->modes.rows,
                               &odd->modes.columns,
                               &odd->directions.rows,
                               &odd->directions.columns,
                               &odd->responses.poloidal.count,
                               &odd->responses.toroidal.count,
                               &odd->responses.pressure.count,
                               &odd->responses.axial.columns,
                               &odd->shifts.columns};
    for (size_t i = 0; i < sizeof extents / sizeof *extents; i++) {
        size_t old = *extents[i];
        *extents[i] = old > 1 && i > 3 ? old - 1 : 0;
        assert_invalid("wrong shape");
        *extents[i] = SIZE_MAX;
        assert_invalid("past the limit");
        *extents[i] = old;
    }
    assert_true(array_create(&sample.deflation[PARITY_EVEN].shifts, 1, 1, 2));
    assert_invalid("shifts must be empty");
    assert_true(array_create(&sample.profile.axial, 1, 1, 1));
    assert_invalid("axial must be empty");
    assert_false(array_create(&(Array){0}, SIZE_MAX / 2 + 1, 2, 1));
}

static void mathematical_claims_are_left_to_the_verifier(void **state) {
    (void)state;
    Error error;
    sample.lambda = 0.1;
    sample.eta1 = 0.3;
    sample.swirl = false;
    sample.deflation[PARITY_EVEN].modes.values[0] = 9;
    assert_true(certificate_validate(&sample, &error));
}

static void reading_works_when_children_are_reaped_unseen(void **state) {
    (void)state;
    Error error;
    assert_true(certificate_write(path, &sample, "", &error));
    (void)signal(SIGCHLD, SIG_IGN);
    assert_file_holds_sample();
    (void)signal(SIGCHLD, SIG_DFL);
}

int main(void) {
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {TEST(version_1_file_fills_the_right_members),
                                       TEST(every_bit_survives_a_round_trip),
                                       TEST(a_failed_write_keeps_the_old_file),
                                       TEST(numbers_outside_their_ranges_are_refused),
                                       TEST(shapes_must_agree),
                                       TEST(mathematical_claims_are_left_to_the_verifier),
                                       TEST(reading_works_when_children_are_reaped_unseen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
