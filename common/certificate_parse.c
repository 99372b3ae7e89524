/* The process ends with the parse, so only the handles that hold much memory are closed. */
#include "common/certificate_parse.h"

#include "common/certificate_layout.h"

#include <hdf5.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TEXT_SIZE = 128 };

static herr_t keep_first_cause(unsigned depth, const H5E_error2_t *record, void *text) {
    if (depth == 0 && record->desc) {
        (void)snprintf(text, TEXT_SIZE, "%s", record->desc);
    }
    return 0;
}

/* Reports the failure of the last HDF5 call, with the library's own account of it. */
static bool damaged(const char *group, const char *name, Error *error) {
    char cause[TEXT_SIZE] = "no cause given";
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first_cause, cause);
    return error_set(error, "%s%s is damaged (HDF5: %s)", group, name, cause);
}

static herr_t refuse_indirect_link(hid_t group, const char *name, const H5L_info_t *link,
                                   void *error) {
    (void)group;
    if (link->type == H5L_TYPE_HARD) {
        return 0;
    }
    error_set(error, "/%.100s is %s link; a certificate may hold only hard links", name,
              link->type == H5L_TYPE_SOFT ? "a soft" : "an external");
    return 1;
}

/* Admits IEEE floats of 32 and 64 bits, and integers of up to 64. */
static bool check_type(hid_t type, const char *group, const char *name, Error *error) {
    const hid_t admitted[] = {H5T_IEEE_F64LE, H5T_IEEE_F64BE, H5T_IEEE_F32LE, H5T_IEEE_F32BE,
                              H5T_STD_I8LE,   H5T_STD_I8BE,   H5T_STD_U8LE,   H5T_STD_U8BE,
                              H5T_STD_I16LE,  H5T_STD_I16BE,  H5T_STD_U16LE,  H5T_STD_U16BE,
                              H5T_STD_I32LE,  H5T_STD_I32BE,  H5T_STD_U32LE,  H5T_STD_U32BE,
                              H5T_STD_I64LE,  H5T_STD_I64BE,  H5T_STD_U64LE,  H5T_STD_U64BE};
    for (size_t i = 0; i < sizeof admitted / sizeof *admitted; i++) {
        if (H5Tequal(type, admitted[i]) > 0) {
            return true;
        }
    }
    return error_set(error, "%s%s has the wrong type: it must be float64, float32 or an integer",
                     group, name);
}

/* An integer was converted exactly if the result is below 2^53. */
static bool check_exact(hid_t type, const double *values, size_t size, const char *group,
                        const char *name, Error *error) {
    if (H5Tget_class(type) != H5T_FLOAT) {
        for (size_t i = 0; i < size; i++) {
            if (fabs(values[i]) >= 0x1p53) {
                return error_set(error, "%s%s holds an integer too large to convert exactly", group,
                                 name);
            }
        }
    }
    return true;
}

static bool open_attribute(hid_t *attribute, hid_t file, const char *group, const char *name,
                           Error *error) {
    if (H5Aexists_by_name(file, group, name, H5P_DEFAULT) == 0) {
        return error_set(error, "attribute %s%s is missing", group, name);
    }
    *attribute = H5Aopen_by_name(file, group, name, H5P_DEFAULT, H5P_DEFAULT);
    if (*attribute < 0) {
        return damaged(group, name, error);
    }
    if (H5Sget_simple_extent_npoints(H5Aget_space(*attribute)) != 1) {
        return error_set(error, "attribute %s%s has the wrong shape: it must be a single value",
                         group, name);
    }
    return true;
}

/* H5Lexists fails, and does not answer no, when a group on the way is missing. */
static bool exists(hid_t file, const char *path) {
    return H5Lexists(file, path, H5P_DEFAULT) > 0;
}

static bool read_number(double *value, hid_t file, const char *group, const char *name,
                        Error *error) {
    hid_t attribute = H5I_INVALID_HID;
    if (!exists(file, group)) {
        return error_set(error, "group %s is missing", group);
    }
    if (!open_attribute(&attribute, file, group, name, error)) {
        return false;
    }
    hid_t type = H5Aget_type(attribute);
    if (H5Tget_class(type) == H5T_ENUM && strcmp(name, "swirl") == 0) {
        type = H5Tget_super(type); /* how h5py stores True and False */
    }
    if (!check_type(type, group, name, error)) {
        return false;
    }
    if (H5Aread(attribute, H5T_NATIVE_DOUBLE, value) < 0) {
        return damaged(group, name, error);
    }
    return check_exact(type, value, 1, group, name, error);
}

