/* HDF5 files that are built in memory, as the library does not recover from a full disk. */
#ifndef LERAY_SOLVER_IO_IMAGE_H
#define LERAY_SOLVER_IO_IMAGE_H

#include "common/certificate.h"

#include <hdf5.h>

/* Replaces `path` atomically by the file that `fill` makes of `contents`. */
bool image_write(const char *path, bool (*fill)(hid_t file, const void *contents),
                 const void *contents, Error *error);

/* Properties of this class with which no object records a time, so that the same numbers always
 * give the same digest. The caller closes them. */
hid_t image_timeless_properties(hid_t class);

/* The smaller of the two floating-point types that holds the array exactly. */
hid_t image_type(const Array *array);

#endif
