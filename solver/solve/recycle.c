/* KSPGuess does not serve: it forgets all when the matrix changes, or tests with the solutions,
 * which here lie in another space than the right-hand sides. */
#include "solver/solve/recycle.h"

#include <cblas.h>
#include <lapacke.h>

enum { KEPT = 12 };
static const double RANK_TOLERANCE = 1e-10;

/* Writes the image of a kept solution, and scales both so that the image has unit norm. */
static void take_image(Recycler *recycler, System *system, int index) {
    const int size = (int)system->linear.transform.basis.size;
    double *solution = recycler->solutions + (size_t)index * size;
    double *image = recycler->images + (size_t)index * size;
    system_multiply(image, system, solution, 1);
    const double norm = cblas_dnrm2(size, image, 1);
    if (norm > 0) {
        cblas_dscal(size, 1 / norm, solution, 1);
        cblas_dscal(size, 1 / norm, image, 1);
    }
}

/* Writes the combination of least residual. */
static PetscErrorCode guess(double *solution, const Recycler *recycler, int size,
                            const double *right) {
    const int count = recycler->count;
    double *weights = recycler->work + (size_t)KEPT * size;
    lapack_int pivots[KEPT] = {0};
    lapack_int rank = 0;
    PetscCall(PetscArrayzero(solution, size));
    PetscCall(PetscArraycpy(recycler->work, recycler->images, (size_t)count * size));
    PetscCall(PetscArraycpy(weights, right, size));
    if (count > 0 && LAPACKE_dgelsy(LAPACK_COL_MAJOR, size, count, 1, recycler->work, size, weights,
                                    size, pivots, RANK_TOLERANCE, &rank) == 0) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, size, count, 1, recycler->solutions, size, weights,
                    1, 0, solution, 1);
    }
    return 0;
}

PetscErrorCode recycler_solve(double *solution, double *residual, Recycler *recycler,
                              System *system, const double *right, double tolerance) {
    const size_t size = system->linear.transform.basis.size;
    PetscInt steps = 0;
    if (!recycler->solutions) {
        PetscCall(PetscMalloc3(KEPT * size, &recycler->solutions, KEPT * size, &recycler->images,
                               (KEPT + 1) * size, &recycler->work));
    }
    for (int index = 0; recycler->stale && index < recycler->count; index++) {
        take_image(recycler, system, index);
    }
    recycler->stale = false;
    PetscCall(guess(solution, recycler, (int)size, right));
    PetscCall(system_solve(solution, residual, system, right, 1, tolerance));
    PetscCall(KSPGetIterationNumber(system->krylov, &steps));
    if (steps > 0) { /* or the solution adds nothing */
        PetscCall(PetscArraycpy(recycler->solutions + recycler->next * size, solution, size));
        take_image(recycler, system, recycler->next);
        recycler->next = (recycler->next + 1) % KEPT;
        recycler->count = PetscMin(recycler->count + 1, KEPT);
    }
    return 0;
}

PetscErrorCode recycler_destroy(Recycler *recycler) {
    PetscCall(PetscFree3(recycler->solutions, recycler->images, recycler->work));
    *recycler = (Recycler){0};
    return 0;
}
