#include "tests/verifier/expected.h"

#include "tests/verifier/oracle.h"
#include "tests/verifier/toy.h"

#include <complex.h>
#include <lapacke.h>

enum { MOST_MODES = 16, MOST_RANK = 4, WAVENUMBERS = 4 };

typedef Complex Square[MOST_MODES][MOST_MODES];

typedef struct {
    const Certificate *toy;
    const StoredInverse *inverse;
    const StoredMajorant *majorant;
    Symmetry symmetry;
    bool is_profile;
    Complex lambda;
    size_t rank;
    Node angle[ORACLE_ANGLES];
    Radial base, own, responses[MOST_RANK]; /* at the radius in hand, as is the next */
    double modes[2][MOST_MODES][3];
    double mode_squares[2][MOST_MODES];
    /* The sums. By Parity: <Q e_i, e_k>, <e_i, z_j> and <z_i, psi_j>. */
    Square form[2], pairings[2], gram_q[2];
    Square z, r, h0, h1;
    double residual, square, odd_square, supremum, shift_square;
} Sums;

static const Angular *angular_at(int wavenumber, int angle) {
    static Angular table[WAVENUMBERS][ORACLE_ANGLES];
    static bool known[WAVENUMBERS][ORACLE_ANGLES];
    REQUIRE(wavenumber < WAVENUMBERS);
    if (!known[wavenumber][angle]) {
        oracle_angular(&table[wavenumber][angle], wavenumber, oracle_angle(angle).at);
        known[wavenumber][angle] = true;
    }
    return &table[wavenumber][angle];
}

static Complex dot(const Complex a[3], const Complex b[3]) {
    return a[0] * conj(b[0]) + a[1] * conj(b[1]) + a[2] * conj(b[2]);
}

static Complex number(const Array parts[2], size_t at) {
    return (array_size(&parts[0]) > 0 ? parts[0].values[at] : 0.0) +
           (array_size(&parts[1]) > 0 ? parts[1].values[at] : 0.0) * I;
}

/* The largest eigenvalue of a matrix whose eigenvalues are real. */
static double largest(Square matrix, size_t order) {
    Square copy;
    Complex values[MOST_MODES];
    memcpy(copy, matrix, sizeof copy);
    assert_int_equal(LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'N', (int)order, &copy[0][0], MOST_MODES,
                                   values, NULL, 1, NULL, 1),
                     0);
    double found = -INFINITY;
    for (size_t i = 0; i < order; i++) {
        found = fmax(found, creal(values[i]));
    }
    return found;
}

static double operator_norm(Square x, Square y, size_t order) {
    Square product = {{0.0}};
    for (size_t at = 0; at < order * order; at++) {
        for (size_t k = 0; k < order; k++) {
            product[at / order][at % order] += x[at / order][k] * y[k][at % order];
        }
    }
    return sqrt(largest(product, order));
}

static void linearised(Complex out[3], const Jet *profile, const Jet *w, Complex lambda) {
    for (int c = 0; c < 3; c++) {
        out[c] = w->linear[c] - lambda * w->velocity[c];
        for (int d = 0; d < 3; d++) {
            out[c] += profile->velocity[d] * w->gradient[d][c];
            out[c] += w == profile ? 0.0 : w->velocity[d] * profile->gradient[d][c];
        }
    }
}

static double ball_radius(const Sums *sums) {
    return sums->toy->kappa * tan(acos(sums->majorant->edge));
}

static size_t mode_count(const Sums *sums, Parity parity) {
    return sums->symmetry.has[parity] ? sums->inverse->deflation[parity].modes.rows : 0;
}

static void move_modes(Sums *sums, double r) {
    for (int parity = 0; parity < 2; parity++) {
        assert_true(mode_count(sums, parity) <= MOST_MODES);
        for (size_t i = 0; i < mode_count(sums, parity); i++) {
            const double *row = &sums->inverse->deflation[parity].modes.values[2 * i];
            long l = (long)row[0];
            assert_true(l < ORACLE_DEGREES);
            oracle_mode(sums->modes[parity][i], (l + sums->symmetry.wavenumber + parity) % 2 == 0,
                        l, row[1], r / ball_radius(sums));
        }
    }
}

