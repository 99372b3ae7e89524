/* The admitted set is convex: an intersection of half-spaces a . c <= gamma, one for each angle and
 * each sign of a component or direction of strain. With metric = L L^T and z = L^T (c - c0), the
 * projection is the least-distance problem min |z| subject to (L^-1 a) . z <= gamma - a . c0.
 * Lawson and Hanson reduce it to nonnegative least squares, whose active-set method takes in one
 * half-space at a time. Here that is always the most violated one, so none is ever listed. */
#include "solver/search/projection.h"

#include <cblas.h>
#include <lapacke.h>

enum { ANGLES = 256, MAX_ROWS = SEARCH_MAX_DEGREES + 1, MAX_CUTS = 1000 };

/* A relative violation this small is removed by scaling. */
static const double TOLERANCE = 1e-7;

/* min |columns weights - e_last| over weights >= 0; only columns of positive weight are kept. */
typedef struct {
    int rows;
    int count;
    double columns[MAX_ROWS][MAX_ROWS];
    double weights[MAX_ROWS];
} ActiveSet;

/* A component of the curvature with a sign, or a direction of compression or of the velocity. */
enum { CUT_VELOCITY = -2, CUT_COMPRESSION = -1 };

typedef struct {
    double theta;
    int component;
    double sign;
    double direction[3];
} Cut;

double projection_gamma(const FarField *far_field, SearchObjective objective) {
    if (objective == SEARCH_SPEED) {
        return far_field_magnitude(far_field);
    }
    double strain = 0;
    double curvature = 0;
    far_field_bounds(&strain, &curvature, far_field);
    return fmax(curvature, GAMMA_PER_STRAIN * strain);
}

/* a . c for the half-space of this cut. */
static double cut_value(const Cut *cut, const FarField *far_field) {
    FarFieldValues values;
    far_field_evaluate(&values, far_field, cut->theta);
    if (cut->component == CUT_VELOCITY) {
        return cblas_ddot(3, values.value, 1, cut->direction, 1);
    }
    if (cut->component >= 0) {
        return cut->sign * values.curvature[cut->component];
    }
    double strain = 0;
    for (int row = 0; row < 3; row++) {
        strain += cut->direction[row] * cblas_ddot(3, values.strain[row], 1, cut->direction, 1);
    }
    return -GAMMA_PER_STRAIN * strain;
}

static double find_deepest_cut(Cut *deepest, const FarField *far_field, SearchObjective objective) {
    double largest = -INFINITY;
    for (int sample = 0; sample <= ANGLES; sample++) {
        Cut cut = {.theta = M_PI_2 * sample / ANGLES};
        FarFieldValues values;
        far_field_evaluate(&values, far_field, cut.theta);
        const double speed = cblas_dnrm2(3, values.value, 1);
        if (objective == SEARCH_SPEED && speed > fmax(largest, 0)) {
            largest = speed;
            *deepest = (Cut){.theta = cut.theta, .component = CUT_VELOCITY};
            cblas_daxpy(3, 1 / speed, values.value, 1, deepest->direction, 1);
        }
        for (cut.component = CUT_COMPRESSION; objective != SEARCH_SPEED && cut.component < 3;
             cut.component++) {
            const double value =
                cut.component < 0 ? GAMMA_PER_STRAIN * far_field_compression(cut.direction, &values)
                                  : values.curvature[cut.component];
            cut.sign = cut.component < 0 ? 1 : copysign(1, value);
            if (cut.sign * value > largest) {
                largest = cut.sign * value;
                *deepest = cut;
            }
        }
    }
    return largest;
}

static bool solve_least_squares(const ActiveSet *set, double solution[MAX_ROWS]) {
    double columns[MAX_ROWS][MAX_ROWS];
    memcpy(columns, set->columns, sizeof columns);
    memset(solution, 0, MAX_ROWS * sizeof *solution);
    solution[set->rows - 1] = 1;
    return LAPACKE_dgels(LAPACK_COL_MAJOR, 'N', set->rows, set->count, 1, &columns[0][0], MAX_ROWS,
                         solution, MAX_ROWS) == 0;
}

