/* Has a child process parse the outline of a file, or one claim, and validates what comes back. */
#include "common/certificate_layout.h"
#include "common/certificate_parse.h"
#include "common/contained.h"
#include "common/escape.h"
#include "common/hdf5_newer.h"

#include <stdlib.h>
#include <string.h>

enum { OUTLINE = -1 };

typedef struct {
    Certificate *certificate;
    int index; /* of a claim, or OUTLINE */
    FILE *stream;
} Reading;

static bool parse(void *context, Error *error) {
    Reading *reading = context;
    Certificate *certificate = reading->certificate;
    bool parsed =
        reading->index == OUTLINE
            ? certificate_parse_outline(certificate, contained_allow_time, error)
            : certificate_parse_claim(certificate, reading->index, contained_allow_time, error);
    if (!parsed) {
        hdf5_explain_newer("the file", error);
    }
    return parsed;
}

static bool has_numbers(const Reading *reading, const LayoutDataset *dataset) {
    return reading->index != OUTLINE || dataset->in_outline;
}

/* The two processes take the same walk, whatever the version of the file. */
static bool pass(Walk *walk, Reading *reading) {
    Certificate *certificate = reading->certificate;
    if (reading->index != OUTLINE) {
        return layout_walk_claim(walk, certificate, reading->index);
    }
    return layout_integer(walk, "/", "version", &certificate->version, 1, CERTIFICATE_VERSION) &&
           layout_walk(walk, certificate);
}

static bool send_attribute(Walk *walk, const char *group, const char *name, double *value,
                           bool is_integer) {
    (void)group, (void)name, (void)is_integer;
    return contained_put(((Reading *)walk->context)->stream, value, sizeof *value);
}

static bool send_dataset(Walk *walk, const LayoutDataset *dataset) {
    const Reading *reading = walk->context;
    Array *array = dataset->array;
    size_t bytes = has_numbers(reading, dataset) ? array_size(array) * sizeof(double) : 0;
    bool sent = contained_put(reading->stream, array, sizeof *array) &&
                (bytes == 0 || contained_put(reading->stream, array->values, bytes));
    array_destroy(array);
    return sent;
}

static bool send(void *context, FILE *stream) {
    Reading *reading = context;
    Error unused;
    reading->stream = stream;
    return pass(&(Walk){send_attribute, send_dataset, reading, .error = &unused}, reading);
}

static bool receive_attribute(Walk *walk, const char *group, const char *name, double *value,
                              bool is_integer) {
    (void)group, (void)name, (void)is_integer;
    return contained_get(((Reading *)walk->context)->stream, value, sizeof *value);
}

static bool receive_dataset(Walk *walk, const LayoutDataset *dataset) {
    const Reading *reading = walk->context;
    Array shape;
    if (!contained_get(reading->stream, &shape, sizeof shape) ||
        !layout_admit(walk, dataset, &shape)) {
        return false;
    }
    Array *array = dataset->array;
    array_destroy(array);
    if (array_size(&shape) == 0) {
        return true;
    }
    if (!has_numbers(reading, dataset)) {
        *array = (Array){shape.count, shape.rows, shape.columns, NULL};
        return true;
    }
    if (!array_create(array, shape.count, shape.rows, shape.columns)) {
        return error_set(walk->error, "out of memory");
    }
    return contained_get(reading->stream, array->values, array_size(array) * sizeof(double));
}

static bool receive(void *context, FILE *stream, Error *error) {
    Reading *reading = context;
    reading->stream = stream;
    return pass(&(Walk){receive_attribute, receive_dataset, reading, .error = error}, reading);
}

static bool fetch(Certificate *certificate, int index, Error *error) {
    Reading reading = {certificate, index, NULL};
    return contained_run(
        &(Contained){"the file", certificate->file->size, &reading, parse, send, receive}, error);
}

static bool read_outline(Certificate *certificate, const char *path, Error *error) {
    if (!certificate_file_open(&certificate->file, path, error)) {
        return false;
    }
    CertificateFile *file = certificate->file;
    if (!certificate_file_digest(file->sha256, file, error) ||
        !fetch(certificate, OUTLINE, error) || !certificate_validate(certificate, error)) {
        return false;
    }
    file->loads = calloc((size_t)certificate->count, sizeof *file->loads);
    return file->loads || error_set(error, "out of memory");
}

bool certificate_open(Certificate *certificate, char sha256[65], const char *path, Error *error) {
    *certificate = (Certificate){0};
    Error cause;
    if (!read_outline(certificate, path, &cause)) {
        certificate_destroy(certificate);
        char name[512];
        return error_set(error, "%s: %s", escape_text(name, sizeof name, path), cause.message);
    }
    if (sha256) {
        memcpy(sha256, certificate->file->sha256, sizeof certificate->file->sha256);
    }
    return true;
}

bool certificate_load(Certificate *certificate, int index, Error *error) {
    CertificateFile *file = certificate->file;
    Error cause;
    if (!file) {
        return true;
    }
    if (file->loads[index] == 0 && !(fetch(certificate, index, &cause) &&
                                     certificate_validate_claim(certificate, index, &cause))) {
        claim_unload(&certificate->claims[index]);
        return error_set(error, "%s: %s", file->name, cause.message);
    }
    file->loads[index]++;
    return true;
}

void certificate_unload(Certificate *certificate, int index) {
    if (certificate->file && --certificate->file->loads[index] == 0) {
        claim_unload(&certificate->claims[index]);
    }
}

bool certificate_is_unchanged(const Certificate *certificate, Error *error) {
    const CertificateFile *file = certificate->file;
    char sha256[65];
    Error unused;
    if (!file) {
        return true;
    }
    return (certificate_file_digest(sha256, file, &unused) && strcmp(sha256, file->sha256) == 0) ||
           error_set(error, "%s: the file changed while it was being read", file->name);
}

bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error) {
    bool valid = certificate_open(certificate, sha256, path, error);
    for (int i = 0; valid && i < certificate->count; i++) {
        valid = certificate_load(certificate, i, error);
    }
    if (!valid || !certificate_is_unchanged(certificate, error)) {
        certificate_destroy(certificate);
        return false;
    }
    certificate_file_close(&certificate->file);
    return true;
}
