#include "solver/witness/symmetric.h"

#include <math.h>

Entry symmetric_entry(size_t row, size_t column) {
    static const Entry entries[3][3] = {{ENTRY_R_R, ENTRY_R_THETA, ENTRY_R_PHI},
                                        {ENTRY_R_THETA, ENTRY_THETA_THETA, ENTRY_THETA_PHI},
                                        {ENTRY_R_PHI, ENTRY_THETA_PHI, ENTRY_PHI_PHI}};
    return entries[row][column];
}

static Symmetric shifted(Symmetric matrix, double shift) {
    matrix.entry[ENTRY_R_R] += shift;
    matrix.entry[ENTRY_THETA_THETA] += shift;
    matrix.entry[ENTRY_PHI_PHI] += shift;
    return matrix;
}

Symmetric symmetric_add(Symmetric matrix, const Array *tables, size_t point) {
    for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
        matrix.entry[entry] += tables->values[entry * tables->rows * tables->columns + point];
    }
    return matrix;
}

Eigenvalues symmetric_eigenvalues(const Symmetric *matrix) {
    const double *entry = matrix->entry;
    if (entry[ENTRY_R_PHI] == 0 && entry[ENTRY_THETA_PHI] == 0) {
        const double centre = (entry[ENTRY_R_R] + entry[ENTRY_THETA_THETA]) / 2;
        const double half = entry[ENTRY_R_R] - centre;
        const double reach = sqrt(half * half + entry[ENTRY_R_THETA] * entry[ENTRY_R_THETA]);
        const double third = entry[ENTRY_PHI_PHI];
        return (Eigenvalues){fmin(centre - reach, third),
                             fmax(centre - reach, fmin(centre + reach, third)),
                             fmax(centre + reach, third)};
    }

    /* The trigonometric solution of the characteristic cubic of the trace-free part. */
    double mean = (entry[ENTRY_R_R] + entry[ENTRY_THETA_THETA] + entry[ENTRY_PHI_PHI]) / 3;
    double xx = entry[ENTRY_R_R] - mean;
    double yy = entry[ENTRY_THETA_THETA] - mean;
    double zz = entry[ENTRY_PHI_PHI] - mean;
    double xy = entry[ENTRY_R_THETA];
    double xz = entry[ENTRY_R_PHI];
    double yz = entry[ENTRY_THETA_PHI];
    double spread = sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
    if (spread < 1e-50) {
        return (Eigenvalues){mean, mean, mean};
    }
    double determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    double angle = acos(fmax(-1, fmin(1, determinant / (2 * spread * spread * spread)))) / 3;
    double greatest = 2 * spread * cos(angle);
    double least = 2 * spread * cos(angle + 2 * M_PI / 3);
    return (Eigenvalues){mean + least, mean - least - greatest, mean + greatest};
}

/* `value` times the projection on its eigenvector, from the two other eigenvalues. */
static Symmetric component(const Symmetric *matrix, double value, double second, double third) {
    Symmetric left = shifted(*matrix, -second);
    Symmetric right = shifted(*matrix, -third);
    double scale = value / ((value - second) * (value - third));
    Symmetric result;
    for (size_t row = 0; row < 3; row++) {
        for (size_t column = row; column < 3; column++) {
            double sum = 0;
            for (size_t k = 0; k < 3; k++) {
                sum +=
                    left.entry[symmetric_entry(row, k)] * right.entry[symmetric_entry(k, column)];
            }
            result.entry[symmetric_entry(row, column)] = scale * sum;
        }
    }
    return result;
}

double symmetric_negative_part(Symmetric *part, const Symmetric *matrix) {
    const Eigenvalues values = symmetric_eigenvalues(matrix);
    *part = (Symmetric){{0}};
    if (values.least >= 0) {
        return 0;
    }
    /* Only one eigenvalue differs in sign from the middle one, so it is well apart from it. */
    Symmetric lone = {{0}};
    if (values.middle >= 0) {
        lone = component(matrix, values.least, values.middle, values.greatest);
    } else if (values.greatest > 0) {
        lone = component(matrix, values.greatest, values.middle, values.least);
    }
    for (size_t entry = 0; entry < ENTRY_COUNT; entry++) {
        part->entry[entry] =
            values.middle >= 0 ? -lone.entry[entry] : lone.entry[entry] - matrix->entry[entry];
    }
    return -values.least;
}
