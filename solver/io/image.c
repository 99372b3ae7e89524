#include "solver/io/image.h"

#include "common/certificate_layout.h"
#include "solver/io/atomic_file.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

hid_t image_timeless_properties(hid_t class) {
    const hid_t properties = H5Pcreate(class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

hid_t image_type(const Array *array) {
    for (size_t i = 0; i < array_size(array); i++) {
        if (fabs(array->values[i]) > FLT_MAX || (float)array->values[i] != array->values[i]) {
            return H5T_IEEE_F64LE;
        }
    }
    return H5T_IEEE_F32LE;
}

bool image_write(const char *path, bool (*fill)(hid_t file, const void *contents),
                 const void *contents, Error *error) {
    void *image = NULL;
    ssize_t size = -1;
    bool built = false;
    H5E_BEGIN_TRY {
        const hid_t creation = image_timeless_properties(H5P_FILE_CREATE);
        const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
        H5Pset_fapl_core(access, 1 << 20, false);
        const hid_t file = H5Fcreate(CERTIFICATE_IMAGE_NAME, H5F_ACC_TRUNC, creation, access);
        if (file >= 0 && fill(file, contents) && H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0) {
            size = H5Fget_file_image(file, NULL, 0);
        }
        image = size > 0 ? malloc((size_t)size) : NULL;
        built = image && H5Fget_file_image(file, image, (size_t)size) == size;
        H5Fclose(file);
        H5Pclose(access);
        H5Pclose(creation);
    }
    H5E_END_TRY;
    built = built ? io_atomic_write(path, image, (size_t)size, error)
                  : error_set(error, "cannot write %s: HDF5 could not build it in memory", path);
    free(image);
    return built;
}
