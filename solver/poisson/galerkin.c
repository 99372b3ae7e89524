#include "solver/poisson/galerkin.h"

#include <cblas.h>
#include <lapacke.h>
#include <petscdt.h>

PetscErrorCode galerkin_set_up(Galerkin *space, int terms) {
    const int nodes = 3 * terms / 2 + 1;
    space->terms = terms;
    space->nodes = nodes;
    /* Half of a rule that is exact for a product of three polynomials; its weights add up to 1. */
    double weights[2 * GALERKIN_NODES];
    PetscCall(PetscDTGaussQuadrature(2 * nodes, -1, 1, space->y, weights));
    double plain[GALERKIN_NODES * GALERKIN_TERMS] = {0};
    double stiffness[GALERKIN_TERMS * GALERKIN_TERMS] = {0};
    double *mass = memset(space->chebyshev, 0, sizeof space->chebyshev);
    for (int i = 0; i < nodes; i++) {
        const double angle = acos(space->y[i]);
        double slope[GALERKIN_TERMS];
        double *row = &plain[(size_t)i * terms];
        for (int n = 0; n < terms; n++) {
            row[n] = sin(angle) * sin(angle) * cos(2 * n * angle);
            slope[n] = 4 * (n * sin(angle) * sin(2 * n * angle) - cos(angle) * cos(2 * n * angle));
        }
        cblas_dsyr(CblasRowMajor, CblasUpper, terms, weights[i], row, 1, mass, terms);
        cblas_dsyr(CblasRowMajor, CblasUpper, terms, weights[i], slope, 1, stiffness, terms);
    }
    double inverse[GALERKIN_TERMS]; /* the stiffness matrix is the better one to factor */
    PetscCheck(LAPACKE_dsygv(LAPACK_ROW_MAJOR, 1, 'V', 'U', terms, mass, terms, stiffness, terms,
                             inverse) == 0,
               PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK could not diagonalise the Laplacian");
    for (int n = 0; n < terms; n++) {
        space->eigenvalue[n] = 1 / inverse[n];
        cblas_dscal(terms, 1 / sqrt(inverse[n]), &space->chebyshev[n], terms);
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, nodes, terms, terms, 1, plain, terms,
                space->chebyshev, terms, 0, space->value, terms);
    for (int at = 0; at < terms * nodes; at++) {
        space->weighted[at] = weights[at % nodes] * space->value[at % nodes * terms + at / nodes];
    }
    return 0;
}

/* Applies a rows x columns matrix along each axis. */
static void transform(Galerkin *space, const double *matrix, int rows, int columns,
                      const double *input, double *output) {
    const int lines[3] = {columns * columns, rows * columns, rows * rows};
    for (int axis = 0; axis < 3; axis++) {
        double *next = axis < 2 ? space->work[axis] : output;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, lines[axis], columns, 1, matrix,
                    columns, input, columns, 0, next, lines[axis]);
        input = next;
    }
}

void galerkin_evaluate(Galerkin *space, const double *coefficients, double *values) {
    transform(space, space->value, space->nodes, space->terms, coefficients, values);
}

void galerkin_project(Galerkin *space, const double *values, double *coefficients) {
    transform(space, space->weighted, space->terms, space->nodes, values, coefficients);
}

void galerkin_invert(Galerkin *space, const double *values, double *coefficients) {
    const int n = space->terms;
    const double *eigenvalue = space->eigenvalue;
    galerkin_project(space, values, coefficients);
    for (int at = 0; at < n * n * n; at++) {
        coefficients[at] /= eigenvalue[at / (n * n)] + eigenvalue[at / n % n] + eigenvalue[at % n];
    }
}

void galerkin_store(Galerkin *space, const double *coefficients, int kept, double *stored) {
    transform(space, space->chebyshev, kept, space->terms, coefficients, stored);
}
