/* A triangulation of the unit square, with the numbering of the P2-P1 unknowns. The first
 * coordinate is radial, from the origin to the far field; the second is 2 theta / pi.
 * Every rank holds all of it, so nothing here is collective. */
#ifndef LERAY_SOLVER_FEM_MESH_H
#define LERAY_SOLVER_FEM_MESH_H

#include <petscdmplex.h>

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
} MeshCell;

typedef struct {
    DM plex;
    PetscInt cell_count;
    MeshCell *cells; /* outward from the origin, so that a range of them is a compact share */
    PetscInt unknowns;
} Mesh;

/* Reads and checks a built-in mesh ("coarse", "medium", "fine") or a Gmsh file, then splits each
 * triangle in four, `refinements` times. */
PetscErrorCode mesh_read(const char *name, int refinements, Mesh *mesh);

/* Numbers the unknowns on an interpolated DMPlex of triangles, which the mesh takes over. */
PetscErrorCode mesh_create(DM plex, Mesh *mesh);

PetscErrorCode mesh_destroy(Mesh *mesh);

/* Twice the signed area of the triangle with these vertices. */
double mesh_determinant(const double vertex[CELL_VERTICES][2]);

#endif