static bool check_format(hid_t file, Error *error) {
    hid_t attribute = H5I_INVALID_HID;
    if (H5Aexists(file, "format") == 0) {
        return error_set(error, "not a Leray certificate: attribute /format is missing");
    }
    if (!open_attribute(&attribute, file, "/", "format", error)) {
        return false;
    }
    hid_t stored = H5Aget_type(attribute);
    if (H5Tget_class(stored) != H5T_STRING) {
        return error_set(error, "attribute /format has the wrong type: it must be a string");
    }
    bool variable = H5Tis_variable_str(stored) > 0;
    char fixed[TEXT_SIZE] = "";
    char *text = variable ? NULL : fixed;
    hid_t wanted = H5Tcopy(H5T_C_S1);
    if (H5Tset_size(wanted, variable ? H5T_VARIABLE : sizeof fixed - 1) < 0 ||
        H5Tset_cset(wanted, H5Tget_cset(stored)) < 0 ||
        H5Aread(attribute, wanted, variable ? (void *)&text : fixed) < 0) {
        return damaged("/", "format", error);
    }
    bool right = text && strcmp(text, CERTIFICATE_FORMAT) == 0;
    if (!right) {
        error_set(error, "not a Leray certificate: its format is \"%.60s\"", text ? text : "");
    }
    if (variable) {
        H5free_memory(text);
    }
    return right;
}

/* The numbers must lie in the file itself, behind no filter but those built into libhdf5. */
static bool check_storage(hid_t dataset, const char *path, Error *error) {
    hid_t creation = H5Dget_create_plist(dataset);
    if (creation < 0) {
        return damaged(path, "", error);
    }
    H5D_layout_t layout = H5Pget_layout(creation);
    if (layout != H5D_COMPACT && layout != H5D_CONTIGUOUS && layout != H5D_CHUNKED) {
        return error_set(error, "%s uses virtual storage", path);
    }
    if (H5Pget_external_count(creation) != 0) {
        return error_set(error, "%s uses external storage", path);
    }
    for (int i = 0; i < H5Pget_nfilters(creation); i++) {
        H5Z_filter_t filter =
            H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, 0, NULL, NULL);
        if (filter < H5Z_FILTER_DEFLATE || filter > H5Z_FILTER_SCALEOFFSET) {
            return error_set(error, "%s needs plug-in filter %d; store it with gzip instead", path,
                             filter);
        }
    }
    return true;
}

/* Opens a dataset and finds its shape, without reading or allocating its numbers. */
static bool open_dataset(hid_t *dataset, size_t *total, hid_t file, const LayoutDataset *entry,
                         Error *error) {
    char path[TEXT_SIZE];
    (void)snprintf(path, sizeof path, "%s%s", entry->group, entry->name);
    if (!exists(file, path)) {
        return error_set(error, "dataset %s is missing", path);
    }
    *dataset = H5Oopen(file, path, H5P_DEFAULT);
    if (*dataset < 0) {
        return damaged(path, "", error);
    }
    if (H5Iget_type(*dataset) != H5I_DATASET) {
        return error_set(error, "%s is not a dataset", path);
    }
    /* Storage comes first: asking a virtual dataset for its shape can open other files. */
    if (!check_storage(*dataset, path, error) ||
        !check_type(H5Dget_type(*dataset), path, "", error)) {
        return false;
    }
    hid_t space = H5Dget_space(*dataset);
    int rank = H5Sget_simple_extent_ndims(space);
    if (rank != entry->rank) {
        return error_set(error, "%s has the wrong shape: %d dimensions, not %d", path, rank,
                         entry->rank);
    }
    hsize_t extent[3] = {1, 1, 1};
    if (H5Sget_simple_extent_dims(space, extent + 3 - rank, NULL) < 0) {
        return damaged(path, "", error);
    }
    _Static_assert(sizeof(size_t) >= sizeof(hsize_t), "an extent must fit in size_t");
    *entry->array = (Array){extent[0], extent[1], extent[2], NULL};
    return layout_admit(total, entry, entry->array, error);
}

