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

/* The claims of the samples of versions 2 and 3. */
enum { EVEN_PROFILE, OTHER_PROFILE, EIGENPAIR, FIRST_Q, SECOND_Q };
enum {
    Q_3,
    PROFILE_3,
    EIGENPAIR_3,
    CLASS_3,
    TAIL_3,
    COUNT_3,
    BRANCH_3,
    RESOLVENT_3,
    BIFURCATION_3
};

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
    assert_true(layout_walk(&(Walk){append_attribute, append_dataset, stream, .error = &error},
                            certificate));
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
    const StoredInverse *even = &old.claims[0].inverse;
    const StoredInverse *odd = &old.claims[1].inverse;
    const Fields *profile = old.claims[0].field.block[PARITY_EVEN];
    const Fields *eigenfunction = old.claims[1].field.block[PARITY_ODD];
    assert_true(even->present && odd->present && old.claims[2].majorant.swirl);
    const double pairs[][2] = {
        {old.version, 1},
        {old.count, 3},
        {claim_support(&old.claims[0], 0), 2},
        {claim_support(&old.claims[1], 0), 0},
        {claim_support(&old.claims[1], 1), 2},
        {old.kappa, 18.1},
        {old.claims[1].lambda[REAL_PART], -0.113},
        {old.claims[2].majorant.eta1, 0.2},
        {old.claims[2].majorant.edge, 0.49},
        {old.far_field.coefficient[2], -40},
        {profile->poloidal.values[25], 26 / 7.3 + 0.1},
        {profile->toroidal.values[0], 2 / 7.3 + 0.1},
        {profile->pressure.values[0], 3 / 7.3 + 0.1},
        {eigenfunction->poloidal.values[0], 4 / 7.3 + 0.1},
        {eigenfunction->axial.values[0], 0.3},
        {old.claims[2].majorant.entries.values[0], 7 / 7.3 + 0.1},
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
    const StoredClaim *pair = &sample.claims[EIGENPAIR];
    const Fields *imaginary = &pair->field.block[PARITY_EVEN][IMAGINARY_PART];
    const double pairs[][2] = {
        {sample.far_field.odd[1], 0.2},
        {sample.claims[EVEN_PROFILE].symmetry.has[PARITY_ODD], 0},
        {sample.claims[OTHER_PROFILE].field.block[PARITY_ODD][REAL_PART].axial.values[0],
         28 / 7.3 + 0.1},
        {sample.claims[OTHER_PROFILE].inverse.deflation[PARITY_ODD].cutoff, 6},
        {pair->profile, 1},
        {pair->symmetry.wavenumber, 1},
        {pair->lambda[IMAGINARY_PART], 0.7},
        {imaginary->toroidal.values[0], 46 / 7.3 + 0.1},
        {sample.version, 2},
        {claim_support(pair, 0), OTHER_PROFILE},
        {claim_support(pair, 1), SECOND_Q},
        {claim_support(&sample.claims[OTHER_PROFILE], 0), FIRST_Q},
        {pair->inverse.deflation[PARITY_EVEN].directions[IMAGINARY_PART].values[0],
         480 / 7.3 + 0.1},
        {pair->inverse.shifts[IMAGINARY_PART].values[0], 960 / 7.3 + 0.1},
        {sample.claims[SECOND_Q].profile, 1},
        {sample.claims[FIRST_Q].majorant.swirl, 0}};
    assert_pairs(pairs, sizeof pairs / sizeof *pairs);
}

static void read_version_3(void) {
    Error error;
    certificate_destroy(&sample);
    assert_true(certificate_read(&sample, NULL, DATA "/certificate-version-3.h5", &error));
}

