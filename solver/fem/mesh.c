#include "solver/fem/mesh.h"

#include <petscdmplextransform.h>

double mesh_determinant(const double vertex[CELL_VERTICES][2]) {
    return (vertex[1][0] - vertex[0][0]) * (vertex[2][1] - vertex[0][1]) -
           (vertex[2][0] - vertex[0][0]) * (vertex[1][1] - vertex[0][1]);
}

/* The DMPlex points and the positions of the six nodes of a triangle. */
static PetscErrorCode find_nodes(DM plex, const double *coordinates, PetscInt cell,
                                 PetscInt points[CELL_NODES], double node[CELL_NODES][2]) {
    PetscInt *closure = NULL; /* the cell, its edges and its vertices, each with an orientation */
    PetscInt size = 0;
    PetscInt first_vertex = 0;
    PetscCall(DMPlexGetDepthStratum(plex, 0, &first_vertex, NULL));
    PetscCall(DMPlexGetTransitiveClosure(plex, cell, PETSC_TRUE, &size, &closure));
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        points[vertex] = closure[2 * (4 + vertex)];
        points[CELL_VERTICES + vertex] = closure[2 * (1 + (vertex + 1) % 3)];
        memcpy(node[vertex], &coordinates[2 * (points[vertex] - first_vertex)], sizeof *node);
    }
    for (int edge = 0; edge < CELL_VERTICES; edge++) {
        for (int axis = 0; axis < 2; axis++) {
            node[CELL_VERTICES + edge][axis] =
                (node[(edge + 1) % 3][axis] + node[(edge + 2) % 3][axis]) / 2;
        }
    }
    return DMPlexRestoreTransitiveClosure(plex, cell, PETSC_TRUE, &size, &closure);
}

/* Until the unknowns are numbered, the first six hold the points of the nodes. */
static int compare_cells(const void *first, const void *second) {
    const MeshCell *one = first;
    const MeshCell *other = second;
    const double gap = one->node[0][0] - other->node[0][0];
    return gap != 0 ? (gap > 0) - (gap < 0)
                    : memcmp(one->unknown, other->unknown, sizeof one->unknown);
}

PetscErrorCode mesh_create(DM plex, int height, Mesh *mesh) {
    Vec coordinates = NULL;
    const PetscScalar *positions = NULL;
    PetscInt point_count = 0;
    PetscInt *end = NULL; /* of each point's unknowns, or 0 before it has any */
    *mesh = (Mesh){.plex = plex, .height = height};
    PetscCall(DMPlexGetHeightStratum(plex, 0, NULL, &mesh->cell_count));
    PetscCall(PetscCalloc1(mesh->cell_count, &mesh->cells));
    PetscCall(DMGetCoordinatesLocal(plex, &coordinates));
    PetscCall(VecGetArrayRead(coordinates, &positions));
    for (PetscInt index = 0; index < mesh->cell_count; index++) {
        MeshCell *cell = &mesh->cells[index];
        cell->point = index;
        PetscCall(find_nodes(plex, positions, index, cell->unknown, cell->node));
    }
    PetscCall(VecRestoreArrayRead(coordinates, &positions));
    qsort(mesh->cells, mesh->cell_count, sizeof *mesh->cells, compare_cells);

    PetscCall(DMPlexGetChart(plex, NULL, &point_count));
    PetscCall(PetscCalloc1(point_count, &end));
    for (MeshCell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        for (int node = 0; node < CELL_NODES; node++) {
            const PetscInt point = cell->unknown[node];
            const int fields = node < CELL_VERTICES ? 4 : 3;
            if (end[point] == 0) {
                end[point] = mesh->unknowns += fields;
            }
            for (int field = 0; field < fields; field++) {
                cell->unknown[field * CELL_NODES + node] = end[point] - fields + field;
            }
        }
    }
    return PetscFree(end);
}

PetscErrorCode mesh_mark(const Mesh *mesh, const double *shares, double fraction, bool *marks) {
    double *sorted = NULL;
    double rest = 0;
    PetscCall(PetscMalloc1(mesh->cell_count, &sorted));
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        sorted[cell] = shares[cell];
        rest += fraction * shares[cell];
    }
    PetscCall(PetscSortReal(mesh->cell_count, sorted));
    PetscInt least = mesh->cell_count - 1;
    for (; least > 0 && rest > sorted[least]; least--) {
        rest -= sorted[least];
    }
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        marks[cell] = marks[cell] || shares[cell] >= sorted[least];
    }
    return PetscFree(sorted);
}

/* A number that a cell shares with its mirror image, and by no more than chance with another. */
static double mirror_key(const MeshCell *cell) {
    double key = 0;
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        key += cell->node[vertex][0] + M_PI * fabs(cell->node[vertex][1] - 1);
    }
    return key;
}

PetscErrorCode mesh_mark_mirror_images(const Mesh *mesh, bool *marks) {
    static const double ROUNDING = 1e-13;
    double *keys = NULL;
    PetscInt *order = NULL;
    PetscCall(PetscMalloc2(mesh->cell_count, &keys, mesh->cell_count, &order));
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        keys[cell] = mirror_key(&mesh->cells[cell]);
        order[cell] = cell;
    }
    PetscCall(PetscSortRealWithArrayInt(mesh->cell_count, keys, order));
    for (PetscInt index = 1; index < mesh->cell_count; index++) {
        if (keys[index] - keys[index - 1] < ROUNDING) {
            const bool either = marks[order[index - 1]] || marks[order[index]];
            marks[order[index - 1]] = either;
            marks[order[index]] = either;
        }
    }
    return PetscFree2(keys, order);
}

PetscErrorCode mesh_copy(const Mesh *mesh, Mesh *copy) {
    PetscCall(PetscObjectReference((PetscObject)mesh->plex));
    return mesh_create(mesh->plex, mesh->height, copy);
}

PetscErrorCode mesh_refine(const Mesh *mesh, const bool *marks, Mesh *refined) {
    DMPlexTransform transform = NULL;
    DMLabel label = NULL;
    DM plex = NULL;
    PetscCall(DMLabelCreate(PETSC_COMM_SELF, "marked", &label));
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        if (marks[cell]) {
            PetscCall(DMLabelSetValue(label, mesh->cells[cell].point, DM_ADAPT_REFINE));
        }
    }
    PetscCall(DMPlexTransformCreate(PETSC_COMM_SELF, &transform));
    PetscCall(DMPlexTransformSetDM(transform, mesh->plex));
    PetscCall(DMPlexTransformSetType(transform, DMPLEXREFINESBR));
    PetscCall(DMPlexTransformSetActive(transform, label));
    PetscCall(DMPlexTransformSetUp(transform));
    PetscCall(DMPlexTransformApply(transform, mesh->plex, &plex));
    PetscCall(DMPlexTransformDestroy(&transform));
    PetscCall(DMLabelDestroy(&label));
    return mesh_create(plex, mesh->height, refined);
}

PetscErrorCode mesh_destroy(Mesh *mesh) {
    PetscCall(PetscFree(mesh->cells));
    return DMDestroy(&mesh->plex);
}
