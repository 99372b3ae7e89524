/* The reader of MAT files. */
#include "common/contained.h"
#include "common/limits.h"
#include "solver/spectral/published.h"

#include <errno.h>
#include <hdf5.h>
#include <math.h>
#include <matio.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { VARIABLES = 4, MOST_ROWS = LIMIT_FIELD_COLUMNS / 2, MOST_COLUMNS = LIMIT_FIELD_ROWS };
static const char *const NAMES[VARIABLES] = {"u1", "u3", "p", "scl_fac"};

/* Our messages name the variable; the library's would only repeat them. */
static void discard_log(int level, char *message) {
    (void)level;
    (void)message;
}

/* An entry of a real numeric array, or NaN for any other class. */
static double entry_of(const matvar_t *variable, size_t index) {
    const void *data = variable->data;
    switch (variable->class_type) {
    case MAT_C_DOUBLE:
        return ((const double *)data)[index];
    case MAT_C_SINGLE:
        return ((const float *)data)[index];
    case MAT_C_INT8:
        return ((const int8_t *)data)[index];
    case MAT_C_UINT8:
        return ((const uint8_t *)data)[index];
    case MAT_C_INT16:
        return ((const int16_t *)data)[index];
    case MAT_C_UINT16:
        return ((const uint16_t *)data)[index];
    case MAT_C_INT32:
        return ((const int32_t *)data)[index];
    case MAT_C_UINT32:
        return ((const uint32_t *)data)[index];
    case MAT_C_INT64:
        return (double)((const int64_t *)data)[index];
    case MAT_C_UINT64:
        return (double)((const uint64_t *)data)[index];
    default:
        return NAN;
    }
}

static bool check_header(const matvar_t *variable, const char *name, const char *path,
                         Error *error) {
    if (variable->class_type < MAT_C_DOUBLE || variable->class_type > MAT_C_UINT64 ||
        variable->isComplex || variable->rank != 2) {
        return error_set(error, "%s: %s is not a full matrix of real numbers", path, name);
    }
    const size_t *size = variable->dims;
    if (size[0] < 1 || size[1] < 1 || size[0] > MOST_ROWS || size[1] > MOST_COLUMNS) {
        return error_set(error, "%s: %s is %zu x %zu, but must lie between 1 x 1 and %d x %d", path,
                         name, size[0], size[1], MOST_ROWS, MOST_COLUMNS);
    }
    return true;
}

static bool read_matrix(Array *array, mat_t *file, matvar_t *variable, const char *name,
                        const char *path, Error *error) {
    if (!check_header(variable, name, path, error)) {
        return false;
    }
    if (Mat_VarReadDataAll(file, variable) != 0 || !variable->data) {
        return error_set(error, "%s: %s cannot be read; the file is cut short or damaged", path,
                         name);
    }
    if (!array_create(array, 1, variable->dims[0], variable->dims[1])) {
        return error_set(error, "%s: out of memory for %s", path, name);
    }
    for (size_t row = 0; row < array->rows; row++) {
        for (size_t column = 0; column < array->columns; column++) {
            const double value = entry_of(variable, column * array->rows + row);
            if (!isfinite(value)) {
                return error_set(error, "%s: %s(%zu, %zu) is not finite", path, name, row + 1,
                                 column + 1);
            }
            array->values[row * array->columns + column] = value;
        }
    }
    return true;
}

static bool read_variables(Array *const arrays[VARIABLES], mat_t *file, const char *path,
                           Error *error) {
    char missing[32] = "";
    bool success = true;
    for (int k = 0; success && k < VARIABLES; k++) {
        matvar_t *variable = Mat_VarReadInfo(file, NAMES[k]);
        if (variable) {
            success = read_matrix(arrays[k], file, variable, NAMES[k], path, error);
            Mat_VarFree(variable);
        } else {
            const size_t used = strlen(missing);
            (void)snprintf(missing + used, sizeof missing - used, "%s%s", used ? ", " : "",
                           NAMES[k]);
        }
    }
    if (success && missing[0]) {
        return error_set(error, "%s lacks %s; a profile needs u1, u3, p and scl_fac", path,
                         missing);
    }
    return success;
}

static bool read_kappa(double *kappa, const Array *scale, const char *path, Error *error) {
    if (scale->rows != 1 || scale->columns != 1 || scale->values[0] < LIMIT_KAPPA_MIN ||
        scale->values[0] > LIMIT_KAPPA_MAX) {
        return error_set(error, "%s: scl_fac must be one number between %g and %g", path,
                         LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX);
    }
    *kappa = scale->values[0];
    return true;
}

