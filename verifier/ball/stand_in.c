/* How well a mode is approximated by s^a t^2 times a polynomial in t: docs/ball.md, "Stand-ins". */
#include "verifier/ball/modes.h"

#include <math.h>

Interval modes_ball_radius(Region ball) {
    Interval edge = interval_exact(ball.low);
    Interval s = interval_sqrt(interval_complement(interval_square(edge)));
    return interval_scale(ball.kappa, interval_div(s, edge));
}

/* With t = 1 - y^2, the error is at most the result times ellipse^-D when the Chebyshev series in
 * y is cut after degree D. It is the whole line if the ellipse reaches y = 1. */
static Interval ellipse_bound(Region ball, double cutoff, double ellipse) {
    Interval half =
        interval_scale(0.5, interval_sqrt(interval_complement(interval_exact(ball.low))));
    Interval inverse = interval_ratio(1.0, ellipse);
    Interval major = interval_mul(half, interval_shift(ellipse, inverse));
    Interval minor = interval_mul(half, interval_sub(interval_exact(ellipse), inverse));
    Interval least_t = interval_complement(interval_square(major));
    if (interval_sign(least_t) <= 0) {
        return interval_whole_line();
    }
    /* dr/dy = 2 kappa / (t^2 sqrt(1 + t)) */
    Interval slope = interval_div(
        interval_exact(2.0 * ball.kappa),
        interval_mul(interval_square(least_t), interval_sqrt(interval_shift(1.0, least_t))));
    Interval growth = interval_exp(
        interval_scale(cutoff, interval_div(interval_mul(minor, slope), modes_ball_radius(ball))));
    Interval size = interval_div(growth, interval_square(least_t));
    return interval_div(interval_scale(3.0, size), interval_shift(-1.0, interval_exact(ellipse)));
}

long modes_stand_in_degree(Interval *error, Region ball, double cutoff) {
    /* Every ellipse and degree give a true bound; floats only look for a low degree. */
    double best_ellipse = 2.0;
    double best_degree = 4.0 * MODES_HIGHEST_DEGREE;
    for (int k = 0; k < 96; k++) {
        double ellipse = 1.0 + exp2(2.0 - k / 8.0);
        double degree =
            (log(interval_upper(ellipse_bound(ball, cutoff, ellipse))) + 32.0) / log(ellipse);
        if (degree < best_degree) {
            best_degree = degree;
            best_ellipse = ellipse;
        }
    }
    long half_degree = (long)(best_degree / 2.0) + 1;
    *error = interval_mul(ellipse_bound(ball, cutoff, best_ellipse),
                          interval_power(interval_exact(best_ellipse), -2 * half_degree));
    return half_degree + 3;
}
