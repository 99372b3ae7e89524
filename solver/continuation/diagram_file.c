/* A diagram as JSON. */
#include "solver/continuation/diagram.h"
#include "solver/continuation/list.h"
#include "solver/continuation/stored.h"
#include "solver/terms/sector.h"

/* A reader of version 1 would take a line of far fields for the multiples of one. */
enum { VERSION_OF_MULTIPLES = 1, VERSION_OF_LINE = 2 };
static const StoredFormat FORMAT = {"leray-branch", "branch", VERSION_OF_LINE};

static json_t *place_json(const ContinuationPlace *place) {
    return json_pack("{s:f, s:f, s:f, s:s}", "factor", place->factor, "norm", place->norm,
                     "odd_norm", place->odd_norm, "file", place->file);
}

static json_t *mode_json(Symmetry sector, double complex lambda) {
    return stored_merge(stored_sector_json(sector),
                        json_pack("{s:f, s:f}", "real", creal(lambda), "imaginary", cimag(lambda)));
}

static json_t *step_json(const ContinuationStep *step) {
    json_t *modes = json_array();
    for (int k = 0; k < step->census.count; k++) {
        const ContinuationMode *mode = &step->census.modes[k];
        modes = io_json_push(modes, stored_merge(mode_json(mode->sector, mode->lambda),
                                                 json_pack("{s:b}", "pair", mode->pair)));
    }
    json_t *growing = stored_count_or_null(continuation_census_growing(&step->census));
    return stored_merge(place_json(&step->place),
                        json_pack("{s:f, s:o, s:o}", "residual", step->residual, "modes", modes,
                                  "growing", growing));
}

static json_t *branch_json(const ContinuationBranch *branch) {
    json_t *steps = json_array();
    for (int k = 0; k < branch->count; k++) {
        steps = io_json_push(steps, step_json(&branch->steps[k]));
    }
    json_t *object = json_pack("{s:o, s:s}", "origin", stored_count_or_null(branch->origin),
                               "parity", sector_parity_name(&branch->sector));
    object = stored_merge(object, stored_end_json(branch->end, branch->reason));
    return stored_merge(object, json_pack("{s:f, s:f, s:o}", "heading", branch->heading, "step",
                                          branch->step, "steps", steps));
}

static json_t *answer_json(bool known, bool answer) {
    return known ? json_boolean(answer) : json_null();
}

static json_t *point_json(const ContinuationPoint *point) {
    const char *side = continuation_side_name(point);
    json_t *object = json_pack("{s:s}", "kind", continuation_kind_name(point->kind));
    object = stored_merge(object, mode_json(point->sector, point->lambda));
    object = stored_merge(object, place_json(&point->place));
    // clang-format off
    return stored_merge(object, json_pack("{s:b, s:i, s:o, s:s?, s:o, s:o, s:o, s:o}",
        "located", point->located,
        "branch", point->branch,
        "error", stored_real_or_null(point->error),
        "side", side,
        "supercritical", answer_json(side != NULL, point->cubic > 0),
        "stable", answer_json(point->stability != STABILITY_UNRESOLVED,
                              point->stability == STABILITY_STABLE),
        "rate", stored_real_or_null(point->rate),
        "cubic", stored_real_or_null(point->cubic)));
    // clang-format on
}

static json_t *gap_json(const ContinuationGap *gap) {
    return stored_merge(
        stored_sector_json(gap->sector),
        json_pack("{s:i, s:f, s:f}", "branch", gap->branch, "from", gap->from, "to", gap->to));
}

json_t *continuation_diagram_json(const ContinuationDiagram *diagram) {
    json_t *points = json_array();
    json_t *gaps = json_array();
    json_t *branches = json_array();
    for (int k = 0; k < diagram->point_count; k++) {
        points = io_json_push(points, point_json(&diagram->points[k]));
    }
    for (int k = 0; k < diagram->gap_count; k++) {
        gaps = io_json_push(gaps, gap_json(&diagram->gaps[k]));
    }
    for (int k = 0; k < diagram->branch_count; k++) {
        branches = io_json_push(branches, branch_json(&diagram->branches[k]));
    }
    return stored_merge(
        stored_request_json(&diagram->request),
        json_pack("{s:o, s:o, s:o}", "points", points, "unlocated", gaps, "branches", branches));
}

static int version_of(const ContinuationRequest *request) {
    return request->has_direction ? VERSION_OF_LINE : VERSION_OF_MULTIPLES;
}

PetscErrorCode continuation_diagram_write(const char *path, const ContinuationDiagram *diagram,
                                          const char *command) {
    const IoJsonHeader header = {FORMAT.name, version_of(&diagram->request), .command = command};
    return stored_save(path, continuation_diagram_json(diagram), &header);
}

