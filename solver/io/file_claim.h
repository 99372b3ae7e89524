/* Keeps two runs from writing one file, or from resuming each other's checkpoints. */
#ifndef LERAY_SOLVER_IO_FILE_CLAIM_H
#define LERAY_SOLVER_IO_FILE_CLAIM_H

#include "common/error.h"

/* Claims the name of a file, which need not exist, until this process ends in any way. False if it
 * is claimed already. Devices, pipes and the files of a file system without locks are shared. */
bool io_file_claim(const char *path, Error *error);

#endif
