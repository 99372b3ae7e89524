/* The least eigenvalue over a whole tile of small symmetric matrices. Floats propose it, and
 * Sylvester's criterion proves it. */
#include "verifier/field/field.h"
#include "verifier/field/supremum.h"

#include <math.h>

typedef struct {
    double least, size;
    long row, column;
} Proposal;

/* An unproved test that m - shift I is positive definite. */
static bool looks_definite(const double m[ENTRY_COUNT], int order, double shift) {
    double a = m[ENTRY_R_R] - shift;
    double b = a * (m[ENTRY_THETA_THETA] - shift) - m[ENTRY_R_THETA] * m[ENTRY_R_THETA];
    double c = a * (m[ENTRY_PHI_PHI] - shift) - m[ENTRY_R_PHI] * m[ENTRY_R_PHI];
    double d = a * m[ENTRY_THETA_PHI] - m[ENTRY_R_THETA] * m[ENTRY_R_PHI];
    return a > 0.0 && b > 0.0 && (order == 2 || b * c > d * d);
}

static Proposal propose(const Matrix values[ENTRY_COUNT], int order) {
    int count = order == 2 ? ENTRY_R_THETA + 1 : ENTRY_COUNT;
    long size = values[0].rows * values[0].columns;
    Proposal proposal = {.least = INFINITY};
    /* Coarse passes first, so that few points lower the running minimum. */
    for (long step = 61L * 61L; step > 0; step /= 61) {
        for (long at = 0; at < size; at += step) {
            double m[ENTRY_COUNT] = {0.0};
            double bound = 0.0;
            for (int entry = 0; entry < count; entry++) {
                m[entry] = values[entry].high[at];
                bound += fabs(m[entry]);
            }
            proposal.size = bound > proposal.size ? bound : proposal.size;
            if (!looks_definite(m, order, proposal.least - 0x1p-36 * bound)) {
                double low = -bound;
                double high = bound;
                for (int k = 0; k < 40; k++) {
                    double middle = 0.5 * (low + high);
                    *(looks_definite(m, order, middle) ? &low : &high) = middle;
                }
                proposal = (Proposal){fmin(low, proposal.least), proposal.size,
                                      at / values[0].columns, at % values[0].columns};
            }
        }
    }
    return proposal;
}

/* 1 when every matrix minus shift I is certainly positive definite, -1 when one certainly has a
 * negative eigenvalue, and otherwise 0. Elimination scales by the pivot and does not divide. */
static int definiteness(const Matrix values[ENTRY_COUNT], int order, double shift) {
    Matrix m[3][3] = {0};
    OWNED Matrix ones = matrix_create(values[0].rows, values[0].columns, PLAIN);
    for (long at = 0; at < ones.rows * ones.columns; at++) {
        ones.high[at] = 1.0;
    }
    for (int i = 0; i < order; i++) {
        for (int j = i; j < order; j++) {
            m[i][j] = matrix_copy(values[field_entry(i, j)], PLAIN);
        }
        matrix_add(m[i][i], -shift, ones);
    }
    int sign = 1;
    for (int k = 0; k < order && sign == 1; k++) {
        sign = interval_sign(matrix_minimum(m[k][k]));
        for (int i = k + 1; i < order; i++) {
            for (int j = i; j < order; j++) {
                matrix_replace(&m[i][j], matrix_entrywise(m[k][k], m[i][j]));
                matrix_submul(m[i][j], m[k][i], m[k][j]);
            }
        }
    }
    for (int i = 0; i < 3; i++) {
        matrix_destroy_all(m[i], 3);
    }
    return sign;
}

/* Steps away from the proposal, downward for sign 1, until definiteness has that sign. */
static Interval bound(const Matrix values[ENTRY_COUNT], int order, Proposal proposal, int sign) {
    for (int k = 0; k < 9; k++) {
        double shift = proposal.least - sign * ldexp(1.0 + proposal.size, 3 * k - 22);
        if (definiteness(values, order, shift) == sign) {
            return interval_exact(shift);
        }
    }
    return interval_whole_line();
}

Interval definite_least_eigenvalue(const Matrix values[ENTRY_COUNT], int order) {
    REQUIRE((order == 2 || order == 3) && values[0].stride == values[0].columns);
    Proposal proposal = propose(values, order);
    Matrix worst[ENTRY_COUNT] = {0};
    for (int i = 0; i < order * order; i++) {
        Entry entry = field_entry(i / order, i % order);
        worst[entry] =
            matrix_columns(matrix_rows(values[entry], proposal.row, 1), proposal.column, 1);
    }
    return interval_between(bound(values, order, proposal, 1), bound(worst, order, proposal, -1));
}
