#include "tests/verifier/slice.h"

#include "common/limits.h"
#include "tests/verifier/support.h"

/* Replaces a borrowed array by the sum of its degree + 1 equal parts, each with its weight. A list
 * has its parts in one row. */
static void collapse(Array *array, int degree, const double *weight, bool is_list) {
    Array whole = *array;
    size_t parts = (size_t)degree + 1;
    *array = (Array){0};
    if (array_size(&whole) == 0) {
        return;
    }
    assert_true(array_create(array, is_list ? 1 : whole.count / parts, whole.rows,
                             is_list ? whole.columns / parts : whole.columns));
    size_t size = array_size(array);
    for (size_t k = 0; k < parts; k++) {
        for (size_t at = 0; at < size; at++) {
            array->values[at] += weight[k] * whole.values[k * size + at];
        }
    }
}

static const double one = 1.0;

static void copy(Array *array) {
    collapse(array, 0, &one, false);
}

static void collapse_blocks(Blocks *blocks, int degree, const double *weight) {
    for (int i = 0; i < 4; i++) {
        Fields *fields = &blocks->block[i / 2][i % 2];
        collapse(&fields->poloidal, degree, weight, false);
        collapse(&fields->toroidal, degree, weight, false);
        collapse(&fields->pressure, degree, weight, false);
        collapse(&fields->axial, degree, weight, true);
    }
}

static StoredClaim slice_claim(StoredClaim claim, const double *weight) {
    StoredInverse *inverse = &claim.inverse;
    collapse_blocks(&claim.field, claim.degree, weight);
    collapse_blocks(&inverse->responses, inverse->degree, weight);
    collapse_blocks(&claim.lyapunov.gradients, 0, &one);
    for (int part = 0; part < 2; part++) {
        claim.lambda[part] *= weight[0];
        for (size_t k = 0; k < array_size(&claim.drift[part]); k++) {
            claim.lambda[part] += weight[k + 1] * claim.drift[part].values[k];
        }
        claim.drift[part] = (Array){0};
        collapse(&inverse->shifts[part], inverse->degree, weight, true);
    }
    for (int parity = 0; parity < 2; parity++) {
        copy(&inverse->deflation[parity].modes);
        copy(&inverse->deflation[parity].directions[REAL_PART]);
        copy(&inverse->deflation[parity].directions[IMAGINARY_PART]);
    }
    copy(&claim.rests_on);
    copy(&claim.lyapunov.weights);
    copy(&claim.majorant.entries);
    claim.degree = inverse->degree = 0;
    if (claim.kind == CLAIM_PROFILE) {
        claim.piece = (Factors){1.0, 1.0};
    }
    return claim;
}

static Certificate slice(const Certificate *toy, const double *weight, double factor) {
    Certificate result = certificate_create(toy->kappa, &toy->far_field);
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        result.far_field.coefficient[degree] *= factor;
        result.far_field.odd[degree] *= factor;
    }
    for (int i = 0; i < toy->count; i++) {
        StoredClaim *added = certificate_add(&result, toy->claims[i].kind);
        assert_non_null(added);
        *added = slice_claim(toy->claims[i], weight);
    }
    return result;
}

Certificate slice_at(const Certificate *toy, int profile, double x) {
    Factors piece = toy->claims[profile].piece;
    double weight[LIMIT_DEGREE + 1];
    for (int k = 0; k <= LIMIT_DEGREE; k++) {
        weight[k] = cos(k * acos(x));
    }
    return slice(toy, weight, piece.from + 0.5 * (1.0 + x) * (piece.to - piece.from));
}

Certificate slice_coefficient(const Certificate *toy, int k) {
    double weight[LIMIT_DEGREE + 1] = {0.0};
    weight[k] = 1.0;
    return slice(toy, weight, 0.0);
}
