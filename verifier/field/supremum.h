/* Bounds at every point, from a grid and a proved remainder: docs/proof.md, "Suprema". The series
 * here are PLAIN, have no powers of s and t, and share one Chebyshev variable x = cos(alpha). */
#ifndef LERAY_VERIFIER_FIELD_SUPREMUM_H
#define LERAY_VERIFIER_FIELD_SUPREMUM_H

#include "common/certificate.h"
#include "verifier/field/series.h"

/* Series on low <= t <= high. Those from the index `plain` on are multiplied by
 * omega = sqrt((1 - t) / (1 + t)); if there are none, the ends do not matter. */
typedef struct {
    const Series *series;
    long count, plain;
    double low, high;
} SeriesList;

/* Enclosures of a function's least value on the grid alpha = pi i / steps.radial,
 * theta = (pi / 2) j / steps.angular, ends included. `least` gets the values of all the series on
 * one tile, may overwrite them, and encloses the function's least value on that tile. */
Interval supremum_sweep(SeriesList list, Degree steps,
                        Interval (*least)(Matrix *values, long count, int order), int order);

/* Encloses the supremum of the Euclidean norm. If omega multiplies the series, it multiplies all,
 * and each has the factor 1 + t. The relative width is about 2.5 / oversampling^2, and oversampling
 * is at least 2. */
Interval supremum_norm(SeriesList list, long oversampling);

/* Encloses the infimum of the least eigenvalue of the leading block, of order 2 or 3, of a
 * symmetric matrix field. The list holds its entries F, or F and then the F' of F +- omega F'.
 * The grid is refined until the enclosure lies above `threshold` and is at most `width` wide, or
 * lies below it, or the grid would pass 2^28 points or 12 rounds. */
Interval supremum_least_eigenvalue(SeriesList entries, int order, double threshold, double width);

/* Encloses the least of the eigenvalues of the symmetric matrices whose entries, in the order of
 * Entry, are at one position of `values`. The order is 2 or 3. */
Interval definite_least_eigenvalue(const Matrix values[ENTRY_COUNT], int order);

#endif
