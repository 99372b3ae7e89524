/* The stages of a case, with shell scripts standing in for the two programs. */
#include "common/progress.h"
#include "solver/batch/case.h"
#include "solver/far_field/table.h"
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
    "spectrum) grep -q '^2,-' $3 && echo '{\"lambda\": -0.1}' || echo '{\"lambda\": 0.2}' ;;\n"
    "certificate) cp $2 $last ;;\n"
    "esac\n";

static const char verifier[] =
    "#!/bin/sh\n"
    "printf 'verify ' >>calls\n"
    "grep -q '^2,-13' $1 && echo 'leray-verify: a bad file' >&2 && exit 2\n"
    "grep -q '^2,-7' $1 && echo '{\"verdict\": \"not proved\", \"reason\": \"M1\"}' && exit 1\n"
    "echo '{\"verdict\": \"proved\", \"lambda\": [\"-0.5\", \"-0.25\"], \"far_field\": [[2, -40]],"
    "\"hypotheses\": [{\"name\": \"M1\", \"margin\": \"0.125\"}]}'\n";

static CaseSettings settings;
static Case subject;
static json_t *row;

static int prepare(void **state) {
    if (scratch_enter(state) != 0) {
        return -1;
    }
    settings = (CaseSettings){"out", "./solver", "./verifier", .threads = 1};
    subject = (Case){"case-a", "a.csv", 1};
    scratch_write("solver", solver);
    scratch_write("verifier", verifier);
    scratch_write("a.csv", "2,-40\n");
    return chmod("solver", 0700) || chmod("verifier", 0700);
}

static void assert_run(const char *calls, const char *verdict) {
    scratch_write("calls", "");
    json_decref(row);
    row = case_run(&subject, &settings);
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

static void rerun_follows_content_and_options(void **state) {
    (void)state;
    assert_run("spectrum certificate verify ", "proved");
    scratch_write("a.csv", "# the same numbers\nc;l\n-40,0;2\n");
    assert_run("", "proved");
    assert_int_equal(rename("out", "moved"), 0);
    settings.folder = "moved";
    assert_run("", "proved");
    subject.amplitude = 2;
    assert_run("spectrum certificate verify ", "proved");
    scratch_write("mesh", "one");
    words_add(&settings.options[STEP_SPECTRUM], "--mesh=mesh");
    assert_run("spectrum ", "proved");
    scratch_write("mesh", "two");
    assert_run("spectrum ", "proved");
    scratch_write("moved/case-a/certificate.h5", "damaged");
    assert_run("certificate ", "proved");
    scratch_write("moved/case-a/report.json", "{\"verdict\": \"not proved\"}");
    assert_run("verify ", "proved");
    scratch_write("verifier", "#!/bin/sh\necho '{\"verdict\": \"not proved\"}'; exit 1\n");
    assert_run("", "not proved");
}

static void crashed_stage_is_resumed(void **state) {
    (void)state;
    settings.search = true;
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
    scratch_write("a.csv", "2,-7\n");
    assert_run("spectrum certificate verify ", "not proved");
    assert_run("", "not proved");
    assert_string_equal(reason(), "M1");
    scratch_write("a.csv", "2,-13\n");
    assert_run("spectrum certificate verify ", "failed");
    assert_string_equal(reason(), "verify: a bad file");
    settings.spectrum_only = true;
    assert_run("", "not checked");
    scratch_write("a.csv", "2,x\n");
    assert_run("", "failed");
    assert_contains(reason(), "a.csv, line 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(row_carries_the_report, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(rerun_follows_content_and_options, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(crashed_stage_is_resumed, prepare, scratch_leave),
        cmocka_unit_test_setup_teardown(each_other_outcome_has_its_reason, prepare, scratch_leave),
    };
    progress_set_quiet(true);
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
