#include "common/certificate.h"

#include <stdlib.h>

bool array_create(Array *array, size_t count, size_t rows, size_t columns) {
    *array = (Array){0};
    size_t size = 0;
    if (__builtin_mul_overflow(count, rows, &size) ||
        __builtin_mul_overflow(size, columns, &size)) {
        return false;
    }
    double *values = calloc(size > 0 ? size : 1, sizeof *values);
    if (!values) {
        return false;
    }
    *array = (Array){count, rows, columns, values};
    return true;
}

void array_destroy(Array *array) {
    free(array->values);
    *array = (Array){0};
}

void fields_destroy(Fields *fields) {
    array_destroy(&fields->poloidal);
    array_destroy(&fields->toroidal);
    array_destroy(&fields->pressure);
    array_destroy(&fields->axial);
}

void certificate_destroy(Certificate *certificate) {
    fields_destroy(&certificate->profile);
    fields_destroy(&certificate->eigenfunction);
    array_destroy(&certificate->majorant);
    for (int parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        Deflation *deflation = &certificate->deflation[parity];
        array_destroy(&deflation->modes);
        array_destroy(&deflation->directions);
        fields_destroy(&deflation->responses);
        array_destroy(&deflation->shifts);
    }
    *certificate = (Certificate){0};
}
