#include "solver/evolution/onset.h"

#include <gsl/gsl_fit.h>

/* A step's error is held to 1e-9 at best by default, and so is the profile's own residual. */
static const double NOISE_DISTANCE = 1e-7;

/* The error that a rate may have: a share of it, or a fixed amount near a neutral mode. */
static const double REAL_TOLERANCE = 0.01;
static const double SWINGING_TOLERANCE = 0.05;
static const double LEAST_ERROR = 1e-4;

/* Two samples always lie on a line, so they count only if they are the whole of so short a run. */
static const double LONGEST_SINGLE_STEP = 1;

static bool is_within_tenfold(const Onset *onset, size_t index) {
    const double ratio = onset->samples[index][ONSET_DISTANCE] / onset->samples[0][ONSET_DISTANCE];
    return ratio <= 10 && ratio >= 0.1;
}

void onset_add(Onset *onset, double time, double distance) {
    const size_t count = onset->count;
    if (count == ONSET_MOST_SAMPLES || (count > 0 && !is_within_tenfold(onset, count - 1))) {
        return;
    }
    onset->samples[count][ONSET_TIME] = time;
    onset->samples[count][ONSET_DISTANCE] = distance;
    onset->count++;
}

typedef struct {
    double slope, span;
    double deviation; /* the largest, of a sample from the line */
} Line;

static Line fit_line(const double *times, const double *logarithms, size_t count) {
    Line line = {.span = times[count - 1] - times[0]};
    double intercept = 0;
    double unused[4];
    gsl_fit_linear(times, 1, logarithms, 1, count, &intercept, &line.slope, &unused[0], &unused[1],
                   &unused[2], &unused[3]);
    for (size_t k = 0; k < count; k++) {
        const double miss = logarithms[k] - intercept - line.slope * times[k];
        line.deviation = fmax(line.deviation, fabs(miss));
    }
    return line;
}

/* Whether the slope is that of the exponential with which the flow began. */
static bool is_supported(const Line *line, double frequency) {
    if (frequency == 0) {
        /* A bend -c t^2 moves the slope by c T, and leaves the line by c T^2 / 6. */
        const double error = 6 * line->deviation / line->span;
        return error <= fmax(REAL_TOLERANCE * fabs(line->slope), LEAST_ERROR);
    }
    /* N swings of the size A move the slope by less than 2 A / (N T). */
    const double swings = line->span * fabs(frequency) / M_PI;
    const double error = 2 * line->deviation / (swings * line->span);
    return swings >= 2 && error <= fmax(SWINGING_TOLERANCE * fabs(line->slope), LEAST_ERROR);
}

IoGrowth onset_growth(const Onset *onset, double frequency) {
    double times[ONSET_MOST_SAMPLES];
    double logarithms[ONSET_MOST_SAMPLES];
    size_t count = 0;
    for (; count < onset->count && is_within_tenfold(onset, count); count++) {
        const double *sample = onset->samples[count];
        if (sample[ONSET_DISTANCE] < NOISE_DISTANCE) {
            break;
        }
        times[count] = sample[ONSET_TIME];
        logarithms[count] = log(sample[ONSET_DISTANCE]);
    }
    if (onset->count > 0 && count == 0) {
        return (IoGrowth){NAN, "the perturbation is below the noise of the time steps, about 1e-7"};
    }
    const bool one_short_step =
        count == 2 && onset->count == 2 && times[1] - times[0] <= LONGEST_SINGLE_STEP;
    const size_t fewest = one_short_step ? 2 : 3;
    if (count < fewest) {
        return (IoGrowth){NAN, "there are too few time steps at the start"};
    }
    for (; count >= fewest; count--) {
        const Line line = fit_line(times, logarithms, count);
        if (is_supported(&line, frequency)) {
            return (IoGrowth){line.slope, NULL};
        }
    }
    if (frequency != 0) {
        return (IoGrowth){NAN,
                          "the distance swings with the mode, and has not done so often enough"};
    }
    return (IoGrowth){NAN, "the distance does not change exponentially at the start"};
}
