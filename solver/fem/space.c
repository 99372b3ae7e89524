#include "solver/fem/space.h"

/* Whether an unknown of a cell vanishes, by symmetry or on the boundary. */
static bool fixes(const Space *space, const Symmetry *sector, PetscInt cell, int unknown) {
    if (sector == NULL) {
        return false;
    }
    const double *position = space->mesh.cells[cell].node[unknown % CELL_NODES];
    const bool origin = position[0] == 0;
    const bool outer = position[0] == 1;
    const bool axis = position[1] == 0 || position[1] == 2 || origin;
    const bool equator = position[1] == 1;
    const bool odd = sector_is(sector, PARITY_ODD) && equator;
    switch (unknown / CELL_NODES) {
    case COMPONENT_PRESSURE: /* on the ball, an axisymmetric one is known only up to a constant */
        return odd ||
               (sector->wavenumber > 0 ? axis
                                       : equator && outer && space->geometry.domain == FEM_BALL);
    case COMPONENT_Z:
        return outer || (axis && sector->wavenumber > 0) ||
               ((origin || equator) && sector_is(sector, PARITY_EVEN));
    case COMPONENT_RHO:
        return outer || odd || (axis && sector->wavenumber != 1) ||
               (origin && sector_is(sector, PARITY_ODD));
    default:
        return outer || odd || axis;
    }
}

/* For m = 1 a flow may cross the axis. There the unknown of u_rho stands for that of u_phi too. */
static bool ties(const Space *space, const Symmetry *sector, PetscInt cell, int node) {
    return sector != NULL && sector->wavenumber == 1 && !fixes(space, sector, cell, node) &&
           fixes(space, sector, cell, COMPONENT_PHI * CELL_NODES + node);
}

static PetscErrorCode create_matrix(Space *space) {
    const PetscCount count =
        (PetscCount)(space->last - space->first) * CELL_UNKNOWNS * CELL_UNKNOWNS;
    const PetscInt size = space->mesh.unknowns;
    PetscInt *rows = NULL;
    PetscInt *columns = NULL;
    PetscCall(MatCreate(space->communicator, &space->matrix));
    PetscCall(MatSetSizes(space->matrix, PETSC_DECIDE, PETSC_DECIDE, size, size));
    PetscCall(MatSetType(space->matrix, MATAIJ));
    PetscCall(PetscMalloc2(count, &rows, count, &columns));
    for (PetscCount entry = 0; entry < count; entry++) {
        const MeshCell *cell =
            &space->mesh.cells[space->first + entry / CELL_UNKNOWNS / CELL_UNKNOWNS];
        rows[entry] = cell->unknown[entry / CELL_UNKNOWNS % CELL_UNKNOWNS];
        columns[entry] = cell->unknown[entry % CELL_UNKNOWNS];
    }
    PetscCall(MatSetPreallocationCOO(space->matrix, count, rows, columns));
    PetscCall(PetscFree2(rows, columns));
    PetscCall(MatSetValuesCOO(space->matrix, (const PetscScalar *)space->matrices, INSERT_VALUES));
    return 0;
}

PetscErrorCode space_create(MPI_Comm communicator, const Mesh *mesh, const Geometry *geometry,
                            Space *space) {
    Vec vector = NULL;
    int rank = 0;
    int ranks = 0;
    PetscCallMPI(MPI_Comm_rank(communicator, &rank));
    PetscCallMPI(MPI_Comm_size(communicator, &ranks));
    *space = (Space){.communicator = communicator,
                     .mesh = *mesh,
                     .first = (PetscInt)((long)mesh->cell_count * rank / ranks),
                     .last = (PetscInt)((long)mesh->cell_count * (rank + 1) / ranks)};
    PetscCall(element_rule(&space->rule));
    PetscCall(PetscCalloc2(mesh->cell_count, &space->elements, space->last - space->first,
                           &space->matrices));
    space_set_geometry(space, geometry);
    PetscCall(create_matrix(space));
    PetscCall(MatCreateVecs(space->matrix, &vector, NULL));
    PetscCall(VecScatterCreateToAll(vector, &space->to_all, &space->gathered));
    return VecDestroy(&vector);
}

