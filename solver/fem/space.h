/* The P2-P1 space on a mesh: its vectors, its matrices and their assembly. All collective. */
#ifndef LERAY_SOLVER_FEM_SPACE_H
#define LERAY_SOLVER_FEM_SPACE_H

#include <petscksp.h>
#include <stdint.h>

#include "solver/fem/element.h"

typedef struct {
    MPI_Comm communicator;
    Mesh mesh;
    Geometry geometry;
    ElementRule rule;
    Element *elements;
    uint32_t (*fixed)[2]; /* by cell and parity: a bit for each unknown with a Dirichlet value */
    double (*matrices)[CELL_UNKNOWNS][CELL_UNKNOWNS]; /* work space, by cell */
    Vec local;                                        /* work space */
    PetscInt unknowns;
} Space;

/* Loads a mesh and prepares its elements. */
PetscErrorCode space_create(MPI_Comm communicator, const char *mesh, int refinements,
                            const Geometry *geometry, Space *space);

/* Frees what space_create made. */
PetscErrorCode space_destroy(Space *space);

/* Changes the scale and the outer angle; the domain must stay the same. */
void space_set_geometry(Space *space, const Geometry *geometry);

/* A zero vector of unknowns. */
PetscErrorCode space_create_vector(const Space *space, Vec *vector);

/* A matrix that space_assemble can fill. */
PetscErrorCode space_create_matrix(const Space *space, Mat *matrix);

/* Makes `solver` a sparse LU factorisation, then applies the user's PETSc options to it. */
PetscErrorCode space_configure_solver(KSP solver);

/* Solves with the matrix or its transpose; a failed factorisation is an error. */
PetscErrorCode space_solve(KSP solver, bool transpose, Vec right_side, Vec solution);

/* Copies a vector to `values`, by cell of this rank. The caller frees them with PetscFree. */
PetscErrorCode space_cell_values(Space *space, Vec vector, double (**values)[CELL_UNKNOWNS]);

/* Assembles the form about `flow`, which may be NULL. The row of an unknown that this parity
 * fixes is diagonal: form->linear times the number of cells that share the unknown. */
PetscErrorCode space_assemble(Space *space, const Form *form, FemParity parity, Vec flow,
                              Mat matrix);

/* result = matrix * vector, for the matrix of space_assemble, which is not stored. */
PetscErrorCode space_apply(Space *space, const Form *form, FemParity parity, Vec flow, Vec vector,
                           Vec result);

/* gram[i * count + j] = form(vectors[i], vectors[j]), with no unknown fixed and no flow. */
PetscErrorCode space_gram(Space *space, const Form *form, int count, const Vec *vectors,
                          double *gram);

/* The right-hand side that gives the even problem the velocity A / r on the outer boundary. */
PetscErrorCode space_boundary_data(Space *space, const FarField *far_field, Vec data);

/* The share of a complex velocity that linear elements on the same mesh cannot hold: O(h^2) for a
 * smooth field, and about 1 for one that oscillates from node to node. `imaginary` may be NULL. */
PetscErrorCode space_roughness(Space *space, Vec real, Vec imaginary, double *roughness);

/* Writes the cylindrical components of the unknown velocity at the mesh point (x, y). */
typedef void (*SpaceFunction)(double velocity[3], const double position[2], const void *context);

/* Interpolates a velocity at the nodes; the pressure becomes zero. */
PetscErrorCode space_interpolate(Space *space, SpaceFunction function, const void *context,
                                 Vec vector);

#endif
