/* The first witness checkpoint opens whole. Its arrays hold 1, 2, 3, ... in the file's order. */
#include "tests/solver/petsc_test.h"
#include "tests/solver/released/checkpoint_sample.h"

static void assert_counts_on(const Array *array, double *next) {
    assert_true(array->count == 1 && array->rows == 1 && array->columns == 2);
    assert_true(array->values[0] == *next && array->values[1] == *next + 1);
    *next += 2;
}

static void format_1_opens_whole(void **state) {
    (void)state;
    ReleasedWitness witness = {0};
    ReleasedRun run = SAMPLE_RUN;
    assert_true(released_read_raw_witness(&witness, FORMAT_1_FILE, &run, &SAMPLE_PROFILE));
    const WitnessMajorant *majorant = witness.majorant;
    assert_true(majorant->stored.eta1 == 0.195 && majorant->stored.edge == 0.5);
    assert_true(majorant->stored.swirl && majorant->supremum == 4.5 &&
                witness.signature[0] == -0.125);
    double next = 1;
    assert_counts_on(&majorant->stored.entries, &next);
    for (int claim = 0; claim < 2; claim++) {
        const StoredInverse *inverse = &witness.inverse[claim].stored;
        const StoredDeflation *deflation = &inverse->deflation[claim];
        const Fields *fields = &inverse->responses.block[claim][REAL_PART];
        const Array arrays[] = {deflation->modes, *deflation->directions, fields->poloidal,
                                fields->toroidal, fields->pressure,       fields->axial,
                                *inverse->shifts};
        for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
            assert_counts_on(&arrays[i], &next);
        }
        assert_true(inverse->present && inverse->eta2 == 0.005 && deflation->cutoff == 100 + claim);
        const WitnessConstants *c = &witness.inverse[claim].constants;
        assert_true(c->modes == 1 && c->rank == 2 && c->cutoff == 3 && c->eta2 == 4 && c->k5 == 5);
        assert_true(c->k6 == 6 && c->k7 == 7 && c->g0 == 8 && c->g1 == 9 && c->m0 == 10 + claim);
    }
    released_witness_destroy(&witness);

    run.eta1 = 0.18;
    assert_false(released_read_raw_witness(&witness, FORMAT_1_FILE, &run, &SAMPLE_PROFILE));
    released_witness_destroy(&witness);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(format_1_opens_whole)};
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
