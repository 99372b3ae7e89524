#include "solver/io/checkpoint.h"
#include "tests/solver/petsc_test.h"

#include <spawn.h>
#include <sys/file.h>
#include <sys/wait.h>

static const IoCheckpointLabel LABEL = {"sample", 2, "c_2 = -40"};
static double values[12] = {M_PI, -1e-300, 3, 4, 5, 6, 7, 8, 9, 10, 11, INFINITY};

static void write_sample(void) {
    IoCheckpoint *checkpoint = NULL;
    assert_done(io_checkpoint_create(&LABEL, &checkpoint));
    assert_done(io_checkpoint_put_array(checkpoint, "a/b/table", &(Array){2, 3, 2, values}));
    assert_done(io_checkpoint_put_array(checkpoint, "empty", &(Array){1, 0, 5, values}));
    assert_done(io_checkpoint_put_numbers(checkpoint, "a/pair", 2, (double[]){0.5, -2}));
    assert_done(io_checkpoint_put_text(checkpoint, "command", "leray-solve \xce\xbb"));
    assert_raises(io_checkpoint_put_text(checkpoint, "kind", "again"), "taken");
    assert_done(io_checkpoint_write(checkpoint, "saved"));
    assert_raises(io_checkpoint_write(checkpoint, "absent/saved"), "absent/saved");
    assert_done(io_checkpoint_destroy(&checkpoint));
}

static void expect_sample(IoCheckpoint *checkpoint) {
    double pair[2];
    assert_done(io_checkpoint_get_numbers(checkpoint, "a/pair", 2, pair));
    assert_true(pair[0] == 0.5 && pair[1] == -2);
    assert_raises(io_checkpoint_get_numbers(checkpoint, "a/pair", 1, pair), "a/pair");
    assert_string_equal(io_checkpoint_text(checkpoint, "command"), "leray-solve \xce\xbb");
    assert_null(io_checkpoint_array(checkpoint, "empty"));
    Array table = io_checkpoint_take_array(checkpoint, "a/b/table");
    assert_done(io_checkpoint_destroy(&checkpoint));
    assert_true(table.count == 2 && table.rows == 3 && table.columns == 2);
    assert_memory_equal(table.values, values, sizeof values);
    array_destroy(&table);
}

static void a_file_is_read_back_though_locked_or_repacked(void **state) {
    (void)state;
    write_sample();
    FILE *held = fopen("saved", "rb");
    assert_int_equal(flock(fileno(held), LOCK_EX), 0);
    IoCheckpoint *checkpoint = NULL;
    assert_done(io_checkpoint_read("saved", &LABEL, &checkpoint));
    expect_sample(checkpoint);
    assert_int_equal(fclose(held), 0);

    char *words[] = {"h5repack", "-L", "-m", "1", "-f", "GZIP=1", "saved", "repacked", NULL};
    pid_t child = 0;
    int status = -1;
    assert_int_equal(posix_spawnp(&child, words[0], NULL, NULL, words, environ), 0);
    assert_true(waitpid(child, &status, 0) == child && status == 0);
    assert_true(io_checkpoint_is_hdf5("repacked"));
    assert_done(
        io_checkpoint_read("repacked", &(IoCheckpointLabel){"sample", 3, NULL}, &checkpoint));
    expect_sample(checkpoint);
}

static void another_label_is_refused_by_name(void **state) {
    (void)state;
    write_sample();
    IoCheckpoint *checkpoint = NULL;
    assert_raises(io_checkpoint_read("saved", &(IoCheckpointLabel){"search", 2, NULL}, &checkpoint),
                  "not a search checkpoint");
    assert_raises(io_checkpoint_read("saved", &(IoCheckpointLabel){"sample", 1, NULL}, &checkpoint),
                  "has version 2");
    assert_raises(
        io_checkpoint_read("saved", &(IoCheckpointLabel){"sample", 2, "c_2"}, &checkpoint),
        "another far field");
    assert_raises(io_checkpoint_read(".", &LABEL, &checkpoint), "not a regular file");
    scratch_write("saved", "");
    assert_false(io_checkpoint_is_hdf5("saved"));
    assert_raises(io_checkpoint_read("saved", &LABEL, &checkpoint), "damaged");
    assert_done(io_checkpoint_resume("absent", &LABEL, &checkpoint));
    assert_null(checkpoint);
}

/* The ninth byte is the version of the superblock, which a later library may raise. */
static void a_file_of_a_newer_library_is_not_called_damaged(void **state) {
    (void)state;
    write_sample();
    FILE *stream = fopen("saved", "r+b");
    assert_true(fseek(stream, 8, SEEK_SET) == 0 && fputc(9, stream) == 9 && fclose(stream) == 0);
    IoCheckpoint *checkpoint = NULL;
    assert_raises(io_checkpoint_read("saved", &LABEL, &checkpoint), "need a newer HDF5");
}

static void a_damaged_file_is_taken_whole_or_not_at_all(void **state) {
    (void)state;
    write_sample();
    static char bytes[1 << 15];
    FILE *stream = fopen("saved", "rb");
    const size_t size = fread(bytes, 1, sizeof bytes, stream);
    assert_int_equal(fclose(stream), 0);
    const size_t in_numbers = (size_t)((char *)memmem(bytes, size, values, sizeof values) - bytes);
    for (size_t place = in_numbers % 199; place < size; place += 199) {
        bytes[place] ^= 4;
        scratch_write_bytes("damaged", bytes, size);
        bytes[place] ^= 4;
        IoCheckpoint *checkpoint = NULL;
        assert_done(io_checkpoint_resume("damaged", &LABEL, &checkpoint));
        if (checkpoint) {
            assert_true(place != in_numbers);
            expect_sample(checkpoint);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(a_file_is_read_back_though_locked_or_repacked),
        SCRATCH_TEST(another_label_is_refused_by_name),
        SCRATCH_TEST(a_file_of_a_newer_library_is_not_called_damaged),
        SCRATCH_TEST(a_damaged_file_is_taken_whole_or_not_at_all)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
