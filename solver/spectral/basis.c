#include "solver/spectral/basis.h"

#include <math.h>
#include <string.h>

/* A function of r and its first three images under r d/dr. */
typedef struct {
    long double order[JET_ORDERS];
} Jet;

static int degree_step(const Basis *basis) {
    return basis->content == CONTENT_SWIRLING ? 1 : 2;
}

int basis_degree(const Basis *basis, int row) {
    int first = 1;
    if (basis->parity == PARITY_EVEN && basis->content != CONTENT_SWIRLING) {
        first = basis->content == CONTENT_PRESSURE ? 0 : 2;
    }
    return first + row * degree_step(basis);
}

int basis_rows(const Basis *basis) {
    return (basis->resolution.degree - basis_degree(basis, 0)) / degree_step(basis) + 1;
}

int basis_columns(const Basis *basis) {
    return basis->resolution.terms + 1;
}

size_t basis_size(const Basis *basis) {
    return (size_t)basis_rows(basis) * basis_columns(basis);
}

bool basis_is_toroidal(const Basis *basis, int degree) {
    return degree % 2 != (int)basis->parity;
}

int basis_first_unknown(const Basis *basis, int row) {
    return basis->parity == PARITY_ODD && basis->content != CONTENT_PRESSURE && row == 0 ? 0 : 1;
}

static int sine_power(const Basis *basis) {
    return (int)basis->parity + (basis->content == CONTENT_PRESSURE ? 0 : 2);
}

/* The off-diagonal entry between n - 1 and n of the Jacobi matrix for (1 - x)^a (1 + x)^b. */
static long double jacobi_coupling(long double a, long double b, int n) {
    const long double sum = 2 * n + a + b;
    return 2 / sum * sqrtl(n * (n + a) * (n + b) * (n + a + b) / (sum * sum - 1));
}

Recurrence basis_recurrence(const Basis *basis, int n) {
    if (basis->polynomials == POLYNOMIALS_CHEBYSHEV) {
        return n == 0 ? (Recurrence){1, 0, 0} : (Recurrence){2, 0, 1};
    }
    /* The weight (1 - t)^a t^2 is that of the most singular term of the Dirichlet form. */
    const long double a = sine_power(basis) - (basis->content == CONTENT_PRESSURE ? 0.5L : 1.5L);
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

static Jet monomial_jet(const Jet *s, int s_power, const Jet *t, int t_power) {
    Jet jet = {{1, 0, 0, 0}};
    for (int k = 0; k < s_power + t_power; k++) {
        jet = jet_product(&jet, k < s_power ? s : t);
    }
    return jet;
}

static void put_jet(double *entry, size_t stride, const Jet *jet, long double factor) {
    for (int k = 0; k < JET_ORDERS; k++) {
        entry[k * stride] = (double)(factor * jet->order[k]);
    }
}

bool basis_tabulate_radial(double *table, const Basis *basis, const Nodes *nodes, Error *error) {
    const int terms = basis->resolution.terms;
    const size_t columns = basis_columns(basis);
    const size_t stride = nodes->grid.radial * columns;
    Pool pool = {0};
    Recurrence *steps = pool_take(&pool, terms, sizeof *steps);
    if (!steps) {
        return pool_check(&pool, error);
    }
    for (int n = 0; n < terms; n++) {
        steps[n] = basis_recurrence(basis, n);
    }

    for (size_t i = 0; i < nodes->grid.radial; i++) {
        const Jet s = coordinate_jet(nodes->s[i], nodes->t[i], 1);
        const Jet t = coordinate_jet(nodes->t[i], nodes->s[i], -1);
        const long double inverse_r = nodes->t[i] / (nodes->kappa * nodes->s[i]);
        double *row = table + i * columns;
        const Jet extra =
            basis->parity == PARITY_EVEN ? monomial_jet(&s, 2, &t, 0) : monomial_jet(&s, 1, &t, 2);
        put_jet(row, stride, &extra, basis->content == CONTENT_PRESSURE ? 0 : inverse_r);

        const Jet x = {{2 * t.order[0] - 1, 2 * t.order[1], 2 * t.order[2], 2 * t.order[3]}};
        Jet previous = {{0}};
        Jet current = monomial_jet(&s, sine_power(basis), &t, 2);
        for (int n = 0; n < terms; n++) {
            put_jet(row + n + 1, stride, &current, inverse_r);
            Jet next = jet_product(&x, &current);
            for (int k = 0; k < JET_ORDERS; k++) {
                next.order[k] = steps[n].slope * next.order[k] +
                                steps[n].offset * current.order[k] -
                                steps[n].lag * previous.order[k];
            }
            previous = current;
            current = next;
        }
    }
    pool_release(&pool);
    return true;
}

void basis_tabulate_angular(double *legendre, double *slope, double *cotangent, int degree,
                            const Nodes *nodes) {
    const size_t angular = nodes->grid.angular;
    for (size_t j = 0; j < angular; j++) {
        const long double x = nodes->cosine[j];
        long double previous = 0;
        long double value = 1;
        long double derivative = 0;
        for (int l = 0; l <= degree; l++) {
            const long double unit = sqrtl((2 * l + 1) / (4 * M_PIl));
            const long double tangent = l == 0 ? 0 : -unit * derivative / sqrtl(l * (l + 1.0L));
            legendre[l * angular + j] = (double)(unit * value);
            slope[l * angular + j] = (double)(tangent * nodes->sine[j]);
            cotangent[l * angular + j] = (double)(tangent * x);
            const long double next = ((2 * l + 1) * x * value - l * previous) / (l + 1);
            derivative = x * derivative + (l + 1) * value;
            previous = value;
            value = next;
        }
    }
}

void basis_transfer(double *target, const Basis *target_basis, const double *source,
                    const Basis *source_basis) {
    const size_t target_columns = basis_columns(target_basis);
    const size_t source_columns = basis_columns(source_basis);
    const size_t shared = target_columns < source_columns ? target_columns : source_columns;
    memset(target, 0, basis_size(target_basis) * sizeof *target);
    for (int row = 0; row < basis_rows(target_basis) && row < basis_rows(source_basis); row++) {
        memcpy(target + row * target_columns, source + row * source_columns,
               shared * sizeof *target);
    }
}
