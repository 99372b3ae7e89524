/* Finds the built-in meshes, from the build tree and after installation. */
#include <errno.h>
#include <libgen.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "solver/fem/mesh.h"

static bool is_built_in(const char *name) {
    return strcmp(name, "coarse") == 0 || strcmp(name, "medium") == 0 || strcmp(name, "fine") == 0;
}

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
    if (readlink("/proc/self/exe", program, sizeof program - 1) > 0 &&
        folder_holds(dirname(program), "../share/leray/meshes", name, path)) {
        return true;
    }
    return folder_holds(LERAY_SOURCE_MESH_DIR, ".", name, path) ||
           folder_holds(LERAY_INSTALLED_MESH_DIR, ".", name, path);
}

/* Only the first rank reads the mesh, so what can fail on every rank is checked here. */
static PetscErrorCode check_gmsh_file(MPI_Comm communicator, const char *path) {
    static const char FIRST[] = "$MeshFormat";
    char start[sizeof FIRST] = {0};
    PetscFunctionBeginUser;
    FILE *file = fopen(path, "rb");
    PetscCheck(file != NULL, communicator, PETSC_ERR_FILE_OPEN,
               "cannot open the mesh %s: %s. Give coarse, medium, fine or a Gmsh file", path,
               strerror(errno));
    const size_t length = fread(start, 1, sizeof start - 1, file);
    PetscCheck(fclose(file) == 0 && length > 0 && strcmp(start, FIRST) == 0, communicator,
               PETSC_ERR_FILE_UNEXPECTED, "%s is not a Gmsh mesh: it does not begin with %s", path,
               FIRST);
    PetscFunctionReturn(0);
}

PetscErrorCode mesh_locate(MPI_Comm communicator, const char *name, char path[PETSC_MAX_PATH_LEN]) {
    PetscFunctionBeginUser;
    if (is_built_in(name)) {
        PetscCheck(find_built_in(name, path), communicator, PETSC_ERR_FILE_OPEN,
                   "cannot find the built-in mesh %s.msh. Set LERAY_MESH_DIR to its folder", name);
    } else {
        PetscCall(PetscStrncpy(path, name, PETSC_MAX_PATH_LEN));
    }
    PetscCall(check_gmsh_file(communicator, path));
    PetscFunctionReturn(0);
}
