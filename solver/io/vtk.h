/* Values on a lattice of points, as a file in one of VTK's XML formats. */
#ifndef LERAY_SOLVER_IO_VTK_H
#define LERAY_SOLVER_IO_VTK_H

#include "common/certificate.h"

#include <jansson.h>
#include <petscsys.h>

typedef struct {
    const char *name;
    int components;
    /* Writes the floats of one layer of points, with the first index varying fastest. */
    void (*write_layer)(FILE *stream, const void *source, int layer);
    const void *source;
} VtkArray;

typedef struct {
    const char *name;
    double value;
} VtkNumber;

typedef struct {
    int cells[3]; /* along each index; a single layer has 0 along the last */
    bool closed;  /* the last layer of points is the first again */
    int array_count, number_count;
    const VtkArray *arrays; /* the positions, and then at least one more */
    const VtkNumber *numbers;
    const char *command;
} VtkLattice;

/* Writes a structured grid (.vts), or else quadrilaterals or hexahedra (.vtu), atomically. */
PetscErrorCode vtk_write(const char *path, const VtkLattice *lattice, bool structured);

/* The frames of a series are named by their folder and their index. */
#define VTK_FRAME "%s/%04zu.vtu"

/* Writes a collection (.pvd) of frames at these times. Their folder is named relative to it. */
PetscErrorCode vtk_write_series(const char *path, const char *folder, const json_t *times);

/* The part of io_export_certificate for the Poisson model. */
PetscErrorCode export_poisson(const char *path, bool structured, const StoredPoisson *poisson,
                              int cells, const char *command);

/* The folder for the frames of the series NAME.pvd: NAME.frames. If XML cannot hold NAME, its bytes
 * beyond printable ASCII are spelt as in %E9. */
PetscErrorCode vtk_series_folder(char folder[PETSC_MAX_PATH_LEN], const char *path);

#endif
