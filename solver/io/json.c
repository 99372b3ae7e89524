#include "solver/io/json.h"

#include "common/escape.h"
#include "common/version.h"
#include "solver/failure.h"
#include "solver/io/atomic_file.h"

double io_json_number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

const char *io_json_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

json_t *io_json_escape(const char *text) {
    static char escaped[1 << 16];
    return json_string(escape_text(escaped, sizeof escaped, text));
}

/* No control character of ASCII or of Latin-1, which a terminal might act on. */
static bool is_printable(const char *text) {
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        if (*byte < ' ' || *byte == 0x7f || (*byte == 0xc2 && byte[1] < 0xa0)) {
            return false;
        }
    }
    return true;
}

json_t *io_json_readable(const char *text) {
    if (!text) {
        return json_null();
    }
    json_t *value = is_printable(text) ? json_string(text) : NULL;
    return value ? value : io_json_escape(text);
}

static json_t *header_text(const IoJsonHeader *header, const char *text) {
    return header->keeps_utf8 ? io_json_readable(text) : io_json_escape(text);
}

PetscErrorCode io_json_set_header(json_t *result, const IoJsonHeader *header) {
    /* `version` has two meanings, and programs rely on both. */
    json_t *keys = NULL;
    if (header->stored_format) {
        keys = json_pack("{s:s, s:i, s:s, s:s}", "format", header->stored_format, "version",
                         header->version, "leray_version", LERAY_VERSION, "leray_commit",
                         version_commit());
    } else {
        keys = json_pack("{s:i, s:s, s:s}", "format", header->version, "version", LERAY_VERSION,
                         "commit", version_commit());
    }
    int failed = json_object_update_new(result, keys);
    failed |= json_object_set_new(result, "command", header_text(header, header->command));
    if (header->petsc_options) {
        failed |= json_object_set_new(result, "petsc_options",
                                      header_text(header, header->petsc_options));
    }
    CHECK_MEMORY(!failed, "the results");
    return 0;
}

json_t *io_json_push(json_t *list, json_t *value) {
    if (json_array_append_new(list, value) != 0) {
        json_decref(list);
        return NULL;
    }
    return list;
}

PetscErrorCode io_json_print(FILE *stream, const json_t *value, size_t style) {
    char *text = json_dumps(value, style);
    CHECK_MEMORY(text, "the JSON");
    (void)fprintf(stream, "%s\n", text);
    free(text);
    return 0;
}

PetscErrorCode io_json_write(const char *path, const json_t *value, size_t style) {
    IoAtomicFile file;
    Error error;
    CHECK_COMMON(io_atomic_open(&file, path, &error), PETSC_ERR_SYS, error);
    PetscCall(io_json_print(file.stream, value, style));
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}
