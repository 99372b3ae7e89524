/* Makes the space, its vectors, its matrices and their solvers. */
#include "solver/fem/space.h"

#include <petscsection.h>

/* Which components vanish, by symmetry or by a boundary condition, at a point of the square. */
static bool is_fixed(const double position[2], int field, FemParity parity, FemDomain domain) {
    const bool origin = position[0] == 0;
    const bool outer = position[0] == 1;
    const bool axis = position[1] == 0;
    const bool equator = position[1] == 1;
    switch (field) {
    case COMPONENT_RHO:
    case COMPONENT_PHI:
        return outer || origin || axis || (equator && parity == FEM_ODD);
    case COMPONENT_Z:
        return outer || ((origin || equator) && parity == FEM_EVEN);
    default: /* the pressure, which on the ball is even only up to a constant */
        return equator && (parity == FEM_ODD || (outer && domain == FEM_BALL));
    }
}

static uint32_t fixed_unknowns(const MeshCell *cell, FemParity parity, FemDomain domain) {
    uint32_t bits = 0;
    for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
        if (is_fixed(cell->node[unknown % CELL_NODES], unknown / CELL_NODES, parity, domain)) {
            bits |= UINT32_C(1) << unknown;
        }
    }
    return bits;
}

PetscErrorCode space_create(MPI_Comm communicator, const char *mesh, int refinements,
                            const Geometry *geometry, Space *space) {
    Vec vector = NULL;
    PetscFunctionBeginUser;
    *space = (Space){.communicator = communicator, .geometry = *geometry};
    PetscCall(mesh_load(communicator, mesh, refinements, &space->mesh));
    PetscCall(element_rule(&space->rule));
    const PetscInt count = space->mesh.cell_count;
    PetscCall(PetscMalloc3(count, &space->elements, count, &space->fixed, count, &space->matrices));
    for (PetscInt index = 0; index < count; index++) {
        const MeshCell *cell = &space->mesh.cells[index];
        element_prepare(&space->elements[index], cell, &space->rule, geometry->outer_angle);
        space->fixed[index][FEM_EVEN] = fixed_unknowns(cell, FEM_EVEN, geometry->domain);
        space->fixed[index][FEM_ODD] = fixed_unknowns(cell, FEM_ODD, geometry->domain);
    }
    PetscCall(DMCreateLocalVector(space->mesh.plex, &space->local));
    PetscCall(space_create_vector(space, &vector));
    PetscCall(VecGetSize(vector, &space->unknowns));
    PetscCall(VecDestroy(&vector));
    PetscFunctionReturn(0);
}

PetscErrorCode space_destroy(Space *space) {
    PetscFunctionBeginUser;
    PetscCall(VecDestroy(&space->local));
    PetscCall(PetscFree3(space->elements, space->fixed, space->matrices));
    PetscCall(mesh_destroy(&space->mesh));
    PetscFunctionReturn(0);
}

void space_set_geometry(Space *space, const Geometry *geometry) {
    if (geometry->outer_angle != space->geometry.outer_angle) {
        for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
            element_prepare(&space->elements[cell], &space->mesh.cells[cell], &space->rule,
                            geometry->outer_angle);
        }
    }
    space->geometry = *geometry;
}

PetscErrorCode space_create_vector(const Space *space, Vec *vector) {
    PetscFunctionBeginUser;
    PetscCall(DMCreateGlobalVector(space->mesh.plex, vector));
    PetscFunctionReturn(0);
}

PetscErrorCode space_create_matrix(const Space *space, Mat *matrix) {
    const PetscCount count = (PetscCount)space->mesh.cell_count * CELL_UNKNOWNS * CELL_UNKNOWNS;
    PetscSection section = NULL;
    PetscInt owned = 0;
    PetscInt *rows = NULL;
    PetscInt *columns = NULL;
    PetscFunctionBeginUser;
    PetscCall(DMGetGlobalSection(space->mesh.plex, &section));
    PetscCall(PetscSectionGetConstrainedStorageSize(section, &owned));
    PetscCall(MatCreate(space->communicator, matrix));
    PetscCall(MatSetSizes(*matrix, owned, owned, space->unknowns, space->unknowns));
    PetscCall(MatSetType(*matrix, MATAIJ));
    PetscCall(PetscMalloc2(count, &rows, count, &columns));
    PetscCount entry = 0;
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        const PetscInt *global = space->mesh.cells[cell].global;
        for (int row = 0; row < CELL_UNKNOWNS; row++) {
            for (int column = 0; column < CELL_UNKNOWNS; column++, entry++) {
                rows[entry] = global[row];
                columns[entry] = global[column];
            }
        }
    }
    PetscCall(MatSetPreallocationCOO(*matrix, count, rows, columns));
    PetscCall(PetscFree2(rows, columns));
    PetscFunctionReturn(0);
}

static PetscErrorCode set_default_option(const char *name, const char *value) {
    PetscBool given = PETSC_FALSE;
    PetscFunctionBeginUser;
    PetscCall(PetscOptionsHasName(NULL, NULL, name, &given));
    if (!given) {
        PetscCall(PetscOptionsSetValue(NULL, name, value));
        PetscCall(PetscOptionsHasName(NULL, NULL, name, &given)); /* marks the option as used */
    }
    PetscFunctionReturn(0);
}

PetscErrorCode space_configure_solver(KSP solver) {
    PC factorisation = NULL;
    PetscFunctionBeginUser;
    PetscCall(KSPSetType(solver, KSPPREONLY));
    PetscCall(KSPGetPC(solver, &factorisation));
    PetscCall(PCSetType(factorisation, PCLU));
    PetscCall(PCFactorSetMatSolverType(factorisation, MATSOLVERMUMPS));
    /* Room for the pivots that a saddle-point matrix delays. */
    PetscCall(set_default_option("-mat_mumps_icntl_14", "100"));
    /* Approximate minimum fill: the quickest ordering here, and the same in every run. */
    PetscCall(set_default_option("-mat_mumps_icntl_7", "2"));
    PetscCall(KSPSetFromOptions(solver));
    PetscFunctionReturn(0);
}

PetscErrorCode space_solve(KSP solver, bool transpose, Vec right_side, Vec solution) {
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscFunctionBeginUser;
    if (transpose) {
        PetscCall(KSPSolveTranspose(solver, right_side, solution));
    } else {
        PetscCall(KSPSolve(solver, right_side, solution));
    }
    PetscCall(KSPGetConvergedReason(solver, &reason));
    PetscCheck(reason > 0, PetscObjectComm((PetscObject)solver), PETSC_ERR_NOT_CONVERGED,
               "a linear solve failed (%s). Try another --mesh, or give MUMPS more memory with "
               "-mat_mumps_icntl_14 400",
               KSPConvergedReasons[reason]);
    PetscFunctionReturn(0);
}
