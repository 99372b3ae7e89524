/* A stability map as JSON. */
#include "solver/continuation/list.h"
#include "solver/continuation/map.h"
#include "solver/continuation/stored.h"
#include "solver/failure.h"

static const StoredFormat FORMAT = {"leray-neutral", "neutral", 1};

static json_t *crossing_json(const ContinuationCrossing *crossing) {
    // clang-format off
    return json_pack("{s:f, s:f, s:f, s:o, s:o, s:b, s:f, s:f, s:f, s:s}",
                     "weight", crossing->weight,
                     "factor", crossing->factor,
                     "imaginary", crossing->imaginary,
                     "error", stored_real_or_null(crossing->error),
                     "growing", stored_count_or_null(crossing->growing),
                     "other_profile", crossing->other_profile,
                     "weight_slope", crossing->weight_slope,
                     "factor_slope", crossing->factor_slope,
                     "residual", crossing->residual,
                     "file", crossing->file);
    // clang-format on
}

static json_t *curve_json(const ContinuationCurve *curve) {
    json_t *points = json_array();
    for (int k = 0; k < curve->count; k++) {
        points = io_json_push(points, crossing_json(&curve->crossings[k]));
    }
    json_t *object =
        stored_merge(stored_sector_json(curve->sector), stored_end_json(curve->end, curve->reason));
    return stored_merge(object, json_pack("{s:f, s:o}", "step", curve->step, "points", points));
}

static json_t *onset_json(const ContinuationOnset *onset, const ContinuationMap *map) {
    return stored_merge(stored_sector_json(map->curves[onset->curve].sector),
                        json_pack("{s:f, s:f, s:i}", "imaginary", onset->imaginary, "factor",
                                  onset->factor, "curve", onset->curve));
}

static json_t *change_json(const ContinuationChange *change, const ContinuationMap *map) {
    return json_pack("{s:f, s:f, s:o, s:o, s:o}", "weight", change->weight, "factor",
                     fmin(change->before.factor, change->after.factor), "error",
                     stored_real_or_null(change->error), "before", onset_json(&change->before, map),
                     "after", onset_json(&change->after, map));
}

PetscErrorCode continuation_map_json(json_t **object, const ContinuationMap *map) {
    ContinuationChange *found = NULL;
    int count = 0;
    PetscCall(continuation_map_changes(&found, &count, map));
    json_t *curves = json_array();
    json_t *changes = json_array();
    for (int k = 0; k < map->count; k++) {
        curves = io_json_push(curves, curve_json(&map->curves[k]));
    }
    for (int k = 0; k < count; k++) {
        changes = io_json_push(changes, change_json(&found[k], map));
    }
    *object = stored_merge(stored_request_json(&map->request),
                           json_pack("{s:o, s:o}", "curves", curves, "changes", changes));
    CHECK_MEMORY(*object, "the map");
    return PetscFree(found);
}

PetscErrorCode continuation_map_write(const char *path, const ContinuationMap *map,
                                      const char *command) {
    json_t *object = NULL;
    PetscCall(continuation_map_json(&object, map));
    return stored_save(path, object,
                       &(IoJsonHeader){FORMAT.name, FORMAT.version, .command = command});
}

static ContinuationCrossing read_crossing(bool *whole, const json_t *object) {
    ContinuationCrossing crossing = {.error = stored_optional_real(object, "error"),
                                     .other_profile =
                                         json_is_true(json_object_get(object, "other_profile"))};
    crossing.weight = stored_real(whole, object, "weight");
    crossing.factor = stored_real(whole, object, "factor");
    crossing.imaginary = stored_real(whole, object, "imaginary");
    crossing.weight_slope = stored_real(whole, object, "weight_slope");
    crossing.factor_slope = stored_real(whole, object, "factor_slope");
    crossing.residual = stored_real(whole, object, "residual");
    crossing.growing = stored_optional_count(whole, object, "growing");
    stored_file_name(crossing.file, whole, object);
    *whole &= crossing.weight_slope != 0 || crossing.factor_slope != 0;
    return crossing;
}

static PetscErrorCode read_curve(ContinuationMap *map, bool *whole, const json_t *object) {
    const json_t *points = stored_list(whole, object, "points");
    ContinuationCurve curve = {.sector = stored_sector(whole, object)};
    curve.end = stored_end(curve.reason, object);
    curve.step = stored_real(whole, object, "step");
    for (size_t k = 0; k < json_array_size(points); k++) {
        LIST_APPEND(curve.crossings, curve.count, read_crossing(whole, json_array_get(points, k)));
    }
    *whole &= curve.step > 0;
    LIST_APPEND(map->curves, map->count, curve);
    return 0;
}

PetscErrorCode continuation_map_read(ContinuationMap *map, const char *path) {
    json_t *file = NULL;
    bool whole = true;
    PetscCall(stored_load(&file, path, &FORMAT));
    *map = (ContinuationMap){.request = stored_request(&whole, file)};
    const json_t *curves = stored_list(&whole, file, "curves");
    for (size_t k = 0; k < json_array_size(curves); k++) {
        PetscCall(read_curve(map, &whole, json_array_get(curves, k)));
    }
    return stored_close(file, whole && map->count > 0, path);
}
