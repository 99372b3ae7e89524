/* The stages of a case, with shell scripts standing in for the two programs. */
#include "solver/batch/batch.h"
#include "tests/solver/petsc_test.h"

#include <sys/stat.h>

/* Each call is noted in the file `calls`. A file `crash-COMMAND` makes that command die. */
static const char solver[] =
    "#!/bin/sh\n"
    "printf '%s ' $1 >>calls\n"
    "[ -e crash-$1 ] && kill -9 $$\n"
    "for last; do :; done\n"
    "case $1 in\n"
    "search) echo 2,-50 >$last ;;\n"
    "spectrum) case $(tail -n 1 $2) in\n"
    "  2,-3) echo '{\"lambda\": 0.1, \"stability\": \"unresolved\", \"doubt\": \"rough\"}' ;;\n"
    "  2,-33) echo '{\"lambda\": 0.1, \"stability\": \"unstable\", \"modes\": [{\"m\": 1, "
    "\"real\": -0.25, \"imaginary\": 2}, {\"m\": 0, \"real\": 0.1, \"imaginary\": 0}]}' ;;\n"
    "  2,-4) echo 'leray-solve: no convergence' >&2; echo 'a monitor' >&2; exit 1 ;;\n"
    "  2,-*) echo '{\"lambda\": -0.1, \"stability\": \"unstable\"}' ;;\n"
    "  *) echo '{\"lambda\": 0.2, \"stability\": \"stable\"}' ;;\n"
    "  esac ;;\n"
    "certificate) cp $2 $last ;;\n"
    "esac\n";

static const char verifier[] =
    "#!/bin/sh\n"
    "printf 'verify ' >>calls\n"
    "grep -q '^2,-13' $1 && echo 'leray-verify: a bad file' >&2 && exit 2\n"
    "grep -q '^2,-7' $1 && echo '{\"verdict\": \"not proved\", \"reason\": \"M1\"}' && exit 1\n"
    "grep -q '^2,-33' $1 && echo '{\"verdict\": \"proved\", \"lambda\": [\"-1\", \"0\"], "
    "\"wavenumber\": 1, \"lambda_imaginary\": [\"2\", \"3\"], "
    "\"far_field\": [[2, -33]], \"far_field_odd\": [[1, 5]]}' && exit\n"
    "echo '{\"verdict\": \"proved\", \"lambda\": [\"-0.5\", \"-0.25\"], \"far_field\": [[2, -40]],"
    "\"hypotheses\": [{\"name\": \"M1\", \"margin\": \"0.125\"}]}'\n";

static BatchOptions options;
static char *sources[] = {"a.csv"};
static json_t *rows, *row;

static int prepare(void **state) {
    if (scratch_enter(state) != 0) {
        return -1;
    }
    options = (BatchOptions){"out",
                             .source_count = 1,
                             .sources = sources,
                             .solver = "solver",
                             .verifier = "verifier",
                             .petsc_options = ""};
    scratch_write("solver", solver);
    scratch_write("verifier", verifier);
    scratch_write("a.csv", "2,-40\n");
    return chmod("solver", 0700) || chmod("verifier", 0700);
}

static void assert_run(const char *calls, const char *verdict) {
    scratch_write("calls", "");
    IoFileSet *files = json_object();
    json_decref(rows);
    assert_done(batch_run(PETSC_COMM_SELF, &options, files, &rows));
    json_decref(files);
    row = json_array_get(rows, 0);
    assert_string_equal(scratch_read("calls"), calls);
    assert_string_equal(json_string_value(json_object_get(row, "verdict")), verdict);
}

static const char *reason(void) {
    return json_string_value(json_object_get(row, "reason"));
}

static void row_carries_the_report(void **state) {
    (void)state;
    assert_run("spectrum certificate verify ", "proved");
    assert_true(json_number_value(json_object_get(row, "lambda")) == -0.375);
    assert_true(json_number_value(json_object_get(row, "size")) == 240);
    assert_string_equal(json_string_value(json_object_get(row, "lambda_upper")), "-0.25");
    assert_string_equal(json_string_value(json_object_get(json_object_get(row, "margins"), "M1")),
                        "0.125");
}

static double figure(const char *key) {
    return json_number_value(json_object_get(row, key));
}

static void any_unstable_mode_is_shown_and_certified(void **state) {
    (void)state;
    scratch_write("a.csv", "2,-33\n");
    options.spectrum_only = true;
    assert_run("spectrum ", "not checked");
    assert_string_equal(reason(), "unstable");
    assert_true(figure("wavenumber") == 1 && figure("lambda_imaginary") == 2);
    assert_true(figure("lambda") == -0.25 && figure("lowest_real") == -0.25);
    options.spectrum_only = false;
    assert_run("certificate verify ", "proved");
    assert_true(figure("wavenumber") == 1 && figure("lambda_imaginary") == 2.5);
    assert_true(figure("lambda") == -0.5 && fabs(figure("size") - 208) < 1e-10);
    scratch_write("a.csv", "2,-33\n1,5,poloidal\n"); /* a change in the odd part alone */
    assert_run("spectrum certificate verify ", "proved");
}

