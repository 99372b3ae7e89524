/* Folders of results. */
#ifndef LERAY_SOLVER_IO_FOLDER_H
#define LERAY_SOLVER_IO_FOLDER_H

#include <petscsys.h>

/* Makes a folder, and those above it. */
PetscErrorCode io_folder_make(const char *path);

/* Joins a folder and a name. */
PetscErrorCode io_folder_join(char path[PETSC_MAX_PATH_LEN], const char *folder, const char *name);

#endif
