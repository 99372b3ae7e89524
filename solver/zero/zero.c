#include "solver/zero/zero.h"

#include <math.h>

ZeroSearch zero_start(ZeroSense sense, double slope) {
    return (ZeroSearch){.sense = sense,
                        .slope = slope,
                        .left = -INFINITY,
                        .right = INFINITY,
                        .moves = {INFINITY, INFINITY}};
}

static bool is_left_of_zero(const ZeroSearch *search) {
    return search->sense * search->value < 0;
}

void zero_record(ZeroSearch *search, double place, double value) {
    if (search->trials > 0) {
        search->slope = (value - search->value) / (place - search->place);
        search->moves[1] = search->moves[0];
        search->moves[0] = fabs(place - search->place);
    }
    search->trials++;
    search->place = place;
    search->value = value;
    if (is_left_of_zero(search)) {
        search->left = place;
    } else {
        search->right = place;
    }
}

bool zero_is_bracketed(const ZeroSearch *search) {
    return isfinite(search->left) && isfinite(search->right);
}

/* Where the secant meets zero. Without a slope of the right sign, only the side is known. */
static double extrapolate(const ZeroSearch *search) {
    if (isfinite(search->slope) && search->sense * search->slope > 0) {
        return search->place - search->value / search->slope;
    }
    return is_left_of_zero(search) ? INFINITY : -INFINITY;
}

double zero_next(const ZeroSearch *search, double low, double high) {
    double next = extrapolate(search);
    if (zero_is_bracketed(search)) {
        /* Brent's rule: steps that do not halve in two trials are no better than bisection. */
        const bool shrinks = fabs(next - search->place) < search->moves[1] / 2;
        const bool inside = next >= search->left && next <= search->right;
        if (!shrinks || !inside) {
            next = (search->left + search->right) / 2;
        }
    }
    return fmin(fmax(next, low), high);
}
