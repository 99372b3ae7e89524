/* HDF5 files that are built in memory or by a child process, as the library does not recover from a
 * full disk. */
#ifndef LERAY_SOLVER_IO_IMAGE_H
#define LERAY_SOLVER_IO_IMAGE_H

#include "common/certificate.h"

#include <hdf5.h>

/* Replaces `path` atomically by the file that `fill` makes of `contents`. */
bool image_write(const char *path, bool (*fill)(hid_t file, const void *contents),
                 const void *contents, Error *error);

/* The same for a file that need not fit into memory: a child process calls `fill`. If that fails
 * and leaves a message in `cause`, which starts empty, the error quotes it. */
bool image_write_large(const char *path, bool (*fill)(hid_t file, const void *contents),
                       const void *contents, Error *cause, Error *error);

/* Properties of this class with which no object records a time, so that the same numbers always
 * give the same digest. The caller closes them. */
hid_t image_timeless_properties(hid_t class);

/* The smaller of the two floating-point types that holds the array exactly. */
hid_t image_type(const Array *array);

#endif
