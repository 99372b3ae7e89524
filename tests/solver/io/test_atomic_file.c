#include "solver/io/atomic_file.h"
#include "tests/scratch.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>

static Error error;

static void old_file_stays_until_commit(void **state) {
    (void)state;
    scratch_write("a", "old");
    assert_int_equal(chmod("a", 0640), 0);
    IoAtomicFile file;
    assert_true(io_atomic_open(&file, "a", &error));
    assert_true(fputs("new", file.stream) >= 0 && fflush(file.stream) == 0);
    assert_string_equal(scratch_read("a"), "old");
    assert_true(io_atomic_commit(&file, &error));
    assert_string_equal(scratch_read("a"), "new");
    struct stat status;
    assert_int_equal(stat("a", &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_int_not_equal(access("a.partial0", F_OK), 0);
}

/* A limit on the size of files makes writes fail as a full disk does. */
static void failed_write_keeps_old_file(void **state) {
    (void)state;
    static const char bytes[1 << 16];
    scratch_write("a", "old");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){10, usual.rlim_max}), 0);
    bool buffered = io_atomic_write("a", bytes, 100, &error);
    bool direct = io_atomic_write("a", bytes, sizeof bytes, &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(buffered || direct);
    assert_contains(error.message, "File too large");
    assert_string_equal(scratch_read("a"), "old");
    assert_int_not_equal(access("a.partial0", F_OK), 0);
}

static void killed_writer_is_cleaned_up_by_the_next(void **state) {
    (void)state;
    scratch_write("a", "old");
    pid_t child = fork();
    if (child == 0) {
        IoAtomicFile file;
        if (io_atomic_open(&file, "a", &error)) {
            (void)fputs("half of something long", file.stream);
            (void)fflush(file.stream);
        }
        (void)raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_string_equal(scratch_read("a"), "old");
    assert_int_equal(access("a.partial0", F_OK), 0);
    assert_true(io_atomic_write("a", "new", 3, &error));
    assert_string_equal(scratch_read("a"), "new");
    assert_int_not_equal(access("a.partial0", F_OK), 0);
}

static void two_writers_do_not_mix(void **state) {
    (void)state;
    IoAtomicFile first;
    assert_true(io_atomic_open(&first, "a", &error));
    assert_true(fputs("first", first.stream) >= 0 && fflush(first.stream) == 0);
    assert_true(io_atomic_write("a", "the second", 10, &error));
    assert_string_equal(scratch_read("a"), "the second");
    assert_true(io_atomic_commit(&first, &error));
    assert_string_equal(scratch_read("a"), "first");
}

static void links_are_followed(void **state) {
    (void)state;
    scratch_write("target", "old");
    assert_int_equal(symlink("target", "link"), 0);
    assert_true(io_atomic_write("link", "new", 3, &error));
    assert_string_equal(scratch_read("target"), "new");
}

static void probe_names_the_cause_and_leaves_nothing(void **state) {
    (void)state;
    assert_true(io_atomic_probe("a", &error));
    assert_true(access("a", F_OK) != 0 && access("a.partial0", F_OK) != 0);
    assert_false(io_atomic_probe("absent/a", &error));
    assert_contains(error.message, "absent/a: No such file");
    assert_false(io_atomic_probe(".", &error));
    assert_contains(error.message, "Is a directory");
    assert_false(io_atomic_probe("", &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(old_file_stays_until_commit),
        SCRATCH_TEST(failed_write_keeps_old_file),
        SCRATCH_TEST(killed_writer_is_cleaned_up_by_the_next),
        SCRATCH_TEST(two_writers_do_not_mix),
        SCRATCH_TEST(links_are_followed),
        SCRATCH_TEST(probe_names_the_cause_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
