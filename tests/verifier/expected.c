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
    const StoredLyapunov *lyapunov; /* NULL but for a class */
    const StoredMajorant *majorant;
    Symmetry symmetry;
    bool is_profile;
    Complex lambda;
    size_t rank, fields; /* the numbers of z_j and of phi_j */
    Node angle[ORACLE_ANGLES];
    Radial base, own, responses[MOST_RANK],
        gradients[MOST_RANK]; /* at the radius in hand, as is the next */
    double modes[2][MOST_MODES][3];
    double mode_squares[2][MOST_MODES];
    /* The sums. By Parity: <Q e_i, e_k>, <e_i, z_j> and <z_i, psi_j>. */
    Square form[2], pairings[2], gram_q[2];
    Square z, r, h0, h1;
    Square all; /* of a class: the phi_j, the y_j and the z_j + grad pi_j */
    double residual, square, gradient_square, odd_square, supremum, shift_square;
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

static void multiply(Square product, Square x, Square y, size_t order) {
    memset(product, 0, sizeof(Square));
    for (size_t at = 0; at < order * order; at++) {
        for (size_t k = 0; k < order; k++) {
            product[at / order][at % order] += x[at / order][k] * y[k][at % order];
        }
    }
}

/* The largest eigenvalue of a product, or 0 if that is more. */
static double largest_of_product(Square x, Square y, size_t order) {
    Square product;
    multiply(product, x, y, order);
    return fmax(largest(product, order), 0.0);
}

static double operator_norm(Square x, Square y, size_t order) {
    return sqrt(largest_of_product(x, y, order));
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

static void add_gram(Square gram, Complex vectors[][3], size_t count, double weight) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < count; j++) {
            gram[i][j] += weight * dot(vectors[i], vectors[j]);
        }
    }
}

/* Writes the phi_j, and after them the (L - Lambda) phi_j + grad p_j. */
static void add_fields(Sums *sums, Complex vectors[][3], const Jet *base, int angle,
                       double weight) {
    Complex gradient[3][MOST_RANK][3];
    for (size_t j = 0; j < sums->fields; j++) {
        Jet phi = oracle_jet(&sums->responses[j], angular_at(sums->symmetry.wavenumber, angle));
        memcpy(vectors[j], phi.velocity, sizeof phi.velocity);
        linearised(vectors[sums->fields + j], base, &phi, sums->lambda);
        for (int d = 0; d < 3; d++) {
            memcpy(gradient[d][j], phi.gradient[d], sizeof phi.gradient[d]);
        }
    }
    add_gram(sums->h0, vectors, sums->fields, weight);
    for (int d = 0; d < 3; d++) {
        add_gram(sums->h1, gradient[d], sums->fields, weight);
    }
}

static void add_responses(Sums *sums, const Jet *base, const Jet *own, Complex z[][3], int angle,
                          double weight) {
    Complex vectors[2 * MOST_RANK][3];
    Complex(*r)[3] = vectors + sums->rank;
    Complex shifted[3] = {0.0};
    add_fields(sums, vectors, base, angle, weight);
    for (size_t j = 0; j < sums->rank; j++) {
        Complex mu = number(sums->inverse->shifts, j);
        for (int c = 0; c < 3; c++) {
            r[j][c] -= z[j][c] + mu * own->velocity[c];
            shifted[c] += conj(mu) * z[j][c];
        }
    }
    sums->shift_square += weight * creal(dot(shifted, shifted));
    add_gram(sums->z, z, sums->rank, weight);
    add_gram(sums->r, r, sums->rank, weight);
}

