#include "tests/solver/fem/support.h"

#include <ftw.h>
#include <slepcsys.h>

#include "common/progress.h"
#include "solver/failure.h"

static char folder[] = P_tmpdir "/leray-test-XXXXXX";

int support_start(void **state) {
    (void)state;
    progress_set_quiet(true);
    return mkdtemp(folder) == NULL || SlepcInitializeNoArguments() != 0 ||
           PetscPushErrorHandler(PetscReturnErrorHandler, NULL) != 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int support_stop(void **state) {
    (void)state;
    return nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS) != 0 ||
           PetscPopErrorHandler() != 0 || SlepcFinalize() != 0;
}

const char *support_message(void) {
    return failure_message(PETSC_ERR_LIB);
}

const char *support_path(const char *name) {
    static char path[PETSC_MAX_PATH_LEN];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

const char *support_uniform_mesh(int side, double width) {
    const char *path = support_path("uniform.msh");
    const int stride = side + 1;
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    (void)fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", stride * stride);
    for (int node = 0; node < stride * stride; node++) {
        const div_t place = div(node, stride);
        (void)fprintf(file, "%d %.17g %.17g 0\n", node + 1, width * place.rem / side,
                      (double)place.quot / side);
    }
    (void)fprintf(file, "$EndNodes\n$Elements\n%d\n", 2 * side * side);
    for (int square = 0; square < side * side; square++) {
        const int corner = square / side * stride + square % side + 1;
        (void)fprintf(file, "%d 2 2 1 1 %d %d %d\n%d 2 2 1 1 %d %d %d\n", 2 * square + 1, corner,
                      corner + 1, corner + stride + 1, 2 * square + 2, corner, corner + stride + 1,
                      corner + stride);
    }
    (void)fputs("$EndElements\n", file);
    assert_int_equal(fclose(file), 0);
    return path;
}

FemSummary support_summary(const FarField *far_field, const FemOptions *options) {
    FemSolution *solution = NULL;
    assert_succeeds(fem_solve(PETSC_COMM_WORLD, far_field, options, &solution));
    const FemSummary summary = *fem_solution_summary(solution);
    assert_succeeds(fem_solution_destroy(&solution));
    return summary;
}
