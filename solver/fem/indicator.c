/* Where a field is poorly resolved. */
#include "solver/fem/profile.h"

static const double NODES[CELL_NODES][CELL_VERTICES] = {
    {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0.5, 0.5}, {0.5, 0, 0.5}, {0.5, 0.5, 0}};

/* The derivatives in beta and theta of each component, at each node. */
static void nodal_gradients(double gradients[CELL_VELOCITIES][2], const Element *element,
                            const CellValues values) {
    memset(gradients, 0, CELL_VELOCITIES * sizeof *gradients);
    for (int node = 0; node < CELL_NODES; node++) {
        double slope[CELL_NODES][2];
        element_slopes(slope, element, NODES[node]);
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            double *gradient = gradients[unknown / CELL_NODES * CELL_NODES + node];
            gradient[0] += values[unknown] * slope[unknown % CELL_NODES][0];
            gradient[1] += values[unknown] * slope[unknown % CELL_NODES][1];
        }
    }
}

PetscErrorCode indicator_add(Profile *profile, const Symmetry *sector, Vec vector,
                             double *squares) {
    Space *space = &profile->space;
    const Mesh *mesh = &space->mesh;
    CellValues *values = NULL;
    CellValues *flows = NULL;
    double(*sums)[3] = NULL; /* of the two derivatives at an unknown, and their number */
    double gradients[CELL_VELOCITIES][2];
    PetscCall(space_cell_values(space, sector, vector, &values));
    PetscCall(space_cell_values(space, NULL, profile->state, &flows));
    PetscCall(PetscCalloc1(mesh->unknowns, &sums));
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        nodal_gradients(gradients, &space->elements[cell], values[cell]);
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            double *sum = sums[mesh->cells[cell].unknown[unknown]];
            sum[0] += gradients[unknown][0];
            sum[1] += gradients[unknown][1];
            sum[2]++;
        }
    }
    for (PetscInt cell = 0; cell < mesh->cell_count; cell++) {
        double weights[2];
        element_energy(weights, &space->elements[cell], flows[cell]);
        nodal_gradients(gradients, &space->elements[cell], values[cell]);
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            const double *sum = sums[mesh->cells[cell].unknown[unknown]];
            for (int axis = 0; axis < 2; axis++) {
                const double gap = gradients[unknown][axis] - sum[axis] / sum[2];
                squares[cell] += weights[axis] * gap * gap / CELL_NODES;
            }
        }
    }
    PetscCall(PetscFree(sums));
    PetscCall(PetscFree(flows));
    return PetscFree(values);
}
