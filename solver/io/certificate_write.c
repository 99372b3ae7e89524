#include "solver/io/certificate_write.h"

#include "common/certificate_layout.h"
#include "solver/io/atomic_file.h"

#include <float.h>
#include <hdf5.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GZIP_LEVEL = 4, SMALLEST_COMPRESSED = 256 };

static bool write_attribute(hid_t file, const char *group, const char *name, hid_t type,
                            const void *value) {
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute =
        H5Acreate_by_name(file, group, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    bool written = attribute >= 0 && H5Awrite(attribute, type, value) >= 0;
    H5Aclose(attribute);
    H5Sclose(space);
    return written;
}

static bool write_text(hid_t file, const char *name, const char *text) {
    hid_t type = H5Tcopy(H5T_C_S1);
    bool written = H5Tset_size(type, H5T_VARIABLE) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0 &&
                   write_attribute(file, "/", name, type, (const void *)&text);
    H5Tclose(type);
    return written;
}

/* No object records a time, so that the same numbers always give the same digest. */
static hid_t create_timeless_properties(hid_t class) {
    hid_t properties = H5Pcreate(class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

/* Creates the groups on the way to a path that are not there yet. */
static bool write_groups(hid_t file, const char *path) {
    hid_t creation = create_timeless_properties(H5P_GROUP_CREATE);
    bool written = true;
    for (const char *end = strchr(path + 1, '/'); written && end; end = strchr(end + 1, '/')) {
        char name[LAYOUT_PATH];
        (void)snprintf(name, sizeof name, "%.*s", (int)(end - path), path);
        written = H5Lexists(file, name, H5P_DEFAULT) > 0 ||
                  H5Gclose(H5Gcreate2(file, name, H5P_DEFAULT, creation, H5P_DEFAULT)) >= 0;
    }
    H5Pclose(creation);
    return written;
}

static bool write_number(Walk *walk, const char *group, const char *name, double *value,
                         bool is_integer) {
    hid_t file = *(const hid_t *)walk->context;
    int whole = is_integer ? (int)*value : 0;
    return write_groups(file, group) &&
           (is_integer ? write_attribute(file, group, name, H5T_NATIVE_INT, &whole)
                       : write_attribute(file, group, name, H5T_NATIVE_DOUBLE, value));
}

static bool is_single_precision(const Array *array) {
    for (size_t i = 0; i < array_size(array); i++) {
        if (fabs(array->values[i]) > FLT_MAX || (float)array->values[i] != array->values[i]) {
            return false;
        }
    }
    return true;
}

/* An empty table is left out, since h5repack fails on one. */
static bool write_dataset(Walk *walk, const LayoutDataset *entry) {
    hid_t file = *(const hid_t *)walk->context;
    const Array *array = entry->array;
    if (array_size(array) == 0) {
        return true;
    }
    const hsize_t extent[3] = {array->count, array->rows, array->columns};
    const hsize_t chunk[3] = {1, array->rows, array->columns};
    int first = 3 - entry->rank;
    hid_t space = H5Screate_simple(entry->rank, extent + first, NULL);
    hid_t creation = create_timeless_properties(H5P_DATASET_CREATE);
    bool written = write_groups(file, entry->path) &&
                   (array_size(array) < SMALLEST_COMPRESSED ||
                    (H5Pset_chunk(creation, entry->rank, chunk + first) >= 0 &&
                     H5Pset_shuffle(creation) >= 0 && H5Pset_deflate(creation, GZIP_LEVEL) >= 0));
    hid_t type = is_single_precision(array) ? H5T_IEEE_F32LE : H5T_IEEE_F64LE;
    hid_t dataset = H5Dcreate2(file, entry->path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    written = written && H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                  array->values) >= 0;
    written = H5Dclose(dataset) >= 0 && written;
    H5Pclose(creation);
    H5Sclose(space);
    return written;
}

static bool write_contents(hid_t file, Certificate *certificate, const char *command) {
    const int version = CERTIFICATE_VERSION;
    Error unused;
    return write_text(file, "format", CERTIFICATE_FORMAT) &&
           write_attribute(file, "/", "version", H5T_NATIVE_INT, &version) &&
           write_text(file, "command", command ? command : "") &&
           write_text(file, "leray_version", LERAY_VERSION) &&
           layout_walk(&(Walk){write_number, write_dataset, &file, &unused, 0}, certificate);
}

/* Returns the bytes of the file, or NULL. The format of HDF5 1.8 has checksums on its headers. It
 * is chosen only once the file exists, because H5Fget_file_image spoils a superblock's checksum. */
static void *build_image(size_t *size, Certificate certificate, const char *command) {
    hid_t creation = create_timeless_properties(H5P_FILE_CREATE);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    hid_t file = H5I_INVALID_HID;
    if (H5Pset_fapl_core(access, 1 << 20, false) >= 0) {
        file = H5Fcreate(CERTIFICATE_IMAGE_NAME, H5F_ACC_TRUNC, creation, access);
    }
    bool built = file >= 0 && H5Fset_libver_bounds(file, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0 &&
                 write_contents(file, &certificate, command) &&
                 H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0;
    ssize_t length = built ? H5Fget_file_image(file, NULL, 0) : -1;
    void *image = length > 0 ? malloc((size_t)length) : NULL;
    if (image && H5Fget_file_image(file, image, (size_t)length) != length) {
        free(image);
        image = NULL;
    }
    *size = image ? (size_t)length : 0;
    H5Fclose(file);
    H5Pclose(access);
    H5Pclose(creation);
    return image;
}

bool io_certificate_write(const char *path, const Certificate *certificate, const char *command,
                          Error *error) {
    Error cause;
    if (!certificate_validate(certificate, &cause)) {
        return error_set(error, "cannot write %s: %s", path, cause.message);
    }
    size_t size = 0;
    void *image = NULL;
    H5E_BEGIN_TRY {
        image = build_image(&size, *certificate, command);
    }
    H5E_END_TRY;
    if (!image) {
        return error_set(error, "cannot write %s: HDF5 could not build the file in memory", path);
    }
    bool written = io_atomic_write(path, image, size, error);
    free(image);
    return written;
}
