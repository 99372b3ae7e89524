/* Velocity, gradient and linear terms in the spherical frame. Throughout, D = r d/dr. */
#include "verifier/field/field.h"

/* The radial factors of u = (a P, b P', g P'). */
enum { A, B, G, FACTORS };

typedef struct {
    const Legendre *legendre;
    Interval inverse_kappa;
} Frame;

/* target += sign term / r^power, where 1/r = t / (kappa s). */
static void add_over_r(Series *target, const Frame *frame, double sign, Series term, int power) {
    series_add(target, interval_scale(sign, interval_power(frame->inverse_kappa, power)),
               series_times(term, -power, power));
}

/* The same, with each row of `term` multiplied by a Legendre function. */
static void add_expanded(Series *target, const Frame *frame, double sign, Series term, int power,
                         LegendreKind kind) {
    OWNED_SERIES expanded = legendre_expand(frame->legendre, term, kind);
    add_over_r(target, frame, sign, expanded, power);
}

/* a = l (l + 1) f / r and b = (D f + f) / r */
static void radial_factors(Series factors[FACTORS], const Frame *frame, Series f, Series g) {
    OWNED_SERIES scaled = series_times_eigenvalue(f);
    OWNED_SERIES slope = series_euler(f);
    add_over_r(&factors[A], frame, 1.0, scaled, 1);
    add_over_r(&factors[B], frame, 1.0, slope, 1);
    add_over_r(&factors[B], frame, 1.0, f, 1);
    add_over_r(&factors[G], frame, 1.0, g, 0);
}

static LegendreKind kind_of(int component) {
    return component == A ? LEGENDRE_VALUE : LEGENDRE_SLOPE;
}

static void fill_gradient(Series gradient[9], const Frame *frame, const Series factors[FACTORS]) {
    /* r times the derivatives along theta and phi, the turning of the frame included */
    static const struct {
        int entry, factor;
        double sign;
        LegendreKind kind;
    } terms[] = {
        {3, A, 1.0, LEGENDRE_SLOPE},      {3, B, -1.0, LEGENDRE_SLOPE},
        {4, B, 1.0, LEGENDRE_CURVATURE},  {4, A, 1.0, LEGENDRE_VALUE},
        {5, G, 1.0, LEGENDRE_CURVATURE},  {6, G, -1.0, LEGENDRE_SLOPE},
        {7, G, -1.0, LEGENDRE_COTANGENT}, {8, A, 1.0, LEGENDRE_VALUE},
        {8, B, 1.0, LEGENDRE_COTANGENT},
    };
    for (int c = 0; c < FACTORS; c++) {
        OWNED_SERIES slope = series_euler(factors[c]);
        add_expanded(&gradient[c], frame, 1.0, slope, 1, kind_of(c));
    }
    for (size_t i = 0; i < sizeof terms / sizeof terms[0]; i++) {
        add_expanded(&gradient[terms[i].entry], frame, terms[i].sign, factors[terms[i].factor], 1,
                     terms[i].kind);
    }
}

/* The potential of -(u + x.grad u)/2 - Laplace u - lambda u. That of u + x.grad u is D f for a
 * poloidal field and D g + g for a toroidal one; that of Laplace u is (D^2 + D - l (l + 1))/r^2. */
static Series linear_potential(const Frame *frame, Series potential, bool toroidal, double lambda) {
    OWNED_SERIES slope = series_euler(potential);
    OWNED_SERIES laplacian = series_euler(slope);
    OWNED_SERIES angular = series_times_eigenvalue(potential);
    series_add(&laplacian, interval_exact(1.0), slope);
    series_add(&laplacian, interval_exact(-1.0), angular);
    Series result = {0};
    series_add(&result, interval_exact(-0.5), slope);
    series_add(&result, interval_shift(toroidal ? -0.5 : 0.0, interval_exact(-lambda)), potential);
    add_over_r(&result, frame, -1.0, laplacian, 2);
    return result;
}

static void fill_linear(Series linear[3], const Frame *frame, const Potentials *potentials,
                        double lambda) {
    OWNED_SERIES f = linear_potential(frame, potentials->poloidal, false, lambda);
    OWNED_SERIES g = linear_potential(frame, potentials->toroidal, true, lambda);
    Series factors[FACTORS] = {0};
    radial_factors(factors, frame, f, g);
    for (int c = 0; c < FACTORS; c++) {
        linear[c] = legendre_expand(frame->legendre, factors[c], kind_of(c));
    }
    series_destroy_all(factors, FACTORS);
    OWNED_SERIES slope = series_euler(potentials->pressure);
    add_expanded(&linear[0], frame, 1.0, slope, 1, LEGENDRE_VALUE);
    add_expanded(&linear[1], frame, 1.0, potentials->pressure, 1, LEGENDRE_SLOPE);
}

Field field_create(const Potentials *potentials, const Legendre *legendre, double kappa,
                   double lambda) {
    Frame frame = {legendre, interval_ratio(1.0, kappa)};
    Field field = {0};
    Series factors[FACTORS] = {0};
    radial_factors(factors, &frame, potentials->poloidal, potentials->toroidal);
    for (int c = 0; c < FACTORS; c++) {
        field.part[FIELD_VELOCITY + c] = legendre_expand(legendre, factors[c], kind_of(c));
    }
    fill_gradient(&field.part[FIELD_GRADIENT], &frame, factors);
    fill_linear(&field.part[FIELD_LINEAR], &frame, potentials, lambda);
    series_destroy_all(factors, FACTORS);
    return field;
}

Field field_round(const Field *field) {
    Field result = *field;
    for (int i = 0; i < FIELD_PARTS; i++) {
        result.part[i].coefficients = matrix_copy(field->part[i].coefficients, PLAIN);
    }
    return result;
}

void field_destroy(Field *field) {
    series_destroy_all(field->part, FIELD_PARTS);
}

Entry field_entry(int row, int column) {
    static const Entry entries[3][3] = {{ENTRY_R_R, ENTRY_R_THETA, ENTRY_R_PHI},
                                        {ENTRY_R_THETA, ENTRY_THETA_THETA, ENTRY_THETA_PHI},
                                        {ENTRY_R_PHI, ENTRY_THETA_PHI, ENTRY_PHI_PHI}};
    return entries[row][column];
}

void field_strain(Series strain[ENTRY_COUNT], const Field *profile) {
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        strain[entry] = (Series){0};
    }
    for (int i = 0; i < 9; i++) {
        OWNED_SERIES term = series_lower_powers(profile->part[FIELD_GRADIENT + i], 0, 0);
        series_add(&strain[field_entry(i / 3, i % 3)], interval_exact(i / 3 == i % 3 ? 1.0 : 0.5),
                   term);
    }
}
