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

void blocks_destroy(Blocks *blocks) {
    for (int i = 0; i < 4; i++) {
        Fields *fields = &blocks->block[i / 2][i % 2];
        array_destroy(&fields->poloidal);
        array_destroy(&fields->toroidal);
        array_destroy(&fields->pressure);
        array_destroy(&fields->axial);
    }
}

static void inverse_destroy(StoredInverse *inverse) {
    blocks_destroy(&inverse->responses);
    for (int i = 0; i < 2; i++) {
        array_destroy(&inverse->deflation[i].modes);
        array_destroy(&inverse->deflation[i].directions[REAL_PART]);
        array_destroy(&inverse->deflation[i].directions[IMAGINARY_PART]);
        array_destroy(&inverse->shifts[i]);
    }
}

void certificate_destroy(Certificate *certificate) {
    for (int i = 0; i < CERTIFICATE_PROFILES; i++) {
        blocks_destroy(&certificate->profiles[i].field);
        inverse_destroy(&certificate->profiles[i].inverse);
    }
    for (int i = 0; i < CERTIFICATE_EIGENPAIRS; i++) {
        blocks_destroy(&certificate->eigenpairs[i].field);
        inverse_destroy(&certificate->eigenpairs[i].inverse);
    }
    for (int i = 0; i < CERTIFICATE_MAJORANTS; i++) {
        array_destroy(&certificate->majorants[i].entries);
    }
    array_destroy(&certificate->poisson.solution);
    array_destroy(&certificate->poisson.responses);
    *certificate = (Certificate){0};
}
