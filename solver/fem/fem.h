/* A profile and its lowest eigenvalues by finite elements: see docs/finite-elements.md.
 * PETSc and SLEPc must be initialised. A failure is a PETSc error that says what to try next. */
#ifndef LERAY_SOLVER_FEM_FEM_H
#define LERAY_SOLVER_FEM_FEM_H

#include <petscsys.h>
#include <stdbool.h>
#include <stddef.h>

#include "solver/far_field/far_field.h"
#include "solver/terms/stability.h"

/* The continuous spectrum in L^2 fills the half-plane Re lambda >= 1/4. */
#define FEM_CONTINUUM_EDGE 0.25

enum { FEM_MAX_EIGENVALUES = 6, FEM_MAX_WAVENUMBER = 64, FEM_MAX_MODES = 256, FEM_MAX_TEXT = 512 };

enum { FEM_MAX_KEPT = 2 };

typedef enum { FEM_WHOLE_SPACE, FEM_BALL } FemDomain;

/* Parity under z -> -z. Modes have none when the far field has no mirror symmetry. */
typedef enum { FEM_EVEN, FEM_ODD, FEM_NO_PARITY } FemParity;

typedef enum { FEM_PROFILE, FEM_EIGENFUNCTION } FemField;

typedef Stability FemStability;
#define FEM_UNRESOLVED STABILITY_UNRESOLVED
#define FEM_STABLE STABILITY_STABLE
#define FEM_UNSTABLE STABILITY_UNSTABLE

/* A profile that is known, to be examined in place of the one that is reached from rest. */
typedef struct {
    const FarField *far_field;
    bool is_even; /* it has mirror symmetry, which a profile of an even far field may lack */
    /* Writes its spherical components at r >= 0 and 0 <= theta <= pi, on any rank. */
    void (*velocity)(double components[3], double r, double theta, const void *context);
    const void *context;
} FemStart;

/* A zeroed struct holds the defaults. */
typedef struct {
    FemDomain domain;
    const char *mesh; /* "coarse", "medium", "fine" or a Gmsh file; NULL is "fine", or adaptive */
    int refinements;  /* how often each triangle is split in four */
    double scale;     /* kappa in r = kappa tan(beta); 0 follows the far field */
    double radius;    /* of the ball; 0 is 10 kappa */
    bool even_modes;  /* also compute the even eigenvalues */
    /* If positive, with no mesh and no refinements: adapt the mesh until the modes that decide the
     * verdict have at most this error. */
    double tolerance;
    /* Examine these in both parities, at all the frequencies that the flow suggests: "1", "0,2-4",
     * or "all", which goes on until the real parts rise. NULL is a quick axisymmetric look. */
    const char *wavenumbers;
    /* If positive, fem_solve keeps up to FEM_MAX_KEPT eigenfunctions in place of FEM_EIGENFUNCTION,
     * from this place in the list of modes on. The lowest mode has the place 1. */
    int keep_from;
    const FemStart *start; /* NULL goes from rest */
    /* For fem_solve_profile alone. A mesh that adapts does so only as far as a guess for another
     * method needs. A neighbour 2 or 3 is that profile of docs/profiles.md, for a far field without
     * mirror symmetry. */
    bool only_guess;
    int neighbour;
    bool seek_rival; /* for fem_crossing alone: look among all other modes for one that grows */
} FemOptions;

/* The axisymmetric eigenvalues of one parity, by increasing real part; one of each conjugate pair.
 */
typedef struct {
    int count;
    int rejected; /* spurious modes, which oscillate on the scale of the mesh */
    double real[FEM_MAX_EIGENVALUES];
    double imaginary[FEM_MAX_EIGENVALUES];
} FemSpectrum;

/* An eigenvalue whose eigenfunction varies as exp(i m phi). Where its conjugate is one too, which
 * is for m = 0 and without swirl, only the one with imaginary >= 0 is listed. */
typedef struct {
    int m;
    FemParity parity;
    double real, imaginary;
    double error; /* an estimate of the distance to the exact eigenvalue */
} FemMode;

/* The part of the plane that was examined for a wavenumber: a disc that reaches from far left to
 * Re lambda = edge, and holds the imaginary axis from `low` to `high`. */
typedef struct {
    int m;
    double low, high, edge;
} FemWindow;

