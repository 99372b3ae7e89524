#include "solver/far_field/samples.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { DEGREES = FAR_FIELD_MAX_DEGREE + 1 };

/* The columns of a row of samples. */
enum { THETA, RADIAL, POLAR, SWIRL };

typedef struct {
    const NumberTable *samples;
    double unit;    /* radians in one unit of theta */
    double size;    /* the largest sample */
    bool two_sided; /* there are samples on both sides of the equator */
    int max_degree; /* that the spacing resolves */
} Grid;

/* A least-squares fit of some components by the degrees first, first + stride, ... */
typedef struct {
    int first_component, last_component;
    int first_degree, stride;
} Family;

typedef struct {
    double size;
    long line;
} Misfit;

/* shape[component][l] is what a unit coefficient of degree l adds. Degree 0 is a point source. */
static void tabulate(double shape[SWIRL + 1][DEGREES], double theta) {
    double x = cos(theta);
    double sine = sin(theta);
    double previous = 0;
    double value = 1; /* P_l(x) */
    double slope = 0; /* P_l'(x) */
    for (int l = 0; l < DEGREES; l++) {
        shape[RADIAL][l] = l == 0 ? 1 : l * (l + 1) * value;
        shape[POLAR][l] = shape[SWIRL][l] = -sine * slope;
        double next = ((2 * l + 1) * x * value - l * previous) / (l + 1);
        slope = x * slope + (l + 1) * value;
        previous = value;
        value = next;
    }
}

double far_field_magnitude(const FarField *far_field) {
    enum { STEPS = 1440 };
    double largest = 0;
    for (int i = 0; i <= STEPS; i++) {
        double shape[SWIRL + 1][DEGREES];
        double sum[SWIRL + 1] = {0};
        tabulate(shape, M_PI_2 * i / STEPS);
        for (int l = 1; l < DEGREES; l++) {
            for (int component = RADIAL; component <= SWIRL; component++) {
                if ((component == SWIRL) == (l % 2 == 1)) {
                    sum[component] += far_field->coefficient[l] * shape[component][l];
                }
            }
        }
        largest = fmax(largest, hypot(hypot(sum[RADIAL], sum[POLAR]), sum[SWIRL]));
    }
    return largest;
}

static int compare_angles(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

/* From the sorted angles: their unit, their range, and the degrees that their widest gap allows. */
static bool measure_spacing(Grid *grid, const double *angles, size_t count, Error *error) {
    const double slack = 1e-3; /* for pi rounded up */
    grid->unit = angles[count - 1] > M_PI + slack ? M_PI / 180 : 1;
    double first = angles[0] * grid->unit;
    double last = angles[count - 1] * grid->unit;
    grid->two_sided = first < M_PI_2 - slack && last > M_PI_2 + slack;
    double lower = first < M_PI_2 - slack ? 0 : M_PI_2;
    double upper = last > M_PI_2 + slack ? M_PI : M_PI_2;
    /* An end of the range is a mirror, which doubles the gap next to it. */
    double gap = 2 * fmax(first - lower, upper - last);
    for (size_t i = 1; i < count; i++) {
        gap = fmax(gap, (angles[i] - angles[i - 1]) * grid->unit);
    }
    if (first < -slack || last > M_PI + slack || lower == upper || gap > M_PI / 6 + slack) {
        return error_set(error,
                         "theta runs from %g to %g in %zu rows; it must cover 0 to pi/2 or 0 to "
                         "pi (or 90 or 180 degrees), with no gap above 30 degrees",
                         angles[0], angles[count - 1], count);
    }
    /* A fit by degree l is well conditioned while l times the widest gap stays below pi. */
    grid->max_degree = (int)fmin(0.8 * M_PI / gap, FAR_FIELD_MAX_DEGREE);
    return true;
}

static bool survey(Grid *grid, const NumberTable *samples, Error *error) {
    *grid = (Grid){.samples = samples};
    double *angles = samples->count ? malloc(samples->count * sizeof *angles) : NULL;
    if (!angles) {
        return error_set(error, samples->count ? "out of memory" : "there are no samples");
    }
    for (size_t i = 0; i < samples->count; i++) {
        angles[i] = samples->rows[i].value[THETA];
        for (int component = RADIAL; component <= SWIRL; component++) {
            grid->size = fmax(grid->size, fabs(samples->rows[i].value[component]));
        }
    }
    qsort(angles, samples->count, sizeof *angles, compare_angles);
    bool valid = measure_spacing(grid, angles, samples->count, error);
    free(angles);
    return valid;
}

/* The fewest leading columns that leave only noise. `rotated` is Q^T b, for samples of size 1. */
static int count_significant(const double *rotated, int rows, int columns, bool mirrored) {
    double squares = 0;
    for (int i = columns; i < rows; i++) {
        squares += rotated[i] * rotated[i];
    }
    /* Mirror images are rounded alike, so they count as one sample. */
    int freedom = (mirrored ? rows / 2 : rows) - columns;
    double noise = squares / (freedom > 1 ? freedom : 1) + 1e-30;
    /* What is left beyond the tolerance is a defect to measure, and no noise. */
    noise = fmin(noise, pow(FAR_FIELD_SAMPLE_TOLERANCE / 2, 2));
    /* A column is kept, with those before it, when it explains five standard deviations. */
    while (columns > 0 && rotated[columns - 1] * rotated[columns - 1] <= 25 * noise) {
        columns--;
    }
    return columns;
}

static void measure_misfit(Misfit *misfit, const double *coefficient, const Grid *grid,
                           Family family) {
    for (size_t i = 0; i < grid->samples->count; i++) {
        const TableRow *row = &grid->samples->rows[i];
        double shape[SWIRL + 1][DEGREES];
        tabulate(shape, row->value[THETA] * grid->unit);
        for (int component = family.first_component; component <= family.last_component;
             component++) {
            double difference = row->value[component];
            for (int l = family.first_degree; l <= grid->max_degree; l += family.stride) {
                difference -= coefficient[l] * shape[component][l];
            }
            if (!(fabs(difference) <= misfit->size)) {
                *misfit = (Misfit){fabs(difference), row->line};
            }
        }
    }
}

/* Sets the family's entries of `coefficient`, and raises `misfit` to its largest difference. */
static bool fit(double *coefficient, Misfit *misfit, const Grid *grid, Family family) {
    int components = family.last_component - family.first_component + 1;
    int rows = components * (int)grid->samples->count;
    int columns = (grid->max_degree - family.first_degree) / family.stride + 1;
    double *matrix = malloc((size_t)rows * (size_t)(columns + 1) * sizeof *matrix);
    if (!matrix) {
        return false;
    }
    double *right = matrix + (size_t)rows * columns;
    for (int i = 0; i < rows; i++) {
        const TableRow *row = &grid->samples->rows[i / components];
        int component = family.first_component + i % components;
        double shape[SWIRL + 1][DEGREES];
        tabulate(shape, row->value[THETA] * grid->unit);
        for (int j = 0; j < columns; j++) {
            matrix[(size_t)j * rows + i] =
                shape[component][family.first_degree + j * family.stride];
        }
        right[i] = row->value[component] / grid->size;
    }
    double reflectors[DEGREES];
    bool solved = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, rows, columns, matrix, rows, reflectors) == 0 &&
                  LAPACKE_dormqr(LAPACK_COL_MAJOR, 'L', 'T', rows, 1, columns, matrix, rows,
                                 reflectors, right, rows) == 0;
    bool mirrored = grid->two_sided && family.stride == 2;
    int kept = solved ? count_significant(right, rows, columns, mirrored) : 0;
    solved = solved && LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'U', 'N', 'N', kept, 1, matrix, rows, right,
                                      rows) == 0;
    for (int j = 0; j < columns; j++) {
        coefficient[family.first_degree + j * family.stride] = j < kept ? right[j] * grid->size : 0;
    }
    free(matrix);
    measure_misfit(misfit, coefficient, grid, family);
    return solved;
}

