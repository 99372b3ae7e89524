/* The model problem -Laplace w + w^2 = F b on the unit cube: docs/poisson.md. */
#ifndef LERAY_SOLVER_POISSON_POISSON_H
#define LERAY_SOLVER_POISSON_POISSON_H

#include "common/certificate.h"

#include <petscsys.h>

typedef struct {
    double source; /* F */
    double guess;  /* Newton's method starts from this times sin(pi x) sin(pi y) sin(pi z) */
    int terms;     /* along each axis; the degree is twice that */
} PoissonOptions;

typedef struct {
    double centre, gradient_norm; /* of the approximate solution */
    int responses;
} PoissonSummary;

/* Finds a solution and its witness, on this rank alone, and writes their certificate. */
PetscErrorCode poisson_certify(const PoissonOptions *options, const char *path, const char *command,
                               PoissonSummary *summary);

#endif
