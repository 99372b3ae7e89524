/* Chebyshev series of the modes' radial factors: docs/ball.md, "The modes" and "Tables". */
#include "verifier/ball/modes.h"

#include "verifier/ball/bessel.h"
#include "verifier/ball/grid.h"

/* A toroidal mode has g = bessel j_l(k rho). A poloidal one has the radial factors
 * l (l + 1)(a + b) and (l + 1) a - l b, with a = bessel j_(l-1)(k rho) + harmonic rho^(l-1) and
 * b = bessel j_(l+1)(k rho). */
typedef struct {
    Interval bessel, harmonic;
} Shape;

/* The integral of j_n(k rho)^2 rho^2 over [0, 1], given j_n(k) and j_(n+1)(k). */
static Interval bessel_square_integral(long order, Interval k, const Interval j[2]) {
    Interval cross =
        interval_div(interval_scale((double)(2 * order + 1), interval_mul(j[0], j[1])), k);
    return interval_scale(
        0.5, interval_sub(interval_add(interval_square(j[0]), interval_square(j[1])), cross));
}

static Shape unit_shape(bool poloidal, long degree, Interval k, Interval radius) {
    double l = (double)degree;
    Shape shape = {interval_exact(0.0), interval_exact(1.0)};
    Interval integral = interval_ratio(2.0, 3.0); /* the constant field, at k = 0 */
    if (interval_sign(k) > 0) {
        Interval j[4];
        bessel_spherical(j, degree - 1, 4, k);
        if (poloidal) {
            Interval lead = interval_shift(-l * (l - 1.0), interval_square(k));
            shape.bessel = interval_mul(interval_mul(lead, k), interval_ratio(1.0, 2.0 * l + 1.0));
            shape.harmonic = interval_scale(
                l, interval_sub(interval_scale(l - 1.0, j[1]), interval_mul(k, j[2])));
            Interval waves =
                interval_add(interval_scale(l + 1.0, bessel_square_integral(degree - 1, k, &j[0])),
                             interval_scale(l, bessel_square_integral(degree + 1, k, &j[2])));
            Interval mixed =
                interval_add(interval_scale(2.0, interval_div(interval_mul(shape.bessel, j[1]), k)),
                             interval_mul(shape.harmonic, interval_ratio(1.0, 2.0 * l + 1.0)));
            integral = interval_add(interval_mul(interval_square(shape.bessel), waves),
                                    interval_scale(l + 1.0, interval_mul(shape.harmonic, mixed)));
        } else {
            shape = (Shape){interval_exact(1.0), interval_exact(0.0)};
            integral = interval_mul(bessel_square_integral(degree, k, &j[1]),
                                    interval_ratio(1.0, 2.0 * l + 1.0));
        }
    }
    Interval scale = interval_mul(interval_pi(), interval_power(radius, 3));
    Interval norm =
        interval_sqrt(interval_scale(4.0 * l * (l + 1.0), interval_mul(scale, integral)));
    return (Shape){interval_div(shape.bessel, norm), interval_div(shape.harmonic, norm)};
}

Matrix modes_rows(const Modes *modes, Matrix matrix, long degree) {
    const long *start = modes->roots->start;
    REQUIRE(degree >= 1 && degree <= modes->roots->highest_degree);
    return matrix_rows(matrix, start[degree], start[degree + 1] - start[degree]);
}

/* target = the coefficients of first a + second b */
static void store(Matrix target, const BesselGrid *grid, double first, Matrix a, double second,
                  Matrix b) {
    OWNED Matrix values = matrix_create(a.rows, a.columns, EXTENDED);
    matrix_add(values, first, a);
    matrix_add(values, second, b);
    OWNED Matrix coefficients = matrix_mul_transposed(values, grid->analysis);
    matrix_assign(target, coefficients);
}

/* Fills the rows of one degree. Returns their largest amplitude, which is
 * l (l + 1)(2 |bessel| + |harmonic|) for a poloidal mode and |bessel| for a toroidal one. */
