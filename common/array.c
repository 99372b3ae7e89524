#include "common/array.h"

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
