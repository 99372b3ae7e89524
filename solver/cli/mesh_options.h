/* The options and the output that the finite-element commands share. */
#ifndef LERAY_SOLVER_CLI_MESH_OPTIONS_H
#define LERAY_SOLVER_CLI_MESH_OPTIONS_H

#include <limits.h>

#include "solver/cli/command.h"
#include "solver/profile/name.h"

typedef struct {
    FemOptions fem;
    bool ball;
} MeshOptions;

/* An initialiser that lets mesh_options_resolve tell which options were given. */
#define MESH_DEFAULTS                                                                              \
    {                                                                                              \
        .fem = {.refinements = INT_MIN, .tolerance = NAN }                                         \
    }

/* The entries of an Option table that fill in a MeshOptions. */
// clang-format off
#define MESH_CHOICE_OPTIONS(values)                                                                \
    {"tolerance", 0, "ERROR", "Adapt the mesh until the deciding eigenvalues are this good "       \
     "(default 1e-3).", .real = &(values).fem.tolerance},                                          \
    {"mesh", 0, "MESH", "Do not adapt: use coarse, medium, fine, or a Gmsh mesh of the unit "      \
     "square.", .text = &(values).fem.mesh, .file = FILE_INPUT},                                   \
    {"ball", 0, NULL, "Solve on a ball of radius 10 KAPPA, not on the whole space.",               \
     .flag = &(values).ball}
#define MESH_OPTIONS(values)                                                                       \
    MESH_CHOICE_OPTIONS(values),                                                                   \
    {"radius", 0, "R", "Solve on the ball of this radius.", .real = &(values).fem.radius,          \
     .positive = true},                                                                            \
    {"refine", 0, "N", "Split each triangle of --mesh, or of fine, in four, N times.",             \
     .integer = &(values).fem.refinements},                                                        \
    {"scale", 0, "KAPPA", "Map the radius as KAPPA tan(beta). By default it follows the far "      \
     "field.", .real = &(values).fem.scale, .positive = true}
// clang-format on

/* The finite-element options that the command line asks for. */
PetscErrorCode mesh_options_resolve(const MeshOptions *values, FemOptions *options);

/* The number of decimals that a value with this error supports. */
int mesh_options_decimals(double error);

/* Prints a mode on a line with this label. */
void mesh_options_print_mode(const char *label, const FemMode *mode, bool has_conjugate);

/* A mode as the results list it. NULL is out of memory. */
json_t *mesh_options_mode_json(const FemMode *mode);

/* Prints which profile it is, the verdict with its doubts, the domain and the size of the
 * discretisation. */
void mesh_options_print(const FemSummary *summary, const ProfileName *name);

/* Adds those facts, the far field and the modes to a result, prints it and releases it. NULL is out
 * of memory. */
PetscErrorCode mesh_options_print_json(json_t *result, const FemSummary *summary,
                                       const ProfileName *name, const Invocation *invocation);

#endif
