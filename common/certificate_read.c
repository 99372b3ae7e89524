/* Loads a file once, has a child process parse the bytes, and validates what comes back. */
#include "common/certificate_layout.h"
#include "common/certificate_parse.h"
#include "common/contained.h"
#include "common/escape.h"
#include "common/limits.h"
#include "common/sha256.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    Certificate *certificate;
    unsigned char *bytes;
    size_t size;
} Reading;

static bool load_stream(unsigned char **bytes, size_t *size, FILE *stream, Error *error) {
    struct stat status;
    if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) {
        return error_set(error, "not a regular file");
    }
    if (status.st_size == 0) {
        return error_set(error, "not an HDF5 file: it is empty");
    }
    if (status.st_size > LIMIT_FILE_BYTES) {
        return error_set(error, "the file is past the limit of %d MiB", LIMIT_FILE_BYTES >> 20);
    }
    *size = (size_t)status.st_size;
    *bytes = malloc(*size);
    if (!*bytes) {
        return error_set(error, "out of memory");
    }
    if (fread(*bytes, 1, *size, stream) != *size) {
        return error_set(error, "cannot read: %s",
                         ferror(stream) ? strerror(errno) : "the file shrank");
    }
    return true;
}

static bool load(unsigned char **bytes, size_t *size, const char *path, Error *error) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC); /* a FIFO must not block */
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (!stream) {
        error_set(error, "cannot open: %s", strerror(errno));
        if (descriptor >= 0) {
            close(descriptor);
        }
        return false;
    }
    bool loaded = load_stream(bytes, size, stream, error);
    (void)fclose(stream);
    return loaded;
}

static bool parse(void *context, Error *error) {
    Reading *reading = context;
    return certificate_parse(reading->certificate, reading->bytes, reading->size,
                             contained_allow_time, error);
}

static bool send_attribute(Walk *walk, const char *group, const char *name, double *value,
                           bool is_integer) {
    (void)group, (void)name, (void)is_integer;
    return contained_put(walk->context, value, sizeof *value);
}

static bool send_dataset(Walk *walk, const LayoutDataset *dataset) {
    Array *array = dataset->array;
    size_t bytes = array_size(array) * sizeof(double);
    bool sent = contained_put(walk->context, array, sizeof *array) &&
                (bytes == 0 || contained_put(walk->context, array->values, bytes));
    array_destroy(array);
    return sent;
}

static bool send(void *context, FILE *stream) {
    Error unused;
    return layout_walk(&(Walk){send_attribute, send_dataset, stream, &unused, 0},
                       ((Reading *)context)->certificate);
}

static bool receive_attribute(Walk *walk, const char *group, const char *name, double *value,
                              bool is_integer) {
    (void)group, (void)name, (void)is_integer;
    return contained_get(walk->context, value, sizeof *value);
}

static bool receive_dataset(Walk *walk, const LayoutDataset *dataset) {
    Array shape;
    if (!contained_get(walk->context, &shape, sizeof shape) ||
        !layout_admit(walk, dataset, &shape)) {
        return false;
    }
    Array *array = dataset->array;
    array_destroy(array);
    if (array_size(&shape) == 0) {
        return true;
    }
    if (!array_create(array, shape.count, shape.rows, shape.columns)) {
        return error_set(walk->error, "out of memory");
    }
    return contained_get(walk->context, array->values, array_size(array) * sizeof(double));
}

static bool receive(void *context, FILE *stream, Error *error) {
    return layout_walk(&(Walk){receive_attribute, receive_dataset, stream, error, 0},
                       ((Reading *)context)->certificate);
}

static void digest(char sha256[65], const unsigned char *bytes, size_t size) {
    struct sha256_ctx context;
    uint8_t sum[SHA256_DIGEST_SIZE];
    sha256_init(&context);
    sha256_update(&context, size, bytes);
    sha256_finish(&context, sum);
    for (size_t i = 0; i < sizeof sum; i++) {
        (void)snprintf(sha256 + 2 * i, 3, "%02x", sum[i]);
    }
}

bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error) {
    *certificate = (Certificate){0};
    Reading reading = {.certificate = certificate};
    Error cause;
    bool valid =
        load(&reading.bytes, &reading.size, path, &cause) &&
        contained_run(&(Contained){"the file", reading.size, &reading, parse, send, receive},
                      &cause) &&
        certificate_validate(certificate, &cause);
    if (valid && sha256) {
        digest(sha256, reading.bytes, reading.size);
    }
    free(reading.bytes);
    if (valid) {
        return true;
    }
    certificate_destroy(certificate);
    char name[512];
    return error_set(error, "%s: %s", escape_text(name, sizeof name, path), cause.message);
}
