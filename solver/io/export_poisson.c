/* The solution of the Poisson model on its cube. */
#include "common/limits.h"
#include "solver/failure.h"
#include "solver/io/export.h"
#include "solver/io/vtk.h"

enum { MOST_CELLS = 360, TERMS = LIMIT_POISSON_TERMS };

typedef struct {
    const Array *solution;
    int cells;
    double (*basis)[TERMS]; /* (1 - y^2) T_2n(y) at each node of an edge */
} Cube;

static void write_positions(FILE *stream, const void *source, int layer) {
    const int cells = ((const Cube *)source)->cells;
    for (int j = 0; j <= cells; j++) {
        for (int i = 0; i <= cells; i++) {
            const float edge = (float)cells;
            const float position[3] = {(float)i / edge, (float)j / edge, (float)layer / edge};
            (void)fwrite(position, sizeof position, 1, stream);
        }
    }
}

static double dot(size_t count, const double *left, const double *right) {
    double sum = 0;
    for (size_t n = 0; n < count; n++) {
        sum += left[n] * right[n];
    }
    return sum;
}

/* Sums the series along z, then y, then x. */
static void write_solution(FILE *stream, const void *source, int layer) {
    const Cube *cube = source;
    const size_t terms = cube->solution->columns;
    double plane[TERMS * TERMS] = {0};
    double line[TERMS] = {0};
    for (size_t n = 0; n < terms * terms; n++) {
        plane[n] = dot(terms, cube->solution->values + n * terms, cube->basis[layer]);
    }
    for (int j = 0; j <= cube->cells; j++) {
        for (size_t n = 0; n < terms; n++) {
            line[n] = dot(terms, plane + n * terms, cube->basis[j]);
        }
        for (int i = 0; i <= cube->cells; i++) {
            const float value = (float)dot(terms, line, cube->basis[i]);
            (void)fwrite(&value, sizeof value, 1, stream);
        }
    }
}

PetscErrorCode export_poisson(const char *path, bool structured, const StoredPoisson *poisson,
                              int cells, const char *command) {
    CHECK_INPUT(cells <= MOST_CELLS, "the cube takes at most %d cells along an edge", MOST_CELLS);
    Cube cube = {&poisson->solution, cells, NULL};
    PetscCall(PetscMalloc1(cells + 1, &cube.basis));
    for (int i = 0; i <= cells; i++) {
        const double y = (2.0 * i - cells) / cells;
        for (int n = 0; n < TERMS; n++) {
            cube.basis[i][n] = (1 - y * y) * cos(2 * n * acos(y));
        }
    }
    const VtkArray arrays[] = {{"position", 3, write_positions, &cube},
                               {"w", 1, write_solution, &cube}};
    const VtkLattice lattice = {.cells = {cells, cells, cells},
                                .array_count = 2,
                                .number_count = 1,
                                .arrays = arrays,
                                .numbers = &(VtkNumber){"source", poisson->source},
                                .command = command};
    const PetscErrorCode code = vtk_write(path, &lattice, structured);
    PetscCall(PetscFree(cube.basis));
    return code;
}
