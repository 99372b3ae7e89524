/* Stored fields as files for ParaView: see docs/pictures.md. */
#ifndef LERAY_SOLVER_IO_EXPORT_H
#define LERAY_SOLVER_IO_EXPORT_H

#include "common/certificate.h"

#include <limits.h>
#include <petscsys.h>

enum { EXPORT_AUTOMATIC = INT_MIN };

/* A ball, cut into cells along r, theta and phi. With no azimuthal cell it is the half disc
 * y = 0, x >= 0. The Poisson model's cube has `radial` cells along each edge. */
typedef struct {
    double radius;
    int radial, polar;
    int azimuthal; /* may be EXPORT_AUTOMATIC */
} ExportGrid;

/* Writes the fields of the certificate at `source`, with their vorticities, as a structured or an
 * unstructured grid, atomically. */
PetscErrorCode export_certificate(const char *path, bool structured, const char *source,
                                  const ExportGrid *grid, const char *command);

/* Writes a frame for each snapshot in the folder `source`, into the folder that is named as `path`
 * with .frames for its ending .pvd, and then their collection at `path`. */
PetscErrorCode export_evolution(const char *path, const char *source, const ExportGrid *grid,
                                const char *command);

/* The part of export_certificate for the Poisson model. */
PetscErrorCode export_poisson(const char *path, bool structured, const StoredPoisson *poisson,
                              int cells, const char *command);

#endif
