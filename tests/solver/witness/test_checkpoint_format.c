/* A checkpoint of format 1 opens whole. Its arrays hold 1, 2, 3, ... in the order of the file. */
#include "tests/solver/witness/checkpoint_sample.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void assert_counts_on(const Array *array, double *next) {
    assert_true(array->count == 1 && array->rows == 1 && array->columns == 2);
    assert_true(array->values[0] == *next && array->values[1] == *next + 1);
    *next += 2;
}

static void format_1_opens_whole(void **state) {
    (void)state;
    Draft certificate = checkpoint_sample();
    const WitnessOptions options = checkpoint_sample_options(FORMAT_1_FILE);
    WitnessReport report = {0};
    assert_int_equal(witness_checkpoint_load(&certificate, &report, &options), 3);
    assert_true(certificate.eta1 == 0.195 && certificate.edge == 0.5);
    assert_true(report.majorant_supremum == 4.5 && report.margin == 0.25);
    double next = 1;
    assert_counts_on(&certificate.majorant, &next);
    for (int parity = 0; parity < 2; parity++) {
        const DraftDeflation *deflation = &certificate.deflation[parity];
        const Fields *fields = &deflation->responses;
        const Array arrays[] = {deflation->modes, deflation->directions, fields->poloidal,
                                fields->toroidal, fields->pressure,      fields->axial,
                                deflation->shifts};
        for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
            assert_counts_on(&arrays[i], &next);
        }
        assert_true(deflation->eta2 == 0.005 && deflation->cutoff == 100 + parity);
        const WitnessConstants *c = &report.constants[parity];
        assert_true(c->modes == 1 && c->rank == 2 && c->cutoff == 3 && c->eta2 == 4 && c->k5 == 5);
        assert_true(c->k6 == 6 && c->k7 == 7 && c->g0 == 8 && c->g1 == 9 && c->m0 == 10 + parity);
    }
    witness_discard(&certificate);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(format_1_opens_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
