/* Folders of results. */
#ifndef LERAY_SOLVER_IO_FOLDER_H
#define LERAY_SOLVER_IO_FOLDER_H

#include <petscsys.h>
#include <stdbool.h>

/* Makes a folder, and those above it. */
PetscErrorCode io_folder_make(const char *path);

/* A claim on a folder. A zeroed one holds nothing. */
typedef struct {
    bool held;
    int descriptor;
} IoFolderLock;

/* Makes the folder, and claims it for this run; call it before reading what an earlier run left
 * there. A folder that cannot be written, or that another run has claimed, is bad input. The claim
 * is the kernel's and no file, so it ends with the process, however that ends. */
PetscErrorCode io_folder_lock(IoFolderLock *lock, const char *path);

/* Gives the claim up, if it is held. */
void io_folder_unlock(IoFolderLock *lock);

/* Joins a folder and a name. */
PetscErrorCode io_folder_join(char path[PETSC_MAX_PATH_LEN], const char *folder, const char *name);

#endif
