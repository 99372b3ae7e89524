#include "tests/verifier/toy.h"

#include "tests/verifier/oracle.h"
#include "tests/verifier/support.h"

enum { RANK = 2 };

static void fields_create(Fields *fields, size_t count, Parity parity, size_t columns) {
    assert_true(array_create(&fields->poloidal, count, 2, columns));
    assert_true(array_create(&fields->toroidal, count, 2, columns - 1));
    assert_true(array_create(&fields->pressure, count, 3, columns + 1));
    assert_true(parity == PARITY_EVEN || array_create(&fields->axial, 1, 1, count));
}

double *toy_majorant(const Certificate *certificate, Entry entry, size_t k, size_t n) {
    const Array *array = &certificate->majorant;
    return &array->values[(entry * array->rows + k) * array->columns + n];
}

Certificate toy_at_rest(bool swirl) {
    Certificate toy = {.kappa = 3.0,
                       .swirl = swirl,
                       .has_eigenpair = true,
                       .lambda = -0.5,
                       .has_witness = true,
                       .eta1 = 0.125,
                       .edge = 0.6};
    fields_create(&toy.profile, 1, PARITY_EVEN, 4);
    fields_create(&toy.eigenfunction, 1, PARITY_ODD, 3);
    assert_true(array_create(&toy.majorant, ENTRY_COUNT, 3, 4));
    for (int entry = 0; entry < 3; entry++) {
        *toy_majorant(&toy, entry, 0, 0) = 0x1p-7;
    }
    for (int parity = 0; parity < 2; parity++) {
        Deflation *deflation = &toy.deflation[parity];
        deflation->eta2 = 0.0625;
        deflation->cutoff = 6.0 + parity;
        oracle_roots(&deflation->modes, parity, swirl, deflation->cutoff);
        assert_true(array_create(&deflation->directions, 1, RANK, deflation->modes.rows));
        fields_create(&deflation->responses, RANK, parity, 3);
    }
    assert_true(array_create(&toy.deflation[PARITY_ODD].shifts, 1, 1, RANK));
    return toy;
}

static void shake(const Array *array, double size) {
    for (size_t at = 0; at < array->count * array->rows * array->columns; at++) {
        array->values[at] += uniform(-size, size);
    }
}

static void shake_fields(const Fields *fields, double size) {
    shake(&fields->poloidal, size);
    shake(&fields->toroidal, size);
    shake(&fields->pressure, size);
    shake(&fields->axial, size);
}

Certificate toy_random(void) {
    Certificate toy = toy_at_rest(true);
    for (int degree = 1; degree <= 6; degree++) {
        toy.far_field.coefficient[degree] = uniform(-0.1, 0.1);
    }
    shake_fields(&toy.profile, 0.5);
    shake_fields(&toy.eigenfunction, 0.1);
    shake(&toy.majorant, 0x1p-12);
    for (int parity = 0; parity < 2; parity++) {
        shake(&toy.deflation[parity].directions, 9.0);
        shake_fields(&toy.deflation[parity].responses, 0.001);
    }
    shake(&toy.deflation[PARITY_ODD].shifts, 0.1);
    return toy;
}
