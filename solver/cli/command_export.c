/* leray-solve export: stored fields, for ParaView. */
#include "common/progress.h"
#include "solver/cli/command.h"
#include "solver/io/export.h"

#include <string.h>
#include <sys/stat.h>

static const char *output;
static IoExportGrid grid = {
    .radius = 36, .radial = 96, .polar = 96, .azimuthal = IO_EXPORT_AUTOMATIC};

static const Option options[] = {
    {"output", 'o', "OUT",
     "Where to write: OUT.vts or OUT.vtu for a file, and OUT.pvd for a folder.", .required = true,
     .text = &output, .file = FILE_OUTPUT, .unprobed = true},
    {"radius", 0, "R", "Radius of the ball (default 36).", .real = &grid.radius},
    {"radial", 0, "N", "Cells along the radius, or along an edge of the cube (default 96).",
     .integer = &grid.radial},
    {"polar", 0, "N", "Cells from pole to pole (default 96).", .integer = &grid.polar},
    {"azimuthal", 0, "N",
     "Cells around the axis; 0 gives the half plane y = 0. The default is 32, or 16 for each wave "
     "of a mode if that is more, and 0 for a time series.",
     .integer = &grid.azimuthal},
    {0}};

static bool ends_in(const char *ending) {
    const char *extension = strrchr(output, '.');
    return extension && strcmp(extension, ending) == 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    const char *source = invocation->operands[0];
    struct stat status;
    const bool found = stat(source, &status) == 0;
    if (found ? S_ISDIR(status.st_mode) : ends_in(".pvd")) {
        CHECK_INPUT(ends_in(".pvd"),
                    "%s is a folder, so the name of its time series must end in .pvd", source);
        PetscCall(io_export_evolution(output, source, &grid, invocation->command_line));
    } else {
        CHECK_INPUT(ends_in(".vts") || ends_in(".vtu"),
                    "%s: the name must end in .vts or .vtu, by which ParaView knows the format; "
                    ".pvd is for the folder that `evolve` wrote",
                    output);
        PetscCall(io_export_certificate(output, ends_in(".vts"), source, &grid,
                                        invocation->command_line));
    }
    progress_note("wrote %s", output);
    return 0;
}

const Command command_export = {
    {"export", "Write stored fields or a flow in time for ParaView", "FILE.h5|DIR -o OUT",
     "Samples each profile U and eigenfunction v of a certificate or of saved fields, and their "
     "vorticities, on a ball, and writes their Cartesian components for VTK. A .vts file is a "
     "structured grid, and a .vtu file an unstructured one, which meshio reads too. The folder "
     "that `evolve` wrote becomes a time series of .vtu files in OUT.frames.",
     "leray-solve export proof.h5 -o proof.vtu\n"
     "leray-solve export proof.h5 -o plane.vts --azimuthal 0 --radial 400 --polar 400\n"
     "leray-solve export plus -o plus.pvd",
     1, 1, options},
    .run = run,
    .serial = true};