static void version_3_file_fills_the_right_members(void **state) {
    (void)state;
    read_version_3();
    const StoredClaim *claims = sample.claims;
    const StoredClaim *pair = &claims[EIGENPAIR_3];
    const StoredClaim *class = &claims[CLASS_3];
    const double pairs[][2] = {
        {sample.version, 3},
        {sample.factors.from, 0.75},
        {sample.factors.to, 1.25},
        {claims[Q_3].profile, PROFILE_3},
        {claims[PROFILE_3].piece.from, 0.875},
        {claims[PROFILE_3].piece.to, 1.125},
        {claims[PROFILE_3].degree, 2},
        {claims[PROFILE_3].field.block[PARITY_ODD][REAL_PART].poloidal.values[8], 9 / 7.3 + 0.1},
        {pair->critical, 1},
        {pair->degree, 1},
        {pair->inverse.degree, 2},
        {pair->drift[REAL_PART].values[0], 0.3},
        {pair->drift[IMAGINARY_PART].values[0], 0.4},
        {class->kind, CLAIM_CLASS},
        {class->symmetry.wavenumber, 200},
        {class->below, 0.05},
        {class->lyapunov.count, 2},
        {class->lyapunov.weights.values[1], -1.1},
        {class->lyapunov.gradients.block[PARITY_ODD][REAL_PART].pressure.values[0], 35 / 7.3 + 0.1},
        {claims[TAIL_3].below, 0.06},
        {claims[TAIL_3].tail.wavenumber, 37},
        {claims[TAIL_3].tail.eta1, 0.15},
        {claims[TAIL_3].tail.share, 0.98},
        {claims[COUNT_3].below, 0.07},
        {claims[BRANCH_3].kind, CLAIM_BRANCH},
        {claims[RESOLVENT_3].lambda[IMAGINARY_PART], 1.4},
        {claims[BIFURCATION_3].kind, CLAIM_BIFURCATION},
        {claim_support(&claims[BIFURCATION_3], 3), RESOLVENT_3}};
    assert_pairs(pairs, sizeof pairs / sizeof *pairs);
}

static void a_claim_is_loaded_until_its_last_unload(void **state) {
    (void)state;
    Error error;
    certificate_destroy(&sample);
    assert_true(certificate_open(&sample, NULL, DATA "/certificate-version-3.h5", &error));
    const Array *weights = &sample.claims[CLASS_3].lyapunov.weights;
    assert_true(weights->columns == 3 && weights->values == NULL);
    for (int loads = 1; loads <= 2; loads++) {
        assert_true(certificate_load(&sample, CLASS_3, &error));
    }
    assert_null(sample.claims[Q_3].majorant.entries.values);
    certificate_unload(&sample, CLASS_3);
    assert_true(weights->values != NULL && weights->values[2] == 0.3);
    certificate_unload(&sample, CLASS_3);
    assert_true(weights->columns == 3 && weights->values == NULL);
    assert_int_equal(claim_support(&sample.claims[CLASS_3], 0), PROFILE_3);
}

static void indices_name_claims(void **state) {
    (void)state;
    read_version_3();
    static const double indices[] = {-1, 0.5, BIFURCATION_3 + 1};
    for (size_t i = 0; i < sizeof indices / sizeof *indices; i++) {
        sample.claims[COUNT_3].rests_on.values[2] = indices[i];
        assert_invalid("which is missing");
    }
    sample.claims[TAIL_3].profile = EIGENPAIR_3;
    assert_invalid("which is no profile");
}

/* A velocity among the gradients would be taken for part of a source. */
static void gradients_are_pressures(void **state) {
    (void)state;
    read_version_3();
    StoredClaim *class = &sample.claims[CLASS_3];
    class->symmetry.wavenumber = 0;
    Fields *fields = &class->lyapunov.gradients.block[PARITY_ODD][IMAGINARY_PART];
    Array *const arrays[] = {&fields->poloidal, &fields->toroidal, &fields->axial};
    for (size_t i = 0; i < 3; i++) {
        assert_true(array_create(arrays[i], i < 2 ? 2 : 1, 1, 2));
        assert_invalid("nothing but pressures");
        array_destroy(arrays[i]);
    }
    class->lyapunov.count = 4;
    assert_invalid("only 3 weights");
}

static void shapes_follow_the_degrees(void **state) {
    (void)state;
    read_version_3();
    StoredClaim *pair = &sample.claims[EIGENPAIR_3];
    StoredClaim *class = &sample.claims[CLASS_3];
    size_t *const extents[] = {
        &pair->field.block[PARITY_ODD][REAL_PART].poloidal.count,
        &pair->inverse.shifts[REAL_PART].columns,
        &class->inverse.responses.block[PARITY_ODD][REAL_PART].poloidal.count,
        &class->lyapunov.gradients.block[PARITY_ODD][0].pressure.count};
    for (size_t i = 0; i < sizeof extents / sizeof *extents; i++) {
        size_t old = *extents[i];
        *extents[i] = old - 1;
        assert_invalid("wrong shape");
        *extents[i] = old;
    }
    for (int part = 0; part < 2; part++) {
        array_destroy(&pair->drift[part]);
        assert_true(array_create(&pair->drift[part], 1, 1, 2));
        assert_invalid("wrong shape");
        array_destroy(&pair->drift[part]);
    }
    sample.factors = (Factors){1, 1};
    assert_invalid("degrees must be 0");
}

