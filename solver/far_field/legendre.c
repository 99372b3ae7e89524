/* Y = sin^m(theta) p(cos theta), and the polynomials p and their derivatives obey one recurrence.
 */
#include "solver/far_field/legendre.h"

#include <math.h>

void far_field_legendre(FarFieldLegendre *table, int degree, int m, long double cosine,
                        long double sine) {
    long double power[3] = {1, 0, 0}; /* sine^m and its two derivatives with respect to sine */
    long double p[3] = {1, 0, 0};     /* p and its two derivatives with respect to cosine */
    long double previous[3] = {0};
    long double previous_weight = 0;
    for (int l = 0; l < m && l <= degree; l++) {
        table[l] = (FarFieldLegendre){0};
        power[2] = sine * power[2] + 2 * power[1];
        power[1] = sine * power[1] + power[0];
        power[0] *= sine;
        p[0] *= sqrtl((2 * l + 1.0L) / (2 * l + 2));
    }
    for (int l = m; l <= degree; l++) {
        table[l] = (FarFieldLegendre){
            .value = power[0] * p[0],
            .slope = cosine * power[1] * p[0] - sine * power[0] * p[1],
            .second = cosine * cosine * power[2] * p[0] +
                      power[0] * (sine * sine * p[2] - (2 * m + 1) * cosine * p[1] - m * p[0]),
            .azimuthal = power[1] * p[0]};
        const long double weight = m == 0 ? l + 1 : sqrtl((l + 1.0L - m) * (l + 1 + m));
        for (int order = 2; order >= 0; order--) {
            const long double product = cosine * p[order] + (order ? order * p[order - 1] : 0);
            const long double next =
                ((2 * l + 1) * product - previous_weight * previous[order]) / weight;
            previous[order] = p[order];
            p[order] = next;
        }
        previous_weight = weight;
    }
}