/* Fits each component by itself, with or without the symmetry. */
static Misfit fit_separately(const Grid *grid, bool symmetric) {
    const Family families[] = {{RADIAL, RADIAL, 0, 1 + symmetric},
                               {POLAR, POLAR, 1 + symmetric, 1 + symmetric},
                               {SWIRL, SWIRL, 1, 1 + symmetric}};
    Misfit misfit = {0};
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        double coefficient[DEGREES] = {0};
        if (!fit(coefficient, &misfit, grid, families[i])) {
            misfit.size = INFINITY;
        }
    }
    return misfit;
}

/* Names the constraint whose removal explains nine tenths of the misfit. */
static bool refuse(const Grid *grid, Misfit misfit, Error *error) {
    Misfit symmetric = fit_separately(grid, true);
    const char *cause = NULL;
    if (symmetric.size < misfit.size / 10) {
        cause = "break the divergence constraint A_r + (sin(theta) A_theta)' / sin(theta) = 0";
    } else if (grid->two_sided && fit_separately(grid, false).size < symmetric.size / 10) {
        cause = "break the symmetry about the equator (A_r and A_phi even, A_theta odd)";
        misfit = symmetric;
    } else {
        cause = "are too few or too rough, or break the symmetry (A_theta and A_phi vanish on the "
                "axis; about the equator A_r and A_phi are even and A_theta is odd)";
    }
    return error_set(error,
                     "the samples %s: the defect is %.3g, on line %ld, which is %.2g%% of the "
                     "largest sample; the limit is %g%%",
                     cause, misfit.size, misfit.line, 100 * misfit.size / grid->size,
                     100 * FAR_FIELD_SAMPLE_TOLERANCE);
}

bool far_field_from_samples(FarField *far_field, double *misfit, const NumberTable *samples,
                            Error *error) {
    *far_field = (FarField){0};
    Grid grid;
    Misfit worst = {0};
    if (!survey(&grid, samples, error)) {
        return false;
    }
    if (grid.size > 0 &&
        (!fit(far_field->coefficient, &worst, &grid, (Family){RADIAL, POLAR, 2, 2}) ||
         !fit(far_field->coefficient, &worst, &grid, (Family){SWIRL, SWIRL, 1, 2}))) {
        return error_set(error, "the least-squares fit to the samples failed");
    }
    *misfit = worst.size;
    return worst.size <= FAR_FIELD_SAMPLE_TOLERANCE * grid.size || refuse(&grid, worst, error);
}
