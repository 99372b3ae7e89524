#include "tests/solver/witness/support.h"

#include "solver/witness/roots.h"

static Array list_for(int wavenumber, Parity parity, bool swirl, double wanted) {
    StoredDeflation deflation = {0};
    assert_done(roots_list(&deflation, (Symmetry){wavenumber, .swirl = swirl}, parity, wanted));
    assert_near(deflation.cutoff, wanted, 0);
    return deflation.modes;
}

static Array list(Parity parity, bool swirl, double wanted) {
    return list_for(0, parity, swirl, wanted);
}

/* The root of this degree with this index, counted from 1. */
static double root(const Array *modes, double degree, size_t index) {
    size_t first = 0;
    while (table_row(modes, 0, first)[0] != degree) {
        first++;
    }
    assert_near(table_row(modes, 0, first + index - 1)[0], degree, 0);
    return table_row(modes, 0, first + index - 1)[1];
}

static void roots_match_independent_values(void **state) {
    (void)state;
    Array even = list(PARITY_EVEN, true, 101);
    assert_near(root(&even, 1, 1), 2.081575977818, 1e-12);
    assert_near(root(&even, 2, 1), 2.110135082765, 1e-12);
    assert_near(root(&even, 44, 14), 99.98644919791, 1e-11);
    assert_near(root(&even, 77, 4), 100.0152381625, 1e-10);
    Array odd = list(PARITY_ODD, true, 101);
    assert_near(root(&odd, 1, 1), 0, 0);
    assert_near(root(&odd, 1, 2), 4.232865876413, 1e-12);
    assert_near(root(&odd, 2, 1), 3.342093657366, 1e-12);
    assert_near(root(&odd, 20, 23), 99.9836388685, 1e-10);
    assert_near(root(&odd, 40, 15), 100.0606419161, 1e-10);
    array_destroy(&even);
    array_destroy(&odd);
}

static void lists_are_complete_and_sorted(void **state) {
    (void)state;
    const double cutoffs[] = {100, 32 * sqrt(10)};
    const size_t counts[][2] = {{1257, 1260}, {1291, 1287}};
    for (size_t trial = 0; trial < 4; trial++) {
        Array modes = list((Parity)(trial % 2), true, cutoffs[trial / 2]);
        assert_int_equal(modes.rows, counts[trial / 2][trial % 2]);
        for (size_t mode = 1; mode < modes.rows; mode++) {
            const double *last = table_row(&modes, 0, mode - 1);
            const double *next = table_row(&modes, 0, mode);
            assert_true(last[0] < next[0] || (last[0] == next[0] && last[1] < next[1]));
        }
        array_destroy(&modes);
    }
}

static void without_swirl_only_poloidal_modes_are_listed(void **state) {
    (void)state;
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        Array all = list(parity, true, 30);
        Array some = list(parity, false, 30);
        size_t kept = 0;
        for (size_t mode = 0; mode < all.rows; mode++) {
            if (fmod(table_row(&all, 0, mode)[0], 2) == (parity == PARITY_ODD ? 1 : 0)) {
                assert_near(table_row(&some, 0, kept++)[1], table_row(&all, 0, mode)[1], 0);
            }
        }
        assert_int_equal(some.rows, kept);
        array_destroy(&all);
        array_destroy(&some);
    }
}

static void a_wavenumber_keeps_the_degrees_from_it_on(void **state) {
    (void)state;
    Array all = list(PARITY_EVEN, true, 30);
    Array some = list_for(3, PARITY_ODD, true, 30);
    const double *tail = table_row(&all, 0, all.rows - some.rows);
    assert_true(tail[0] == 3 && tail[-2] == 2);
    assert_memory_equal(some.values, tail, array_size(&some) * sizeof *tail);
    array_destroy(&all);
    array_destroy(&some);
}

static void the_cutoff_steps_off_a_root(void **state) {
    (void)state;
    const double first = 2.081575977818;
    StoredDeflation deflation = {0};
    assert_done(roots_list(&deflation, (Symmetry){.swirl = true}, PARITY_EVEN, first - 1e-9));
    assert_true(deflation.cutoff >= first + 1e-4 && deflation.cutoff < first + 1e-3);
    assert_int_equal(deflation.modes.rows, 1);
    array_destroy(&deflation.modes);
    assert_raises(roots_list(&deflation, (Symmetry){.swirl = true}, PARITY_EVEN, 2),
                  "no mode below");
    array_destroy(&deflation.modes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roots_match_independent_values),
        cmocka_unit_test(lists_are_complete_and_sorted),
        cmocka_unit_test(without_swirl_only_poloidal_modes_are_listed),
        cmocka_unit_test(a_wavenumber_keeps_the_degrees_from_it_on),
        cmocka_unit_test(the_cutoff_steps_off_a_root)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
