#include "solver/witness/roots.h"

#include "solver/witness/table.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 200 };

/* The cut-off keeps this far from the roots, and so rises by less than HEADROOM. */
static const double CLEARANCE = 1e-4;
static const double HEADROOM = 0.5;

typedef struct {
    gsl_root_fsolver *solver;
    size_t degree;
    bool poloidal;
    double limit;
    Array found; /* 1 x capacity x 2 */
    size_t count;
} Search;

bool roots_is_poloidal(Parity parity, size_t degree) {
    return (degree % 2 == 0) == (parity == PARITY_EVEN);
}

double roots_bessel(size_t degree, double x) {
    gsl_sf_result result;
    int status = gsl_sf_bessel_jl_e((int)degree, x, &result);
    if (status == GSL_EUNDRFLW) {
        return 0;
    }
    return status == GSL_SUCCESS ? result.val : NAN;
}

static double pole_equation(double k, void *context) {
    const Search *search = context;
    return roots_bessel(search->degree, k);
}

static double root_equation(double k, void *context) {
    const Search *search = context;
    double l = (double)search->degree;
    double value = roots_bessel(search->degree, k);
    double next = k * roots_bessel(search->degree + 1, k);
    if (!search->poloidal) {
        return l * value - next;
    }
    return k * k * (k * k - (l - 1) * (2 * l + 1)) * value + (l * (l - 1) * (l + 2) - k * k) * next;
}

static bool solve(double *root, Search *search, double (*equation)(double, void *), double low,
                  double high, Error *error) {
    gsl_function function = {equation, search};
    int status = gsl_root_fsolver_set(search->solver, &function, low, high);
    for (int count = 0; status == GSL_SUCCESS && count < MOST_ITERATIONS; count++) {
        status = gsl_root_fsolver_iterate(search->solver);
        *root = gsl_root_fsolver_root(search->solver);
        double width =
            gsl_root_fsolver_x_upper(search->solver) - gsl_root_fsolver_x_lower(search->solver);
        if (status == GSL_SUCCESS && width <= 2e-15 * *root) {
            return true;
        }
    }
    return error_set(error, "no root of the ball's equation of degree %zu found in [%g, %g]",
                     search->degree, low, high);
}

/* Moves `zero` from a zero of j_l, or from a point below the first, to the next zero. The zeros
 * are more than pi apart, so steps of 3 miss none. */
static bool advance_zero(double *zero, Search *search, Error *error) {
    double low = *zero + 1;
    double value = pole_equation(low, search);
    while (value * pole_equation(low + 3, search) > 0) {
        low += 3;
    }
    return solve(zero, search, pole_equation, low, low + 3, error);
}

static void record(Search *search, double root) {
    double *mode = table_row(&search->found, 0, search->count++);
    mode[0] = (double)search->degree;
    mode[1] = root;
}

/* One root lies below the first pole and between consecutive poles; all exceed the degree. */
static bool search_degree(Search *search, Error *error) {
    double l = (double)search->degree;
    double extra = search->poloidal ? sqrt(l * (l - 1) * (l + 2)) : 0;
    double low = l / 2;
    double zero = l;
    if (search->poloidal && search->degree == 1) {
        record(search, 0);
    }
    while (low < search->limit) {
        if (zero <= low || zero == l) {
            if (!advance_zero(&zero, search, error)) {
                return false;
            }
        }
        double high = low < extra && extra < zero ? extra : zero;
        double root = 0;
        if (!solve(&root, search, root_equation, low, high, error)) {
            return false;
        }
        if (root < search->limit) {
            record(search, root);
        }
        low = high;
    }
    return true;
}

static double clear_cutoff(const Search *search, double cutoff) {
    size_t index = 0;
    while (index < search->count) {
        double root = table_row(&search->found, 0, index++)[1];
        if (fabs(root - cutoff) < CLEARANCE) {
            cutoff = root + 2 * CLEARANCE;
            index = 0;
        }
    }
    return cutoff;
}

static bool keep_below(Array *modes, Search *search, double cutoff, Error *error) {
    size_t kept = 0;
    for (size_t index = 0; index < search->count; index++) {
        const double *mode = table_row(&search->found, 0, index);
        if (mode[1] < cutoff) {
            memmove(table_row(&search->found, 0, kept++), mode, 2 * sizeof *mode);
        }
    }
    if (kept == 0) {
        return error_set(error, "the ball has no mode below the cut-off %g", cutoff);
    }
    if (!table_create(modes, 1, kept, 2, error)) {
        return false;
    }
    memcpy(modes->values, search->found.values, 2 * kept * sizeof *modes->values);
    return true;
}

bool roots_list(Array *modes, double *cutoff, Parity parity, bool swirl, double wanted,
                Error *error) {
    gsl_set_error_handler_off();
    Search search = {.solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent),
                     .limit = wanted + HEADROOM};
    if (search.solver == NULL) {
        return error_set(error, "out of memory for the roots of the ball");
    }
    size_t degrees = (size_t)ceil(search.limit);
    bool ok = table_create(&search.found, 1, degrees * (degrees / 3 + 4), 2, error);
    for (search.degree = 1; ok && search.degree <= degrees; search.degree++) {
        search.poloidal = roots_is_poloidal(parity, search.degree);
        if (swirl || search.poloidal) {
            ok = search_degree(&search, error);
        }
    }
    if (ok) {
        *cutoff = clear_cutoff(&search, wanted);
        ok = keep_below(modes, &search, *cutoff, error);
    }
    array_destroy(&search.found);
    gsl_root_fsolver_free(search.solver);
    return ok;
}
