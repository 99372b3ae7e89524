/* The gradient of a velocity in the spherical frame. */
#include "solver/spectral/transform.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* Component, then direction of the derivative. */
enum { R_R, R_THETA, R_PHI, THETA_R, THETA_THETA, THETA_PHI, PHI_R, PHI_THETA, PHI_PHI, ENTRIES };

typedef enum { LEGENDRE, SLOPE, COTANGENT } Angular;

/* One summand of an entry: a combination of the jet, over r, times an angular function. */
typedef struct {
    int entry;
    bool toroidal;
    Angular angular;
    double weight[3];
} Term;

enum { TERMS = 10 };

static Term term_of(int index, int degree) {
    const double square = degree * (degree + 1.0);
    const double n = sqrt(square);
    /* In degree 1, Z cot(theta) = -Y / n. Merging the two cancels their poles at the origin. */
    const bool merged = degree == 1;
    const Term terms[TERMS] = {
        {R_R, false, LEGENDRE, {-n, n}},
        {THETA_R, false, SLOPE, {-1, 0, 1}},
        {R_THETA, false, SLOPE, {square - 1, -1}},
        {PHI_PHI, false, LEGENDRE, {merged ? 1 / n : n, merged ? -1 / n : 0}},
        {PHI_PHI, false, COTANGENT, {!merged, !merged}},
        {PHI_R, true, SLOPE, {-1, 1}},
        {R_PHI, true, SLOPE, {-1}},
        {THETA_PHI, true, COTANGENT, {-1}},
        {PHI_THETA, true, COTANGENT, {-1}},
        {PHI_THETA, true, LEGENDRE, {-n}},
    };
    return terms[index];
}

static void add_term(double *values, Transform *transform, int index) {
    const Basis *basis = &transform->current;
    const Nodes *nodes = transform->nodes;
    const size_t radial = nodes->grid.radial;
    const int angular = (int)nodes->grid.angular;
    const Term kind = term_of(index, 1);
    int count = 0;
    size_t first = 0;
    for (int row = 0; row < basis_rows(basis); row++) {
        const int degree = basis_degree(basis, row);
        if (basis_is_toroidal(basis, degree) != kind.toroidal) {
            continue;
        }
        if (count == 0) {
            first = degree;
        }
        const Term term = term_of(index, degree);
        const double *jet = transform->jets + radial * JET_ORDERS * row;
        double *line = transform->harmonics + radial * count++;
        for (size_t i = 0; i < radial; i++) {
            line[i] =
                nodes->inverse_r[i] * (term.weight[0] * jet[i] + term.weight[1] * jet[radial + i] +
                                       term.weight[2] * jet[2 * radial + i]);
        }
    }
    const double *tables[] = {transform->legendre, transform->slope, transform->cotangent};
    if (count > 0) {
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, (int)radial, angular, count, 1,
                    transform->harmonics, (int)radial, tables[kind.angular] + first * angular,
                    2 * angular, 1, values + kind.entry * nodes->points, angular);
    }
}

void transform_gradient(double *values, Transform *transform) {
    const size_t points = transform->nodes->points;
    memset(values, 0, ENTRIES * points * sizeof *values);
    for (int index = 0; index < TERMS; index++) {
        add_term(values, transform, index);
    }
    for (size_t p = 0; p < points; p++) {
        values[THETA_THETA * points + p] = -values[R_R * points + p] - values[PHI_PHI * points + p];
    }
}
