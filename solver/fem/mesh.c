#include "solver/fem/mesh.h"

#include <petscdmplex.h>

static const double SIDE_TOLERANCE = 1e-9;

/* Keeps the entries of all element matrices countable by a 32-bit PetscInt. */
static const double MAX_CELLS = 2e6;

double mesh_determinant(const double vertex[CELL_VERTICES][2]) {
    return (vertex[1][0] - vertex[0][0]) * (vertex[2][1] - vertex[0][1]) -
           (vertex[2][0] - vertex[0][0]) * (vertex[1][1] - vertex[0][1]);
}

/* Puts a coordinate that is nearly on a side of the square exactly on it. */
static double snap(double coordinate) {
    const double nearest = round(coordinate);
    return fabs(coordinate - nearest) < SIDE_TOLERANCE ? nearest : coordinate;
}

static PetscErrorCode vertex_position(DM plex, PetscInt vertex, double position[2]) {
    PetscSection section = NULL;
    Vec coordinates = NULL;
    const PetscScalar *values = NULL;
    PetscInt offset = 0;
    PetscFunctionBeginUser;
    PetscCall(DMGetCoordinateSection(plex, &section));
    PetscCall(DMGetCoordinatesLocal(plex, &coordinates));
    PetscCall(PetscSectionGetOffset(section, vertex, &offset));
    PetscCall(VecGetArrayRead(coordinates, &values));
    position[0] = snap(values[offset]);
    position[1] = snap(values[offset + 1]);
    PetscCall(VecRestoreArrayRead(coordinates, &values));
    PetscFunctionReturn(0);
}

/* The DMPlex points and the positions of the six nodes of a triangle. */
static PetscErrorCode cell_nodes(DM plex, PetscInt cell, PetscInt points[CELL_NODES],
                                 double node[CELL_NODES][2]) {
    const PetscInt *edges = NULL;
    const PetscInt *ends[CELL_VERTICES];
    PetscFunctionBeginUser;
    PetscCall(DMPlexGetCone(plex, cell, &edges));
    for (int edge = 0; edge < CELL_VERTICES; edge++) {
        points[CELL_VERTICES + edge] = edges[edge];
        PetscCall(DMPlexGetCone(plex, edges[edge], &ends[edge]));
    }
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const PetscInt *first = ends[(vertex + 1) % 3];
        const PetscInt *second = ends[(vertex + 2) % 3];
        points[vertex] = first[0] == second[0] || first[0] == second[1] ? first[0] : first[1];
        PetscCall(vertex_position(plex, points[vertex], node[vertex]));
    }
    for (int edge = 0; edge < CELL_VERTICES; edge++) {
        for (int axis = 0; axis < 2; axis++) {
            node[CELL_VERTICES + edge][axis] =
                (node[(edge + 1) % 3][axis] + node[(edge + 2) % 3][axis]) / 2;
        }
    }
    PetscFunctionReturn(0);
}

/* Sums over the cells of an undistributed mesh. */
enum { TALLY_CELLS, TALLY_AREA, TALLY_MISSHAPEN, TALLY_OUTSIDE, TALLY_CRACKS, TALLY_COUNT };

