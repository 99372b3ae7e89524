/* Stored fields as files for ParaView: see docs/pictures.md. */
#ifndef LERAY_SOLVER_IO_EXPORT_H
#define LERAY_SOLVER_IO_EXPORT_H

#include "common/certificate.h"

#include <limits.h>
#include <petscsys.h>

enum { IO_EXPORT_AUTOMATIC = INT_MIN };

/* A ball, cut into cells along r, theta and phi. With no azimuthal cell it is the half disc
 * y = 0, x >= 0. The Poisson model's cube has `radial` cells along each edge. */
typedef struct {
    double radius;
    int radial, polar;
    int azimuthal; /* may be IO_EXPORT_AUTOMATIC */
} IoExportGrid;

/* Writes the fields of the certificate at `source`, with their vorticities, as a structured or an
 * unstructured grid, atomically. */
PetscErrorCode io_export_certificate(const char *path, bool structured, const char *source,
                                     const IoExportGrid *grid, const char *command);

/* Writes a frame for each snapshot in the folder `source`, into the folder that is named as `path`
 * with .frames for its ending .pvd, and then their collection at `path`. */
PetscErrorCode io_export_evolution(const char *path, const char *source, const IoExportGrid *grid,
                                   const char *command);

#endif
