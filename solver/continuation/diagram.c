#include "solver/continuation/diagram.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/track.h"
#include "solver/io/atomic_file.h"
#include "solver/io/folder.h"

#include <unistd.h>

enum { DIAGRAM_VERSION = 1 };
static const char *const NAME = "branch.json";
static const char *const FORMAT = "leray-branch";
static const char *const DEFAULT_WAVENUMBERS = "0-3";

PetscErrorCode diagram_append(json_t *object, const char *list, json_t *value) {
    PetscCheck(json_array_append_new(json_object_get(object, list), value) == 0, PETSC_COMM_SELF,
               PETSC_ERR_MEM, "cannot add to the %s of the branch", list);
    return 0;
}

json_t *continuation_last_step(const json_t *branch) {
    const json_t *steps = json_object_get(branch, "steps");
    return json_array_get(steps, json_array_size(steps) - 1);
}

static PetscErrorCode begin(json_t **diagram, const FarField *far_field, const char *wavenumbers) {
    bool wanted[FEM_MAX_WAVENUMBER + 1];
    bool all = false;
    PetscCall(fem_wavenumbers_parse(wavenumbers, wanted, &all));
    CHECK_INPUT(
        !all,
        "a branch is followed with a fixed list of wavenumbers, such as 0-5, and not with all");
    *diagram = json_pack("{s:s, s:i, s:[], s:[], s:[], s:[]}", "format", FORMAT, "version",
                         DIAGRAM_VERSION, "far_field", "wavenumbers", "points", "branches");
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        PetscCall(wanted[m] ? diagram_append(*diagram, "wavenumbers", json_integer(m)) : 0);
    }
    for (int l = 1; l <= FAR_FIELD_MAX_DEGREE; l++) {
        const double even = far_field->coefficient[l];
        if (even != 0 || far_field->odd[l] != 0) {
            PetscCall(diagram_append(*diagram, "far_field",
                                     json_pack("[iff]", l, even, far_field->odd[l])));
        }
    }
    CHECK_INPUT(json_array_size(json_object_get(*diagram, "far_field")) > 0,
                "the far field is zero, and so are all its multiples");
    return 0;
}

/* Whether a saved diagram has all that a later run relies on. */
static bool is_whole(json_t *diagram) {
    const json_t *points = json_object_get(diagram, "points");
    const json_t *branches = json_object_get(diagram, "branches");
    const json_t *wavenumbers = json_object_get(diagram, "wavenumbers");
    bool whole = json_unpack_ex(diagram, NULL, JSON_VALIDATE_ONLY, "{s:F, s:F, s:[], s:[], s:[i]}",
                                "from", "to", "points", "branches", "wavenumbers") == 0;
    size_t index = 0;
    json_t *item = NULL;
    json_array_foreach(wavenumbers, index, item) {
        whole &= json_is_integer(item) && json_integer_value(item) >= 0 &&
                 json_integer_value(item) <= FEM_MAX_WAVENUMBER;
    }
    json_array_foreach(points, index, item) {
        whole &= json_unpack_ex(item, NULL, JSON_VALIDATE_ONLY, "{s:s, s:i, s:s, s:F, s:s}", "kind",
                                "m", "parity", "factor", "file") == 0;
    }
    json_array_foreach(branches, index, item) {
        const json_t *steps = json_object_get(item, "steps");
        const json_t *origin = json_object_get(item, "origin");
        json_t *last = continuation_last_step(item);
        whole &= json_is_array(steps) && io_json_number(item, "step") > 0 &&
                 (index == 0 || json_array_get(points, (size_t)json_integer_value(origin))) &&
                 (!last || json_unpack_ex(last, NULL, JSON_VALIDATE_ONLY, "{s:F, s:s, s:[]}",
                                          "factor", "file", "modes") == 0);
    }
    return whole;
}

static PetscErrorCode resume(json_t **diagram, const char *path,
                             const ContinuationOptions *options) {
    json_error_t problem;
    json_t *saved = json_load_file(path, 0, &problem);
    PetscCheck(saved && strcmp(io_json_text(saved, "format"), FORMAT) == 0, PETSC_COMM_SELF,
               PETSC_ERR_FILE_UNEXPECTED,
               "%s is not a branch file%s%s; move it, or name another folder", path,
               saved ? "" : ": ", saved ? "" : problem.text);
    PetscCheck(io_json_number(saved, "version") == DIAGRAM_VERSION, PETSC_COMM_SELF,
               PETSC_ERR_FILE_UNEXPECTED, "%s has version %g, and this release reads version %d",
               path, io_json_number(saved, "version"), DIAGRAM_VERSION);
    PetscCheck(is_whole(saved), PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is damaged; move it, or name another folder", path);
    const double from = io_json_number(saved, "from");
    const double to = io_json_number(saved, "to");
    const char *other = NULL;
    if (!json_equal(json_object_get(saved, "far_field"), json_object_get(*diagram, "far_field"))) {
        other = "far field";
    } else if (options->wavenumbers && !json_equal(json_object_get(saved, "wavenumbers"),
                                                   json_object_get(*diagram, "wavenumbers"))) {
        other = "list of wavenumbers";
    } else if (!isnan(options->from) && options->from != from) {
        other = "start";
    }
    CHECK_INPUT(!other, "%s is for another %s; name another folder", path, other);
    CHECK_INPUT((options->to - to) * (to - from) >= 0,
                "%s goes from %g to %g, and can only be extended; name another folder", path, from,
                to);
    progress_note("resuming the branch from %s", path);
    json_decref(*diagram);
    *diagram = saved;
    return 0;
}

PetscErrorCode diagram_open(json_t **diagram, const FarField *far_field,
                            const ContinuationOptions *options) {
    char path[PETSC_MAX_PATH_LEN];
    double from = isnan(options->from) ? options->to != 1 : options->from;
    PetscCall(begin(diagram, far_field,
                    options->wavenumbers ? options->wavenumbers : DEFAULT_WAVENUMBERS));
    PetscCall(io_folder_join(path, options->folder, NAME));
    if (access(path, F_OK) == 0) {
        PetscCall(resume(diagram, path, options));
        from = io_json_number(*diagram, "from");
    }
    CHECK_INPUT(from != options->to, "the branch would start and end at the factor %g", from);
    PetscCall(io_folder_make(options->folder));
    Error error;
    CHECK_COMMON(io_atomic_probe(path, &error), PETSC_ERR_FILE_OPEN, error);
    const IoJsonHeader header = {FORMAT, DIAGRAM_VERSION, .command = options->command};
    PetscCall(io_json_set_header(*diagram, &header));
    json_t *run = json_pack("{s:f, s:f}", "from", from, "to", options->to);
    CHECK_MEMORY(json_object_update_new(*diagram, run) == 0, path);
    return 0;
}

PetscErrorCode diagram_save(const json_t *diagram, const char *folder) {
    char path[PETSC_MAX_PATH_LEN];
    PetscCall(io_folder_join(path, folder, NAME));
    return io_json_write(path, diagram, JSON_INDENT(1));
}
