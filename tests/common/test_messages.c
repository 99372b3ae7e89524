#include "common/escape.h"
#include "common/progress.h"
#include "tests/scratch.h"

#include <fcntl.h>

static void control_bytes_are_escaped(void **state) {
    (void)state;
    char once[64];
    char twice[64];
    assert_string_equal(escape_text(once, sizeof once, "a\033[2J\n\x7f\xc2\x9b z"),
                        "a\\x1b[2J\\x0a\\x7f\\xc2\\x9b z");
    assert_string_equal(escape_text(twice, sizeof twice, once), once);
}

static void long_text_is_cut_between_escapes(void **state) {
    (void)state;
    char buffer[8];
    assert_string_equal(escape_text(buffer, sizeof buffer, "1234567"), "1234567");
    assert_string_equal(escape_text(buffer, sizeof buffer, "12345678"), "1234...");
    assert_string_equal(escape_text(buffer, sizeof buffer, "12\n\n"), "12...");
    assert_string_equal(escape_text(buffer, 4, "\n"), "...");
}

/* Sends standard error to `descriptor`, which it closes, and returns the former one. */
static int divert(int descriptor) {
    int former = dup(STDERR_FILENO);
    assert_true(former >= 0 && dup2(descriptor, STDERR_FILENO) >= 0 && close(descriptor) == 0);
    return former;
}

static void log_has_whole_plain_lines_from_many_threads(void **state) {
    (void)state;
    enum { NOTES = 200 };
    int former = divert(open("log", O_WRONLY | O_CREAT, 0600));
#pragma omp parallel for num_threads(4)
    for (int i = 0; i < NOTES; i++) {
        progress_step("stage", i, NOTES);
        progress_note("note %d.", i);
    }
    progress_set_quiet(true);
    progress_note("hidden");
    progress_set_quiet(false);
    assert_int_equal(close(divert(former)), 0);
    const char *log = scratch_read("log");
    for (int i = 0; i < NOTES; i++) {
        char line[32];
        (void)snprintf(line, sizeof line, "] note %d.\n", i);
        assert_contains(log, line);
    }
    assert_null(strpbrk(log, "\r\033"));
    assert_null(strstr(log, "hidden"));
}

static void terminal_shows_time_remaining_and_erases_it(void **state) {
    (void)state;
    int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    assert_int_equal(setenv("TERM", "xterm", 1), 0);
    int former = divert(open(ptsname(terminal), O_WRONLY | O_NOCTTY));
    progress_step("roots", 0, 4);
    (void)usleep(250000); /* longer than the pause between two reports */
    progress_step("roots", 1, 4);
    progress_step("roots", 4, 4);
    progress_note("end");
    int screen = divert(former);
    char text[1024] = "";
    for (size_t length = 0; !strstr(text, "end");) {
        ssize_t count = read(terminal, text + length, sizeof text - 1 - length);
        assert_true(count > 0);
        length += (size_t)count;
    }
    assert_contains(text, "roots: 1 of 4, about ");
    assert_contains(text, " left\r\033[K");
    assert_true(close(screen) == 0 && close(terminal) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(control_bytes_are_escaped),
        cmocka_unit_test(long_text_is_cut_between_escapes),
        SCRATCH_TEST(log_has_whole_plain_lines_from_many_threads),
        cmocka_unit_test(terminal_shows_time_remaining_and_erases_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
