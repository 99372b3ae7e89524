/* Telling a file of a newer HDF5 library from a damaged one. The account belongs to the process,
 * which is meant to be the child of contained.h that parses one file. */
#ifndef LERAY_COMMON_HDF5_NEWER_H
#define LERAY_COMMON_HDF5_NEWER_H

#include "common/error.h"

/* Keeps HDF5 from printing its errors, and from now on notes any that is about a version. */
void hdf5_watch_errors(void);

/* If such an error was noted, replaces the message by one that says so, and what to do. */
void hdf5_explain_newer(const char *subject, Error *error);

#endif