static void the_model_problem_stands_alone(void **state) {
    (void)state;
    Error error;
    certificate_destroy(&sample);
    assert_true(certificate_read(&sample, NULL, DATA "/certificate-version-3-poisson.h5", &error));
    assert_true(sample.claims[0].poisson.source == 200.1);
    sample.kappa = 1;
    sample.factors = (Factors){1, 1};
    assert_non_null(certificate_add(&sample, CLAIM_BRANCH));
    assert_invalid("no claim is a profile");
    assert_non_null(certificate_add(&sample, CLAIM_PROFILE));
    assert_invalid("must stand alone");
}

static void every_bit_survives_a_round_trip(void **state) {
    (void)state;
    Error error;
    sample.claims[FIRST_Q].majorant.entries.values[5] = 5e-324; /* in an array of floats */
    sample.claims[FIRST_Q].majorant.entries.values[6] = -0.0;
    sample.far_field.odd[FAR_FIELD_MAX_DEGREE] = 1e30;
    array_destroy(&sample.claims[EVEN_PROFILE].field.block[PARITY_EVEN][REAL_PART].toroidal);
    for (int parts = 2; parts >= 0; parts--) {
        sample.claims[EIGENPAIR].inverse.present = parts == 2;
        if (parts == 0) { /* a kind that holds nothing takes the eigenpair's place */
            sample.claims[EIGENPAIR].kind = CLAIM_BRANCH;
        }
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
    StoredInverse *inverse = &sample.claims[EIGENPAIR].inverse;
    StoredDeflation *deflation = &inverse->deflation[PARITY_EVEN];
    const struct {
        double *number, value;
        const char *cause;
    } cases[] = {{&sample.kappa, 0, "kappa"},
                 {&sample.claims[EIGENPAIR].lambda[IMAGINARY_PART], -1001, "lambda"},
                 {&sample.claims[SECOND_Q].majorant.eta1, 0, "eta1"},
                 {&sample.claims[FIRST_Q].majorant.edge, 0.04, "edge"},
                 {&sample.claims[FIRST_Q].majorant.edge, 1, "edge"},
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
    StoredInverse *inverse = &sample.claims[EIGENPAIR].inverse;
    StoredDeflation *deflation = &inverse->deflation[PARITY_EVEN];
    Fields *responses = &inverse->responses.block[PARITY_EVEN][IMAGINARY_PART];
    size_t *const extents[] = {
        &sample.claims[SECOND_Q].majorant.entries.count,
        &deflation->modes.rows,
        &deflation->modes.columns,
        &deflation->directions[REAL_PART].rows,
        &deflation->directions[REAL_PART].columns,
        &deflation->directions[IMAGINARY_PART].rows,
        &deflation->directions[IMAGINARY_PART].columns,
        &sample.claims[OTHER_PROFILE].inverse.deflation[PARITY_ODD].directions->rows,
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
    assert_true(array_create(sample.claims[OTHER_PROFILE].inverse.shifts, 1, 1, 4));
    assert_invalid("shifts has the wrong shape");
    assert_true(
        array_create(&sample.claims[EVEN_PROFILE].field.block[PARITY_EVEN][0].axial, 1, 1, 1));
    assert_invalid("axial must be empty");
    sample.claims[EVEN_PROFILE].symmetry.has[PARITY_EVEN] = false;
    assert_invalid("neither even nor odd");
    assert_false(array_create(&(Array){0}, SIZE_MAX / 2 + 1, 2, 1));
}

static void mathematical_claims_are_left_to_the_verifier(void **state) {
    (void)state;
    Error error;
    sample.claims[EIGENPAIR].lambda[REAL_PART] = 0.1;
    sample.claims[SECOND_Q].majorant.eta1 = 0.3;
    sample.claims[EVEN_PROFILE].symmetry.swirl = false;
    sample.claims[EVEN_PROFILE].inverse.deflation[PARITY_EVEN].modes.values[0] = 9;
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
                                       TEST(version_3_file_fills_the_right_members),
                                       TEST(a_claim_is_loaded_until_its_last_unload),
                                       TEST(indices_name_claims),
                                       TEST(gradients_are_pressures),
                                       TEST(shapes_follow_the_degrees),
                                       TEST(the_model_problem_stands_alone),
                                       TEST(every_bit_survives_a_round_trip),
                                       TEST(a_failed_write_keeps_the_old_file),
                                       TEST(numbers_outside_their_ranges_are_refused),
                                       TEST(shapes_must_agree),
                                       TEST(mathematical_claims_are_left_to_the_verifier),
                                       TEST(reading_works_when_children_are_reaped_unseen)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