/* Moves the weights to the least-squares solution, dropping each column whose weight reaches 0. */
static bool settle(ActiveSet *set) {
    double solution[MAX_ROWS];
    while (set->count > 0 && solve_least_squares(set, solution)) {
        double fraction = 1;
        int blocking = -1;
        for (int column = 0; column < set->count; column++) {
            const double weight = set->weights[column];
            if (solution[column] < 0 && weight < fraction * (weight - solution[column])) {
                fraction = weight / (weight - solution[column]);
                blocking = column;
            }
        }
        for (int column = 0; column < set->count; column++) {
            set->weights[column] += fraction * (solution[column] - set->weights[column]);
        }
        if (blocking < 0) {
            return true;
        }
        set->count--;
        set->weights[blocking] = set->weights[set->count];
        memmove(set->columns[blocking], set->columns[set->count], sizeof set->columns[0]);
    }
    return false;
}

static void add_column(ActiveSet *set, const Cut *cut, const FarField *origin, const double *factor,
                       double gamma) {
    const int degrees = set->rows - 1;
    double *column = set->columns[set->count];
    for (int index = 0; index < degrees; index++) {
        FarField unit = {0};
        unit.coefficient[index + 1] = 1;
        column[index] = -cut_value(cut, &unit);
    }
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, degrees, factor, degrees,
                column, 1);
    column[degrees] = cut_value(cut, origin) - gamma;
    set->weights[set->count++] = 0;
}

/* The point that the active set stands for: z = -residual / (its last entry). */
static void recover_point(FarField *point, const ActiveSet *set, const FarField *origin,
                          const double *factor) {
    const int degrees = set->rows - 1;
    double fit[MAX_ROWS];
    cblas_dgemv(CblasColMajor, CblasNoTrans, set->rows, set->count, 1, &set->columns[0][0],
                MAX_ROWS, set->weights, 1, 0, fit, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, degrees, factor, degrees, fit,
                1);
    for (int index = 0; index < degrees; index++) {
        point->coefficient[index + 1] =
            origin->coefficient[index + 1] + fit[index] / (1 - fit[degrees]);
    }
}

PetscErrorCode projection_apply(FarField *far_field, int degrees, const double *metric,
                                double gamma, SearchObjective objective) {
    const FarField origin = *far_field;
    double factor[SEARCH_MAX_DEGREES * SEARCH_MAX_DEGREES];
    ActiveSet set = {.rows = degrees + 1};
    Cut cut = {0};
    memcpy(factor, metric, sizeof(double) * degrees * degrees);
    PetscCheck(LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', degrees, factor, degrees) == 0,
               PETSC_COMM_SELF, PETSC_ERR_MAT_CH_ZRPVT,
               "the tangent space is degenerate. Try fewer --degrees");

    /* Zero is admitted, so in this unit of length |z| <= 1 and the reduction loses no digits. */
    double scaled[SEARCH_MAX_DEGREES];
    memcpy(scaled, &origin.coefficient[1], sizeof(double) * degrees);
    cblas_dtrmv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, degrees, factor, degrees,
                scaled, 1);
    const double length = cblas_dnrm2(degrees, scaled, 1);
    cblas_dscal(degrees * degrees, length > 0 ? 1 / length : 1, factor, 1);

    for (int cuts = 0; cuts < MAX_CUTS && set.count < set.rows &&
                       find_deepest_cut(&cut, far_field, objective) > gamma * (1 + TOLERANCE);
         cuts++) {
        add_column(&set, &cut, &origin, factor, gamma);
        if (!settle(&set)) {
            break;
        }
        recover_point(far_field, &set, &origin, factor);
    }
    /* Whatever is left, between the sampled angles too, goes by shrinking toward zero. */
    far_field_combine(far_field, fmin(1, gamma / projection_gamma(far_field, objective)), far_field,
                      0, far_field);
    return 0;
}
