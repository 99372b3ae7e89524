/* leray-solve export: the fields of a certificate, for ParaView. */
#include "common/progress.h"
#include "solver/cli/command.h"
#include "solver/io/export.h"

#include <string.h>

static const char *output;
static ExportGrid grid = {.radius = 36, .radial = 96, .polar = 96, .azimuthal = 32};

static const Option options[] = {
    {"output", 'o', "OUT.vts", "Where to write.", .required = true, .text = &output,
     .file = FILE_OUTPUT, .unprobed = true},
    {"radius", 0, "R", "Radius of the ball (default 36).", .real = &grid.radius},
    {"radial", 0, "N", "Cells along the radius (default 96).", .integer = &grid.radial},
    {"polar", 0, "N", "Cells from pole to pole (default 96).", .integer = &grid.polar},
    {"azimuthal", 0, "N", "Cells around the axis (default 32); 0 gives the half plane y = 0.",
     .integer = &grid.azimuthal},
    {0}};

static PetscErrorCode run(const Invocation *invocation) {
    if (invocation->rank != 0) {
        return 0;
    }
    const char *extension = strrchr(output, '.');
    PetscCheck(extension && strcmp(extension, ".vts") == 0, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "%s: the name must end in .vts, by which ParaView knows the format", output);
    PetscCall(export_certificate(output, invocation->operands[0], &grid, invocation->command_line));
    progress_note("wrote %s", output);
    return 0;
}

const Command command_export = {
    {"export", "Write the fields of a certificate for ParaView", "FILE.h5 -o OUT.vts",
     "Samples each profile U and eigenfunction v, and their vorticities, on a ball, and writes "
     "their "
     "Cartesian components as a VTK structured grid.",
     "leray-solve export proof.h5 -o proof.vts\n"
     "leray-solve export proof.h5 -o plane.vts --azimuthal 0 --radial 400 --polar 400",
     1, 1, options},
    .run = run};
