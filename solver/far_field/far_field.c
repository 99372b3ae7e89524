#include "solver/far_field/far_field.h"

#include "solver/far_field/legendre.h"

#include <lapacke.h>
#include <math.h>

/* In each hemisphere. */
enum { BOUND_INTERVALS = 1024, MAGNITUDE_INTERVALS = 1440 };

static bool is_even_term(int degree, FarFieldFamily family) {
    return (degree % 2 == 1) == (family == FAR_FIELD_TOROIDAL);
}

double far_field_get(const FarField *far_field, int degree, FarFieldFamily family) {
    return (is_even_term(degree, family) ? far_field->coefficient : far_field->odd)[degree];
}

void far_field_set(FarField *far_field, int degree, FarFieldFamily family, double value) {
    (is_even_term(degree, family) ? far_field->coefficient : far_field->odd)[degree] = value;
}

bool far_field_is_even(const FarField *far_field) {
    bool even = true;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        even &= far_field->odd[degree] == 0;
    }
    return even;
}

bool far_field_has_swirl(const FarField *far_field) {
    bool swirl = false;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        swirl |= far_field_get(far_field, degree, FAR_FIELD_TOROIDAL) != 0;
    }
    return swirl;
}

int far_field_degree(const FarField *far_field) {
    int degree = FAR_FIELD_MAX_DEGREE;
    while (degree > 0 && far_field->coefficient[degree] == 0 && far_field->odd[degree] == 0) {
        degree--;
    }
    return degree;
}

bool far_field_equal(const FarField *left, const FarField *right) {
    FarField difference;
    far_field_combine(&difference, 1, left, -1, right);
    return far_field_degree(&difference) == 0;
}

/* `p` holds P_l and its first three derivatives in theta. */
static void add_degree(FarFieldValues *values, int degree, double poloidal, double toroidal,
                       const double p[4]) {
    const double radial = degree * (degree + 1.0);
    double *const derivative[3] = {values->value, values->slope, values->curvature};
    for (int order = 0; order < 3; order++) {
        derivative[order][0] += poloidal * radial * p[order];
        derivative[order][1] += poloidal * p[order + 1];
        derivative[order][2] += toroidal * p[order + 1];
    }
    /* Legendre's equation replaces cot(theta) p[1] by -radial p[0] - p[2]. */
    values->strain[0][0] -= poloidal * radial * p[0];
    values->strain[1][1] += poloidal * (radial * p[0] + p[2]);
    values->strain[2][2] -= poloidal * p[2];
    values->strain[0][1] += poloidal * (radial / 2 - 1) * p[1];
    values->strain[0][2] -= toroidal * p[1];
    values->strain[1][2] += toroidal * (radial / 2 * p[0] + p[2]);
}

void far_field_evaluate(FarFieldValues *values, const FarField *far_field, double theta) {
    const int last = far_field_degree(far_field);
    FarFieldLegendre zonal[FAR_FIELD_MAX_DEGREE + 1];
    FarFieldLegendre tilted[FAR_FIELD_MAX_DEGREE + 1]; /* m = 1: -dP_l/dtheta / sqrt(l (l + 1)) */
    far_field_legendre(zonal, last, 0, cos(theta), sin(theta));
    far_field_legendre(tilted, last, 1, cos(theta), sin(theta));
    *values = (FarFieldValues){0};
    for (int l = 1; l <= last; l++) {
        const double p[4] = {zonal[l].value, zonal[l].slope, zonal[l].second,
                             -sqrt(l * (l + 1.0)) * tilted[l].second};
        add_degree(values, l, far_field_get(far_field, l, FAR_FIELD_POLOIDAL),
                   far_field_get(far_field, l, FAR_FIELD_TOROIDAL), p);
    }
    values->strain[1][0] = values->strain[0][1];
    values->strain[2][0] = values->strain[0][2];
    values->strain[2][1] = values->strain[1][2];
}

double far_field_compression(double direction[3], const FarFieldValues *values) {
    enum { WORK_SIZE = 16 };
    FarFieldValues copy = *values;
    double eigenvalues[3];
    double work[WORK_SIZE];
    const int failure = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'U', 3, &copy.strain[0][0], 3,
                                           eigenvalues, work, WORK_SIZE);
    for (int component = 0; component < 3; component++) {
        direction[component] = copy.strain[0][component];
    }
    return failure == 0 && !isnan(eigenvalues[0]) ? -eigenvalues[0] : INFINITY;
}

void far_field_bounds(double *strain, double *curvature, const FarField *far_field) {
    const int hemispheres = far_field_is_even(far_field) ? 1 : 2;
    *strain = 0;
    *curvature = 0;
    for (int sample = 0; sample <= hemispheres * BOUND_INTERVALS; sample++) {
        FarFieldValues values;
        double direction[3];
        far_field_evaluate(&values, far_field, M_PI_2 * sample / BOUND_INTERVALS);
        *strain = fmax(*strain, far_field_compression(direction, &values));
        for (int component = 0; component < 3; component++) {
            *curvature = fmax(*curvature, fabs(values.curvature[component]));
        }
    }
}

double far_field_magnitude(const FarField *far_field) {
    const int hemispheres = far_field_is_even(far_field) ? 1 : 2;
    double largest = 0;
    for (int sample = 0; sample <= hemispheres * MAGNITUDE_INTERVALS; sample++) {
        FarFieldValues at;
        far_field_evaluate(&at, far_field, M_PI_2 * sample / MAGNITUDE_INTERVALS);
        largest = fmax(largest, hypot(hypot(at.value[0], at.value[1]), at.value[2]));
    }
    return largest;
}

void far_field_combine(FarField *result, double first_weight, const FarField *first,
                       double second_weight, const FarField *second) {
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        result->coefficient[degree] =
            first_weight * first->coefficient[degree] + second_weight * second->coefficient[degree];
        result->odd[degree] =
            first_weight * first->odd[degree] + second_weight * second->odd[degree];
    }
}
