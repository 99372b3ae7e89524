/* The eigenproblem of one sector about a profile, in one part of the plane. All collective. */
#ifndef LERAY_SOLVER_FEM_PENCIL_H
#define LERAY_SOLVER_FEM_PENCIL_H

#include "solver/fem/profile.h"

/* The disc where |shift + 2 (1/4 - Re shift) - lambda| >= modulus |lambda - shift|. With the
 * modulus 0 it is the whole plane, in which the eigenvalues nearest the shift come first. */
typedef struct {
    double complex shift;
    double modulus;
    int products;     /* the fewest Krylov steps after which it may be called exhausted */
    double tolerance; /* of the eigensolver */
    int dimension;    /* of its Krylov space; 0 follows the number of pairs that are wanted */
} Window;

typedef struct Pencil Pencil;

/* Refuses any of SLEPc's options that would change which eigenvalues are found. */
PetscErrorCode pencil_check_options(void);

/* The profile must outlive the pencil, and may change between factorisations. */
PetscErrorCode pencil_create(Profile *profile, Pencil **pencil);

/* Frees the pencil, if any, and clears the pointer. */
PetscErrorCode pencil_destroy(Pencil **pencil);

PetscErrorCode pencil_factorise(Pencil *pencil, const Symmetry *sector, const Window *window);

/* In its place, for a new pencil and a window with the shift 0: takes the profile's own sector, and
 * its Jacobian as it was factorised last. */
PetscErrorCode pencil_borrow_jacobian(Pencil *pencil, const Window *window);

/* Finds right or left eigenpairs, until there are `wanted` or the window holds no more. The
 * tolerance is the larger of this one and the window's. */
PetscErrorCode pencil_iterate(Pencil *pencil, bool transposed, int wanted, double tolerance,
                              int *count);

/* Loads a pair, with the real and imaginary parts of its vector; a left one has y^T A = lambda y^T
 * M. Lambda is infinite outside the window, and for the second of two conjugates. */
PetscErrorCode pencil_pair(Pencil *pencil, int index, double complex *lambda, Vec parts[2]);

#endif
