#include "solver/io/published.h"
#include "tests/solver/petsc_test.h"
#include "tests/solver/spectral/support.h"

#include <matio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ROWS = 5, COLUMNS = 3, ENTRIES = ROWS * COLUMNS, KAPPA = 22 };
static char path[] = P_tmpdir "/leray-mat-XXXXXX";

/* Entry k, by columns, of u1 (array 0), u3 or p. */
static double entry(int array, int k) {
    return sin(k * k + 3.0 * array + 1);
}

static void put(mat_t *file, matvar_t *variable) {
    assert_int_equal(Mat_VarWrite(file, variable, MAT_COMPRESSION_NONE), 0);
    Mat_VarFree(variable);
}

static matvar_t *matrix(const char *name, size_t rows, size_t columns, double *values) {
    return Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, (size_t[]){rows, columns}, values, 0);
}

/* Writes a profile without the variable `omitted`, and with `extra`. Either may be NULL. */
static void write_file(enum mat_ft version, const char *omitted, matvar_t *extra) {
    static const char *const names[] = {"u1", "u3", "p"};
    mat_t *file = Mat_CreateVer(path, NULL, version);
    assert_non_null(file);
    if (!omitted || strcmp(omitted, "scl_fac") != 0) {
        put(file, Mat_VarCreate("scl_fac", MAT_C_UINT8, MAT_T_UINT8, 2, (size_t[]){1, 1},
                                &(uint8_t){KAPPA}, 0));
    }
    for (int array = 0; array < 3; array++) {
        double values[ENTRIES];
        for (int k = 0; k < ENTRIES; k++) {
            values[k] = entry(array, k);
        }
        if (!omitted || strcmp(omitted, names[array]) != 0) {
            put(file, matrix(names[array], ROWS, COLUMNS, values));
        }
    }
    if (extra) {
        put(file, extra);
    }
    assert_int_equal(Mat_Close(file), 0);
}

static void import(Certificate *certificate, const char *name) {
    assert_done(io_published_read(name, certificate));
}

static void expect_series(const Certificate *certificate, double beta, double theta) {
    const double x = cos(theta);
    const double legendre[COLUMNS] = {(3 * x * x - 1) / 2, (35 * pow(x, 4) - 30 * x * x + 3) / 8,
                                      (231 * pow(x, 6) - 315 * pow(x, 4) + 105 * x * x - 5) / 16};
    double radial = 0;
    double swirl = 0;
    double pressure = 0;
    for (int k = 0; k < ENTRIES; k++) {
        const int j = k / ROWS;
        const double phase = (2 * (k % ROWS) + 1) * beta;
        radial += cos(beta) * entry(0, k) * sin(phase) * legendre[j];
        swirl += cos(beta) * entry(1, k) * sin(phase) * sin((2 * j + 1) * theta);
        pressure -= cos(beta) * entry(2, k) * cos(phase) * cos(2 * j * theta);
    }
    const Field profile = profile_of(certificate);
    Number u[3];
    field_velocity(u, &profile, KAPPA * tan(beta), theta);
    expect_near((double)u[0], radial, 1e-12);
    expect_near((double)u[2], swirl, 1e-12);
    expect_near((double)field_pressure(&profile, KAPPA * tan(beta), theta), pressure, 1e-12);
}

static void both_versions_give_the_same_fields(void **state) {
    (void)state;
    const enum mat_ft versions[] = {MAT_FT_MAT5, MAT_FT_MAT73};
    for (int k = 0; k < 2; k++) {
        Certificate certificate;
        write_file(versions[k], NULL, NULL);
        import(&certificate, path);
        expect_near(certificate.kappa, KAPPA, 0);
        expect_series(&certificate, 0.2, 0.4);
        expect_series(&certificate, 0.9, 2.1);
        expect_series(&certificate, 1.5, 1.3);
        certificate_destroy(&certificate);
    }
}

static void expect_refusal(const char *name, const char *cause) {
    Certificate certificate;
    assert_raises(io_published_read(name, &certificate), cause);
}

