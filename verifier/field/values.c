#include "verifier/field/values.h"

Signature signature_of_series(Series series) {
    return (Signature){series_degree(series), series.t_power + series.vanishes_far,
                       series.s_power % 2 != 0, series.first % 2 != 0, series.sine};
}

Signature signature_of_product(Signature a, Signature b) {
    return (Signature){degree_of_product(a.degree, b.degree), a.decay + b.decay,
                       a.odd_in_s != b.odd_in_s, a.odd_frequencies != b.odd_frequencies,
                       a.sine != b.sine};
}

void values_destroy(Values *values) {
    matrix_destroy_all(values->piece[PARITY_EVEN], 2);
    matrix_destroy_all(values->piece[PARITY_ODD], 2);
}

void values_destroy_all(Values *values, long count) {
    for (long i = 0; i < count; i++) {
        values_destroy(&values[i]);
    }
}

Values values_constant(Interval real, Interval imaginary, Precision precision) {
    Values result = {0};
    for (int part = 0; part < 2; part++) {
        Interval number = part == REAL_PART ? real : imaginary;
        if (!interval_is(number, 0.0)) {
            result.piece[PARITY_EVEN][part] = matrix_scalar(number, precision);
        }
    }
    return result;
}

static void add_signature(Values *target, Parity parity, Signature term) {
    Signature *sum = &target->signature[parity];
    const Matrix *pieces = target->piece[parity];
    if (matrix_is_absent(pieces[REAL_PART]) && matrix_is_absent(pieces[IMAGINARY_PART])) {
        *sum = term;
    }
    REQUIRE(sum->odd_in_s == term.odd_in_s && sum->odd_frequencies == term.odd_frequencies &&
            sum->sine == term.sine);
    sum->degree = degree_of_sum(sum->degree, term.degree);
    sum->decay = (int)smaller(sum->decay, term.decay);
}

Matrix values_piece(Values *target, Parity parity, Part part, Signature signature, long rows,
                    long columns, Precision precision) {
    add_signature(target, parity, signature);
    if (matrix_is_absent(target->piece[parity][part])) {
        target->piece[parity][part] = matrix_create(rows, columns, precision);
    }
    return target->piece[parity][part];
}

void values_absorb(Values *target, Parity parity, int turns, Signature signature, Matrix term) {
    if (turns < 2 && matrix_is_absent(target->piece[parity][turns])) {
        add_signature(target, parity, signature);
        target->piece[parity][turns] = term;
        return;
    }
    Matrix sum = values_piece(target, parity, turns % 2, signature, term.rows, term.columns,
                              matrix_precision(term));
    matrix_add(sum, turns == 2 ? -1.0 : 1.0, term);
    matrix_destroy(&term);
}

void values_addmul(Values *target, int sign, const Values *a, const Values *b) {
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) {
            Matrix x = a->piece[i / 2][i % 2];
            Matrix y = b->piece[j / 2][j % 2];
            if (matrix_is_absent(x) || matrix_is_absent(y)) {
                continue;
            }
            int turns = i % 2 + j % 2;
            Signature product = signature_of_product(a->signature[i / 2], b->signature[j / 2]);
            Matrix sum = values_piece(target, (i / 2 + j / 2) % 2, turns % 2, product, y.rows,
                                      y.columns, matrix_precision(y));
            ((sign > 0) == (turns < 2) ? matrix_addmul : matrix_submul)(sum, x, y);
        }
    }
}
