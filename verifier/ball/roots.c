#include "verifier/ball/roots.h"

#include "verifier/ball/bessel.h"

#include <math.h>
#include <stdlib.h>

/* k^2 - l (l - 1)(l + 2) */
static Interval past_pole(long degree, Interval k) {
    return interval_shift((double)(-degree * (degree - 1) * (degree + 2)), interval_square(k));
}

/* The function whose positive zeros are the roots, given j_l(k) and j_(l+1)(k). */
static Interval secular(bool poloidal, long degree, Interval k, const Interval bessel[2]) {
    Interval next = interval_mul(k, bessel[1]);
    if (!poloidal) {
        return interval_sub(interval_scale((double)degree, bessel[0]), next);
    }
    Interval square = interval_square(k);
    Interval factor =
        interval_mul(square, interval_shift((double)((1 - degree) * (2 * degree + 1)), square));
    return interval_sub(interval_mul(factor, bessel[0]), interval_mul(past_pole(degree, k), next));
}

static Interval secular_at(bool poloidal, long degree, Interval k) {
    Interval bessel[2];
    bessel_spherical(bessel, degree, 2, k);
    return secular(poloidal, degree, k, bessel);
}

Interval roots_bracket(bool poloidal, long degree, Interval point) {
    Interval low = interval_shift(-0x1p-64, point);
    Interval high = interval_shift(0x1p-64, point);
    bool changes = interval_sign(interval_mul(secular_at(poloidal, degree, low),
                                              secular_at(poloidal, degree, high))) < 0;
    return changes ? interval_between(low, high) : interval_whole_line();
}

/* Sharpens a claimed root by secant steps, and brackets it if that moves it by less than 1e-6. */
static Interval sharpen(bool poloidal, long degree, double claim) {
    Interval previous = interval_exact(claim + 0x1p-36);
    Interval previous_value = secular_at(poloidal, degree, previous);
    Interval point = interval_exact(claim);
    for (int k = 0; k < 8; k++) {
        Interval value = secular_at(poloidal, degree, point);
        Interval step = interval_div(interval_mul(value, interval_sub(point, previous)),
                                     interval_sub(value, previous_value));
        previous = point;
        previous_value = value;
        point = interval_centre(interval_sub(point, step));
        if (!(interval_magnitude(interval_shift(-claim, point)) < 1e-6)) {
            return interval_whole_line();
        }
        if (interval_magnitude(step) < 0x1p-42) {
            break;
        }
    }
    return roots_bracket(poloidal, degree, point);
}

/* The number of eigenvalues of one degree below k, given the number of zeros of j_l there, or -1
 * if a sign is uncertain. One root lies below the first pole and one between any two. */
static long count_degree(bool poloidal, long degree, Interval k, const Interval bessel[2],
                         long zeros) {
    int side = poloidal ? interval_sign(past_pole(degree, k)) : 1;
    int sign =
        -side * interval_sign(secular(poloidal, degree, k, bessel)) * interval_sign(bessel[0]);
    /* The extra pole; for l = 1 there is none, and the constant field is counted in its place. */
    return sign == 0 ? -1 : zeros + (poloidal && side > 0) + (sign > 0);
}

/* Compares the list with the exact count at every degree that can have a root. */
static bool check_counts(const Roots *roots, Error *error) {
    Interval cutoff = interval_exact(roots->cutoff);
    Interval *bessel = runtime_allocate((size_t)roots->highest_degree + 2, sizeof *bessel);
    bessel_spherical(bessel, 0, roots->highest_degree + 2, cutoff);
    Interval turns = interval_div(cutoff, interval_pi());
    long zeros = (long)interval_lower(turns);
    bool holds = (zeros == (long)interval_upper(turns) && interval_sign(bessel[0]) != 0) ||
                 error_set(error, "the cut-off is too near a multiple of pi");
    for (long degree = 1; holds && degree <= roots->highest_degree; degree++) {
        /* Zeros interlace, so j_l has as many as j_(l-1) or one fewer, and its sign tells which. */
        zeros -= interval_sign(bessel[degree]) != interval_sign(bessel[degree - 1]);
        bool poloidal = roots_are_poloidal(roots, degree);
        long exact = count_degree(poloidal, degree, cutoff, &bessel[degree], zeros);
        long wanted = (poloidal || roots->swirl) && degree >= roots->wavenumber ? exact : 0;
        long listed = roots->start[degree + 1] - roots->start[degree];
        if (exact < 0) {
            holds = error_set(error, "the cut-off is too near a root of degree %ld", degree);
        } else if (listed != wanted) {
            holds =
                error_set(error, "degree %ld has %ld roots below the cut-off, and %ld are listed",
                          degree, wanted, listed);
        }
    }
    free(bessel);
    return holds;
}

static bool enclose_roots(Roots *roots, const double *listed, Error *error) {
#pragma omp parallel for schedule(dynamic, 8)
    for (long i = 0; i < roots->count; i++) {
        long degree = (long)listed[2 * i];
        double claim = listed[2 * i + 1];
        bool poloidal = roots_are_poloidal(roots, degree);
        if (poloidal && degree == 1 && claim == 0.0) {
            roots->root[i] = interval_exact(0.0);
        } else {
            roots->root[i] = claim >= 1.0 && claim < roots->cutoff
                                 ? sharpen(poloidal, degree, claim)
                                 : interval_whole_line();
        }
    }
    for (long i = 0; i < roots->count; i++) {
        long degree = (long)listed[2 * i];
        if (!interval_less(roots->root[i], interval_exact(roots->cutoff))) {
            return error_set(error, "%.12g is not a root of degree %ld below the cut-off",
                             listed[2 * i + 1], degree);
        }
        if (i > roots->start[degree] && !interval_less(roots->root[i - 1], roots->root[i])) {
            return error_set(error, "the roots of degree %ld repeat or are out of order", degree);
        }
    }
    return true;
}

bool roots_certify(Roots *roots, const StoredDeflation *stored, Symmetry symmetry, Parity parity,
                   Error *error) {
    const Array *listed = &stored->modes;
    double cutoff = stored->cutoff;
    REQUIRE(listed->columns == 2 && cutoff >= 1.0 && cutoff < 1000.0);
    /* An eigenvalue of degree l has k^2 >= l (l - 1), so l < k + 1. */
    *roots = (Roots){.odd = (symmetry.wavenumber + parity) % 2 == 1,
                     .swirl = symmetry.swirl,
                     .wavenumber = symmetry.wavenumber,
                     .cutoff = cutoff,
                     .count = (long)listed->rows,
                     .highest_degree = (long)cutoff + 1};
    roots->start = runtime_allocate((size_t)roots->highest_degree + 2, sizeof *roots->start);
    roots->root = runtime_allocate(listed->rows, sizeof *roots->root);
    long next = 0;
    for (long degree = 1; degree <= roots->highest_degree; degree++) {
        while (next < roots->count && listed->values[2 * next] == (double)degree) {
            next++;
        }
        roots->start[degree + 1] = next;
    }
    if (next < roots->count) {
        return error_set(error, "the degree of mode %ld is out of order or too high", next);
    }
    return check_counts(roots, error) && enclose_roots(roots, listed->values, error);
}

void roots_destroy(Roots *roots) {
    free(roots->start);
    free(roots->root);
    *roots = (Roots){0};
}