static Interval fill_degree(const Modes *modes, const BesselGrid *grid, long degree) {
    const Roots *roots = modes->roots;
    bool poloidal = roots_are_poloidal(roots, degree);
    long count = roots->start[degree + 1] - roots->start[degree];
    double l = (double)degree;
    Interval amplitude = interval_exact(0.0);
    OWNED Matrix points = matrix_create(1, count, EXTENDED);
    OWNED Matrix bessel = matrix_create(count, 1, EXTENDED);
    OWNED Matrix harmonic = matrix_create(count, 1, EXTENDED);
    for (long i = 0; i < count; i++) {
        Interval k = roots->root[roots->start[degree] + i];
        Shape shape = unit_shape(poloidal, degree, k, modes->radius);
        matrix_set(points, 0, i, interval_div(k, interval_exact(roots->cutoff)));
        matrix_set(bessel, i, 0, shape.bessel);
        matrix_set(harmonic, i, 0, shape.harmonic);
        amplitude =
            interval_max(amplitude, interval_add(interval_scale(2.0, interval_abs(shape.bessel)),
                                                 interval_abs(shape.harmonic)));
    }
    OWNED Matrix chebyshev = table_chebyshev(points, 2 * grid->count, EXTENDED);
    OWNED Matrix turned = matrix_transpose(matrix_alternate_rows(chebyshev, grid->odd));
    OWNED Matrix weights = matrix_entrywise(bessel, turned);
    OWNED Matrix a = grid_waves(grid, weights, poloidal ? degree - 1 : degree);
    if (poloidal) {
        OWNED Matrix b = grid_waves(grid, weights, degree + 1);
        OWNED Matrix powers = matrix_create(1, grid->count, EXTENDED);
        for (long n = 0; n < grid->count; n++) {
            matrix_set(powers, 0, n, interval_power(matrix_get(grid->points, 0, n), degree - 1));
        }
        OWNED Matrix smooth = matrix_mul(harmonic, powers);
        matrix_add(a, 1.0, smooth);
        store(modes_rows(modes, modes->normal, degree), grid, l * (l + 1.0), a, l * (l + 1.0), b);
        store(modes_rows(modes, modes->tangential, degree), grid, l + 1.0, a, -l, b);
    } else {
        store(modes_rows(modes, modes->tangential, degree), grid, 1.0, a, 0.0, a);
    }
    return interval_scale(poloidal ? l * (l + 1.0) : 0.5, amplitude);
}

bool modes_create(Modes *modes, const Roots *roots, Region ball, Error *error) {
    Interval stand_in_error;
    long degree = modes_stand_in_degree(&stand_in_error, ball, roots->cutoff);
    if (degree > MODES_HIGHEST_DEGREE) {
        return error_set(error, "the ball is too large for kappa: its modes need a degree past %d",
                         MODES_HIGHEST_DEGREE);
    }
    SCOPED(grid_destroy)
    BesselGrid grid = grid_create(roots->cutoff, (long)(0.61 * roots->cutoff) + 24,
                                  roots->highest_degree + 1, !roots->odd);
    REQUIRE(roots->highest_degree <= 2 * grid.count); /* so rho^(l-1) is interpolated exactly */
    *modes = (Modes){.roots = roots,
                     .radius = modes_ball_radius(ball),
                     .normal = matrix_create(roots->count, grid.count, PLAIN),
                     .tangential = matrix_create(roots->count, grid.count, PLAIN),
                     .degree = {degree, roots->highest_degree}};
    Interval amplitude = interval_exact(0.0);
#pragma omp parallel for schedule(dynamic)
    for (long l = 1; l <= roots->highest_degree; l++) {
        Interval found = fill_degree(modes, &grid, l);
#pragma omp critical
        amplitude = interval_max(amplitude, found);
    }
    modes->value_error = interval_mul(amplitude, interval_add(stand_in_error, grid.error));
    /* |e_i - p_i|^2 <= (amplitude error)^2 (l + 1) 4 pi R0^3 / 3, and 4 pi / 3 < 5 */
    Interval weight = interval_scale((double)(5 * roots->count * (roots->highest_degree + 1)),
                                     interval_power(modes->radius, 3));
    modes->defect = interval_mul(interval_mul(amplitude, stand_in_error), interval_sqrt(weight));
    return true;
}

void modes_destroy(Modes *modes) {
    matrix_destroy(&modes->normal);
    matrix_destroy(&modes->tangential);
}
