/* The process ends with the parse, so only the handles that hold much memory are closed. */
#include "common/certificate_parse.h"

#include "common/certificate_released.h"
#include "common/hdf5_newer.h"

#include <errno.h>
#include <hdf5.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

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

/* H5Lexists fails, and does not answer no, when a group on the way is missing. */
static bool exists(hid_t file, const char *path) {
    return H5Lexists(file, path, H5P_DEFAULT) > 0;
}

static bool open_attribute(hid_t *attribute, hid_t file, const char *group, const char *name,
                           Error *error) {
    if (!exists(file, group)) {
        return error_set(error, "group %s is missing", group);
    }
    if (H5Aexists_by_name(file, group, name, H5P_DEFAULT) == 0) {
        return error_set(error, "attribute %s%s is missing", group, name);
    }
    *attribute = H5Aopen_by_name(file, group, name, H5P_DEFAULT, H5P_DEFAULT);
    if (*attribute < 0) {
        return damaged(group, name, error);
    }
    hid_t space = H5Aget_space(*attribute);
    hssize_t size = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    if (size != 1) {
        return error_set(error, "attribute %s%s has the wrong shape: it must be a single value",
                         group, name);
    }
    return true;
}

typedef struct {
    hid_t file;
    bool complete;     /* every dataset must be there, as in version 1 */
    bool shapes_alone; /* read only the tables of the outline */
} Source;

static bool read_value(double *value, hid_t attribute, const char *group, const char *name,
                       bool is_integer, Error *error) {
    hid_t type = H5Aget_type(attribute);
    if (is_integer && H5Tget_class(type) == H5T_BITFIELD && H5Tget_size(type) == 1) {
        unsigned char bits = 0; /* how Julia stores true and false */
        bool read = H5Aread(attribute, H5T_NATIVE_B8, &bits) >= 0;
        *value = bits;
        return read || damaged(group, name, error);
    }
    if (is_integer && H5Tget_class(type) == H5T_ENUM) {
        type = H5Tget_super(type); /* how h5py stores True and False */
    }
    if (!check_type(type, group, name, error)) {
        return false;
    }
    if (H5Aread(attribute, H5T_NATIVE_DOUBLE, value) < 0) {
        return damaged(group, name, error);
    }
    bool exact = check_exact(type, value, 1, group, name, error);
    H5Tclose(type);
    return exact;
}

static bool read_number(Walk *walk, const char *group, const char *name, double *value,
                        bool is_integer) {
    hid_t file = ((const Source *)walk->context)->file;
    hid_t attribute = H5I_INVALID_HID;
    bool read = open_attribute(&attribute, file, group, name, walk->error) &&
                read_value(value, attribute, group, name, is_integer, walk->error);
    H5Aclose(attribute);
    return read;
}

/* A longer string is cut short. */
static bool read_text(char text[TEXT_SIZE], hid_t file, const char *group, const char *name,
                      Error *error) {
    hid_t attribute = H5I_INVALID_HID;
    if (!open_attribute(&attribute, file, group, name, error)) {
        return false;
    }
    hid_t stored = H5Aget_type(attribute);
    if (H5Tget_class(stored) != H5T_STRING) {
        return error_set(error, "attribute %s%s has the wrong type: it must be a string", group,
                         name);
    }
    bool variable = H5Tis_variable_str(stored) > 0;
    char *allocated = NULL;
    memset(text, 0, TEXT_SIZE);
    hid_t wanted = H5Tcopy(H5T_C_S1);
    if (H5Tset_size(wanted, variable ? H5T_VARIABLE : TEXT_SIZE - 1) < 0 ||
        H5Tset_cset(wanted, H5Tget_cset(stored)) < 0 ||
        H5Aread(attribute, wanted, variable ? (void *)&allocated : text) < 0) {
        return damaged(group, name, error);
    }
    if (allocated) {
        (void)snprintf(text, TEXT_SIZE, "%s", allocated);
        H5free_memory(allocated);
    }
    H5Aclose(attribute);
    return true;
}

static bool check_format(hid_t file, Error *error) {
    char text[TEXT_SIZE];
    if (H5Aexists(file, "format") == 0) {
        return error_set(error, "not a Leray certificate: attribute /format is missing");
    }
    return read_text(text, file, "/", "format", error) &&
           (strcmp(text, CERTIFICATE_FORMAT) == 0 ||
            error_set(error, "not a Leray certificate: its format is \"%.60s\"", text));
}

