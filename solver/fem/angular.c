#include "solver/fem/angular.h"

#include <lapacke.h>
#include <math.h>

enum { BOUND_INTERVALS = 1024 };

int angular_degree(const FarField *far_field) {
    int degree = FAR_FIELD_MAX_DEGREE;
    while (degree > 0 && far_field->coefficient[degree] == 0) {
        degree--;
    }
    return degree;
}

/* `legendre` holds P_l and its first three derivatives in x = cos(theta). */
static void add_degree(AngularValues *values, int degree, double coefficient,
                       const double legendre[4], double sine, double cosine) {
    const double zeroth = coefficient * legendre[0];
    const double first = -coefficient * sine * legendre[1];
    const double cotangent_first = -coefficient * cosine * legendre[1];
    const double second = coefficient * sine * sine * legendre[2] + cotangent_first;
    const double third =
        coefficient * sine * (3 * cosine * legendre[2] - sine * sine * legendre[3]) - first;
    if (degree % 2 == 0) {
        const double radial = degree * (degree + 1.0);
        values->value[0] += radial * zeroth;
        values->value[1] += first;
        values->curvature[0] += radial * second;
        values->curvature[1] += third;
        values->strain[0][0] -= radial * zeroth;
        values->strain[1][1] += radial * zeroth + second;
        values->strain[2][2] += radial * zeroth + cotangent_first;
        values->strain[0][1] += (radial / 2 - 1) * first;
    } else {
        values->value[2] += first;
        values->curvature[2] += third;
        values->strain[0][2] -= first;
        values->strain[1][2] += (second - cotangent_first) / 2;
    }
}

void angular_evaluate(AngularValues *values, const FarField *far_field, double theta) {
    const double sine = sin(theta);
    const double cosine = cos(theta);
    const int last_degree = angular_degree(far_field);
    double previous[4] = {1, 0, 0, 0};
    double current[4] = {cosine, 1, 0, 0};
    *values = (AngularValues){0};
    for (int degree = 1; degree <= last_degree; degree++) {
        add_degree(values, degree, far_field->coefficient[degree], current, sine, cosine);
        double next[4];
        next[0] = ((2 * degree + 1) * cosine * current[0] - degree * previous[0]) / (degree + 1);
        for (int order = 1; order < 4; order++) {
            next[order] = previous[order] + (2 * degree + 1) * current[order - 1];
        }
        for (int order = 0; order < 4; order++) {
            previous[order] = current[order];
            current[order] = next[order];
        }
    }
    values->strain[1][0] = values->strain[0][1];
    values->strain[2][0] = values->strain[0][2];
    values->strain[2][1] = values->strain[1][2];
}

double angular_compression(double direction[3], const AngularValues *values) {
    enum { WORK_SIZE = 16 };
    AngularValues copy = *values;
    double eigenvalues[3];
    double work[WORK_SIZE];
    const int failure = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, &copy.strain[0][0], 3,
                                           eigenvalues, work, WORK_SIZE);
    for (int component = 0; component < 3; component++) {
        direction[component] = copy.strain[0][component];
    }
    return failure == 0 && !isnan(eigenvalues[0]) ? -eigenvalues[0] : INFINITY;
}

void angular_bounds(double *strain, double *curvature, const FarField *far_field) {
    *strain = 0;
    *curvature = 0;
    for (int sample = 0; sample <= BOUND_INTERVALS; sample++) {
        AngularValues values;
        double direction[3];
        angular_evaluate(&values, far_field, M_PI_2 * sample / BOUND_INTERVALS);
        *strain = fmax(*strain, angular_compression(direction, &values));
        for (int component = 0; component < 3; component++) {
            *curvature = fmax(*curvature, fabs(values.curvature[component]));
        }
    }
}

void angular_combine(FarField *result, double first_weight, const FarField *first,
                     double second_weight, const FarField *second) {
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        result->coefficient[degree] =
            first_weight * first->coefficient[degree] + second_weight * second->coefficient[degree];
    }
}
