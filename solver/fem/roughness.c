/* Tells resolved fields from artefacts of the mesh. */
#include "solver/fem/space.h"

enum { SUM_SURPLUS, SUM_SIZE, SUM_COUNT };

static PetscErrorCode add_squares(Space *space, Vec vector, double sums[SUM_COUNT]) {
    double(*values)[CELL_UNKNOWNS] = NULL;
    PetscFunctionBeginUser;
    PetscCall(space_cell_values(space, vector, &values));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        const double area = space->elements[cell].area;
        for (size_t component = 0; component < 3; component++) {
            const double *nodal = &values[cell][component * CELL_NODES];
            for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
                const double middle = nodal[CELL_VERTICES + vertex];
                const double surplus =
                    middle - (nodal[(vertex + 1) % 3] + nodal[(vertex + 2) % 3]) / 2;
                sums[SUM_SURPLUS] += area * surplus * surplus;
                sums[SUM_SIZE] += area * (middle * middle + nodal[vertex] * nodal[vertex]) / 2;
            }
        }
    }
    PetscCall(PetscFree(values));
    PetscFunctionReturn(0);
}

PetscErrorCode space_roughness(Space *space, Vec real, Vec imaginary, double *roughness) {
    double sums[SUM_COUNT] = {0};
    PetscFunctionBeginUser;
    PetscCall(add_squares(space, real, sums));
    PetscCall(add_squares(space, imaginary, sums));
    PetscCallMPI(
        MPI_Allreduce(MPI_IN_PLACE, sums, SUM_COUNT, MPI_DOUBLE, MPI_SUM, space->communicator));
    *roughness = sums[SUM_SIZE] > 0 ? sqrt(sums[SUM_SURPLUS] / sums[SUM_SIZE]) : 0;
    PetscFunctionReturn(0);
}
