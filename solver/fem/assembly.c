/* Loops over the cells of a space. */
#include <string.h>

#include "solver/far_field/far_field.h"
#include "solver/fem/space.h"

typedef double CellValues[CELL_UNKNOWNS];

PetscErrorCode space_cell_values(Space *space, Vec vector, CellValues **values) {
    const PetscScalar *local = NULL;
    PetscFunctionBeginUser;
    PetscCall(PetscCalloc1(space->mesh.cell_count, values));
    if (vector == NULL) {
        PetscFunctionReturn(0);
    }
    PetscCall(DMGlobalToLocal(space->mesh.plex, vector, INSERT_VALUES, space->local));
    PetscCall(VecGetArrayRead(space->local, &local));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
            (*values)[cell][unknown] = local[space->mesh.cells[cell].local[unknown]];
        }
    }
    PetscCall(VecRestoreArrayRead(space->local, &local));
    PetscFunctionReturn(0);
}

/* The converse of space_cell_values: adds or inserts the values, and frees them. */
static PetscErrorCode join_cell_values(Space *space, CellValues *values, InsertMode mode,
                                       Vec vector) {
    PetscScalar *local = NULL;
    PetscFunctionBeginUser;
    PetscCall(VecZeroEntries(space->local));
    PetscCall(VecGetArray(space->local, &local));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
            PetscScalar *entry = &local[space->mesh.cells[cell].local[unknown]];
            *entry = values[cell][unknown] + (mode == ADD_VALUES ? *entry : 0);
        }
    }
    PetscCall(VecRestoreArray(space->local, &local));
    PetscCall(VecZeroEntries(vector));
    PetscCall(DMLocalToGlobal(space->mesh.plex, space->local, mode, vector));
    PetscCall(PetscFree(values));
    PetscFunctionReturn(0);
}

static void cell_matrix(double matrix[CELL_UNKNOWNS][CELL_UNKNOWNS], const Space *space,
                        PetscInt cell, const Form *form, uint32_t fixed, const CellValues flow) {
    element_matrix(matrix, &space->elements[cell], &space->rule, &space->geometry, form, flow);
    for (int row = 0; row < CELL_UNKNOWNS; row++) {
        if ((fixed >> row) & 1U) {
            memset(matrix[row], 0, sizeof matrix[row]);
            matrix[row][row] = form->linear;
        }
    }
}

static double cell_dot(const CellValues first, const CellValues second) {
    double sum = 0;
    for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
        sum += first[unknown] * second[unknown];
    }
    return sum;
}

PetscErrorCode space_assemble(Space *space, const Form *form, FemParity parity, Vec flow,
                              Mat matrix) {
    CellValues *flows = NULL;
    PetscFunctionBeginUser;
    PetscCall(space_cell_values(space, flow, &flows));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        cell_matrix(space->matrices[cell], space, cell, form, space->fixed[cell][parity],
                    flows[cell]);
    }
    PetscCall(PetscFree(flows));
    PetscCall(MatSetValuesCOO(matrix, (const PetscScalar *)space->matrices, INSERT_VALUES));
    PetscFunctionReturn(0);
}

PetscErrorCode space_apply(Space *space, const Form *form, FemParity parity, Vec flow, Vec vector,
                           Vec result) {
    CellValues *flows = NULL;
    CellValues *values = NULL;
    PetscFunctionBeginUser;
    PetscCall(space_cell_values(space, flow, &flows));
    PetscCall(space_cell_values(space, vector, &values));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        double matrix[CELL_UNKNOWNS][CELL_UNKNOWNS];
        CellValues product;
        cell_matrix(matrix, space, cell, form, space->fixed[cell][parity], flows[cell]);
        for (int row = 0; row < CELL_UNKNOWNS; row++) {
            product[row] = cell_dot(matrix[row], values[cell]);
        }
        memcpy(values[cell], product, sizeof product);
    }
    PetscCall(PetscFree(flows));
    PetscCall(join_cell_values(space, values, ADD_VALUES, result));
    PetscFunctionReturn(0);
}

PetscErrorCode space_gram(Space *space, const Form *form, int count, const Vec *vectors,
                          double *gram) {
    const CellValues rest = {0};
    CellValues **values = NULL;
    PetscFunctionBeginUser;
    PetscCall(PetscMalloc1(count, &values));
    for (int index = 0; index < count; index++) {
        PetscCall(space_cell_values(space, vectors[index], &values[index]));
    }
    PetscCall(PetscArrayzero(gram, (size_t)count * count));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        double matrix[CELL_UNKNOWNS][CELL_UNKNOWNS];
        cell_matrix(matrix, space, cell, form, 0, rest);
        for (int trial = 0; trial < count; trial++) {
            CellValues product;
            for (int row = 0; row < CELL_UNKNOWNS; row++) {
                product[row] = cell_dot(matrix[row], values[trial][cell]);
            }
            for (int test = 0; test < count; test++) {
                gram[test * count + trial] += cell_dot(values[test][cell], product);
            }
        }
    }
    PetscCallMPI(
        MPI_Allreduce(MPI_IN_PLACE, gram, count * count, MPI_DOUBLE, MPI_SUM, space->communicator));
    for (int index = 0; index < count; index++) {
        PetscCall(PetscFree(values[index]));
    }
    PetscCall(PetscFree(values));
    PetscFunctionReturn(0);
}

static PetscErrorCode sample_nodes(Space *space, SpaceFunction function, const void *context,
                                   InsertMode mode, Vec vector) {
    CellValues *values = NULL;
    PetscFunctionBeginUser;
    PetscCall(space_cell_values(space, NULL, &values));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int node = 0; node < CELL_NODES; node++) {
            double velocity[3] = {0};
            function(velocity, space->mesh.cells[cell].node[node], context);
            for (int component = 0; component < 3; component++) {
                values[cell][component * CELL_NODES + node] = velocity[component];
            }
        }
    }
    PetscCall(join_cell_values(space, values, mode, vector));
    PetscFunctionReturn(0);
}

PetscErrorCode space_interpolate(Space *space, SpaceFunction function, const void *context,
                                 Vec vector) {
    PetscFunctionBeginUser;
    PetscCall(sample_nodes(space, function, context, INSERT_VALUES, vector));
    PetscFunctionReturn(0);
}

typedef struct {
    const FarField *far_field;
    double factor; /* 1 / (r cos(beta)) on the outer boundary */
} BoundaryContext;

static void boundary_velocity(double velocity[3], const double position[2], const void *context) {
    const BoundaryContext *boundary = context;
    if (position[0] < 1) {
        return;
    }
    const double theta = M_PI_2 * position[1];
    FarFieldValues angular;
    far_field_evaluate(&angular, boundary->far_field, theta);
    const double *value = angular.value;
    velocity[COMPONENT_RHO] = boundary->factor * (value[0] * sin(theta) + value[1] * cos(theta));
    velocity[COMPONENT_Z] = boundary->factor * (value[0] * cos(theta) - value[1] * sin(theta));
    velocity[COMPONENT_PHI] = boundary->factor * value[2];
}

PetscErrorCode space_boundary_data(Space *space, const FarField *far_field, Vec data) {
    const BoundaryContext context = {
        far_field, 1 / (space->geometry.scale * sin(space->geometry.outer_angle))};
    PetscFunctionBeginUser;
    /* Added cell by cell, like the diagonal of a fixed row. */
    PetscCall(sample_nodes(space, boundary_velocity, &context, ADD_VALUES, data));
    PetscFunctionReturn(0);
}