static bool read_kind(Walk *walk, const char *group, ClaimKind *kind) {
    char text[TEXT_SIZE];
    if (!read_text(text, ((const Source *)walk->context)->file, group, "kind", walk->error)) {
        return false;
    }
    for (int known = 0; known < CLAIM_KINDS; known++) {
        if (strcmp(text, claim_kind_name(known)) == 0) {
            *kind = known;
            return true;
        }
    }
    return error_set(walk->error,
                     "%s is a claim of the kind \"%.60s\", which this release does not know", group,
                     text);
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
    H5Pclose(creation);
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
    if (!check_storage(*dataset, path, error)) {
        return false;
    }
    hid_t type = H5Dget_type(*dataset);
    if (!check_type(type, path, "", error)) {
        return false;
    }
    H5Tclose(type);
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
    H5Sclose(space);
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
    Array *array = entry->array;
    array_destroy(array);
    if (array_size(&shape) == 0) {
        return H5Dclose(dataset) >= 0 || damaged(entry->path, "", walk->error);
    }
    if (source->shapes_alone && !entry->in_outline) {
        *array = shape;
        return H5Dclose(dataset) >= 0 || damaged(entry->path, "", walk->error);
    }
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

/* With these callbacks HDF5 reads the mapped file in place, where it would make two copies. */
static void *lend_image(size_t size, H5FD_file_image_op_t operation, void *image) {
    (void)size, (void)operation;
    return image;
}

static void *skip_copy(void *target, const void *source, size_t size,
                       H5FD_file_image_op_t operation, void *image) {
    (void)source, (void)size, (void)operation, (void)image;
    return target;
}

static herr_t keep_image(void *pointer, H5FD_file_image_op_t operation, void *image) {
    (void)pointer, (void)operation, (void)image;
    return 0;
}

static void *share_context(void *image) {
    return image;
}

static herr_t keep_context(void *image) {
    (void)image;
    return 0;
}

static bool open_file(hid_t *file, const CertificateFile *source, Error *error) {
    void *image = mmap(NULL, source->size, PROT_READ, MAP_PRIVATE, source->descriptor, 0);
    if (image == MAP_FAILED) {
        return error_set(error, "cannot map the file into memory: %s", strerror(errno));
    }
    H5FD_file_image_callbacks_t in_place = {lend_image,    skip_copy,    NULL, keep_image,
                                            share_context, keep_context, image};
    hdf5_watch_errors();
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    if (H5PLset_loading_state(0) < 0 || H5Lunregister(H5L_TYPE_EXTERNAL) < 0 ||
        H5Pset_fapl_core(access, 1 << 20, false) < 0 ||
        H5Pset_file_image_callbacks(access, &in_place) < 0 ||
        H5Pset_file_image(access, image, source->size) < 0) {
        return error_set(error, "cannot set up the HDF5 library");
    }
    *file = H5Fopen(CERTIFICATE_IMAGE_NAME, H5F_ACC_RDONLY, access);
    if (*file >= 0) {
        return true;
    }
    if (!memmem(image, source->size, "\211HDF", 4)) {
        return error_set(error, "not an HDF5 file");
    }
    return damaged("the file is truncated or its header", "", error);
}

static bool read_heading(Walk *walk, Certificate *certificate) {
    hid_t file = ((const Source *)walk->context)->file;
    if (certificate->version == 1) {
        return released_heading_1(walk, certificate, exists(file, "/eigenfunction"),
                                  exists(file, "/witness"));
    }
    if (certificate->version == 2) {
        if (exists(file, "/poisson") && exists(file, "/profiles")) {
            return error_set(walk->error, "a certificate may not hold both /poisson and /profiles");
        }
        return released_heading_2(walk, certificate);
    }
    if (!layout_walk_heading(walk, certificate)) {
        return false;
    }
    /* A claim beyond the count would be shown by other programs, and never checked. */
    H5G_info_t listed;
    if (H5Gget_info_by_name(file, "/claims", &listed, H5P_DEFAULT) < 0) {
        return damaged("/claims", "", walk->error);
    }
    return listed.nlinks == (hsize_t)certificate->count ||
           error_set(walk->error, "/claims has %llu members, and /claim_count is %d",
                     (unsigned long long)listed.nlinks, certificate->count);
}

static bool read_claim(Walk *walk, Certificate *certificate, int index) {
    if (certificate->version == 1) {
        return released_claim_1(walk, certificate, index);
    }
    if (certificate->version == 2) {
        return released_claim_2(walk, certificate, index);
    }
    return layout_walk_claim(walk, certificate, index);
}

bool certificate_parse_outline(Certificate *certificate, void (*allow_time)(size_t count),
                               Error *error) {
    Source source = {.shapes_alone = true};
    Walk walk = {read_number, read_dataset, &source, error, .kind = read_kind};
    if (!open_file(&source.file, certificate->file, error)) {
        return false;
    }
    herr_t links =
        H5Lvisit(source.file, H5_INDEX_NAME, H5_ITER_NATIVE, refuse_indirect_link, error);
    if (links < 0) {
        return damaged("the list of objects", "", error);
    }
    double version = 0;
    if (links > 0 || !check_format(source.file, error) ||
        !read_number(&walk, "/", "version", &version, false)) {
        return false;
    }
    if (!(version >= 1 && version <= CERTIFICATE_VERSION && version == floor(version))) {
        return error_set(error, "format version %.17g is not supported; this release reads 1 to %d",
                         version, CERTIFICATE_VERSION);
    }
    certificate->version = (int)version;
    source.complete = certificate->version == 1;
    bool valid = read_heading(&walk, certificate);
    for (int i = 0; valid && i < certificate->count; i++) {
        allow_time(0);
        valid = read_claim(&walk, certificate, i);
    }
    return valid;
}

bool certificate_parse_claim(Certificate *certificate, int index, void (*allow_time)(size_t count),
                             Error *error) {
    Source source = {.shapes_alone = true, .complete = certificate->version == 1};
    Walk walk = {read_number, read_dataset, &source, error, .kind = read_kind};
    if (!open_file(&source.file, certificate->file, error) ||
        !read_claim(&walk, certificate, index)) {
        return false;
    }
    allow_time(walk.total);
    source.shapes_alone = false;
    return read_claim(&walk, certificate, index);
}