/* Whether the variables of a version 5 file, which follow in `stream`, all end within the file.
 * The library reads a variable that is cut short without complaint. */
static bool is_whole(FILE *stream, bool little_endian, long size) {
    unsigned char tag[8];
    while (fread(tag, sizeof tag, 1, stream) == 1) {
        long length = 0;
        for (int k = 0; k < 4; k++) {
            length = 256 * length + tag[little_endian ? 7 - k : 4 + k];
        }
        if (length > size - ftell(stream) || fseek(stream, length, SEEK_CUR) != 0) {
            return false;
        }
    }
    return true;
}

/* Whether a version 7.3 file opens. The library takes one that does not for an empty one. */
static bool is_hdf5(const char *path) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    return file >= 0 && H5Fclose(file) >= 0;
}

/* Opens a file that has the 128-byte header of version 5 or 7.3. */
static mat_t *open_file(const char *path, Error *error) {
    struct stat status = {0};
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        error_set(error, "%s is not a regular file", path);
        return NULL;
    }
    FILE *stream = fopen(path, "rb");
    if (!stream) {
        error_set(error, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    char header[128];
    const bool marked = fread(header, sizeof header, 1, stream) == 1 &&
                        (memcmp(header + 126, "IM", 2) == 0 || memcmp(header + 126, "MI", 2) == 0);
    const bool little_endian = marked && header[126] == 'I';
    const bool version_5 = marked && header[little_endian ? 125 : 124] == 1;
    const bool whole =
        version_5 ? is_whole(stream, little_endian, status.st_size) : marked && is_hdf5(path);
    (void)fclose(stream);
    if (!marked) {
        error_set(error, "%s is not a MAT file of version 5 or 7.3: it lacks their header", path);
        return NULL;
    }
    Mat_LogInitFunc("leray-solve", discard_log);
    mat_t *file = whole ? Mat_Open(path, MAT_ACC_RDONLY) : NULL;
    if (!file) {
        error_set(error, "%s cannot be read; the file is cut short or damaged", path);
    }
    return file;
}

typedef struct {
    Published *published;
    const char *path;
} Reading;

static bool parse(void *context, Error *error) {
    Published *published = ((Reading *)context)->published;
    const char *path = ((Reading *)context)->path;
    mat_t *file = open_file(path, error);
    if (!file) {
        return false;
    }
    Array scale = {0};
    Array *const arrays[VARIABLES] = {&published->radial, &published->swirl, &published->pressure,
                                      &scale};
    const bool success = read_variables(arrays, file, path, error) &&
                         read_kappa(&published->kappa, &scale, path, error);
    Mat_Close(file);
    array_destroy(&scale);
    return success;
}

static bool send_matrix(const Array *array, FILE *stream) {
    return contained_put(stream, array, sizeof *array) &&
           contained_put(stream, array->values, array->rows * array->columns * sizeof(double));
}

static bool send(void *context, FILE *stream) {
    const Published *published = ((Reading *)context)->published;
    return contained_put(stream, &published->kappa, sizeof published->kappa) &&
           send_matrix(&published->radial, stream) && send_matrix(&published->swirl, stream) &&
           send_matrix(&published->pressure, stream);
}

static bool receive_matrix(Array *array, FILE *stream, Error *error) {
    Array shape;
    if (!contained_get(stream, &shape, sizeof shape) || shape.rows > MOST_ROWS ||
        shape.columns > MOST_COLUMNS) {
        return false;
    }
    if (!array_create(array, 1, shape.rows, shape.columns)) {
        return error_set(error, "out of memory");
    }
    return contained_get(stream, array->values, array->rows * array->columns * sizeof(double));
}

static bool receive(void *context, FILE *stream, Error *error) {
    Published *published = ((Reading *)context)->published;
    return contained_get(stream, &published->kappa, sizeof published->kappa) &&
           receive_matrix(&published->radial, stream, error) &&
           receive_matrix(&published->swirl, stream, error) &&
           receive_matrix(&published->pressure, stream, error);
}

/* libmatio can take minutes and gigabytes over a few damaged bytes, so it runs in a child. */
bool published_read(Published *published, const char *path, Error *error) {
    *published = (Published){0};
    struct stat status;
    const size_t size = stat(path, &status) == 0 ? (size_t)status.st_size : 0;
    Reading reading = {published, path};
    const bool success =
        contained_run(&(Contained){path, size, &reading, parse, send, receive}, error);
    if (!success) {
        published_destroy(published);
    }
    return success;
}

void published_destroy(Published *published) {
    array_destroy(&published->radial);
    array_destroy(&published->swirl);
    array_destroy(&published->pressure);
    *published = (Published){0};
}