/* What was met on the way from rest, as the far field was scaled up from zero. */
typedef struct {
    bool others_near;   /* the way passes a fold, or close to a singular point */
    bool neighbours;    /* the far field itself was found to have other profiles */
    bool leapt;         /* it went straight over a bend too sharp to be told from a crossing */
    int folds;          /* at which the way turned back */
    double factor;      /* of the far field, at the first fold or nearest to the singular point */
    double eigenvalue;  /* the least modulus of one of the profile's own sector along the way */
    double safe_factor; /* the last at which no other profile was close; 1 if none is at the end */
} FemWay;

typedef struct {
    FemSpectrum spectrum[2]; /* by parity */
    /* The least real part of the odd axisymmetric modes, or of all axisymmetric ones where there is
     * no parity. It is 1/4 without such an eigenvalue, and NaN if m = 0 was not examined. */
    double lambda;
    double roughness; /* of the profile: the share that linear elements cannot hold */
    bool resolved;    /* the roughness is small enough to trust the eigenvalues */
    double scale;
    double radius; /* infinite on the whole space */
    long cells;
    long unknowns;
    FemStability stability;
    char doubt[FEM_MAX_TEXT];    /* why it is unresolved or the figures are poor; or empty */
    char examined[FEM_MAX_TEXT]; /* the modes that it rests on */
    bool has_parity;             /* the far field has mirror symmetry */
    int rejected;                /* spurious modes of all wavenumbers */
    int mode_count, window_count;
    FemMode modes[FEM_MAX_MODES]; /* by increasing real part */
    FemWindow windows[FEM_MAX_WAVENUMBER + 1];
    FemWay way;
} FemSummary;

typedef struct FemSolution FemSolution;

/* Finds the profile with this far field by continuation from rest, and its lowest eigenvalues.
 * Collective; every rank receives the whole solution. `options` may be NULL. */
PetscErrorCode fem_solve(MPI_Comm communicator, const FarField *far_field,
                         const FemOptions *options, FemSolution **solution);

/* Likewise, but keeps only the summary. */
PetscErrorCode fem_spectrum(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemSummary *summary);

/* Likewise, but finds the profile alone. The solution's summary is zero but for its way. */
PetscErrorCode fem_solve_profile(MPI_Comm communicator, const FarField *far_field,
                                 const FemOptions *options, FemSolution **solution);

/* The eigenvalues and sizes. The pointer lives as long as the solution. */
const FemSummary *fem_solution_summary(const FemSolution *solution);

/* Writes the spherical components of a field at `count` points with r >= 0, 0 <= theta <= pi.
 * The eigenfunction is (the real part of) that of `lambda`, with unit norm in L^2(R^3); it is an
 * error to ask for it when lambda is no eigenvalue. Outside a ball, the fields are continued as
 * 1/r. Not collective. */
PetscErrorCode fem_solution_evaluate(const FemSolution *solution, FemField field, size_t count,
                                     const double *r, const double *theta, double *u_r,
                                     double *u_theta, double *u_phi);

/* The mode of a kept eigenfunction, counted from 0, or NULL beyond the last. */
const FemMode *fem_solution_kept(const FemSolution *solution, int index);

/* As fem_solution_evaluate, for the real (0) or imaginary (1) part of a kept eigenfunction, in no
 * particular scale. For m >= 1 it is (u_r, u_theta, i u_phi) exp(i m phi). */
PetscErrorCode fem_solution_evaluate_kept(const FemSolution *solution, int index, int part,
                                          size_t count, const double *r, const double *theta,
                                          double *u_r, double *u_theta, double *u_phi);

/* Frees the solution, if any, and clears the pointer. */
PetscErrorCode fem_solution_destroy(FemSolution **solution);

typedef struct {
    double factor;      /* that multiplies the far field */
    double slope;       /* of lambda with respect to the factor */
    FemSummary summary; /* its lambda is that of the mode that crosses, which is the first */
    /* A mode outside those that were followed, whose real part there is negative or within its
     * error of zero. With one that surely grows the summary says unstable: this is not the
     * threshold. */
    bool has_rival;
    FemMode rival;
} FemCrossing;

/* Follows the lowest eigenvalue along the multiples of a far field, from the far field itself, to
 * where its real part is zero: that of the options' wavenumbers, or else the odd axisymmetric one.
 * Collective. `options` may be NULL. */
PetscErrorCode fem_crossing(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemCrossing *crossing);

#endif
