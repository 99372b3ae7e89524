/* Finds a Gmsh file, takes its triangles and checks them. */
#include <errno.h>
#include <libgen.h>
#include <stdbool.h>
#include <unistd.h>

#include "solver/failure.h"
#include "solver/fem/mesh.h"

static const double SIDE_TOLERANCE = 1e-9;

/* Keeps the entries of all element matrices countable by a 32-bit PetscInt. */
static const double MAX_CELLS = 2e6;

static bool folder_holds(const char *folder, const char *below, const char *name,
                         char path[PETSC_MAX_PATH_LEN]) {
    const int length = snprintf(path, PETSC_MAX_PATH_LEN, "%s/%s/%s.msh", folder, below, name);
    return length > 0 && length < PETSC_MAX_PATH_LEN && access(path, R_OK) == 0;
}

static bool find_built_in(const char *name, char path[PETSC_MAX_PATH_LEN]) {
    const char *chosen = getenv("LERAY_MESH_DIR");
    if (chosen != NULL && chosen[0] != '\0') {
        return folder_holds(chosen, ".", name, path);
    }
    char program[PETSC_MAX_PATH_LEN] = {0};
    return (readlink("/proc/self/exe", program, sizeof program - 1) > 0 &&
            folder_holds(dirname(program), "../share/leray/meshes", name, path)) ||
           folder_holds(LERAY_SOURCE_MESH_DIR, ".", name, path) ||
           folder_holds(LERAY_INSTALLED_MESH_DIR, ".", name, path);
}

/* PETSc's own messages name neither the file nor a remedy. */
static PetscErrorCode read_gmsh(const char *path, DM *plex) {
    char line[256] = "";
    FILE *file = fopen(path, "rb");
    CHECK_INPUT(file != NULL,
                "cannot open the mesh %s: %s. Give coarse, medium, fine or a Gmsh file", path,
                strerror(errno));
    const bool gmsh = fgets(line, sizeof line, file) != NULL && line[0] == '$';
    bool complete = false;
    while (gmsh && !complete && fgets(line, sizeof line, file) != NULL) {
        complete = strncmp(line, "$EndElements", 12) == 0 || strncmp(line, "$ENDELM", 7) == 0;
    }
    CHECK_INPUT(fclose(file) == 0 && gmsh,
                "%s is not a Gmsh mesh. Make one with gmsh -2 -format msh41", path);
    CHECK_INPUT(complete, "the mesh %s is damaged: it ends before its list of elements does", path);
    /* Of a triangle of higher order, only the vertices count. */
    PetscCall(PetscOptionsSetValue(NULL, "-dm_plex_gmsh_highorder", "false"));
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    const PetscErrorCode failure =
        DMPlexCreateGmshFromFile(PETSC_COMM_SELF, path, PETSC_FALSE, plex);
    PetscCall(PetscPopErrorHandler());
    PetscCall(PetscOptionsClearValue(NULL, "-dm_plex_gmsh_highorder"));
    CHECK_INPUT(failure == 0,
                "PETSc cannot read the mesh %s. Save it with gmsh -2 -format msh41, and without "
                "-save_parametric, -save_topology or -part",
                path);
    return 0;
}

static int compare_triangles(const void *first, const void *second) {
    return memcmp(first, second, CELL_VERTICES * sizeof(PetscInt));
}

/* Makes a mesh of each distinct triangle: format 2.2 repeats one for each of its groups. */
static PetscErrorCode take_triangles(DM file, const char *path, Mesh *mesh) {
    PetscInt dimension = 0;
    PetscInt embedding = 0;
    PetscInt count = 0;
    PetscInt(*triangles)[CELL_VERTICES] = NULL;
    PetscCall(DMGetDimension(file, &dimension));
    PetscCall(DMGetCoordinateDim(file, &embedding));
    CHECK_INPUT(
        dimension == 2 && embedding == 2,
        "the mesh %s is not two-dimensional. Generate it with gmsh -2, and put its surface in "
        "a Physical Surface or add -save_all",
        path);
    PetscCall(DMPlexGetHeightStratum(file, 0, NULL, &count));
    PetscCall(PetscMalloc1(count, &triangles));
    for (PetscInt cell = 0; cell < count; cell++) {
        const PetscInt *vertices = NULL;
        PetscInt corners = 0;
        PetscCall(DMPlexGetConeSize(file, cell, &corners));
        CHECK_INPUT(
            corners == CELL_VERTICES,
            "the mesh %s has quadrangles. Generate it without Recombine or Mesh.RecombineAll",
            path);
        PetscCall(DMPlexGetCone(file, cell, &vertices));
        for (int corner = 0; corner < CELL_VERTICES; corner++) {
            triangles[cell][corner] = vertices[corner] - count;
        }
        PetscCall(PetscSortInt(CELL_VERTICES, triangles[cell]));
    }
    qsort(triangles, count, sizeof *triangles, compare_triangles);
    PetscInt distinct = 1;
    for (PetscInt cell = 1; cell < count; cell++) {
        if (compare_triangles(triangles[cell], triangles[distinct - 1]) != 0) {
            memmove(triangles[distinct++], triangles[cell], sizeof *triangles);
        }
    }

    Vec coordinates = NULL;
    PetscScalar *values = NULL;
    DM plex = NULL;
    PetscCall(DMGetCoordinatesLocal(file, &coordinates));
    PetscCall(VecGetSize(coordinates, &count));
    PetscCall(VecGetArray(coordinates, &values));
    for (double *value = values; value < values + count; value++) {
        *value = fabs(*value - round(*value)) < SIDE_TOLERANCE ? round(*value) : *value;
    }
    PetscCall(DMPlexCreateFromCellListPetsc(PETSC_COMM_SELF, 2, distinct, count / 2, CELL_VERTICES,
                                            PETSC_TRUE, *triangles, 2, values, &plex));
    PetscCall(VecRestoreArray(coordinates, &values));
    PetscCall(PetscFree(triangles));
    PetscCall(mesh_create(plex, 1, mesh));
    return 0;
}

