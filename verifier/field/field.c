/* Velocity, gradient and linear terms in the spherical frame. Throughout, D = r d/dr. */
#include "verifier/field/field.h"

/* The radial factors of u = (a Y, b Y' + g V, b V + g Y'). */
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

typedef struct {
    int entry, factor;
    double sign;
    LegendreKind kind;
} Term;

/* vector += (a Y, b Y' + g V, b V + g Y') / r^power */
static void add_vector(Series vector[3], const Frame *frame, const Series factors[FACTORS],
                       int power) {
    static const Term terms[] = {{0, A, 1.0, LEGENDRE_VALUE},
                                 {1, B, 1.0, LEGENDRE_SLOPE},
                                 {1, G, 1.0, LEGENDRE_AZIMUTHAL},
                                 {2, B, 1.0, LEGENDRE_AZIMUTHAL},
                                 {2, G, 1.0, LEGENDRE_SLOPE}};
    for (size_t i = 0; i < sizeof terms / sizeof terms[0]; i++) {
        Series *target = &vector[terms[i].entry];
        if (power == 0 && series_is_zero(*target)) { /* spares a rounding */
            *target = legendre_expand(frame->legendre, factors[terms[i].factor], terms[i].kind);
        } else {
            add_expanded(target, frame, 1.0, factors[terms[i].factor], power, terms[i].kind);
        }
    }
}

static void fill_gradient(Series gradient[9], const Frame *frame, const Series factors[FACTORS]) {
    /* r times the derivatives along theta and phi, the turning of the frame included */
    // clang-format off
    static const Term terms[] = {
        {3, A, 1.0, LEGENDRE_SLOPE}, {3, B, -1.0, LEGENDRE_SLOPE}, {3, G, -1.0, LEGENDRE_AZIMUTHAL},
        {4, B, 1.0, LEGENDRE_CURVATURE}, {4, A, 1.0, LEGENDRE_VALUE},
        {4, G, 1.0, LEGENDRE_AZIMUTHAL_SLOPE},
        {5, G, 1.0, LEGENDRE_CURVATURE}, {5, B, 1.0, LEGENDRE_AZIMUTHAL_SLOPE},
        {6, G, -1.0, LEGENDRE_SLOPE}, {6, A, 1.0, LEGENDRE_AZIMUTHAL},
        {6, B, -1.0, LEGENDRE_AZIMUTHAL},
        {7, G, -1.0, LEGENDRE_COTANGENT}, {7, B, 1.0, LEGENDRE_AZIMUTHAL_SLOPE},
        {8, A, 1.0, LEGENDRE_VALUE}, {8, B, 1.0, LEGENDRE_COTANGENT},
        {8, G, -1.0, LEGENDRE_AZIMUTHAL_SLOPE},
    };
    // clang-format on
    Series slopes[FACTORS];
    for (int c = 0; c < FACTORS; c++) {
        slopes[c] = series_euler(factors[c]);
    }
    add_vector(gradient, frame, slopes, 1);
    series_destroy_all(slopes, FACTORS);
    for (size_t i = 0; i < sizeof terms / sizeof terms[0]; i++) {
        add_expanded(&gradient[terms[i].entry], frame, terms[i].sign, factors[terms[i].factor], 1,
                     terms[i].kind);
    }
}

/* The potential of -(u + x.grad u)/2 - Laplace u - lambda u. That of u + x.grad u is D f for a
 * poloidal field and D g + g for a toroidal one; that of Laplace u is (D^2 + D - l (l + 1))/r^2. */
static Series linear_potential(const Frame *frame, Series potential, bool toroidal,
                               Interval lambda) {
    OWNED_SERIES slope = series_euler(potential);
    OWNED_SERIES laplacian = series_euler(slope);
    OWNED_SERIES angular = series_times_eigenvalue(potential);
    series_add(&laplacian, interval_exact(1.0), slope);
    series_add(&laplacian, interval_exact(-1.0), angular);
    Series result = {0};
    series_add(&result, interval_exact(-0.5), slope);
    series_add(&result, interval_shift(toroidal ? -0.5 : 0.0, interval_scale(-1.0, lambda)),
               potential);
    add_over_r(&result, frame, -1.0, laplacian, 2);
    return result;
}