static bool read_dataset(hid_t dataset, const LayoutDataset *entry, Error *error) {
    Array *array = entry->array;
    if (!array_create(array, array->count, array->rows, array->columns)) {
        return error_set(error, "out of memory for %s%s", entry->group, entry->name);
    }
    /* Given the buffer's own shape, HDF5 refuses to write past its end. */
    const hsize_t extent[3] = {array->count, array->rows, array->columns};
    hid_t memory = H5Screate_simple(entry->rank, extent + 3 - entry->rank, NULL);
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, H5S_ALL, H5P_DEFAULT, array->values) < 0) {
        return damaged(entry->group, entry->name, error);
    }
    bool exact = check_exact(H5Dget_type(dataset), array->values, layout_array_size(array),
                             entry->group, entry->name, error);
    H5Dclose(dataset);
    return exact;
}

static bool read_far_field(FarField *far_field, hid_t file, Error *error) {
    Array array = {0};
    const LayoutDataset entry = {"/", "far_field", &array, 1, {1, 1, FAR_FIELD_MAX_DEGREE + 1}};
    hid_t dataset = H5I_INVALID_HID;
    size_t total = 0;
    bool read =
        open_dataset(&dataset, &total, file, &entry, error) && read_dataset(dataset, &entry, error);
    for (size_t degree = 0; read && degree < array.columns; degree++) {
        far_field->coefficient[degree] = array.values[degree];
    }
    array_destroy(&array);
    return read;
}

static bool read_header(Certificate *certificate, hid_t file, Error *error) {
    double version = 0;
    double swirl = 0;
    if (!check_format(file, error) || !read_number(&version, file, "/", "version", error)) {
        return false;
    }
    if (version != CERTIFICATE_VERSION) {
        return error_set(error, "format version %.17g is not supported; this release reads %d",
                         version, CERTIFICATE_VERSION);
    }
    if (!read_number(&swirl, file, "/", "swirl", error)) {
        return false;
    }
    if (swirl != 0 && swirl != 1) {
        return error_set(error, "attribute /swirl is %.17g; it must be 0 or 1", swirl);
    }
    certificate->swirl = swirl == 1;
    certificate->has_eigenpair = exists(file, "/eigenfunction");
    certificate->has_witness = exists(file, "/witness");
    return read_far_field(&certificate->far_field, file, error);
}

static bool read_body(Certificate *certificate, hid_t file, void (*before_numbers)(size_t count),
                      Error *error) {
    Layout layout = certificate_layout(certificate);
    for (size_t i = 0; i < layout.attribute_count; i++) {
        const LayoutAttribute *entry = &layout.attributes[i];
        if (!read_number(entry->value, file, entry->group, entry->name, error)) {
            return false;
        }
    }
    hid_t datasets[sizeof layout.datasets / sizeof *layout.datasets] = {0};
    size_t total = 0;
    for (size_t i = 0; i < layout.dataset_count; i++) {
        if (!open_dataset(&datasets[i], &total, file, &layout.datasets[i], error)) {
            return false;
        }
    }
    before_numbers(total);
    for (size_t i = 0; i < layout.dataset_count; i++) {
        if (!read_dataset(datasets[i], &layout.datasets[i], error)) {
            return false;
        }
    }
    return true;
}

bool certificate_parse(Certificate *certificate, void *bytes, size_t size,
                       void (*before_numbers)(size_t count), Error *error) {
    *certificate = (Certificate){0};
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    if (H5PLset_loading_state(0) < 0 || H5Lunregister(H5L_TYPE_EXTERNAL) < 0 ||
        H5Pset_fapl_core(access, 1 << 20, false) < 0 ||
        H5Pset_file_image(access, bytes, size) < 0) {
        return error_set(error, "cannot set up the HDF5 library");
    }
    hid_t file = H5Fopen(CERTIFICATE_IMAGE_NAME, H5F_ACC_RDONLY, access);
    if (file < 0) {
        if (!memmem(bytes, size, "\211HDF", 4)) {
            return error_set(error, "not an HDF5 file");
        }
        return damaged("the file is truncated or its header", "", error);
    }
    H5Pclose(access);
    herr_t links = H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, refuse_indirect_link, error);
    if (links < 0) {
        return damaged("the list of objects", "", error);
    }
    return links == 0 && read_header(certificate, file, error) &&
           read_body(certificate, file, before_numbers, error);
}