PetscErrorCode space_destroy(Space *space) {
    PetscCall(VecScatterDestroy(&space->to_all));
    PetscCall(VecDestroy(&space->gathered));
    PetscCall(MatDestroy(&space->matrix));
    PetscCall(PetscFree2(space->elements, space->matrices));
    return mesh_destroy(&space->mesh);
}

void space_set_geometry(Space *space, const Geometry *geometry) {
    const bool same_angles = geometry->outer_angle == space->geometry.outer_angle;
    space->geometry = *geometry;
    for (PetscInt cell = 0; cell < space->mesh.cell_count && !same_angles; cell++) {
        element_prepare(&space->elements[cell], &space->mesh.cells[cell], &space->rule,
                        &space->geometry);
        space->elements[cell].area /= space->mesh.height;
    }
}

PetscErrorCode space_cell_values(Space *space, const Symmetry *sector, Vec vector,
                                 CellValues **values) {
    const PetscScalar *all = NULL;
    PetscCall(PetscCalloc1(space->mesh.cell_count, values));
    if (vector == NULL) {
        return 0;
    }
    PetscCall(
        VecScatterBegin(space->to_all, vector, space->gathered, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(
        VecScatterEnd(space->to_all, vector, space->gathered, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecGetArrayRead(space->gathered, &all));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
            if (!fixes(space, sector, cell, unknown)) {
                (*values)[cell][unknown] = all[space->mesh.cells[cell].unknown[unknown]];
            } else if (unknown / CELL_NODES == COMPONENT_PHI &&
                       ties(space, sector, cell, unknown % CELL_NODES)) {
                (*values)[cell][unknown] = (*values)[cell][unknown % CELL_NODES];
            }
        }
    }
    PetscCall(VecRestoreArrayRead(space->gathered, &all));
    return 0;
}

PetscErrorCode space_join_values(Space *space, CellValues *values, InsertMode mode, Vec vector) {
    PetscCall(VecZeroEntries(vector));
    for (PetscInt cell = space->first; cell < space->last; cell++) {
        PetscCall(VecSetValues(vector, CELL_UNKNOWNS, space->mesh.cells[cell].unknown, values[cell],
                               mode));
    }
    PetscCall(VecAssemblyBegin(vector));
    PetscCall(VecAssemblyEnd(vector));
    return PetscFree(values);
}

/* Most cells touch no side and no equator, and so have no fixed unknown. */
static bool is_inner(const MeshCell *cell) {
    for (int node = 0; node < CELL_NODES; node++) {
        const double *position = cell->node[node];
        if (position[0] == (int)position[0] || position[1] == (int)position[1]) {
            return false;
        }
    }
    return true;
}

static void cell_matrix(CellValues matrix[CELL_UNKNOWNS], const Space *space, PetscInt cell,
                        const Form *form, const Symmetry *sector, const CellValues flow) {
    element_matrix(matrix, &space->elements[cell], form, sector != NULL ? sector->wavenumber : 0,
                   flow);
    if (is_inner(&space->mesh.cells[cell])) {
        return;
    }
    for (int node = 0; node < CELL_NODES; node++) {
        const int tied = COMPONENT_PHI * CELL_NODES + node;
        if (ties(space, sector, cell, node)) {
            for (int index = 0; index < CELL_UNKNOWNS; index++) {
                matrix[node][index] += matrix[tied][index];
            }
            for (int index = 0; index < CELL_UNKNOWNS; index++) {
                matrix[index][node] += matrix[index][tied];
            }
        }
    }
    for (int row = 0; row < CELL_UNKNOWNS; row++) {
        if (fixes(space, sector, cell, row)) {
            memset(matrix[row], 0, sizeof matrix[row]);
            matrix[row][row] = form->linear;
        }
    }
}

PetscErrorCode space_assemble(Space *space, const Form *form, const Symmetry *sector, Vec flow,
                              Mat *copy) {
    CellValues *flows = NULL;
    PetscCall(space_cell_values(space, NULL, flow, &flows));
    for (PetscInt cell = space->first; cell < space->last; cell++) {
        cell_matrix(space->matrices[cell - space->first], space, cell, form, sector, flows[cell]);
    }
    PetscCall(PetscFree(flows));
    PetscCall(MatSetValuesCOO(space->matrix, (const PetscScalar *)space->matrices, INSERT_VALUES));
    if (copy != NULL) {
        PetscCall(*copy == NULL ? MatDuplicate(space->matrix, MAT_COPY_VALUES, copy)
                                : MatCopy(space->matrix, *copy, SAME_NONZERO_PATTERN));
    }
    return 0;
}

PetscErrorCode space_apply(Space *space, const Form *form, const Symmetry *sector, Vec flow,
                           Vec product) {
    CellValues *values = NULL;
    PetscCall(space_cell_values(space, NULL, flow, &values));
    for (PetscInt cell = space->first; cell < space->last; cell++) {
        CellValues matrix[CELL_UNKNOWNS];
        CellValues image = {0};
        cell_matrix(matrix, space, cell, form, sector, values[cell]);
        for (int column = 0; column < CELL_UNKNOWNS; column++) {
            for (int row = 0; row < CELL_UNKNOWNS; row++) {
                image[row] += matrix[row][column] * values[cell][column];
            }
        }
        memcpy(values[cell], image, sizeof image);
    }
    return space_join_values(space, values, ADD_VALUES, product);
}

PetscErrorCode space_gram(Space *space, const Form *form, int count, const Vec *vectors,
                          double *gram) {
    Vec image = NULL;
    PetscCall(VecDuplicate(vectors[0], &image));
    PetscCall(space_assemble(space, form, NULL, NULL, NULL));
    for (int index = 0; index < count; index++) {
        PetscCall(MatMult(space->matrix, vectors[index], image));
        PetscCall(VecMDot(image, count, vectors, &gram[index * count]));
    }
    return VecDestroy(&image);
}

PetscErrorCode space_interpolate(Space *space, SpaceFunction function, const void *context,
                                 InsertMode mode, Vec vector) {
    CellValues *values = NULL;
    PetscCall(space_cell_values(space, NULL, NULL, &values));
    for (PetscInt cell = space->first; cell < space->last; cell++) {
        for (int node = 0; node < CELL_NODES; node++) {
            double velocity[3] = {0};
            function(velocity, space->mesh.cells[cell].node[node], context);
            for (int component = 0; component < 3; component++) {
                values[cell][component * CELL_NODES + node] = velocity[component];
            }
        }
    }
    return space_join_values(space, values, mode, vector);
}

PetscErrorCode space_distance(Space *space, Vec first, Vec second, double *distance) {
    CellValues *values[2] = {NULL};
    double gap = 0;
    double size = 0;
    PetscCall(space_cell_values(space, NULL, first, &values[0]));
    PetscCall(space_cell_values(space, NULL, second, &values[1]));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        const double area = space->elements[cell].area;
        for (int unknown = 0; unknown < CELL_VELOCITIES; unknown++) {
            gap += area * pow(values[0][cell][unknown] - values[1][cell][unknown], 2);
            size += area * pow(values[0][cell][unknown], 2);
        }
    }
    *distance = size > 0 ? sqrt(gap / size) : 0;
    PetscCall(PetscFree(values[0]));
    return PetscFree(values[1]);
}

PetscErrorCode space_roughness(Space *space, Vec real, Vec imaginary, double *roughness,
                               double *shares) {
    double surplus = 0;
    double size = 0;
    for (int part = 0; part < 2; part++) {
        CellValues *values = NULL;
        PetscCall(space_cell_values(space, NULL, part == 0 ? real : imaginary, &values));
        for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
            const double area = space->elements[cell].area;
            for (size_t component = 0; component < 3; component++) {
                const double *nodal = &values[cell][component * CELL_NODES];
                for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
                    const double middle = nodal[CELL_VERTICES + vertex];
                    const double chord = (nodal[(vertex + 1) % 3] + nodal[(vertex + 2) % 3]) / 2;
                    const double share = area * (middle - chord) * (middle - chord);
                    surplus += share;
                    if (shares != NULL) {
                        shares[cell] += share;
                    }
                    size += area * (middle * middle + nodal[vertex] * nodal[vertex]) / 2;
                }
            }
        }
        PetscCall(PetscFree(values));
    }
    *roughness = size > 0 ? sqrt(surplus / size) : 0;
    return 0;
}
