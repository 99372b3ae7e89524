/* A triangulation of the unit square, or of it and its mirror image in y = 1, with the numbering of
 * the P2-P1 unknowns. The first coordinate is radial, from the origin to the far field; the second
 * is 2 theta / pi. Every rank holds all of it, so nothing here is collective. */
#ifndef LERAY_SOLVER_FEM_MESH_H
#define LERAY_SOLVER_FEM_MESH_H

#include <petscdmplex.h>
#include <stdbool.h>

/* A triangle has three vertices, then the midpoints opposite them. Its unknowns are the
 * cylindrical components rho, z, phi at the six nodes, then the pressure at the vertices. */
enum {
    CELL_VERTICES = 3,
    CELL_NODES = 6,
    CELL_VELOCITIES = 3 * CELL_NODES,
    CELL_UNKNOWNS = CELL_VELOCITIES + CELL_VERTICES
};

enum { COMPONENT_RHO, COMPONENT_Z, COMPONENT_PHI, COMPONENT_PRESSURE };

typedef double CellValues[CELL_UNKNOWNS];

typedef struct {
    double node[CELL_NODES][2];
    PetscInt unknown[CELL_UNKNOWNS]; /* positions in a vector */
    PetscInt point;                  /* in the DMPlex */
} MeshCell;

typedef struct {
    DM plex;
    int height; /* 1, or 2 with the mirror image */
    PetscInt cell_count;
    MeshCell *cells; /* outward from the origin, so that a range of them is a compact share */
    PetscInt unknowns;
} Mesh;

/* Reads and checks a built-in mesh ("coarse", "medium", "fine") or a Gmsh file, then splits each
 * triangle in four, `refinements` times. */
PetscErrorCode mesh_read(const char *name, int height, int refinements, Mesh *mesh);

/* Numbers the unknowns on an interpolated DMPlex of triangles, which the mesh takes over. */
PetscErrorCode mesh_create(DM plex, int height, Mesh *mesh);

/* Marks the fewest cells that hold `fraction` of the sum of the shares. */
PetscErrorCode mesh_mark(const Mesh *mesh, const double *shares, double fraction, bool *marks);

/* Marks the mirror image in y = 1 of each marked cell, where the mesh has one. */
PetscErrorCode mesh_mark_mirror_images(const Mesh *mesh, bool *marks);

/* Creates the same mesh again, with the same numbering. */
PetscErrorCode mesh_copy(const Mesh *mesh, Mesh *copy);

/* Splits the marked cells in four, and bisects enough others to leave no hanging node. */
PetscErrorCode mesh_refine(const Mesh *mesh, const bool *marks, Mesh *refined);

PetscErrorCode mesh_destroy(Mesh *mesh);

/* Twice the signed area of the triangle with these vertices. */
double mesh_determinant(const double vertex[CELL_VERTICES][2]);

#endif