static ContinuationPlace read_place(bool *whole, const json_t *object) {
    ContinuationPlace place = {stored_real(whole, object, "factor"),
                               .norm = io_json_number(object, "norm"),
                               .odd_norm = io_json_number(object, "odd_norm")};
    stored_file_name(place.file, whole, object);
    return place;
}

static double complex read_lambda(bool *whole, const json_t *object) {
    const double real = stored_real(whole, object, "real");
    return real + stored_real(whole, object, "imaginary") * I;
}

static PetscErrorCode read_step(ContinuationStep *step, bool *whole, const json_t *object) {
    const json_t *modes = stored_list(whole, object, "modes");
    *step = (ContinuationStep){read_place(whole, object),
                               .residual = io_json_number(object, "residual")};
    step->census.doubtful = stored_optional_count(whole, object, "growing") < 0;
    for (size_t k = 0; k < json_array_size(modes); k++) {
        const json_t *entry = json_array_get(modes, k);
        ContinuationMode mode = {.pair = json_is_true(json_object_get(entry, "pair"))};
        mode.sector = stored_sector(whole, entry);
        mode.lambda = read_lambda(whole, entry);
        LIST_APPEND(step->census.modes, step->census.count, mode);
    }
    return 0;
}

static PetscErrorCode read_branch(ContinuationDiagram *diagram, bool *whole, const json_t *object) {
    const json_t *steps = stored_list(whole, object, "steps");
    ContinuationBranch branch = {.origin = stored_optional_count(whole, object, "origin")};
    branch.end = stored_end(branch.reason, object);
    branch.heading = stored_real(whole, object, "heading");
    branch.step = stored_real(whole, object, "step");
    *whole &= sector_parse(&branch.sector, 0, io_json_text(object, "parity")) && branch.step > 0;
    /* Every branch but the first leaves a point. */
    *whole &=
        (branch.origin >= 0) == (diagram->branch_count > 0) && branch.origin < diagram->point_count;
    for (size_t k = 0; k < json_array_size(steps); k++) {
        ContinuationStep step;
        PetscCall(read_step(&step, whole, json_array_get(steps, k)));
        LIST_APPEND(branch.steps, branch.count, step);
    }
    LIST_APPEND(diagram->branches, diagram->branch_count, branch);
    return 0;
}

static ContinuationKind read_kind(bool *whole, const json_t *object) {
    for (ContinuationKind kind = CONTINUATION_PITCHFORK; kind <= CONTINUATION_FOLD; kind++) {
        if (strcmp(io_json_text(object, "kind"), continuation_kind_name(kind)) == 0) {
            return kind;
        }
    }
    *whole = false;
    return CONTINUATION_FOLD;
}

static ContinuationPoint read_point(bool *whole, const json_t *object) {
    const json_t *stable = json_object_get(object, "stable");
    ContinuationPoint point = {.located = json_is_true(json_object_get(object, "located")),
                               .error = stored_optional_real(object, "error"),
                               .rate = stored_optional_real(object, "rate"),
                               .cubic = stored_optional_real(object, "cubic"),
                               .stability =
                                   stability_judge(json_is_false(stable), !json_is_true(stable))};
    point.kind = read_kind(whole, object);
    point.branch = stored_integer(whole, object, "branch", 0, INT_MAX);
    point.place = read_place(whole, object);
    point.sector = stored_sector(whole, object);
    point.lambda = read_lambda(whole, object);
    return point;
}

static ContinuationGap read_gap(bool *whole, const json_t *object) {
    ContinuationGap gap = {.sector = stored_sector(whole, object)};
    gap.branch = stored_integer(whole, object, "branch", 0, INT_MAX);
    gap.from = stored_real(whole, object, "from");
    gap.to = stored_real(whole, object, "to");
    return gap;
}

PetscErrorCode continuation_diagram_read(ContinuationDiagram *diagram, const char *path) {
    json_t *file = NULL;
    bool whole = true;
    PetscCall(stored_load(&file, path, &FORMAT));
    *diagram = (ContinuationDiagram){.request = stored_request(&whole, file)};
    const int version = (int)io_json_number(file, "version");
    PetscCheck(version == version_of(&diagram->request), PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is damaged: it has version %d, but the keys of version %d", path, version,
               version_of(&diagram->request));
    const json_t *points = stored_list(&whole, file, "points");
    const json_t *branches = stored_list(&whole, file, "branches");
    const json_t *gaps = json_object_get(file, "unlocated");
    for (size_t k = 0; k < json_array_size(points); k++) {
        LIST_APPEND(diagram->points, diagram->point_count,
                    read_point(&whole, json_array_get(points, k)));
    }
    for (size_t k = 0; k < json_array_size(gaps); k++) {
        LIST_APPEND(diagram->gaps, diagram->gap_count, read_gap(&whole, json_array_get(gaps, k)));
    }
    for (size_t k = 0; k < json_array_size(branches); k++) {
        PetscCall(read_branch(diagram, &whole, json_array_get(branches, k)));
    }
    return stored_close(file, whole, path);
}
