#include "solver/io/matlab.h"

#include "common/limits.h"
#include "solver/io/entries.h"

enum { HEADER_BYTES = 128, MOST_ROWS = LIMIT_FIELD_COLUMNS / 2, MOST_COLUMNS = LIMIT_FIELD_ROWS };
static const char *const NAMES[MATLAB_COUNT] = {"u1", "u3", "p", "scl_fac"};
#define DAMAGED "%s cannot be read; the file is cut short or damaged"
#define NOT_A_MATRIX "%s: %s is not a full matrix of real numbers"

static bool check_size(size_t rows, size_t columns, const char *name, const char *path,
                       Error *error) {
    return (rows >= 1 && columns >= 1 && rows <= MOST_ROWS && columns <= MOST_COLUMNS) ||
           error_set(error, "%s: %s is %zu x %zu, but must lie between 1 x 1 and %d x %d", path,
                     name, rows, columns, MOST_ROWS, MOST_COLUMNS);
}

#ifdef LERAY_HAVE_MATIO
#include <matio.h>

/* Our messages name the variable; the library's would only repeat them. */
static void discard_log(int level, char *message) {
    (void)level;
    (void)message;
}

static bool read_variable(IoCheckpoint *found, mat_t *file, const char *name, const char *path,
                          Error *error) {
    matvar_t *variable = Mat_VarReadInfo(file, name);
    if (!variable) {
        return true;
    }
    if (variable->class_type < MAT_C_DOUBLE || variable->class_type > MAT_C_UINT64 ||
        variable->isComplex || variable->rank != 2) {
        return error_set(error, NOT_A_MATRIX, path, name);
    }
    const size_t *size = variable->dims;
    if (!check_size(size[0], size[1], name, path, error)) {
        return false;
    }
    NamedEntry *entry = entries_add(found, name);
    if (Mat_VarReadDataAll(file, variable) != 0 || !variable->data || !entry ||
        !array_create(&entry->array, 1, size[1], size[0])) {
        return error_set(error, DAMAGED, path);
    }
    /* In the order of the library's classes. */
    const hid_t types[] = {H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT,  H5T_NATIVE_INT8,
                           H5T_NATIVE_UINT8,  H5T_NATIVE_INT16,  H5T_NATIVE_UINT16,
                           H5T_NATIVE_INT32,  H5T_NATIVE_UINT32, H5T_NATIVE_INT64,
                           H5T_NATIVE_UINT64};
    const hid_t type = types[variable->class_type - MAT_C_DOUBLE];
    const size_t count = array_size(&entry->array);
    memcpy(entry->array.values, variable->data, count * H5Tget_size(type));
    return H5Tconvert(type, H5T_NATIVE_DOUBLE, count, entry->array.values, NULL, H5P_DEFAULT) >=
               0 ||
           error_set(error, DAMAGED, path);
}

/* Whether the variables of a version 5 file all end within it. The library reads one that is cut
 * short without complaint. */
static bool is_whole(const unsigned char *bytes, size_t size) {
    const bool little_endian = bytes[126] == 'I';
    size_t end = HEADER_BYTES;
    while (end + 8 <= size) {
        size_t length = 0;
        for (size_t k = 0; k < 4; k++) {
            length = 256 * length + bytes[end + (little_endian ? 7 - k : 4 + k)];
        }
        end += 8 + length;
    }
    return end <= size;
}

static bool read_version_5(IoCheckpoint *found, const char *path, void *bytes, size_t size,
                           Error *error) {
    Mat_LogInitFunc("leray-solve", (void *)discard_log); /* later versions add a const */
    mat_t *file = is_whole(bytes, size) ? Mat_Open(path, MAT_ACC_RDONLY) : NULL;
    bool read = file || error_set(error, DAMAGED, path);
    for (int k = 0; read && k < MATLAB_COUNT; k++) {
        read = read_variable(found, file, NAMES[k], path, error);
    }
    return read;
}
#else
#define read_version_5(found, path, bytes, size, error)                                            \
    error_set(error, "%s has version 5, which needs a build with matio; or save it with -v7.3",    \
              path)
