/* The options and the output that the finite-element commands share. */
#ifndef LERAY_SOLVER_CLI_MESH_OPTIONS_H
#define LERAY_SOLVER_CLI_MESH_OPTIONS_H

#include <jansson.h>

#include "solver/cli/command.h"
#include "solver/fem/fem.h"

typedef struct {
    FemOptions fem;
    bool ball;
} MeshOptions;

/* The entries of an Option table that fill in a MeshOptions. */
// clang-format off
#define MESH_OPTIONS(values)                                                                       \
    {"mesh", 0, "MESH", "coarse, medium, fine (the default), or a Gmsh mesh of the unit square.",  \
     .text = &(values).fem.mesh, .file = FILE_INPUT},                                              \
    {"refine", 0, "N", "Split each triangle in four, N times (default 0).",                        \
     .integer = &(values).fem.refinements},                                                        \
    {"scale", 0, "KAPPA", "Map the radius as KAPPA tan(beta). By default it follows the far "      \
     "field.", .real = &(values).fem.scale},                                                       \
    {"ball", 0, NULL, "Solve on a ball of radius 10 KAPPA, not on the whole space.",               \
     .flag = &(values).ball},                                                                      \
    {"radius", 0, "R", "Solve on the ball of this radius.", .real = &(values).fem.radius}
// clang-format on

/* The finite-element options that the command line asks for. */
FemOptions mesh_options_resolve(const MeshOptions *values);

/* Prints the verdict with its doubts, the domain and the size of the discretisation. */
void mesh_options_print(const FemSummary *summary);

/* Adds the same facts to a result, prints it and releases it. A NULL result is out of memory. */
PetscErrorCode mesh_options_print_json(json_t *result, const FemSummary *summary,
                                       const Invocation *invocation);

#endif