static void mode_at(Complex e[3], const Sums *sums, Parity parity, size_t i, int angle) {
    long l = (long)sums->inverse->deflation[parity].modes.values[2 * i];
    for (int c = 0; c < 3; c++) {
        e[c] = 0.0;
        for (int k = 0; k < 3; k++) {
            e[c] += sums->modes[parity][i][k] *
                    angular_at(sums->symmetry.wavenumber, angle)->term[l][k].value[c];
        }
    }
}

static void measure_modes(Sums *sums) {
    for (int n = 0; n < ORACLE_RADII; n++) {
        Node radius = oracle_radius(n, sums->toy->kappa, sums->majorant->edge, 1.0);
        move_modes(sums, radius.at);
        for (int at = 0; at < 2 * ORACLE_ANGLES; at++) {
            for (size_t i = 0; i < mode_count(sums, at % 2); i++) {
                Complex e[3];
                mode_at(e, sums, at % 2, i, at / 2);
                sums->mode_squares[at % 2][i] +=
                    radius.weight * sums->angle[at / 2].weight * creal(dot(e, e));
            }
        }
    }
}

/* Adds the sources of one parity to z, and returns their number. */
static size_t add_sources(Sums *sums, Complex z[][3], Parity parity, int angle, double weight) {
    const Array *directions = sums->inverse->deflation[parity].directions;
    size_t count = mode_count(sums, parity);
    size_t rank = count > 0 ? directions->rows : 0;
    double q[3][3];
    oracle_majorant(q, sums->majorant, sums->toy->kappa, sums->own.r, sums->angle[angle].at);
    Complex e[MOST_MODES][3];
    Complex image[MOST_MODES][3];
    Complex psi[MOST_RANK][3] = {{0.0}};
    for (size_t i = 0; i < count; i++) {
        mode_at(e[i], sums, parity, i, angle);
        for (int c = 0; c < 3; c++) {
            e[i][c] /= sqrt(sums->mode_squares[parity][i]);
        }
        for (int c = 0; c < 3; c++) {
            image[i][c] = q[c][0] * e[i][0] + q[c][1] * e[i][1] + q[c][2] * e[i][2];
            for (size_t j = 0; j < rank; j++) {
                psi[j][c] += number(directions, j * count + i) * e[i][c];
                z[j][c] += number(directions, j * count + i) * image[i][c];
            }
        }
    }
    for (size_t at = 0; at < count * count; at++) {
        sums->form[parity][at / count][at % count] +=
            weight * dot(image[at / count], e[at % count]);
    }
    for (size_t j = 0; j < rank; j++) {
        for (size_t i = 0; i < count; i++) {
            sums->pairings[parity][i][j] += weight * dot(e[i], z[j]);
        }
        for (size_t i = 0; i < rank; i++) {
            sums->gram_q[parity][i][j] += weight * dot(z[i], psi[j]);
        }
    }
    return rank;
}

static void add_responses(Sums *sums, const Jet *base, const Jet *own, Complex z[][3], int angle,
                          double weight) {
    Jet phi[MOST_RANK];
    Complex r[MOST_RANK][3];
    Complex shifted[3] = {0.0};
    for (size_t j = 0; j < sums->rank; j++) {
        Complex mu = number(sums->inverse->shifts, j);
        phi[j] = oracle_jet(&sums->responses[j], angular_at(sums->symmetry.wavenumber, angle));
        linearised(r[j], base, &phi[j], sums->lambda);
        for (int c = 0; c < 3; c++) {
            r[j][c] -= z[j][c] + mu * own->velocity[c];
            shifted[c] += conj(mu) * z[j][c];
        }
    }
    sums->shift_square += weight * creal(dot(shifted, shifted));
    for (size_t at = 0; at < sums->rank * sums->rank; at++) {
        size_t i = at / sums->rank;
        size_t j = at % sums->rank;
        sums->z[i][j] += weight * dot(z[i], z[j]);
        sums->r[i][j] += weight * dot(r[i], r[j]);
        sums->h0[i][j] += weight * dot(phi[i].velocity, phi[j].velocity);
        for (int d = 0; d < 3; d++) {
            sums->h1[i][j] += weight * dot(phi[i].gradient[d], phi[j].gradient[d]);
        }
    }
}

