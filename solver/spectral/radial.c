#include "solver/spectral/radial.h"

/* A function of r and its first three images under r d/dr. */
typedef struct {
    long double order[JET_ORDERS];
} Jet;

static int sine_power(Sheet sheet) {
    return sheet.form + (sheet.family == FAMILY_PRESSURE ? 0 : 2);
}

/* The off-diagonal entry between n - 1 and n of the Jacobi matrix for (1 - x)^a (1 + x)^b. */
static long double jacobi_coupling(long double a, long double b, int n) {
    const long double sum = 2 * n + a + b;
    return 2 / sum * sqrtl(n * (n + a) * (n + b) * (n + a + b) / (sum * sum - 1));
}

Recurrence radial_recurrence(Sheet sheet, int n) {
    /* The weight (1 - t)^a t^2 is that of the most singular term of the Dirichlet form. */
    const long double a = sine_power(sheet) - (sheet.family == FAMILY_PRESSURE ? 0.5L : 1.5L);
    const long double b = 2;
    const long double sum = 2 * n + a + b;
    const long double next = jacobi_coupling(a, b, n + 1);
    return (Recurrence){1 / next, (a * a - b * b) / (sum * (sum + 2)) / next,
                        jacobi_coupling(a, b, n) / next};
}

static Jet jet_product(const Jet *left, const Jet *right) {
    const long double *u = left->order;
    const long double *v = right->order;
    return (Jet){{u[0] * v[0], u[1] * v[0] + u[0] * v[1],
                  u[2] * v[0] + 2 * u[1] * v[1] + u[0] * v[2],
                  u[3] * v[0] + 3 * (u[2] * v[1] + u[1] * v[2]) + u[0] * v[3]}};
}

/* The jet of s (sign 1) or of t (sign -1), which obey r w' = sign w other^2. */
static Jet coordinate_jet(long double w, long double other, int sign) {
    const long double first = sign * w * other * other;
    const long double rate = sign * (1 - 3 * w * w);
    return (Jet){{w, first, rate * first, (rate * rate - 6 * sign * w * first) * first}};
}

static Jet monomial_jet(long double factor, const Jet *s, int s_power, const Jet *t, int t_power) {
    Jet jet = {{factor, 0, 0, 0}};
    for (int k = 0; k < s_power + t_power; k++) {
        jet = jet_product(&jet, k < s_power ? s : t);
    }
    return jet;
}

static void put_jet(double *entry, size_t stride, Jet jet) {
    for (int k = 0; k < JET_ORDERS; k++) {
        entry[k * stride] = (double)jet.order[k];
    }
}

/* Writes the jets of the four splines that are not zero at a radius, by de Boor's recurrence. */
static void put_splines(double *row, size_t stride, const SpectralSpace *space, const Jet *t,
                        Jet factor) {
    int interval = 0;
    while (interval < space->resolution.terms - 3 &&
           nodes_knot(space, interval + 1) < 1 - t->order[0]) {
        interval++;
    }
    Jet splines[4] = {factor};
    for (int degree = 1; degree <= 3; degree++) {
        for (int j = degree - 1; j >= 0; j--) {
            const double inner = nodes_knot(space, interval + j + 1 - degree);
            const double width = nodes_knot(space, interval + j + 1) - inner;
            const Jet ramp = {{(1 - t->order[0] - inner) / width, -t->order[1] / width,
                               -t->order[2] / width, -t->order[3] / width}};
            const Jet moved = jet_product(&ramp, &splines[j]);
            for (int k = 0; k < JET_ORDERS; k++) {
                splines[j + 1].order[k] += moved.order[k];
                splines[j].order[k] -= moved.order[k];
            }
        }
    }
    for (int column = 0; column < FIRST_TERM + space->resolution.terms; column++) {
        const int j = column - AXIAL_COLUMN - interval;
        put_jet(row + column, stride, j >= 0 && j <= 3 ? splines[j] : (Jet){{0}});
    }
}

PetscErrorCode radial_tabulate(double *table, const Basis *basis, Sheet sheet, const Nodes *nodes) {
    const int columns = basis->columns;
    const size_t stride = nodes->grid.radial * columns;
    Recurrence *steps = NULL;
    PetscCall(PetscMalloc1(columns, &steps));
    for (int column = FIRST_TERM; column < columns; column++) {
        steps[column] = radial_recurrence(sheet, column - FIRST_TERM);
    }
#pragma omp parallel for
    for (size_t i = 0; i < nodes->grid.radial; i++) {
        const Jet s = coordinate_jet(nodes->s[i], nodes->t[i], 1);
        const Jet t = coordinate_jet(nodes->t[i], nodes->s[i], -1);
        const long double inverse_r = nodes->t[i] / (nodes->kappa * nodes->s[i]);
        double *row = table + i * columns;
        if (basis->splines) {
            put_splines(row, stride, &basis->space, &t,
                        monomial_jet(inverse_r, &s, sheet.form, &t, 2));
            continue;
        }
        put_jet(row + FAR_COLUMN, stride, monomial_jet(inverse_r, &s, sine_power(sheet), &t, 0));
        put_jet(row + AXIAL_COLUMN, stride, monomial_jet(inverse_r, &s, 1, &t, 2));

        const Jet x = {{2 * t.order[0] - 1, 2 * t.order[1], 2 * t.order[2], 2 * t.order[3]}};
        Jet previous = {{0}};
        Jet current = monomial_jet(inverse_r, &s, sine_power(sheet), &t, 2);
        for (int column = FIRST_TERM; column < columns; column++) {
            const Recurrence *step = &steps[column];
            put_jet(row + column, stride, current);
            Jet next = jet_product(&x, &current);
            for (int k = 0; k < JET_ORDERS; k++) {
                next.order[k] = step->slope * next.order[k] + step->offset * current.order[k] -
                                step->lag * previous.order[k];
            }
            previous = current;
            current = next;
        }
    }
    return PetscFree(steps);
}

Stencil radial_stencil(Image image, Family family, int degree) {
    const double square = degree * (degree + 1.0);
    const double n = sqrt(square);
    if (family == FAMILY_PRESSURE) {
        return (Stencil){{[LINE_NORMAL][0] = {0, 1}, [LINE_TANGENT][0] = {n}}};
    }
    const bool toroidal = family == FAMILY_TOROIDAL;
    switch (image) {
    case IMAGE_FIELD:
        return toroidal ? (Stencil){{[LINE_TANGENT][0] = {1}}}
                        : (Stencil){{[LINE_NORMAL][0] = {n}, [LINE_TANGENT][0] = {1, 1}}};
    case IMAGE_DERIVATIVE:
        return toroidal ? (Stencil){{[LINE_TANGENT][1] = {-1, 1}}}
                        : (Stencil){{[LINE_NORMAL][1] = {-n, n}, [LINE_TANGENT][1] = {-1, 0, 1}}};
    case IMAGE_VORTICITY:
        return toroidal ? (Stencil){{[LINE_NORMAL][1] = {-n}, [LINE_TANGENT][1] = {0, -1}}}
                        : (Stencil){{[LINE_TANGENT][1] = {-square, 1, 1}}};
    default:
        if (toroidal) {
            return (Stencil){{[LINE_TANGENT][0] = {0, -0.5}, [LINE_TANGENT][2] = {square, 1, -1}}};
        }
        return (Stencil){{[LINE_NORMAL][0] = {0, -n / 2},
                          [LINE_NORMAL][2] = {n * square, -n, -n},
                          [LINE_TANGENT][0] = {0, -0.5, -0.5},
                          [LINE_TANGENT][2] = {-square, 1 + square, 0, -1}}};
    }
}
