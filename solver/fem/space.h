/* The P2-P1 space on a mesh: its vectors, its matrices and their assembly. A sector fixes some
 * unknowns on the sides of the square; its fields may always have swirl. All collective. */
#ifndef LERAY_SOLVER_FEM_SPACE_H
#define LERAY_SOLVER_FEM_SPACE_H

#include <petscmat.h>

#include "solver/fem/element.h"
#include "solver/terms/sector.h"

typedef struct {
    MPI_Comm communicator;
    Mesh mesh;
    Geometry geometry;
    ElementRule rule;
    Element *elements;
    PetscInt first, last;                  /* the cells that this rank assembles */
    CellValues (*matrices)[CELL_UNKNOWNS]; /* theirs */
    Mat matrix;                            /* the latest that was assembled */
    VecScatter to_all;
    Vec gathered;
} Space;

/* Takes the mesh over, and prepares its elements. They point into the space, which must not move.
 */
PetscErrorCode space_create(MPI_Comm communicator, const Mesh *mesh, const Geometry *geometry,
                            Space *space);

PetscErrorCode space_destroy(Space *space);

/* Changes the scale and the outer angle; the domain must stay the same. */
void space_set_geometry(Space *space, const Geometry *geometry);

/* Gives every rank the values on every cell, to free with PetscFree. They meet the conditions of
 * the sector, if there is one. A NULL vector is zero. */
PetscErrorCode space_cell_values(Space *space, const Symmetry *sector, Vec vector,
                                 CellValues **values);

/* The converse: adds or inserts the values of this rank's cells in a zero vector, and frees all. */
PetscErrorCode space_join_values(Space *space, CellValues *values, InsertMode mode, Vec vector);

/* Assembles the form about `flow` in space->matrix and copies it to *copy, which is created if it
 * is NULL. The row of an unknown that the sector fixes is diagonal: form->linear times the number
 * of cells that share the unknown. The sector, the flow and `copy` may each be NULL. */
PetscErrorCode space_assemble(Space *space, const Form *form, const Symmetry *sector, Vec flow,
                              Mat *copy);

/* The product of that matrix with the flow itself, which takes no assembly. */
PetscErrorCode space_apply(Space *space, const Form *form, const Symmetry *sector, Vec flow,
                           Vec product);

/* gram[i * count + j] = form(vectors[i], vectors[j]) for a symmetric form, with nothing fixed. */
PetscErrorCode space_gram(Space *space, const Form *form, int count, const Vec *vectors,
                          double *gram);

/* Writes the cylindrical components of the unknown velocity at the mesh point (x, y). */
typedef void (*SpaceFunction)(double velocity[3], const double position[2], const void *context);

/* Evaluates a velocity at the nodes of each cell, and inserts or adds it. The pressure is zero. */
PetscErrorCode space_interpolate(Space *space, SpaceFunction function, const void *context,
                                 InsertMode mode, Vec vector);

/* The root mean square of the difference of two velocities at the nodes, relative to the first. */
PetscErrorCode space_distance(Space *space, Vec first, Vec second, double *distance);

/* The share of a complex velocity that linear elements on the same mesh cannot hold: O(h^2) for a
 * smooth field, and about 1 for one that oscillates from node to node. `imaginary` may be NULL.
 * Each cell's part of its square is added to `shares`, unless that is NULL. */
PetscErrorCode space_roughness(Space *space, Vec real, Vec imaginary, double *roughness,
                               double *shares);

#endif