static void add_node(Sums *sums, int angle, double weight, bool inside) {
    Jet base = oracle_jet(&sums->base, angular_at(0, angle));
    Jet own = oracle_jet(&sums->own, angular_at(sums->symmetry.wavenumber, angle));
    Jet mirror =
        oracle_jet(&sums->own, angular_at(sums->symmetry.wavenumber, ORACLE_ANGLES - 1 - angle));
    Complex odd[3];
    for (int c = 0; c < 3; c++) {
        odd[c] = 0.5 * (own.velocity[c] - (c == 1 ? -1.0 : 1.0) * mirror.velocity[c]);
    }
    Complex residual[3];
    linearised(residual, &base, sums->is_profile ? &base : &own, sums->lambda);
    sums->residual += weight * creal(dot(residual, residual));
    sums->square += weight * creal(dot(own.velocity, own.velocity));
    sums->odd_square += weight * creal(dot(odd, odd));
    sums->supremum = fmax(sums->supremum, sqrt(creal(dot(own.velocity, own.velocity))));
    Complex z[2 * MOST_RANK][3] = {{0.0}};
    if (inside) {
        size_t even = add_sources(sums, z, PARITY_EVEN, angle, weight);
        add_sources(sums, z + even, PARITY_ODD, angle, weight);
    }
    add_responses(sums, &base, &own, z, angle, weight);
}

static void integrate(Sums *sums, Stored base, Stored own) {
    for (int j = 0; j < ORACLE_ANGLES; j++) {
        sums->angle[j] = oracle_angle(j);
    }
    measure_modes(sums);
    double edge = sums->majorant->edge;
    for (int n = 0; n < 2 * ORACLE_RADII; n++) {
        bool inside = n % 2 == 0;
        Node radius = oracle_radius(n / 2, own.kappa, inside ? edge : 0.0, inside ? 1.0 : edge);
        oracle_radial(&sums->base, base, radius.at);
        oracle_radial(&sums->own, own, radius.at);
        for (size_t j = 0; j < sums->rank; j++) {
            Stored response = {&sums->inverse->responses, j, own.wavenumber, NULL, own.kappa};
            oracle_radial(&sums->responses[j], response, radius.at);
        }
        if (inside) {
            move_modes(sums, radius.at);
        }
        for (int j = 0; j < ORACLE_ANGLES; j++) {
            add_node(sums, j, radius.weight * sums->angle[j].weight, inside);
        }
    }
}

/* The largest value of T against E on the span of the modes. */
static double deflated(const Sums *sums, Parity parity, double sigma) {
    const StoredDeflation *deflation = &sums->inverse->deflation[parity];
    size_t count = deflation->modes.rows;
    Square form = {{0.0}};
    for (size_t at = 0; at < count * count; at++) {
        size_t i = at / count;
        size_t k = at % count;
        form[i][k] = sums->form[parity][i][k];
        for (size_t j = 0; j < deflation->directions->rows; j++) {
            form[i][k] -= sums->pairings[parity][i][j] * conj(sums->pairings[parity][k][j]) / sigma;
        }
        form[i][k] /=
            sums->inverse->eta2 + pow(deflation->modes.values[2 * i + 1] / ball_radius(sums), 2.0);
    }
    return largest(form, count);
}

