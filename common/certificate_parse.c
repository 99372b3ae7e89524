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

typedef struct {
    hid_t file;
    bool complete;     /* every dataset must be there, as in version 1 */
    bool shapes_alone; /* check the shapes, and read no table */
} Source;

static bool read_number(Walk *walk, const char *group, const char *name, double *value,
                        bool is_integer) {
    hid_t file = ((const Source *)walk->context)->file;
    Error *error = walk->error;
    hid_t attribute = H5I_INVALID_HID;
    if (!exists(file, group)) {
        return error_set(error, "group %s is missing", group);
    }
    if (!open_attribute(&attribute, file, group, name, error)) {
        return false;
    }
    hid_t type = H5Aget_type(attribute);
    if (H5Tget_class(type) == H5T_ENUM && is_integer) {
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
static bool open_dataset(hid_t *dataset, Array *shape, Walk *walk, const LayoutDataset *entry) {
    hid_t file = ((const Source *)walk->context)->file;
    const char *path = entry->path;
    Error *error = walk->error;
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
    *shape = (Array){extent[0], extent[1], extent[2], NULL};
    return layout_admit(walk, entry, shape);
}

static bool read_dataset(Walk *walk, const LayoutDataset *entry) {
    const Source *source = walk->context;
    if (!exists(source->file, entry->path)) {
        return !source->complete || error_set(walk->error, "dataset %s is missing", entry->path);
    }
    hid_t dataset = H5I_INVALID_HID;
    Array shape = {0};
    if (!open_dataset(&dataset, &shape, walk, entry)) {
        return false;
    }
    if (source->shapes_alone || array_size(&shape) == 0) {
        return H5Dclose(dataset) >= 0 || damaged(entry->path, "", walk->error);
    }
    Array *array = entry->array;
    array_destroy(array);
    if (!array_create(array, shape.count, shape.rows, shape.columns)) {
        return error_set(walk->error, "out of memory for %s", entry->path);
    }
    /* Given the buffer's own shape, HDF5 refuses to write past its end. */
    const hsize_t extent[3] = {array->count, array->rows, array->columns};
    hid_t memory = H5Screate_simple(entry->rank, extent + 3 - entry->rank, NULL);
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, H5S_ALL, H5P_DEFAULT, array->values) < 0) {
        return damaged(entry->path, "", walk->error);
    }
    bool exact = check_exact(H5Dget_type(dataset), array->values, array_size(array), entry->path,
                             "", walk->error);
    H5Dclose(dataset);
    return exact;
}

static bool read_contents(Certificate *certificate, hid_t file,
                          void (*before_numbers)(size_t count), Error *error) {
    Source source = {.file = file, .shapes_alone = true};
    Walk walk = {read_number, read_dataset, &source, error, 0};
    double version = 0;
    if (!check_format(file, error) || !read_number(&walk, "/", "version", &version, false)) {
        return false;
    }
    bool (*visit)(Walk *, Certificate *) = layout_walk;
    if (version == 1) {
        visit = layout_walk_version_1;
        source.complete = true;
        certificate->profile_count = 1;
        certificate->eigenpair_count = exists(file, "/eigenfunction");
        certificate->majorant_count = exists(file, "/witness");
    } else if (version != CERTIFICATE_VERSION) {
        return error_set(error, "format version %.17g is not supported; this release reads 1 to %d",
                         version, CERTIFICATE_VERSION);
    } else if (exists(file, "/poisson") && exists(file, "/profiles")) {
        return error_set(error, "a certificate may not hold both /poisson and /profiles");
    }
    if (!visit(&walk, certificate)) {
        return false;
    }
    before_numbers(walk.total);
    source.shapes_alone = false;
    walk.total = 0;
    return visit(&walk, certificate);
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
    return links == 0 && read_contents(certificate, file, before_numbers, error);
}