static void fill_linear(Series linear[3], const Frame *frame, const Potentials *potentials,
                        Interval lambda) {
    OWNED_SERIES f = linear_potential(frame, potentials->poloidal, false, lambda);
    OWNED_SERIES g = linear_potential(frame, potentials->toroidal, true, lambda);
    Series factors[FACTORS] = {0};
    radial_factors(factors, frame, f, g);
    add_vector(linear, frame, factors, 0);
    series_destroy_all(factors, FACTORS);
    OWNED_SERIES slope = series_euler(potentials->pressure);
    add_expanded(&linear[0], frame, 1.0, slope, 1, LEGENDRE_VALUE);
    add_expanded(&linear[1], frame, 1.0, potentials->pressure, 1, LEGENDRE_SLOPE);
    add_expanded(&linear[2], frame, 1.0, potentials->pressure, 1, LEGENDRE_AZIMUTHAL);
    for (int c = 0; c < 3; c++) { /* u + x.grad u annihilates the far field */
        linear[c].vanishes_far = linear[c].t_power == 1 && interval_is(lambda, 0.0);
    }
}

static void fill_block(Series part[FIELD_PARTS], const Frame *frame, const Potentials *potentials,
                       Interval lambda) {
    Series factors[FACTORS] = {0};
    radial_factors(factors, frame, potentials->poloidal, potentials->toroidal);
#pragma omp parallel sections
    {
#pragma omp section
        fill_gradient(&part[FIELD_GRADIENT], frame, factors);
#pragma omp section
        {
            add_vector(&part[FIELD_VELOCITY], frame, factors, 0);
            fill_linear(&part[FIELD_LINEAR], frame, potentials, lambda);
        }
    }
    series_destroy_all(factors, FACTORS);
}

Field field_create(const StoredField *stored, const Blend *blend, const Legendre *legendre,
                   Interval lambda) {
    REQUIRE(stored->far_field == NULL || interval_is(lambda, 0.0));
    Frame frame = {legendre, interval_ratio(1.0, stored->kappa)};
    Field field = {.wavenumber = legendre->wavenumber};
    for (int i = 0; i < 4; i++) {
        SCOPED(potentials_destroy)
        Potentials potentials = potentials_create(stored, blend, field.wavenumber, i / 2, i % 2);
        fill_block(field.part[i / 2][i % 2], &frame, &potentials, lambda);
    }
    return field;
}

Field field_round(const Field *field) {
    Field result = *field;
    for (int i = 0; i < 4 * FIELD_PARTS; i++) {
        Series *series = &result.part[i % 2][i / 2 % 2][i / 4];
        if (!series_is_zero(*series)) {
            series->coefficients = matrix_copy(series->coefficients, PLAIN);
        }
    }
    return result;
}

void field_destroy(Field *field) {
    for (int i = 0; i < 4; i++) {
        series_destroy_all(field->part[i / 2][i % 2], FIELD_PARTS);
    }
}

Degree field_degree(const Field *field, int first, int count) {
    Degree degree = {0, 0};
    for (int i = 0; i < 4; i++) {
        degree = degree_of_sum(degree, series_degree_all(&field->part[i / 2][i % 2][first], count));
    }
    return degree;
}

Entry field_entry(int row, int column) {
    static const Entry entries[3][3] = {{ENTRY_R_R, ENTRY_R_THETA, ENTRY_R_PHI},
                                        {ENTRY_R_THETA, ENTRY_THETA_THETA, ENTRY_THETA_PHI},
                                        {ENTRY_R_PHI, ENTRY_THETA_PHI, ENTRY_PHI_PHI}};
    return entries[row][column];
}

void field_strain(Series strain[ENTRY_COUNT], const Field *profile, Parity parity) {
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        strain[entry] = (Series){0};
    }
    for (int i = 0; i < 9; i++) {
        Series derivative = profile->part[parity][REAL_PART][FIELD_GRADIENT + i];
        REQUIRE(series_is_zero(derivative) || (derivative.s_power + (int)parity) % 2 == 0);
        OWNED_SERIES term = series_polynomial(derivative);
        series_add(&strain[field_entry(i / 3, i % 3)], interval_exact(i / 3 == i % 3 ? 1.0 : 0.5),
                   term);
    }
}
