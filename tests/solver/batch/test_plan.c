#include "solver/batch/child.h"
#include "solver/batch/plan.h"
#include "tests/solver/petsc_test.h"

#include <sys/stat.h>

static void range_includes_both_ends(void **state) {
    (void)state;
    Plan plan = {0};
    assert_done(plan_add_source(&plan, "guillod-sverak:2.5"));
    assert_done(plan_complete(&plan, "0.8:1.2:5"));
    assert_int_equal(plan.count, 5);
    assert_string_equal(plan.cases[0].name, "case-guillod-sverak-2.5-x0.8");
    assert_string_equal(plan.cases[2].name, "case-guillod-sverak-2.5");
    assert_true(plan.cases[3].amplitude == 1.1 && plan.cases[4].amplitude == 1.2);
    assert_done(plan_destroy(&plan));
}

static void bad_amplitudes_are_refused(void **state) {
    (void)state;
    const char *const texts[] = {"",      "1,",    "1:2",     "1:2:0.1", "1:2:1e9",
                                 "1,nan", "1,2,1", "1,5:2:3", "1;2"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        Plan plan = {0};
        assert_done(plan_add_source(&plan, "a"));
        assert_raises(plan_complete(&plan, texts[i]), "amplitude");
        assert_done(plan_destroy(&plan));
    }
}

static void list_is_relative_and_namesakes_part(void **state) {
    (void)state;
    assert_int_equal(mkdir("in", 0700), 0);
    scratch_write("in/list", "\xef\xbb\xbf# cases\r\n\"my a.csv\"\r\n\r\n/b/A.txt\r\n"
                             "guillod-sverak:1\r\na.csv\r\na.csv\r\n");
    Plan plan = {0};
    assert_done(plan_add_list(&plan, "in/list"));
    assert_done(plan_complete(&plan, NULL));
    assert_int_equal(plan.count, 4);
    assert_string_equal(plan.cases[0].source, "in/my a.csv");
    assert_string_equal(plan.cases[0].name, "case-my-a");
    assert_string_equal(plan.cases[1].source, "/b/A.txt");
    assert_string_equal(plan.cases[2].source, "guillod-sverak:1");
    assert_contains(plan.cases[3].name, "case-a~");
    assert_int_not_equal(strcasecmp(plan.cases[1].name, plan.cases[3].name), 0);
    assert_done(plan_destroy(&plan));
}

static void options_split_as_in_a_shell(void **state) {
    (void)state;
    char text[] = "  --mesh 'my mesh.msh' --x=\"it's\"";
    char unclosed[] = "'a";
    Words words = {0};
    assert_done(words_split(&words, text));
    assert_int_equal(words.count, 3);
    assert_string_equal(words.word[1], "my mesh.msh");
    assert_string_equal(words.word[2], "--x=it's");
    assert_raises(words_split(&words, unclosed), "a quote is not closed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(range_includes_both_ends),
        cmocka_unit_test(bad_amplitudes_are_refused),
        SCRATCH_TEST(list_is_relative_and_namesakes_part),
        cmocka_unit_test(options_split_as_in_a_shell),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
