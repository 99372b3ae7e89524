/* A profile and its lowest eigenvalues by finite elements: see docs/finite-elements.md.
 * PETSc and SLEPc must be initialised. A failure is a PETSc error that says what to try next. */
#ifndef LERAY_SOLVER_FEM_FEM_H
#define LERAY_SOLVER_FEM_FEM_H

#include <petscsys.h>
#include <stdbool.h>
#include <stddef.h>

#include "solver/far_field/far_field.h"

/* The continuous spectrum in L^2 fills the half-plane Re lambda >= 1/4. */
#define FEM_CONTINUUM_EDGE 0.25

enum { FEM_MAX_EIGENVALUES = 6, FEM_MAX_TEXT = 512 };

typedef enum { FEM_WHOLE_SPACE, FEM_BALL } FemDomain;

/* Parity under z -> -z. */
typedef enum { FEM_EVEN, FEM_ODD } FemParity;

typedef enum { FEM_PROFILE, FEM_EIGENFUNCTION } FemField;

typedef enum { FEM_UNRESOLVED, FEM_STABLE, FEM_UNSTABLE } FemStability;

/* A zeroed struct holds the defaults. */
typedef struct {
    FemDomain domain;
    const char *mesh; /* "coarse", "medium", "fine" or a Gmsh file; NULL is "fine" */
    int refinements;  /* how often each triangle is split in four */
    double scale;     /* kappa in r = kappa tan(beta); 0 follows the far field */
    double radius;    /* of the ball; 0 is 10 kappa */
    bool even_modes;  /* also compute the even eigenvalues */
} FemOptions;

/* The eigenvalues left of the continuum, by increasing real part; one of each conjugate pair. */
typedef struct {
    int count;
    int rejected; /* spurious modes, which oscillate on the scale of the mesh */
    double real[FEM_MAX_EIGENVALUES];
    double imaginary[FEM_MAX_EIGENVALUES];
} FemSpectrum;

typedef struct {
    FemSpectrum spectrum[2]; /* by parity */
    double lambda;           /* the least real part of the odd spectrum: 1/4 without eigenvalues */
    double roughness;        /* of the profile: the share that linear elements cannot hold */
    bool resolved;           /* the roughness is small enough to trust the eigenvalues */
    double scale;
    double radius; /* infinite on the whole space */
    long cells;
    long unknowns;
    FemStability stability;
    char doubt[FEM_MAX_TEXT];    /* why it is unresolved or the figures are poor; or empty */
    char examined[FEM_MAX_TEXT]; /* the modes that it rests on */
} FemSummary;

typedef struct FemSolution FemSolution;

/* Finds the profile with this far field by continuation from rest, and its lowest eigenvalues.
 * Collective; every rank receives the whole solution. `options` may be NULL. */
PetscErrorCode fem_solve(MPI_Comm communicator, const FarField *far_field,
                         const FemOptions *options, FemSolution **solution);

/* Likewise, but finds the profile alone. The solution's summary is zero. */
PetscErrorCode fem_solve_profile(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, FemSolution **solution);

/* The eigenvalues and sizes. The pointer lives as long as the solution. */
const FemSummary *fem_solution_summary(const FemSolution *solution);

/* Writes the spherical components of a field at `count` points with r >= 0, 0 <= theta <= pi.
 * The eigenfunction is (the real part of) the lowest odd one, with unit norm in L^2(R^3); it is an
 * error to ask for it when the odd spectrum has no eigenvalue. Outside a ball, the fields are
 * continued as 1/r. Not collective. */
PetscErrorCode fem_solution_evaluate(const FemSolution *solution, FemField field, size_t count,
                                     const double *r, const double *theta, double *u_r,
                                     double *u_theta, double *u_phi);

/* Frees the solution, if any, and clears the pointer. */
PetscErrorCode fem_solution_destroy(FemSolution **solution);

typedef struct {
    double factor; /* that multiplies the far field */
    double slope;  /* of lambda with respect to the factor */
    FemSummary summary;
} FemCrossing;

/* Follows the lowest odd eigenvalue along the multiples of a far field, from the far field itself,
 * to where its real part is zero. Collective. `options` may be NULL. */
PetscErrorCode fem_crossing(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemCrossing *crossing);

#endif
