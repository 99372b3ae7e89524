/* Inputs with which the fuzzers once broke a reader. */
#include "solver/io/matlab.h"
#include "tests/solver/petsc_test.h"

#include <sys/resource.h>

/* For these 296 bytes libmatio asks for 4.8 GB, and then walks through it all. */
static void a_tiny_mat_file_cannot_take_gigabytes(void **state) {
    (void)state;
    Array matrices[MATLAB_COUNT];
    assert_raises(matlab_read(FINDINGS "/huge-allocation.mat", matrices), "huge-allocation.mat");
    struct rusage self;
    struct rusage children;
    assert_int_equal(getrusage(RUSAGE_SELF, &self), 0);
    assert_int_equal(getrusage(RUSAGE_CHILDREN, &children), 0);
    assert_true(self.ru_maxrss + children.ru_maxrss < 500000); /* kilobytes */
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_tiny_mat_file_cannot_take_gigabytes)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