#endif

/* Version 7.3 is HDF5. libmatio refuses the attributes that some writers give it. */
static bool read_version_7(IoCheckpoint *found, hid_t file, const char *name, const char *path,
                           Error *error) {
    if (H5Lexists(file, name, H5P_DEFAULT) == 0) {
        return true;
    }
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    const H5T_class_t class = H5Tget_class(H5Dget_type(dataset));
    const hid_t space = H5Dget_space(dataset);
    hsize_t size[2] = {1, 1};
    if (H5Aexists(dataset, "MATLAB_empty") > 0) {
        return check_size(0, 0, name, path, error);
    }
    /* The attribute marks text and logical arrays. */
    if ((class != H5T_FLOAT && class != H5T_INTEGER) || H5Sget_simple_extent_ndims(space) > 2 ||
        H5Aexists(dataset, "MATLAB_int_decode") > 0) {
        return error_set(error, NOT_A_MATRIX, path, name);
    }
    H5Sget_simple_extent_dims(space, size, NULL);
    return check_size(size[1], size[0], name, path, error) &&
           (entries_read_dataset(found, file, name) || error_set(error, DAMAGED, path));
}

static bool parse(IoCheckpoint *found, const char *path, void *bytes, size_t size, Error *error) {
    const unsigned char *header = bytes;
    if (size < HEADER_BYTES ||
        (memcmp(header + 126, "IM", 2) != 0 && memcmp(header + 126, "MI", 2) != 0)) {
        return error_set(error, "%s is not a MAT file of version 5 or 7.3: it lacks their header",
                         path);
    }
    if (header[header[126] == 'I' ? 125 : 124] == 1) {
        return read_version_5(found, path, bytes, size, error);
    }
    const hid_t image = entries_open_hdf5(bytes, size);
    bool read =
        image >= 0 || error_set(error, DAMAGED ", or another program is still writing it", path);
    for (int k = 0; read && k < MATLAB_COUNT; k++) {
        read = read_version_7(found, image, NAMES[k], path, error);
    }
    return read;
}

static bool check_values(const IoCheckpoint *found, const char *path, Error *error) {
    char missing[32] = "";
    for (int k = 0; k < MATLAB_COUNT; k++) {
        const Array *matrix = io_checkpoint_array(found, NAMES[k]);
        const size_t used = strlen(missing);
        if (!matrix) {
            (void)snprintf(missing + used, sizeof missing - used, "%s%s", used ? ", " : "",
                           NAMES[k]);
        }
        for (size_t index = 0; matrix && index < matrix->rows * matrix->columns; index++) {
            if (!isfinite(matrix->values[index])) {
                return error_set(error, "%s: %s(%zu, %zu) is not finite", path, NAMES[k],
                                 index % matrix->columns + 1, index / matrix->columns + 1);
            }
        }
    }
    if (missing[0]) {
        return error_set(error, "%s lacks %s; a profile needs u1, u3, p and scl_fac", path,
                         missing);
    }
    const Array *scale = io_checkpoint_array(found, NAMES[MATLAB_SCALE]);
    return (scale->rows * scale->columns == 1 && scale->values[0] >= LIMIT_KAPPA_MIN &&
            scale->values[0] <= LIMIT_KAPPA_MAX) ||
           error_set(error, "%s: scl_fac must be one number between %g and %g", path,
                     LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX);
}

PetscErrorCode matlab_read(const char *path, Array matrices[MATLAB_COUNT]) {
    IoCheckpoint *found = NULL;
    Error error;
    PetscCall(PetscNew(&found));
    const bool read =
        entries_parse(found, path, parse, &error) && check_values(found, path, &error);
    for (int k = 0; read && k < MATLAB_COUNT; k++) {
        matrices[k] = io_checkpoint_take_array(found, NAMES[k]);
    }
    PetscCall(io_checkpoint_destroy(&found));
    PetscCheck(read, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s", error.message);
    return 0;
}
