#include "solver/continuation/stored.h"

#include "common/escape.h"
#include "solver/failure.h"
#include "solver/solve/solve.h"
#include "solver/terms/sector.h"

static const char *const END_NAMES[] = {[CONTINUATION_OPEN] = NULL,
                                        [CONTINUATION_REACHED] = "reached",
                                        [CONTINUATION_JOINED] = "joined",
                                        [CONTINUATION_STALLED] = "stalled"};

PetscErrorCode stored_load(json_t **object, const char *path, const StoredFormat *format) {
    json_error_t problem;
    *object = json_load_file(path, JSON_DECODE_INT_AS_REAL, &problem);
    PetscCheck(*object, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is not a %s file: %s; move it, or name another folder", path, format->noun,
               problem.text);
    PetscCheck(strcmp(io_json_text(*object, "format"), format->name) == 0, PETSC_COMM_SELF,
               PETSC_ERR_FILE_UNEXPECTED, "%s is not a %s file; move it, or name another folder",
               path, format->noun);
    bool known = true;
    (void)stored_integer(&known, *object, "version", 1, format->version);
    PetscCheck(known, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s has version %g, and this release reads up to version %d", path,
               io_json_number(*object, "version"), format->version);
    return 0;
}

PetscErrorCode stored_close(json_t *object, bool whole, const char *path) {
    json_decref(object);
    PetscCheck(whole, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is damaged; move it, or name another folder", path);
    return 0;
}

PetscErrorCode stored_save(const char *path, json_t *object, const IoJsonHeader *header) {
    json_t *file = json_object();
    PetscCall(io_json_set_header(file, header));
    file = stored_merge(file, object);
    CHECK_MEMORY(file, path);
    PetscCall(io_json_write(path, file, JSON_INDENT(1)));
    json_decref(file);
    return 0;
}

json_t *stored_merge(json_t *object, json_t *more) {
    if (json_object_update_new(object, more) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

json_t *stored_real_or_null(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *stored_count_or_null(int count) {
    return count >= 0 ? json_integer(count) : json_null();
}

json_t *stored_sector_json(Symmetry sector) {
    return json_pack("{s:i, s:s}", "m", sector.wavenumber, "parity", sector_parity_name(&sector));
}

json_t *stored_end_json(ContinuationEnd end, const char *reason) {
    return json_pack("{s:s?, s:s?}", "end", END_NAMES[end], "reason",
                     end == CONTINUATION_STALLED ? reason : NULL);
}

static json_t *rows_json(const FarField *far_field) {
    json_t *rows = json_array();
    for (int l = 1; l <= FAR_FIELD_MAX_DEGREE; l++) {
        if (far_field->coefficient[l] != 0 || far_field->odd[l] != 0) {
            rows = io_json_push(
                rows, json_pack("[iff]", l, far_field->coefficient[l], far_field->odd[l]));
        }
    }
    return rows;
}

json_t *stored_request_json(const ContinuationRequest *request) {
    json_t *wavenumbers = json_array();
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        if (request->tracked[m]) {
            wavenumbers = io_json_push(wavenumbers, json_integer(m));
        }
    }
    json_t *object = json_pack("{s:o}", "far_field", rows_json(&request->far_field));
    if (request->has_direction) {
        object =
            stored_merge(object, json_pack("{s:o}", "direction", rows_json(&request->direction)));
    }
    // clang-format off
    return stored_merge(object, json_pack("{s:s, s:f, s:f, s:f, s:o, s:f}",
                                          "start", request->start,
                                          "from", request->from,
                                          "to", request->to,
                                          "longest_step", request->step,
                                          "wavenumbers", wavenumbers,
                                          "frequency_limit", request->frequency));
    // clang-format on
}

static double real_of(bool *whole, const json_t *value) {
    *whole &= json_is_number(value);
    return json_number_value(value);
}

/* Gives `least` for a value of no use, so that the result can always serve as an index. */
static int integer_of(bool *whole, const json_t *value, int least, int most) {
    const double number = real_of(whole, value);
    if (number < least || number > most || number != floor(number)) {
        *whole = false;
        return least;
    }
    return (int)number;
}

double stored_real(bool *whole, const json_t *object, const char *key) {
    return real_of(whole, json_object_get(object, key));
}

double stored_optional_real(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

int stored_integer(bool *whole, const json_t *object, const char *key, int least, int most) {
    return integer_of(whole, json_object_get(object, key), least, most);
}

int stored_optional_count(bool *whole, const json_t *object, const char *key) {
    if (isnan(stored_optional_real(object, key))) {
        return -1;
    }
    return stored_integer(whole, object, key, 0, INT_MAX);
}

const json_t *stored_list(bool *whole, const json_t *object, const char *key) {
    const json_t *list = json_object_get(object, key);
    *whole &= json_is_array(list);
    return list;
}

void stored_file_name(char name[CONTINUATION_NAME_SIZE], bool *whole, const json_t *object) {
    const char *text = io_json_text(object, "file");
    /* The name is shown as it is, so it must need no escape. */
    escape_text(name, CONTINUATION_NAME_SIZE, text);
    *whole &= *text && strcmp(name, text) == 0;
}

Symmetry stored_sector(bool *whole, const json_t *object) {
    const int m = stored_integer(whole, object, "m", 0, FEM_MAX_WAVENUMBER);
    Symmetry sector = sector_without_parity(m);
    *whole &= sector_parse(&sector, m, io_json_text(object, "parity"));
    return sector;
}

ContinuationEnd stored_end(char reason[CONTINUATION_REASON_SIZE], const json_t *object) {
    escape_text(reason, CONTINUATION_REASON_SIZE, io_json_text(object, "reason"));
    for (ContinuationEnd end = CONTINUATION_REACHED; end <= CONTINUATION_STALLED; end++) {
        if (strcmp(io_json_text(object, "end"), END_NAMES[end]) == 0) {
            return end;
        }
    }
    return CONTINUATION_OPEN;
}

static FarField far_field_of(bool *whole, const json_t *rows) {
    FarField far_field = {0};
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        const int l = integer_of(whole, json_array_get(row, 0), 1, FAR_FIELD_MAX_DEGREE);
        far_field.coefficient[l] = real_of(whole, json_array_get(row, 1));
        far_field.odd[l] = real_of(whole, json_array_get(row, 2));
    }
    return far_field;
}

ContinuationRequest stored_request(bool *whole, const json_t *object) {
    const json_t *direction = json_object_get(object, "direction");
    const json_t *wavenumbers = stored_list(whole, object, "wavenumbers");
    ContinuationRequest request = {
        .far_field = far_field_of(whole, stored_list(whole, object, "far_field")),
        .direction = far_field_of(whole, direction),
        .has_direction = json_is_array(direction),
        .step = io_json_number(object, "longest_step"),
        .frequency = fmax(io_json_number(object, "frequency_limit"), SOLVE_FREQUENCY)};
    request.from = stored_real(whole, object, "from");
    request.to = stored_real(whole, object, "to");
    escape_text(request.start, sizeof request.start, io_json_text(object, "start"));
    for (size_t k = 0; k < json_array_size(wavenumbers); k++) {
        request.tracked[integer_of(whole, json_array_get(wavenumbers, k), 0, FEM_MAX_WAVENUMBER)] =
            true;
    }
    *whole &= json_array_size(wavenumbers) > 0 && request.step >= 0 && request.from != request.to;
    return request;
}
