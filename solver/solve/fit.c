#include "solver/solve/fit.h"

#include "common/limits.h"
#include "common/progress.h"

enum { MOST_NODES = LIMIT_DEGREE + 2 };

/* Errors fall faster later on, so a degree that is foreseen may pass the most by this factor. */
static const double FORESIGHT = 1.3;

typedef struct {
    const Fitting *fitting;
    SpectralPolynomial whole; /* through all the nodes */
    double nodes[MOST_NODES];
    int count;
    SpectralPolynomial best;
    double errors[MOST_NODES]; /* by degree; one above the target may be too low */
} Fit;

/* Leja's sequence: each node is where the product of the distances from the others is greatest. So
 * the first nodes suit every degree, and no solution is wasted when the degree rises. */
static double next_node(const double *nodes, int count) {
    enum { CELLS = 1024 };
    double node = 0;
    double greatest = 0;
    for (int cell = 0; count > 0 && cell <= CELLS; cell++) {
        const double x = cos(M_PI * cell / CELLS);
        double product = 1;
        for (int i = 0; i < count; i++) {
            product *= fabs(x - nodes[i]);
        }
        if (product > greatest) {
            greatest = product;
            node = x;
        }
    }
    return node;
}

static PetscErrorCode add_node(Fit *fit) {
    const double x = fit->nodes[fit->count] = next_node(fit->nodes, fit->count);
    SpectralField *value = NULL;
    if (fit->count > 0) {
        PetscCall(spectral_polynomial_at(&value, &fit->whole, x));
    }
    PetscErrorCode code = fit->fitting->solve(&value, fit->fitting->context, x, fit->count);
    if (code == 0) {
        code = spectral_polynomial_interpolate(&fit->whole, fit->nodes, fit->count++, value);
    }
    PetscCall(spectral_field_destroy(&value));
    return code;
}

/* The error is about a multiple of the first Chebyshev polynomial that is left out, so it is
 * measured at that one's extrema. The search ends at an error above `enough`. */
static PetscErrorCode probe(double *greatest, const Fitting *fitting,
                            const SpectralPolynomial *polynomial, double enough) {
    const int cells = polynomial->degree + 1;
    *greatest = 0;
    for (int k = 0; k <= cells && *greatest <= enough; k++) {
        const double x = cos(M_PI * k / cells);
        SpectralField *value = NULL;
        double error = 0;
        PetscCall(spectral_polynomial_at(&value, polynomial, x));
        PetscCall(fitting->measure(&error, fitting->context, value, x));
        PetscCall(spectral_field_destroy(&value));
        *greatest = isnan(error) ? INFINITY : fmax(*greatest, error);
    }
    return 0;
}

static PetscErrorCode try_degree(Fit *fit, int degree) {
    const Fitting *fitting = fit->fitting;
    SpectralPolynomial candidate;
    PetscCall(spectral_polynomial_truncate(&candidate, &fit->whole, degree));
    PetscCall(probe(&fit->errors[degree], fitting, &candidate, fitting->target));
    if (fitting->name) {
        progress_note("%s, of degree %d in the factor: %.1e", fitting->name, degree,
                      fit->errors[degree]);
    }
    if (fit->best.tables && fit->errors[fit->best.degree] <= fit->errors[degree]) {
        return spectral_polynomial_destroy(&candidate);
    }
    PetscCall(spectral_polynomial_destroy(&fit->best));
    fit->best = candidate;
    return 0;
}

/* Judges by the rate at which the last two degrees have lowered the error. */
static bool is_hopeless(const Fit *fit, int degree) {
    const Fitting *fitting = fit->fitting;
    if (degree >= fitting->most_degree) {
        return true;
    }
    if (degree < PetscMax(fitting->least_degree, 1) + 2) {
        return false;
    }
    const double rate = log(fit->errors[degree - 2] / fit->errors[degree]) / 2;
    const double degrees_left = FORESIGHT * fitting->most_degree - degree;
    return !(rate * degrees_left > log(fit->errors[degree] / fitting->target));
}

/* Apart from a constant, a candidate leaves out the last term of the polynomial through the nodes.
 * That makes it nearly the best of its degree, which the verifier's time repays. */
static PetscErrorCode raise_degree(Fit *fit, double *error) {
    const Fitting *fitting = fit->fitting;
    for (int degree = fitting->least_degree;; degree++) {
        while (fit->count < (degree == 0 ? 1 : degree + 2)) {
            PetscCall(add_node(fit));
        }
        PetscCall(try_degree(fit, degree));
        if (fit->errors[degree] <= fitting->target) {
            *error = fit->errors[degree];
            return 0;
        }
        if (is_hopeless(fit, degree)) {
            return probe(error, fitting, &fit->best, INFINITY);
        }
    }
}

PetscErrorCode fit_polynomial(SpectralPolynomial *polynomial, double *error,
                              const Fitting *fitting) {
    Fit fit = {.fitting = fitting};
    const PetscErrorCode code = raise_degree(&fit, error);
    if (code != 0) {
        PetscCall(spectral_polynomial_destroy(&fit.best));
    }
    *polynomial = fit.best;
    PetscCall(spectral_polynomial_destroy(&fit.whole));
    return code;
}
