#include "solver/witness/roots.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <gsl/gsl_sf_bessel.h>

enum { MOST_ITERATIONS = 200 };

/* The cut-off keeps this far from the roots, and so rises by less than HEADROOM. */
static const double CLEARANCE = 1e-4;
static const double HEADROOM = 0.5;

typedef struct {
    gsl_root_fsolver *solver;
    size_t degree;
    bool poloidal;
    Array *found; /* its rows count the modes so far */
} Search;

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

static PetscErrorCode solve(double *root, Search *search, double (*equation)(double, void *),
                            double low, double high) {
    gsl_function function = {equation, search};
    int status = gsl_root_fsolver_set(search->solver, &function, low, high);
    for (int count = 0; status == GSL_SUCCESS && count < MOST_ITERATIONS; count++) {
        status = gsl_root_fsolver_iterate(search->solver);
        *root = gsl_root_fsolver_root(search->solver);
        const double width =
            gsl_root_fsolver_x_upper(search->solver) - gsl_root_fsolver_x_lower(search->solver);
        if (status == GSL_SUCCESS && width <= 2e-15 * *root) {
            return 0;
        }
    }
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "no root of the ball's equation of degree %zu found in [%g, %g]", search->degree, low,
            high);
}

static void record(Array *modes, double degree, double root) {
    double *mode = table_row(modes, 0, modes->rows++);
    mode[0] = degree;
    mode[1] = root;
}

/* One root lies below the first pole and between consecutive poles; all exceed the degree. The
 * poles are `extra` and the zeros of j_l, which are more than pi apart: steps of 3 miss none. */
static PetscErrorCode search_degree(Search *search, double limit) {
    const double l = (double)search->degree;
    const double extra = search->poloidal ? sqrt(l * (l - 1) * (l + 2)) : 0;
    if (search->poloidal && search->degree == 1) {
        record(search->found, l, 0);
    }
    double zero = l;
    for (double low = l / 2, root = 0; low < limit;) {
        if (zero <= low || zero == l) {
            double before = zero + 1;
            while (pole_equation(before, search) * pole_equation(before + 3, search) > 0) {
                before += 3;
            }
            PetscCall(solve(&zero, search, pole_equation, before, before + 3));
        }
        const double high = low < extra && extra < zero ? extra : zero;
        PetscCall(solve(&root, search, root_equation, low, high));
        if (root < limit) {
            record(search->found, l, root);
        }
        low = high;
    }
    return 0;
}

static void apply_cutoff(StoredDeflation *deflation) {
    Array *modes = &deflation->modes;
    const size_t count = modes->rows;
    for (size_t index = 0; index < count;) {
        const double root = table_row(modes, 0, index++)[1];
        if (fabs(root - deflation->cutoff) < CLEARANCE) {
            deflation->cutoff = root + 2 * CLEARANCE;
            index = 0;
        }
    }
    modes->rows = 0;
    for (size_t index = 0; index < count; index++) {
        const double *mode = table_row(modes, 0, index);
        if (mode[1] < deflation->cutoff) {
            record(modes, mode[0], mode[1]);
        }
    }
}

PetscErrorCode roots_list(StoredDeflation *deflation, Symmetry symmetry, Parity parity,
                          double wanted) {
    gsl_set_error_handler_off();
    const size_t degrees = (size_t)ceil(wanted + HEADROOM);
    Search search = {gsl_root_fsolver_alloc(gsl_root_fsolver_brent), .found = &deflation->modes};
    PetscCheck(search.solver, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for the ball's roots");
    PetscCall(table_create(search.found, 1, degrees * (degrees / 3 + 4), 2));
    search.found->rows = 0;
    for (search.degree = PetscMax(symmetry.wavenumber, 1); search.degree <= degrees;
         search.degree++) {
        search.poloidal = roots_is_poloidal(symmetry.wavenumber, parity, search.degree);
        if (symmetry.swirl || search.poloidal) {
            PetscCall(search_degree(&search, wanted + HEADROOM));
        }
    }
    gsl_root_fsolver_free(search.solver);
    deflation->cutoff = wanted;
    apply_cutoff(deflation);
    PetscCheck(search.found->rows > 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
               "the ball has no mode below the cut-off %g", deflation->cutoff);
    return 0;
}