static PetscErrorCode check_cover(const Mesh *mesh, const char *path) {
    double area = 0;
    double reach = 0;
    int cracks = 0;
    int *sharing = NULL; /* how many triangles have an unknown */
    PetscCall(PetscCalloc1(mesh->unknowns, &sharing));
    for (const MeshCell *cell = mesh->cells; cell < mesh->cells + mesh->cell_count; cell++) {
        CHECK_INPUT(mesh_determinant(cell->node) != 0,
                    "the mesh %s has a triangle without positive area", path);
        area += fabs(mesh_determinant(cell->node)) / 2;
        for (int node = 0; node < CELL_NODES; node++) {
            const double distance =
                fmax(fabs(cell->node[node][0] - 0.5), fabs(cell->node[node][1] - 0.5));
            reach = fmax(reach, distance);
            if (node >= CELL_VERTICES && distance < 0.5) { /* the second triangle mends the crack */
                cracks += ++sharing[cell->unknown[node]] == 2 ? -1 : 1;
            }
        }
    }
    PetscCall(PetscFree(sharing));
    CHECK_INPUT(
        reach <= 0.5 && fabs(area - 1) < SIDE_TOLERANCE,
        "the mesh %s does not cover exactly the unit square [0, 1] x [0, 1]: its area is %.6g",
        path, area);
    CHECK_INPUT(cracks == 0, "the mesh %s has %d inner edges that do not join two triangles", path,
                cracks);
    return 0;
}

static PetscErrorCode add_mirror_image(Mesh *mesh) {
    const PetscInt count = mesh->cell_count;
    PetscInt *corners = NULL;
    PetscInt *numbers = NULL; /* of the vertex with this unknown, or of its image, from 1 */
    double(*positions)[2] = NULL;
    PetscInt vertices = 0;
    DM plex = NULL;
    PetscCall(
        PetscCalloc3(6 * count, &corners, 2 * mesh->unknowns, &numbers, 6 * count, &positions));
    for (PetscInt index = 0; index < 6 * count; index++) {
        const MeshCell *cell = &mesh->cells[index / CELL_VERTICES % count];
        const double *position = cell->node[index % CELL_VERTICES];
        const bool image = index >= CELL_VERTICES * count && position[1] < 1;
        PetscInt *number = &numbers[2 * cell->unknown[index % CELL_VERTICES] + image];
        if (*number == 0) {
            positions[vertices][0] = position[0];
            positions[vertices][1] = image ? 2 - position[1] : position[1];
            *number = ++vertices;
        }
        corners[index] = *number - 1;
    }
    PetscCall(DMPlexCreateFromCellListPetsc(PETSC_COMM_SELF, 2, 2 * count, vertices, CELL_VERTICES,
                                            PETSC_TRUE, corners, 2, *positions, &plex));
    PetscCall(PetscFree3(corners, numbers, positions));
    PetscCall(mesh_destroy(mesh));
    return mesh_create(plex, 2, mesh);
}

PetscErrorCode mesh_read(const char *name, int height, int refinements, Mesh *mesh) {
    char path[PETSC_MAX_PATH_LEN];
    DM file = NULL;
    if (strcmp(name, "coarse") == 0 || strcmp(name, "medium") == 0 || strcmp(name, "fine") == 0) {
        CHECK_INPUT(find_built_in(name, path),
                    "cannot find the built-in mesh %s.msh. Set LERAY_MESH_DIR to its folder", name);
        name = path;
    }
    PetscCall(read_gmsh(name, &file));
    PetscCall(take_triangles(file, name, mesh));
    PetscCall(DMDestroy(&file));
    PetscCall(check_cover(mesh, name));
    CHECK_INPUT(refinements >= 0 && height * mesh->cell_count * pow(4, refinements) <= MAX_CELLS,
                "cannot refine the mesh %s %d times: the limit is %.0f triangles", name,
                refinements, MAX_CELLS);
    if (height == 2) {
        PetscCall(add_mirror_image(mesh));
    }
    for (int level = 0; level < refinements; level++) {
        DM refined = NULL;
        PetscCall(DMRefine(mesh->plex, PETSC_COMM_SELF, &refined));
        PetscCall(mesh_destroy(mesh));
        PetscCall(mesh_create(refined, height, mesh));
    }
    return 0;
}
