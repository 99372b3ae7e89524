/* The fields of a certificate as a file for ParaView: see docs/pictures.md. */
#ifndef LERAY_SOLVER_IO_EXPORT_H
#define LERAY_SOLVER_IO_EXPORT_H

#include <petscsys.h>

/* A ball, cut into cells along r, theta and phi. With no azimuthal cell it is the half disc
 * y = 0, x >= 0. */
typedef struct {
    double radius;
    int radial, polar, azimuthal;
} ExportGrid;

/* Writes the fields of the certificate at `source`, with their vorticities, as a VTK structured
 * grid, atomically. */
PetscErrorCode export_certificate(const char *path, const char *source, const ExportGrid *grid,
                                  const char *command);

#endif
