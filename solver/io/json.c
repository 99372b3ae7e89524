#include "solver/io/json.h"

#include "common/escape.h"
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
