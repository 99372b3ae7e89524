/* The limit on memory, read from copies of what Linux shows. */
#include "common/control_group.h"
#include "tests/scratch.h"

#include <math.h>
#include <sys/stat.h>

static void make_folders(const char *const *paths) {
    for (; *paths; paths++) {
        assert_int_equal(mkdir(*paths, 0700), 0);
    }
}

static double limit_of(const char *list) {
    scratch_write("list", list);
    return control_group_memory_limit_at("list", ".");
}

static void version_2_takes_the_least_of_all_parents(void **state) {
    (void)state;
    make_folders((const char *[]){"slurm", "slurm/job", "slurm/job/step", "other", NULL});
    scratch_write("slurm/job/step/memory.max", "max\n");
    scratch_write("other/memory.max", "1000\n");
    assert_true(isinf(limit_of("0::/slurm/job/step\n")));
    scratch_write("slurm/job/memory.max", "3000\n");
    scratch_write("slurm/memory.max", "5000\n");
    assert_true(limit_of("0::/slurm/job/step\n") == 3000);
    scratch_write("memory.max", "2000\n");
    assert_true(limit_of("0::/slurm/job/step\n") == 2000);
    assert_true(control_group_memory_limit_at("absent", ".") == 2000);
}

static void version_1_follows_the_memory_controller(void **state) {
    (void)state;
    static const char list[] = "5:cpu,cpuacct:/other\n4:hugetlb,memory:/job/step\n0::/\n";
    make_folders((const char *[]){"memory", "memory/job", "memory/job/step", "memory/other", NULL});
    scratch_write("memory/memory.limit_in_bytes", "9223372036854771712\n");
    scratch_write("memory/other/memory.limit_in_bytes", "1000\n");
    scratch_write("memory/job/step/memory.limit_in_bytes", "5000\n");
    assert_true(limit_of(list) == 5000);
    scratch_write("memory/job/memory.limit_in_bytes", "3000\n");
    assert_true(limit_of(list) == 3000);
}

static void a_container_of_version_1_sees_only_its_own_group(void **state) {
    (void)state;
    make_folders((const char *[]){"memory", NULL});
    scratch_write("memory/memory.limit_in_bytes", "5000\n");
    assert_true(limit_of("4:memory:/docker/abc\n") == 5000);
    scratch_write("memory/memory.stat", "cache 7\nhierarchical_memory_limit 4000\n");
    assert_true(limit_of("4:memory:/docker/abc\n") == 4000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(version_2_takes_the_least_of_all_parents),
        SCRATCH_TEST(version_1_follows_the_memory_controller),
        SCRATCH_TEST(a_container_of_version_1_sees_only_its_own_group)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
