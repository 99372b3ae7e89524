#include "solver/spectral/gmres.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The least-squares problem of one right-hand side, kept triangular by plane rotations. */
typedef struct {
    double *triangle, *cosine, *sine, *right;
    int steps;
} Projected;

void gmres_orthonormalise(double *vector, double *coordinates, double *scratch, const double *basis,
                          int known, size_t size, size_t stride) {
    double norm = cblas_dnrm2((int)size, vector, 1);
    memset(coordinates, 0, known * sizeof *coordinates);
    for (int pass = 0; pass < 2 && known > 0; pass++) {
        const double before = norm;
        cblas_dgemv(CblasRowMajor, CblasNoTrans, known, (int)size, 1, basis, (int)stride, vector, 1,
                    0, scratch, 1);
        cblas_dgemv(CblasRowMajor, CblasTrans, known, (int)size, -1, basis, (int)stride, scratch, 1,
                    1, vector, 1);
        cblas_daxpy(known, 1, scratch, 1, coordinates, 1);
        norm = cblas_dnrm2((int)size, vector, 1);
        if (norm > 0.2 * before) {
            break;
        }
    }
    coordinates[known] = norm;
    if (norm > 0) {
        cblas_dscal((int)size, 1 / norm, vector, 1);
    }
}

static void rotate_new_column(Projected *projected, double *column) {
    const int last = projected->steps++;
    for (int k = 0; k < last; k++) {
        cblas_drot(1, column + k, 1, column + k + 1, 1, projected->cosine[k], projected->sine[k]);
    }
    const double length = hypot(column[last], column[last + 1]);
    projected->cosine[last] = column[last] / length;
    projected->sine[last] = column[last + 1] / length;
    column[last] = length;
    projected->right[last + 1] = -projected->sine[last] * projected->right[last];
    projected->right[last] *= projected->cosine[last];
}

static double residual_of(const Projected *projected) {
    const double residual = fabs(projected->right[projected->steps]);
    return isnan(residual) ? INFINITY : residual;
}

static double largest_residual(const Projected *problems, size_t count) {
    double largest = 0;
    for (size_t j = 0; j < count; j++) {
        largest = fmax(largest, residual_of(&problems[j]));
    }
    return largest;
}

bool gmres_cycle(double *vectors, GmresOutcome *outcome, const Gmres *gmres, Error *error) {
    const size_t size = gmres->size;
    const size_t block = size * gmres->count;
    const size_t height = gmres->most_steps + 1;
    Pool pool = {0};
    double *basis = pool_doubles(&pool, block * height);
    double *scratch = pool_doubles(&pool, height);
    double *storage = pool_doubles(&pool, gmres->count * height * (height + 3));
    Projected *problems = pool_take(&pool, gmres->count, sizeof *problems);
    if (!pool_check(&pool, error)) {
        pool_release(&pool);
        return false;
    }
    memcpy(basis, vectors, block * sizeof *basis);
    for (size_t j = 0; j < gmres->count; j++) {
        double *own = storage + j * height * (height + 3);
        problems[j] = (Projected){own + 3 * height, own, own + height, own + 2 * height, 0};
        gmres_orthonormalise(basis + j * size, problems[j].right, scratch, basis, 0, size, block);
    }

    double residual = largest_residual(problems, gmres->count);
    int steps = 0;
    outcome->initial = residual;
    while (steps < gmres->most_steps && residual > gmres->tolerance && isfinite(residual)) {
        double *next = basis + ++steps * block;
        gmres->apply(gmres->context, next, next - block);
        for (size_t j = 0; j < gmres->count; j++) {
            if (residual_of(&problems[j]) <= gmres->tolerance) {
                continue;
            }
            double *column = problems[j].triangle + problems[j].steps * height;
            gmres_orthonormalise(next + j * size, column, scratch, basis + j * size, steps, size,
                                 block);
            rotate_new_column(&problems[j], column);
        }
        residual = largest_residual(problems, gmres->count);
    }
    outcome->residual = residual;
    outcome->steps = steps;
    outcome->total = 0;

    memset(vectors, 0, block * sizeof *vectors);
    for (size_t j = 0; j < gmres->count; j++) {
        const Projected *problem = &problems[j];
        outcome->total = hypot(outcome->total, residual_of(problem));
        cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, problem->steps,
                    problem->triangle, (int)height, problem->right, 1);
        cblas_dgemv(CblasRowMajor, CblasTrans, problem->steps, (int)size, 1, basis + j * size,
                    (int)block, problem->right, 1, 1, vectors + j * size, 1);
    }
    pool_release(&pool);
    return true;
}
