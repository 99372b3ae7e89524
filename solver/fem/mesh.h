/* A distributed triangulation of the unit square, with the numbering of the P2-P1 unknowns.
 * The first coordinate is radial, from the origin to the far field; the second is 2 theta / pi. */
#ifndef LERAY_SOLVER_FEM_MESH_H
#define LERAY_SOLVER_FEM_MESH_H

#include <petscdm.h>

/* A triangle has three vertices, then the midpoints opposite them. Its unknowns are the
 * cylindrical components rho, z, phi at the six nodes, then the pressure at the vertices. */
enum {
    CELL_VERTICES = 3,
    CELL_NODES = 6,
    CELL_VELOCITIES = 3 * CELL_NODES,
    CELL_UNKNOWNS = CELL_VELOCITIES + CELL_VERTICES
};

enum { COMPONENT_RHO, COMPONENT_Z, COMPONENT_PHI };

typedef struct {
    double node[CELL_NODES][2];
    PetscInt local[CELL_UNKNOWNS];  /* positions in a local vector */
    PetscInt global[CELL_UNKNOWNS]; /* positions in a global vector */
} MeshCell;

typedef struct {
    DM plex;
    PetscInt cell_count; /* on this rank */
    MeshCell *cells;
    PetscInt total_cells;
} Mesh;

/* Finds the file for `name`: a built-in mesh ("coarse", "medium", "fine") or a path. */
PetscErrorCode mesh_locate(MPI_Comm communicator, const char *name, char path[PETSC_MAX_PATH_LEN]);

/* Reads, checks, distributes and refines a mesh. Collective. */
PetscErrorCode mesh_load(MPI_Comm communicator, const char *name, int refinements, Mesh *mesh);

/* Frees what mesh_load made. */
PetscErrorCode mesh_destroy(Mesh *mesh);

/* Twice the signed area of the triangle with these vertices. */
double mesh_determinant(const double vertex[CELL_VERTICES][2]);

#endif