static void add_lyapunov(Sums *sums, const Jet *base, Complex z[][3], int angle, double weight) {
    Complex vectors[3 * MOST_RANK][3];
    add_fields(sums, vectors, base, angle, weight);
    for (size_t j = 0; j < sums->rank; j++) {
        Jet pi = oracle_jet(&sums->gradients[j], angular_at(sums->symmetry.wavenumber, angle));
        for (int c = 0; c < 3; c++) {
            vectors[2 * sums->fields + j][c] = z[j][c] + pi.linear[c];
        }
    }
    add_gram(sums->all, vectors, 2 * sums->fields + sums->rank, weight);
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
    for (int d = 0; d < 3; d++) {
        sums->gradient_square += weight * creal(dot(own.gradient[d], own.gradient[d]));
    }
    sums->odd_square += weight * creal(dot(odd, odd));
    sums->supremum = fmax(sums->supremum, sqrt(creal(dot(own.velocity, own.velocity))));
    Complex z[2 * MOST_RANK][3] = {{0.0}};
    if (inside) {
        size_t even = add_sources(sums, z, PARITY_EVEN, angle, weight);
        add_sources(sums, z + even, PARITY_ODD, angle, weight);
    }
    if (sums->lyapunov != NULL) {
        add_lyapunov(sums, &base, z, angle, weight);
    } else {
        add_responses(sums, &base, &own, z, angle, weight);
    }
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
        for (size_t j = 0; j < sums->fields; j++) {
            Stored response = {&sums->inverse->responses, j, own.wavenumber, NULL, own.kappa};
            oracle_radial(&sums->responses[j], response, radius.at);
        }
        for (size_t j = 0; sums->lyapunov != NULL && j < sums->rank; j++) {
            Stored pressure = {&sums->lyapunov->gradients, j, own.wavenumber, NULL, own.kappa};
            oracle_radial(&sums->gradients[j], pressure, radius.at);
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

/* The operator sum_jk M_jk <., v_k> v_j has the eigenvalues of M times the Gram matrix, and 0. */
static void expect_lyapunov(Expected *expected, Sums *sums) {
    size_t n = sums->fields;
    size_t order = 2 * n + sums->rank;
    Square form = {{0.0}};
    Square negated = {{0.0}};
    Square s = {{0.0}};
    Square rest = {{0.0}};
    for (size_t j = 0; j < n; j++) {
        double weight = sums->lyapunov->weights.values[j];
        s[j][j] = weight;
        rest[j][j] = j < (size_t)sums->lyapunov->count ? 0.0 : fmax(-weight, 0.0);
        form[j][n + j] = form[n + j][j] = 0.5 * weight;
        negated[j][n + j] = negated[n + j][j] = -0.5 * weight;
    }
    for (size_t j = 2 * n; j < order; j++) {
        form[j][j] = -1.0;
        negated[j][j] = 1.0;
    }
    expected->k7 = largest_of_product(negated, sums->all, order);
    expected->k7_above = largest_of_product(form, sums->all, order);
    expected->negative_rest = largest_of_product(rest, sums->h0, n);
    Square sh;
    Square product;
    multiply(sh, s, sums->h0, n);
    multiply(product, sh, s, n);
    expected->g0 = operator_norm(sh, sh, n);
    expected->g1 = operator_norm(product, sums->h1, n);
    for (size_t j = 0; j < n; j++) {
        sh[j][j] += 1.0;
    }
    multiply(product, sums->h0, sh, n);
    expected->on_first = largest(product, (size_t)sums->lyapunov->count);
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
    sums->fields = sums->rank;
    if (claim->kind == CLAIM_CLASS) {
        sums->lyapunov = &claim->lyapunov;
        sums->fields = array_size(&claim->lyapunov.weights);
        sums->lambda = claim->below;
    }
    assert_true(sums->rank <= MOST_RANK && sums->fields <= MOST_RANK);
    integrate(sums, base, own);
    Expected expected = {.epsilon = sqrt(sums->residual),
                         .norm = sqrt(sums->square),
                         .gradient_norm = sqrt(sums->gradient_square),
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
    if (sums->lyapunov != NULL) {
        expect_lyapunov(&expected, sums);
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

static void add_strain(double matrix[3][3], const Jet *jet) {
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            matrix[i][j] += 0.5 * creal(jet->gradient[i][j] + jet->gradient[j][i]);
        }
    }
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
            add_strain(q, &jet);
            found.strain_least[inside] = fmin(found.strain_least[inside], eigenvalue(q, order, 0));
        }
    }
    return found;
}

/* The barrier is the share of (m0 - 1/2)^2 / r^2, less the terms of 1 / r^2 from t^26 on. */
double expected_hardy(const Certificate *toy, int place) {
    const StoredTail *tail = &toy->claims[place].tail;
    Stored base = stored_profile(toy, toy->claims[place].profile);
    static const double ends[] = {1e-4, M_PI_2, M_PI - 1e-4}; /* which no Gauss rule has */
    static Angular at_ends[3];
    for (int j = 0; j < 3; j++) {
        oracle_angular(&at_ends[j], 0, ends[j]);
    }
    double least = INFINITY;
    for (int n = 0; n < 2 * ORACLE_RADII; n++) {
        Node radius = oracle_radius(n / 2, toy->kappa, n % 2 * 0.7, n % 2 == 0 ? 0.7 : 1.0);
        double t = toy->kappa / hypot(toy->kappa, radius.at);
        double barrier =
            tail->share * pow((tail->wavenumber - 0.5) / radius.at, 2.0) * (1.0 - pow(t, 24.0));
        Radial radial;
        oracle_radial(&radial, base, radius.at);
        for (int j = 0; j < 3 + ORACLE_ANGLES; j++) {
            Jet jet = oracle_jet(&radial, j < 3 ? &at_ends[j] : angular_at(0, j - 3));
            double strain[3][3] = {{0.0}};
            add_strain(strain, &jet);
            least = fmin(least, eigenvalue(strain, 3, 0) + barrier);
        }
    }
    return least;
}
