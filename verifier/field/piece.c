#include "verifier/field/piece.h"

static Blend finish(Blend blend, Factors piece) {
    Interval to = interval_exact(piece.to);
    Interval middle = interval_scale(0.5, interval_shift(piece.from, to));
    Interval half_width = interval_scale(0.5, interval_shift(-piece.from, to));
    blend.factor = interval_add(interval_mul(middle, blend.weight[0]),
                                interval_mul(half_width, blend.weight[1]));
    return blend;
}

Blend piece_point(Factors piece, long numerator, long denominator) {
    Blend blend;
    blend.weight[0] = interval_exact(1.0);
    for (int k = 1; k <= LIMIT_DEGREE; k++) {
        blend.weight[k] = interval_cos_pi(k * numerator, denominator);
    }
    return finish(blend, piece);
}

Blend piece_node(Factors piece, int index, int count) {
    REQUIRE(index >= 0 && index < count);
    return piece_point(piece, 2L * index + 1, 2L * count);
}

Blend piece_coefficient(Factors piece, int k) {
    Blend blend;
    for (int j = 0; j <= LIMIT_DEGREE; j++) {
        blend.weight[j] = interval_exact(j == k ? 1.0 : 0.0);
    }
    return finish(blend, piece);
}

/* With u = (x + 1) / 2, T_k = sum_j a_j u^j, where a_0 = (-1)^k and
 * a_(j+1) / a_j = -2 (k^2 - j^2) / ((2j + 1)(j + 1)). Control point i of u^j is C(i, j) / C(n, j).
 */
static Interval control_of_chebyshev(int k, int index, int degree) {
    Interval term = interval_exact(k % 2 == 0 ? 1.0 : -1.0);
    Interval sum = term;
    for (int j = 0; j < k && j < index; j++) {
        term = interval_mul(term, interval_ratio(-2.0 * (k * k - j * j) * (index - j),
                                                 (2.0 * j + 1.0) * (j + 1) * (degree - j)));
        sum = interval_add(sum, term);
    }
    return sum;
}

Blend piece_control(Factors piece, int index, int degree) {
    REQUIRE(index >= 0 && index <= degree && degree <= LIMIT_DEGREE);
    Blend blend;
    for (int k = 0; k <= LIMIT_DEGREE; k++) {
        blend.weight[k] =
            k <= degree ? control_of_chebyshev(k, index, degree) : interval_exact(0.0);
    }
    return finish(blend, piece);
}

Interval piece_apply(const Blend *blend, const Array *array, size_t first, size_t step,
                     int degree) {
    Interval sum = interval_exact(0.0);
    for (int k = 0; k <= degree && array_size(array) > 0; k++) {
        size_t at = first + (size_t)k * step;
        REQUIRE(at < array_size(array));
        sum = interval_add(sum, interval_scale(array->values[at], blend->weight[k]));
    }
    return sum;
}

/* The smaller of the Lebesgue constant's bound and that of Ehlich and Zeller. */
Interval piece_supremum(Interval largest, int degree, int count) {
    REQUIRE(degree >= 0 && degree < count);
    if (degree == 0) {
        return largest;
    }
    Interval logarithm = interval_log(interval_exact(count));
    Interval lebesgue =
        interval_shift(1.0, interval_div(interval_scale(2.0, logarithm), interval_pi()));
    Interval oversampled = interval_inverse(interval_cos_pi(degree, 2L * count));
    return interval_between(largest, interval_mul(largest, interval_min(lebesgue, oversampled)));
}
