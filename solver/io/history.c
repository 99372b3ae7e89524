#include "solver/io/history.h"

#include "solver/failure.h"
#include "solver/io/folder.h"
#include "solver/io/json.h"
#include "solver/terms/sector.h"

static const char FORMAT[] = "leray-evolution";
enum { VERSION = 1, DIGITS = 12 };

PetscErrorCode io_history_destroy(IoHistory *history) {
    json_decref(history->which_profile);
    PetscCall(PetscFree(history->rows));
    *history = (IoHistory){0};
    return 0;
}

size_t io_history_first_unresolved(const IoHistory *history) {
    size_t index = 0;
    while (index < history->count &&
           history->rows[index][IO_HISTORY_TAIL] <= IO_HISTORY_TAIL_LIMIT) {
        index++;
    }
    return index;
}

/* A column of the rows, or for IO_HISTORY_COLUMNS the snapshots' names. */
static json_t *column_json(const IoHistory *history, IoHistoryColumn column) {
    json_t *list = json_array();
    for (size_t index = 0; index < history->count; index++) {
        json_t *entry = column == IO_HISTORY_COLUMNS ? json_sprintf(IO_HISTORY_SNAPSHOT, index)
                                                     : json_real(history->rows[index][column]);
        list = io_json_push(list, entry);
    }
    return list;
}

json_t *io_history_json(const IoHistory *history) {
    // clang-format off
    return json_pack("{s:s, s:s, s:O, s:f, s:o?, s:o?, s:s, s:i, s:i, s:b, s:o?, s:s?,"
                     " s:o, s:o, s:o, s:o, s:o}",
                     "note", IO_HISTORY_NOTE,
                     "profile", IO_HISTORY_PROFILE,
                     "which_profile", history->which_profile,
                     "perturb", history->perturbation,
                     "lambda", json_real(creal(history->lambda)),
                     "lambda_imaginary", json_real(cimag(history->lambda)),
                     "parity", sector_parity_name(&history->symmetry),
                     "terms", history->resolution.terms,
                     "degree", history->resolution.degree,
                     "resolved", io_history_first_unresolved(history) == history->count,
                     "growth_rate", json_real(history->growth.rate),
                     "growth_doubt", history->growth.doubt,
                     "times", column_json(history, IO_HISTORY_TIME),
                     "distance", column_json(history, IO_HISTORY_DISTANCE),
                     "odd_norm", column_json(history, IO_HISTORY_ODD_NORM),
                     "tail", column_json(history, IO_HISTORY_TAIL),
                     "snapshots", column_json(history, IO_HISTORY_COLUMNS));
    // clang-format on
}

PetscErrorCode io_history_write(const char *folder, const IoHistory *history, const char *command) {
    char path[PETSC_MAX_PATH_LEN];
    PetscCall(io_folder_join(path, folder, IO_HISTORY_INDEX));
    json_t *index = json_object();
    PetscCall(io_json_set_header(index, &(IoJsonHeader){FORMAT, VERSION, .command = command}));
    CHECK_MEMORY(json_object_update_new(index, io_history_json(history)) == 0, path);
    PetscCall(io_json_write(path, index, JSON_INDENT(2) | JSON_REAL_PRECISION(DIGITS)));
    json_decref(index);
    return 0;
}

static const char *find_fault(json_t *index) {
    json_t *times = json_object_get(index, "times");
    json_t *names = json_object_get(index, "snapshots");
    if (strcmp(io_json_text(index, "format"), FORMAT) != 0 ||
        !json_is_integer(json_object_get(index, "version"))) {
        return "it is not the index that `leray-solve evolve` writes";
    }
    if (io_json_number(index, "version") != VERSION) {
        return "its version is unknown to this release";
    }
    if (json_array_size(times) == 0 || json_array_size(times) != json_array_size(names)) {
        return "it needs as many snapshots as times, and at least one";
    }
    for (size_t k = 0; k < json_array_size(times); k++) {
        const json_t *time = json_array_get(times, k);
        if (!json_is_number(time) ||
            (k > 0 && json_number_value(time) <= json_number_value(json_array_get(times, k - 1)))) {
            return "its times must be increasing numbers";
        }
        if (!json_is_string(json_array_get(names, k))) {
            return "its snapshots must be names of files";
        }
    }
    return NULL;
}

PetscErrorCode io_history_read(json_t **index, const char *folder) {
    char path[PETSC_MAX_PATH_LEN];
    json_error_t error;
    PetscCall(io_folder_join(path, folder, IO_HISTORY_INDEX));
    *index = json_load_file(path, 0, &error);
    const char *fault = *index ? find_fault(*index) : error.text;
    if (fault) {
        json_decref(*index);
        *index = NULL;
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s: %s", path, fault);
    }
    return 0;
}
