#include "solver/solve/ladder.h"

#include <math.h>

enum { LEAST_STEP = 8, MOST_SETBACKS = 2 };

/* Until two sizes are known, the error is taken to have been this large at size zero. */
static const double ERROR_OF_NO_MODES = 1e4;
static const double LEAST_RATE = 1e-3;
static const double GREATEST_RATE = 1;
static const double LAST_STRETCH = 1.2;
static const double LEAST_SHARE = 0.35;

/* The error oscillates with the size, so one step may only take this share from its rate. Below the
 * level of rounding, which no long step would mend, it takes less. */
static const double RATE_LOSS = 0.5, ROUNDING_RATE_LOSS = 0.2, ROUNDING_LEVEL = 1e-7;

static double foresee(const Rung *rung, double size) {
    size = fmax(size, rung->size);
    return rung->error * pow(size / rung->size, rung->power) *
           exp(-rung->rate * (size - rung->size));
}

static double rate_since(int size, double error, const Rung *now) {
    return (log(error / now->error) + now->power * log((double)now->size / size)) /
           (now->size - size);
}

static void record(Rung *rung, int size, double error, double power) {
    const Rung last = *rung;
    rung->size = size;
    rung->error = error;
    if (last.size == 0) {
        rung->rate = log(ERROR_OF_NO_MODES / error) / size;
        rung->first_size = size;
        rung->first_error = error;
    } else if (size > last.size) {
        const double loss = error < ROUNDING_LEVEL ? ROUNDING_RATE_LOSS : RATE_LOSS;
        rung->power = power;
        rung->rate = fmax(fmax(rate_since(last.size, last.error, rung), (1 - loss) * last.rate),
                          rate_since(last.first_size, last.first_error, rung));
    }
    rung->rate = fmin(fmax(rung->rate, LEAST_RATE), GREATEST_RATE);
}

/* The even size at which the error should reach `aim`. */
static int next_size(const Rung *rung, double aim, double growth, int limit) {
    if (rung->error <= aim || rung->size >= limit) {
        return rung->size;
    }
    int size = 2 * ((rung->size + LEAST_STEP + 1) / 2);
    while (size < fmin(growth * rung->size, limit) && foresee(rung, size) > aim) {
        size += 2;
    }
    return size < limit ? size : limit;
}

bool ladder_climb(Ladder *ladder, SpectralResolution *resolution, ResidualNorms norms,
                  double algebraic) {
    const bool improved = ladder->best == 0 || norms.total < 0.9 * ladder->best;
    ladder->setbacks = improved ? 0 : ladder->setbacks + 1;
    if (improved) {
        ladder->best = norms.total;
    }
    if (!isfinite(norms.total) || ladder->setbacks >= MOST_SETBACKS) {
        return false;
    }

    Rung *radial = &ladder->radial;
    Rung *angular = &ladder->angular;
    record(radial, resolution->terms,
           sqrt(fmax(norms.radial * norms.radial - algebraic * algebraic, 0)),
           ladder->radial_power);
    record(angular, resolution->degree, norms.angular, 0);
    /* One longer step is cheaper than two levels near the top. */
    const double aim_last = 0.5 * ladder->target;
    const double terms = next_size(radial, aim_last, INFINITY, ladder->limit.terms);
    const double degree = next_size(angular, aim_last, INFINITY, ladder->limit.degree);
    const double whole = fmax(terms / radial->size, degree / angular->size);
    const double growth = whole < LAST_STRETCH * ladder->growth ? whole : ladder->growth;
    const double last_work = pow(terms / radial->size * degree / angular->size, 1.5);
    ladder->work_left = last_work * (growth < whole ? 1 / (1 - pow(growth, -3)) : 1);
    /* Neither direction need run ahead of what the other can reach. */
    const double reachable =
        fmax(foresee(radial, growth * radial->size), foresee(angular, growth * angular->size));
    const double aim = fmax(aim_last, 0.5 * reachable);
    resolution->terms = next_size(radial, aim, growth, ladder->limit.terms);
    resolution->degree = next_size(angular, aim, growth, ladder->limit.degree);
    ladder->expected =
        hypot(foresee(radial, resolution->terms), foresee(angular, resolution->degree));
    return true;
}

SpectralResolution ladder_interpolate(SpectralResolution present, double residual, double wanted) {
    const double ratio = log(ERROR_OF_NO_MODES / wanted) / log(ERROR_OF_NO_MODES / residual);
    const double share = fmin(fmax(ratio, LEAST_SHARE), 1);
    return (SpectralResolution){(int)ceil(share * present.terms),
                                2 * (int)ceil(share * present.degree / 2)};
}