static Stored stored_profile(const Certificate *toy, int place) {
    return (Stored){&toy->claims[place].field, 0, 0, &toy->far_field, toy->kappa};
}

Expected expected_constants(const Certificate *toy, int place) {
    const StoredClaim *claim = &toy->claims[place];
    Sums *sums = runtime_allocate(1, sizeof *sums);
    sums->toy = toy;
    sums->is_profile = claim->kind == CLAIM_PROFILE;
    sums->inverse = &claim->inverse;
    sums->symmetry = claim->symmetry;
    sums->lambda = claim->lambda[REAL_PART] + claim->lambda[IMAGINARY_PART] * I;
    sums->majorant = &toy->claims[toy_majorant_of(toy, place)].majorant;
    Stored base = stored_profile(toy, sums->is_profile ? place : claim->profile);
    Stored own = base;
    if (!sums->is_profile) {
        own = (Stored){&claim->field, 0, claim->symmetry.wavenumber, NULL, toy->kappa};
    }
    for (int parity = 0; parity < 2; parity++) {
        sums->rank +=
            sums->symmetry.has[parity] ? sums->inverse->deflation[parity].directions->rows : 0;
    }
    assert_true(sums->rank <= MOST_RANK);
    integrate(sums, base, own);
    Expected expected = {.epsilon = sqrt(sums->residual),
                         .norm = sqrt(sums->square),
                         .odd_norm = sqrt(sums->odd_square),
                         .supremum = sums->supremum,
                         .k7 = operator_norm(sums->z, sums->r, sums->rank),
                         .gz = largest(sums->z, sums->rank),
                         .g0 = operator_norm(sums->z, sums->h0, sums->rank),
                         .g1 = operator_norm(sums->z, sums->h1, sums->rank),
                         .m0 = sqrt(sums->shift_square)};
    for (int parity = 0; parity < 2; parity++) {
        if (sums->symmetry.has[parity]) {
            size_t rank = sums->inverse->deflation[parity].directions->rows;
            double sigma = fmax(largest(sums->gram_q[parity], rank), 1.0);
            expected.sigma = fmax(expected.sigma, sigma);
            expected.k6[parity] = deflated(sums, parity, sigma);
        }
    }
    free(sums);
    return expected;
}

static double eigenvalue(double matrix[3][3], int order, int which) {
    double copy[9];
    double values[3];
    memcpy(copy, matrix, sizeof copy);
    assert_int_equal(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', order, copy, 3, values), 0);
    return values[which];
}

Extremes expected_extremes(const Certificate *toy, int place) {
    const StoredMajorant *majorant = &toy->claims[place].majorant;
    Stored base = stored_profile(toy, toy->claims[place].profile);
    int order = majorant->swirl ? 3 : 2;
    Extremes found = {INFINITY, -INFINITY, {INFINITY, INFINITY}};
    for (int n = 0; n < 2 * ORACLE_RADII; n++) {
        bool inside = n % 2 == 0;
        double edge = majorant->edge;
        Radial radial;
        oracle_radial(
            &radial, base,
            oracle_radius(n / 2, toy->kappa, inside ? edge : 0.0, inside ? 1.0 : edge).at);
        for (int j = 0; j < ORACLE_ANGLES; j++) {
            Jet jet = oracle_jet(&radial, angular_at(0, j));
            double q[3][3] = {{0.0}};
            if (inside) {
                oracle_majorant(q, majorant, toy->kappa, radial.r, oracle_angle(j).at);
                found.q_least = fmin(found.q_least, eigenvalue(q, order, 0));
                found.q_largest = fmax(found.q_largest, eigenvalue(q, order, order - 1));
            }
            for (int at = 0; at < 9; at++) {
                q[at / 3][at % 3] +=
                    0.5 * creal(jet.gradient[at / 3][at % 3] + jet.gradient[at % 3][at / 3]);
            }
            found.strain_least[inside] = fmin(found.strain_least[inside], eigenvalue(q, order, 0));
        }
    }
    return found;
}