static void other_files_are_refused_with_the_cause(void **state) {
    (void)state;
    write_file(MAT_FT_MAT5, "u3", NULL);
    expect_refusal(path, "lacks u3;");
    write_file(MAT_FT_MAT73, "scl_fac", NULL);
    expect_refusal(path, "lacks scl_fac;");
    write_file(MAT_FT_MAT5, "scl_fac", matrix("scl_fac", 1, 1, &(double){-3}));
    expect_refusal(path, "scl_fac must be one number");
    write_file(MAT_FT_MAT5, "p", matrix("p", 1, 2, (double[]){1, NAN}));
    expect_refusal(path, "p(1, 2) is not finite");
    write_file(MAT_FT_MAT5, "p", matrix("p", 0, 0, NULL));
    expect_refusal(path, "p is 0 x 0");
    write_file(MAT_FT_MAT5, "u1",
               Mat_VarCreate("u1", MAT_C_CHAR, MAT_T_UINT8, 2, (size_t[]){1, 2}, "no", 0));
    expect_refusal(path, "u1 is not a full matrix of real numbers");

    write_file(MAT_FT_MAT73, "u1",
               Mat_VarCreate("u1", MAT_C_CHAR, MAT_T_UINT8, 2, (size_t[]){1, 2}, "no", 0));
    expect_refusal(path, "u1 is not a full matrix of real numbers");
    write_file(MAT_FT_MAT73, "p", matrix("p", 0, 0, NULL));
    expect_refusal(path, "p is 0 x 0");

    struct stat status;
    write_file(MAT_FT_MAT5, NULL, NULL);
    assert_int_equal(stat(path, &status), 0);
    assert_int_equal(truncate(path, status.st_size - 20), 0);
    expect_refusal(path, "cut short");
    write_file(MAT_FT_MAT73, NULL, NULL);
    assert_int_equal(truncate(path, 1500), 0);
    expect_refusal(path, "cut short");
    assert_int_equal(truncate(path, 100), 0);
    expect_refusal(path, "not a MAT file");
    expect_refusal(P_tmpdir, "not a regular file");
    expect_refusal("no-such-file.mat", "cannot open");
}

static void high_degrees_must_be_negligible_far_away(void **state) {
    (void)state;
    static double radial[130][40];
    radial[129][0] = 1e-3; /* against the swirl of the file, of size 10 */
    write_file(MAT_FT_MAT5, "u1", matrix("u1", 40, 130, radial[0]));
    expect_refusal(path, "above degree 256");

    /* A small one is kept where the flow is: near the axis, U_r is t s times the sum. */
    radial[0][0] = 1;
    radial[129][0] = 1e-6;
    write_file(MAT_FT_MAT5, "u1", matrix("u1", 40, 130, radial[0]));
    Certificate certificate;
    import(&certificate, path);
    const Field profile = profile_of(&certificate);
    Number u[3];
    field_velocity(u, &profile, KAPPA, 1e-7L);
    expect_near((double)u[0], (1 + 1e-6) / 2, 1e-12);
    certificate_destroy(&certificate);
}

static void trimming_drops_only_the_tail_of_noise(void **state) {
    (void)state;
    const FarField trimmed =
        io_published_trim_far_field(&(FarField){.coefficient = {0, 1e-12, 1e-12, 0, 9, 0, 1e-12}});
    const FarField expected = {.coefficient = {0, 0, 1e-12, 0, 9}};
    assert_memory_equal(&trimmed, &expected, sizeof expected);
}

static void published_profile_has_its_known_residual(void **state) {
    (void)state;
    const char *name = LERAY_SOURCE_ROOT "/../shared/reference/UP.mat";
    if (access(name, R_OK) != 0) {
        print_message("skipped: the authors' UP.mat is not in ../shared/reference\n");
        skip();
    }
    Certificate certificate;
    import(&certificate, name);
    double residual = 0;
    SpectralField *profile = NULL;
    assert_done(spectral_field_from_blocks(&profile, &certificate.claims->field, certificate.kappa,
                                           certificate.claims->symmetry, &certificate.far_field));
    assert_done(spectral_field_residual(&residual, profile, NULL));
    assert_done(spectral_field_destroy(&profile));
    expect_near(residual, 5e-5, 1e-5);
    const FarField far_field = io_published_trim_far_field(&certificate.far_field);
    expect_near(far_field.coefficient[1], -117.98702543244683, 1e-10);
    expect_near(far_field.coefficient[2], -32.66163008601399, 1e-10);
    assert_true(far_field.coefficient[39] != 0 && far_field.coefficient[40] != 0);
    assert_true(far_field.coefficient[41] == 0 && far_field.coefficient[42] == 0);
    certificate_destroy(&certificate);
}

int main(void) {
    if (close(mkstemp(path)) != 0) {
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_versions_give_the_same_fields),
        cmocka_unit_test(other_files_are_refused_with_the_cause),
        cmocka_unit_test(high_degrees_must_be_negligible_far_away),
        cmocka_unit_test(trimming_drops_only_the_tail_of_noise),
        cmocka_unit_test(published_profile_has_its_known_residual),
    };
    const int failures = cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
    return remove(path) != 0 || failures != 0;
}
