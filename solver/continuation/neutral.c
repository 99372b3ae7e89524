/* The map is the whole state, so a resumed run is like any other. */
#include "solver/continuation/neutral.h"

#include "common/progress.h"
#include "solver/continuation/curve.h"
#include "solver/continuation/list.h"
#include "solver/continuation/onset.h"
#include "solver/continuation/place.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/folder.h"
#include "solver/terms/sector.h"

#include <unistd.h>

static const double LONGEST_STEP = 0.1;

/* So many times in a run, a wavenumber may get a further curve where its last was overtaken. */
enum { MOST_TAKEOVERS = 3 };

static PetscErrorCode add_curve(ContinuationMap *map, int wavenumber) {
    const ContinuationCurve curve = {sector_without_parity(wavenumber), .step = map->request.step};
    LIST_APPEND(map->curves, map->count, curve);
    return 0;
}

static double heading_of(const ContinuationRequest *request) {
    return copysign(1, request->to - request->from);
}

/* Finds the first crossing of a curve from the named profile, which `start` keeps for the next. */
static PetscErrorCode begin(const Mapping *mapping, int number, SolveCritical *start,
                            ProfileName *name) {
    const ContinuationRequest *request = &mapping->map->request;
    char reason[CONTINUATION_REASON_SIZE];
    SolveCritical first;
    if (!start->profile) {
        PetscCall(place_first(&start->profile, name, request));
    }
    PetscCall(
        onset_find(&first, reason, start, mapping->map->curves[number].sector.wavenumber, request));
    if (!first.profile) {
        return curve_stall(mapping, number, reason);
    }
    PetscCall(curve_begin(mapping, number, &first, heading_of(request)));
    return solve_critical_destroy(&first);
}

/* Finds the crossing below one that was overtaken, and follows it both ways, as two curves. */
static PetscErrorCode take_over(bool *found, const Mapping *mapping, ContinuationCrossing overtaken,
                                int wavenumber) {
    ContinuationMap *map = mapping->map;
    char reason[CONTINUATION_REASON_SIZE];
    SolveCritical start;
    SolveCritical first;
    progress_note("another mode with m = %d grows first at the weight %.6g", wavenumber,
                  overtaken.weight);
    PetscCall(
        place_load_crossing(&start, &mapping->plane, mapping->options->folder, overtaken.file));
    start.factor = overtaken.factor;
    start.weight = overtaken.weight;
    PetscCall(onset_find(&first, reason, &start, wavenumber, &map->request));
    PetscCall(solve_critical_destroy(&start));
    *found = first.profile != NULL;
    if (!*found) {
        progress_note("%s", reason);
        return 0;
    }
    for (int way = 1; way >= -1; way -= 2) {
        PetscCall(add_curve(map, wavenumber));
        PetscCall(curve_begin(mapping, map->count - 1, &first, way * heading_of(&map->request)));
    }
    return solve_critical_destroy(&first);
}

static PetscErrorCode complete(const Mapping *mapping, int wavenumber) {
    bool found = true;
    for (int count = 0; found && count < MOST_TAKEOVERS; count++) {
        const ContinuationCrossing *overtaken =
            continuation_map_overtaken(mapping->map, wavenumber);
        if (!overtaken) {
            return 0;
        }
        PetscCall(take_over(&found, mapping, *overtaken, wavenumber));
    }
    return 0;
}

static PetscErrorCode resume(const Mapping *mapping, const ContinuationRequest *request) {
    ContinuationMap *map = mapping->map;
    PetscCall(continuation_map_read(map, mapping->path));
    const double had = map->request.step;
    PetscCall(continuation_request_resume(&map->request, request, mapping->options, mapping->path));
    bool finished = true;
    for (int number = 0; number < map->count; number++) {
        finished &= curve_is_finished(&map->curves[number], &map->request);
    }
    PetscCall(continuation_request_shorten(had, map->request.step, finished, mapping->path));
    progress_note("resuming the map from %s", mapping->path);
    return 0;
}

static PetscErrorCode make_request(ContinuationRequest *request, const ProfileName *name,
                                   const ContinuationOptions *options) {
    const ContinuationRequest defaults = {.tracked = {true}, .from = 0, .step = LONGEST_STEP};
    CHECK_INPUT(far_field_degree(&name->far_field) > 0,
                "the far field is zero, and so are all its multiples");
    return continuation_request_make(request, name, options, &defaults);
}

static PetscErrorCode open_map(Mapping *mapping, const ContinuationRequest *request) {
    *mapping->map = (ContinuationMap){.request = *request};
    mapping->plane = (SolvePlane){solve_line_of(NULL, &request->far_field, 1), request->direction};
    if (access(mapping->path, F_OK) == 0) {
        return resume(mapping, request);
    }
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        if (request->tracked[m]) {
            PetscCall(add_curve(mapping->map, m));
        }
    }
    return 0;
}

PetscErrorCode continuation_neutral_run(ContinuationMap *map, ProfileName *name,
                                        const ContinuationOptions *options) {
    Mapping mapping = {map, options, .path = ""};
    ContinuationRequest request;
    IoFolderLock lock = {0};
    PetscCall(make_request(&request, name, options));
    PetscCall(io_folder_join(mapping.path, options->folder, CONTINUATION_MAP_FILE));
    CHECK_INPUT(request.from != request.to || access(mapping.path, F_OK) == 0,
                "the curves would start and end at the weight %g", request.from);
    PetscCall(io_folder_lock(&lock, options->folder));
    PetscCall(open_map(&mapping, &request));

    SolveCritical start = {.factor = 1, .weight = map->request.from};
    for (int number = 0; number < map->count; number++) {
        if (map->curves[number].count == 0) {
            PetscCall(begin(&mapping, number, &start, name));
        } else if (!curve_is_finished(&map->curves[number], &map->request)) {
            PetscCall(curve_resume(&mapping, number));
        }
    }
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        PetscCall(complete(&mapping, m));
    }
    if (!start.profile) {
        PetscCall(place_first(NULL, name, &map->request));
    }
    io_folder_unlock(&lock);
    return solve_critical_destroy(&start);
}