static PetscErrorCode tally_cell(DM plex, PetscInt cell, double tally[TALLY_COUNT]) {
    PetscInt sides = 0;
    PetscInt points[CELL_NODES];
    double node[CELL_NODES][2];
    PetscFunctionBeginUser;
    tally[TALLY_CELLS]++;
    PetscCall(DMPlexGetConeSize(plex, cell, &sides));
    if (sides != CELL_VERTICES) {
        tally[TALLY_MISSHAPEN]++;
        PetscFunctionReturn(0);
    }
    PetscCall(cell_nodes(plex, cell, points, node));
    const double area = fabs(mesh_determinant(node)) / 2;
    tally[TALLY_AREA] += area;
    tally[TALLY_MISSHAPEN] += !(area > 0);
    for (int index = 0; index < CELL_NODES; index++) {
        const double reach = fmax(fabs(node[index][0] - 0.5), fabs(node[index][1] - 0.5));
        PetscInt neighbours = 0;
        PetscCall(DMPlexGetSupportSize(plex, points[index], &neighbours));
        tally[TALLY_OUTSIDE] += reach > 0.5;
        tally[TALLY_CRACKS] += index >= CELL_VERTICES && reach < 0.5 && neighbours != 2;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode check_mesh(DM plex, const char *path, int refinements, PetscInt *total) {
    MPI_Comm communicator = PetscObjectComm((PetscObject)plex);
    PetscInt dimension = 0;
    PetscInt embedding = 0;
    PetscInt first = 0;
    PetscInt last = 0;
    double tally[TALLY_COUNT] = {0};
    PetscFunctionBeginUser;
    PetscCall(DMGetDimension(plex, &dimension));
    PetscCall(DMGetCoordinateDim(plex, &embedding));
    PetscCheck(dimension == 2 && embedding == 2, communicator, PETSC_ERR_USER_INPUT,
               "the mesh %s is not two-dimensional. Generate it with gmsh -2", path);
    PetscCall(DMPlexGetHeightStratum(plex, 0, &first, &last));
    for (PetscInt cell = first; cell < last; cell++) {
        PetscCall(tally_cell(plex, cell, tally));
    }
    PetscCallMPI(
        MPI_Allreduce(MPI_IN_PLACE, tally, TALLY_COUNT, MPI_DOUBLE, MPI_SUM, communicator));
    PetscCheck(tally[TALLY_MISSHAPEN] == 0, communicator, PETSC_ERR_USER_INPUT,
               "the mesh %s has %.0f cells that are not first-order triangles of positive area",
               path, tally[TALLY_MISSHAPEN]);
    PetscCheck(tally[TALLY_OUTSIDE] == 0 && fabs(tally[TALLY_AREA] - 1) < SIDE_TOLERANCE,
               communicator, PETSC_ERR_USER_INPUT,
               "the mesh %s does not cover exactly the unit square [0, 1] x [0, 1]: its area is %g",
               path, tally[TALLY_AREA]);
    PetscCheck(tally[TALLY_CRACKS] == 0, communicator, PETSC_ERR_USER_INPUT,
               "the mesh %s has %.0f inner edges that do not join two triangles", path,
               tally[TALLY_CRACKS]);
    const double refined = tally[TALLY_CELLS] * pow(4, refinements);
    PetscCheck(refinements >= 0 && refined <= MAX_CELLS, communicator, PETSC_ERR_USER_INPUT,
               "cannot refine the mesh %s %d times: the limit is %.0f triangles", path, refinements,
               MAX_CELLS);
    *total = (PetscInt)refined;
    PetscFunctionReturn(0);
}

/* Replaces the mesh by its successor, if there is one. */
static PetscErrorCode replace(DM *plex, DM successor) {
    PetscFunctionBeginUser;
    if (successor != NULL) {
        PetscCall(DMDestroy(plex));
        *plex = successor;
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode distribute_and_refine(DM *plex, int refinements) {
    PetscPartitioner partitioner = NULL;
    DM successor = NULL;
    PetscFunctionBeginUser;
    PetscCall(DMPlexGetPartitioner(*plex, &partitioner));
    PetscCall(PetscPartitionerSetFromOptions(partitioner));
    PetscCall(DMPlexDistribute(*plex, 0, NULL, &successor));
    PetscCall(replace(plex, successor));
    for (int level = 0; level < refinements; level++) {
        PetscCall(DMPlexSetRefinementUniform(*plex, PETSC_TRUE));
        PetscCall(DMRefine(*plex, PetscObjectComm((PetscObject)*plex), &successor));
        PetscCall(replace(plex, successor));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode lay_out_unknowns(DM plex) {
    const PetscInt components[] = {4};
    const PetscInt unknowns_by_dimension[] = {4, 3, 0};
    PetscSection section = NULL;
    PetscFunctionBeginUser;
    PetscCall(DMSetNumFields(plex, 1));
    PetscCall(DMPlexCreateSection(plex, NULL, components, unknowns_by_dimension, 0, NULL, NULL,
                                  NULL, NULL, &section));
    PetscCall(DMSetLocalSection(plex, section));
    PetscCall(PetscSectionDestroy(&section));
    PetscFunctionReturn(0);
}

static PetscErrorCode number_cell(DM plex, PetscInt index, MeshCell *cell) {
    PetscSection local_section = NULL;
    PetscSection global_section = NULL;
    PetscInt points[CELL_NODES];
    PetscFunctionBeginUser;
    PetscCall(DMGetLocalSection(plex, &local_section));
    PetscCall(DMGetGlobalSection(plex, &global_section));
    PetscCall(cell_nodes(plex, index, points, cell->node));
    for (int node = 0; node < CELL_NODES; node++) {
        PetscInt local = 0;
        PetscInt global = 0;
        PetscCall(PetscSectionGetOffset(local_section, points[node], &local));
        PetscCall(PetscSectionGetOffset(global_section, points[node], &global));
        if (global < 0) { /* another rank owns the point */
            global = -(global + 1);
        }
        for (int field = 0; field < (node < CELL_VERTICES ? 4 : 3); field++) {
            cell->local[field * CELL_NODES + node] = local + field;
            cell->global[field * CELL_NODES + node] = global + field;
        }
    }
    PetscFunctionReturn(0);
}

/* PETSc's own messages name neither the file nor a remedy. */
static PetscErrorCode read_gmsh(MPI_Comm communicator, const char *path, DM *plex) {
    PetscFunctionBeginUser;
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    const PetscErrorCode failure = DMPlexCreateGmshFromFile(communicator, path, PETSC_TRUE, plex);
    PetscCall(PetscPopErrorHandler());
    PetscCheck(failure == 0, PETSC_COMM_SELF, PETSC_ERR_FILE_READ,
               "the mesh %s is damaged, or not in Gmsh's format 2.2 or 4.1. Generate it again with "
               "gmsh -2 -format msh41",
               path);
    PetscFunctionReturn(0);
}

PetscErrorCode mesh_load(MPI_Comm communicator, const char *name, int refinements, Mesh *mesh) {
    char path[PETSC_MAX_PATH_LEN];
    PetscInt first = 0;
    PetscInt last = 0;
    PetscFunctionBeginUser;
    *mesh = (Mesh){0};
    PetscCall(mesh_locate(communicator, name, path));
    PetscCall(read_gmsh(communicator, path, &mesh->plex));
    PetscCall(check_mesh(mesh->plex, path, refinements, &mesh->total_cells));
    PetscCall(distribute_and_refine(&mesh->plex, refinements));
    PetscCall(lay_out_unknowns(mesh->plex));
    PetscCall(DMPlexGetHeightStratum(mesh->plex, 0, &first, &last));
    mesh->cell_count = last - first;
    PetscCall(PetscMalloc1(mesh->cell_count, &mesh->cells));
    for (PetscInt cell = first; cell < last; cell++) {
        PetscCall(number_cell(mesh->plex, cell, &mesh->cells[cell - first]));
    }
    PetscFunctionReturn(0);
}

PetscErrorCode mesh_destroy(Mesh *mesh) {
    PetscFunctionBeginUser;
    PetscCall(PetscFree(mesh->cells));
    PetscCall(DMDestroy(&mesh->plex));
    PetscFunctionReturn(0);
}
