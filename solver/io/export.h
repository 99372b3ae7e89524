/* The fields of a certificate as a file for ParaView: see docs/pictures.md. */
#ifndef LERAY_SOLVER_IO_EXPORT_H
#define LERAY_SOLVER_IO_EXPORT_H

#include "solver/io/draft.h"

/* A ball, cut into cells along r, theta and phi. With no azimuthal cell it is the half disc
 * y = 0, x >= 0. */
typedef struct {
    double radius;
    int radial, polar, azimuthal;
} ExportGrid;

/* Checks that the grid makes sense and is small enough to write. */
bool export_grid_validate(const ExportGrid *grid, Error *error);

/* Writes U, v if there is one, and their vorticities as a VTK structured grid, atomically. */
bool export_structured_grid(const char *path, const Draft *certificate, const ExportGrid *grid,
                            const char *command, Error *error);

#endif