static void a_saved_profile_reaches_the_stages_as_it_is(void **state) {
    (void)state;
    static char *saved[] = {LERAY_SOURCE_ROOT "/tests/solver/evolution/released/profile.h5"};
    options.sources = saved;
    options.amplitudes = "2";
    options.profile = 2;
    scratch_write("solver", "#!/bin/sh\nprintf '%s ' $1 $3 $4 >>calls\nfor last; do :; done\n"
                            "[ $1 = certificate ] && cp \"$2\" $last && exit\n"
                            "echo '{\"stability\": \"unstable\", \"which_profile\": "
                            "{\"description\": \"saved\", \"others_near\": true}}'\n");
    assert_run("spectrum --amplitude=2 --profile=2 certificate --amplitude=2 --profile=2 verify ",
               "proved");
    assert_contains(scratch_read("out/case-profile-x2/certificate.h5"), "HDF");
    assert_contains(scratch_read("out/case-profile-x2/far-field.csv"), "\n2,-30\n");
    assert_string_equal(json_string_value(json_object_get(row, "profile")), "saved");
    assert_true(json_is_true(json_object_get(row, "others_near")));
    assert_run("", "proved");
}

static void rerun_follows_content_and_options(void **state) {
    (void)state;
    assert_run("spectrum certificate verify ", "proved");
    scratch_write("a.csv", "# the same numbers\nc;l\n-40,0;2\n");
    assert_run("", "proved");
    assert_int_equal(rename("out", "moved"), 0);
    options.folder = "moved";
    assert_run("", "proved");
    scratch_write("a.csv", "2,-80\n");
    assert_run("spectrum certificate verify ", "proved");
    scratch_write("mesh", "one");
    options.step_options[BATCH_SPECTRUM] = "--mesh=mesh";
    assert_run("spectrum ", "proved");
    scratch_write("mesh", "two");
    assert_run("spectrum ", "proved");
    scratch_write("moved/case-a/certificate.h5", "damaged");
    assert_run("certificate verify ", "proved");
    scratch_write("moved/case-a/report.json", "{\"verdict\": \"not proved\"}");
    assert_run("verify ", "proved");
    scratch_write("verifier", "#!/bin/sh\necho '{\"verdict\": \"not proved\"}'; exit 1\n");
    assert_run("", "not proved");
}

static void rerun_follows_the_program(void **state) {
    (void)state;
    assert_run("spectrum certificate verify ", "proved");
    FILE *program = fopen("solver", "a");
    assert_true(program && fputs("# rebuilt\n", program) >= 0 && fclose(program) == 0);
    assert_run("spectrum certificate ", "proved");
    options.petsc_options = "-eps_tol 1e-3";
    assert_run("spectrum certificate ", "proved");
    assert_run("", "proved");
}

static int count_proof_files(void) {
    return (access("out/case-a/certificate.h5", F_OK) == 0) +
           (access("out/case-a/report.json", F_OK) == 0);
}

static void nothing_stale_remains(void **state) {
    (void)state;
    assert_run("spectrum certificate verify ", "proved");
    options.spectrum_only = true;
    assert_run("", "not checked");
    assert_int_equal(count_proof_files(), 2); /* they still describe this far field */
    scratch_write("a.csv", "2,-4\n");
    assert_run("spectrum ", "failed");
    assert_string_equal(reason(), "spectrum: no convergence");
    assert_int_equal(count_proof_files(), 0);
    assert_int_not_equal(access("out/case-a/spectrum.json", F_OK), 0);
    options.spectrum_only = false;
    scratch_write("a.csv", "2,1\n");
    assert_run("spectrum ", "not proved");
    scratch_write("out/case-a/certificate.h5", "left by an earlier release");
    scratch_write("out/case-a/report.json", "{}");
    assert_run("", "not proved");
    assert_int_equal(count_proof_files(), 0);
}

static void crashed_stage_is_resumed(void **state) {
    (void)state;
    options.search = true;
    scratch_write("crash-certificate", "");
    assert_run("search spectrum certificate ", "failed");
    assert_contains(reason(), "certificate: ended by signal 9");
    assert_int_equal(remove("crash-certificate"), 0);
    assert_run("certificate verify ", "proved");
    assert_contains(scratch_read("out/case-a/start.csv"), "\n2,-40\n");
}

static void each_other_outcome_has_its_reason(void **state) {
    (void)state;
    scratch_write("a.csv", "2,1\n");
    assert_run("spectrum ", "not proved");
    assert_string_equal(reason(), "stable");
    scratch_write("a.csv", "2,-3\n");
    assert_run("spectrum ", "not proved");
    assert_string_equal(reason(), "unresolved");
    assert_string_equal(json_string_value(json_object_get(row, "doubt")), "rough");
    scratch_write("a.csv", "2,-7\n");
    assert_run("spectrum certificate verify ", "not proved");
    assert_run("", "not proved");
    assert_string_equal(reason(), "M1");
    scratch_write("a.csv", "2,-13\n");
    assert_run("spectrum certificate verify ", "failed");
    assert_string_equal(reason(), "verify: a bad file");
    options.spectrum_only = true;
    assert_run("", "not checked");
    scratch_write("a.csv", "2,x\n");
    assert_run("", "failed");
    assert_contains(reason(), "a.csv, line 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(row_carries_the_report, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(rerun_follows_content_and_options, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(rerun_follows_the_program, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(nothing_stale_remains, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(any_unstable_mode_is_shown_and_certified, prepare,
                                        scratch_leave),
        cmocka_unit_test_setup_teardown(a_saved_profile_reaches_the_stages_as_it_is, prepare,
                                        scratch_leave),
        cmocka_unit_test_setup_teardown(crashed_stage_is_resumed, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(each_other_outcome_has_its_reason, prepare, scratch_leave),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
