/* What the curves of a map say together. */
#include "solver/continuation/map.h"

#include "solver/continuation/list.h"
#include "solver/terms/sector.h"
#include "solver/zero/zero.h"

/* Between two crossings a curve is a cubic, which is drawn in so many straight pieces. */
enum { SMOOTH_PIECES = 32, CHORD_PIECES = 1 };

/* The first instability is sampled at so many weights, and each change is then bisected. */
enum { SAMPLES = 1000, BISECTIONS = 30, ANY_WAVENUMBER = -1 };

/* Two curves of one sector are of one kind where their frequencies are this close. */
static const double SAME_FREQUENCY = 0.01;

/* A curve lies below a crossing if its factor is smaller by this share. */
static const double DISTINCT = 1e-6;

typedef struct {
    double weight, factor, imaginary;
} Vertex;

/* Hermite's cubic from 0 to 1, with the given changes per unit at its ends. */
static double hermite(double u, double start, double end, double first, double last) {
    if (u == 1) {
        return end;
    }
    const double rise = end - start;
    return start + u * rise + u * (1 - u) * ((1 - u) * (first - rise) - u * (last - rise));
}

/* The point at the share u of the way from a crossing to the next. */
static Vertex between(const ContinuationCrossing *from, double u, const ContinuationMap *map) {
    const ContinuationCrossing *to = from + 1;
    /* A unit of the weight counts as this much of the factor. */
    const double aspect =
        fmax(fabs(from->factor), fabs(to->factor)) / fabs(map->request.to - map->request.from);
    const double chord = hypot(aspect * (to->weight - from->weight), to->factor - from->factor);
    const double first = chord / hypot(aspect * from->weight_slope, from->factor_slope);
    const double last = chord / hypot(aspect * to->weight_slope, to->factor_slope);
    return (Vertex){
        hermite(u, from->weight, to->weight, first * from->weight_slope, last * to->weight_slope),
        hermite(u, from->factor, to->factor, first * from->factor_slope, last * to->factor_slope),
        from->imaginary + u * (to->imaginary - from->imaginary)};
}

/* Lowers an onset to where one curve meets a weight, if that is lower. */
static void lower(ContinuationOnset *onset, const ContinuationMap *map, int number, double weight,
                  int pieces) {
    const ContinuationCurve *curve = &map->curves[number];
    for (int k = 0; k < (curve->count - 1) * pieces; k++) {
        const ContinuationCrossing *from = &curve->crossings[k / pieces];
        const Vertex a = between(from, (double)(k % pieces) / pieces, map);
        const Vertex b = between(from, (double)(k % pieces + 1) / pieces, map);
        const double share = (weight - a.weight) / (b.weight - a.weight);
        const double factor = a.factor + share * (b.factor - a.factor);
        if (share >= 0 && share <= 1 && factor < onset->factor) {
            *onset = (ContinuationOnset){number, factor,
                                         a.imaginary + share * (b.imaginary - a.imaginary)};
        }
    }
}

static ContinuationOnset first_onset(const ContinuationMap *map, int wavenumber, double weight,
                                     int pieces) {
    ContinuationOnset onset = {-1, INFINITY, 0};
    for (int number = 0; number < map->count; number++) {
        if (wavenumber == ANY_WAVENUMBER || map->curves[number].sector.wavenumber == wavenumber) {
            lower(&onset, map, number, weight, pieces);
        }
    }
    return onset;
}

const ContinuationCrossing *continuation_map_overtaken(const ContinuationMap *map, int wavenumber) {
    for (int number = 0; number < map->count; number++) {
        const ContinuationCurve *curve = &map->curves[number];
        for (int k = 0; curve->sector.wavenumber == wavenumber && k < curve->count; k++) {
            const ContinuationCrossing *crossing = &curve->crossings[k];
            if (crossing->growing <= 0) {
                continue;
            }
            const ContinuationOnset first =
                first_onset(map, wavenumber, crossing->weight, SMOOTH_PIECES);
            if (first.factor >= crossing->factor - DISTINCT * fabs(crossing->factor)) {
                return crossing;
            }
        }
    }
    return NULL;
}

/* Finds where the first instability leaves the curve that it has at the smaller of two weights. */
static ContinuationChange bisect(const ContinuationMap *map, double low, double high, int pieces) {
    const int curve = first_onset(map, ANY_WAVENUMBER, low, pieces).curve;
    ZeroSearch search = zero_start(ZERO_RISING, 0);
    zero_record(&search, low, -INFINITY);
    zero_record(&search, high, INFINITY);
    while (search.trials < BISECTIONS) {
        const double weight = zero_next(&search, low, high);
        const bool same = first_onset(map, ANY_WAVENUMBER, weight, pieces).curve == curve;
        zero_record(&search, weight, same ? -INFINITY : INFINITY);
    }
    return (ContinuationChange){search.right, NAN,
                                first_onset(map, ANY_WAVENUMBER, search.left, pieces),
                                first_onset(map, ANY_WAVENUMBER, search.right, pieces)};
}

/* Whether a curve only stops near this weight, and nothing is known beyond. */
static bool breaks_off(const ContinuationCurve *curve, double weight, double distance) {
    const bool unfinished = curve->end == CONTINUATION_OPEN || curve->end == CONTINUATION_STALLED;
    return unfinished && fabs(curve->crossings[curve->count - 1].weight - weight) <= distance;
}

static bool is_change_of_kind(const ContinuationChange *change, const ContinuationMap *map,
                              double spacing) {
    if (change->before.curve < 0 || change->after.curve < 0) {
        return false;
    }
    const ContinuationCurve *before = &map->curves[change->before.curve];
    const ContinuationCurve *after = &map->curves[change->after.curve];
    if (breaks_off(before, change->weight, spacing) || breaks_off(after, change->weight, spacing)) {
        return false;
    }
    return !sector_equal(&before->sector, &after->sector) ||
           fabs(change->before.imaginary - change->after.imaginary) > SAME_FREQUENCY;
}

static PetscErrorCode find_changes(ContinuationChange **changes, int *count,
                                   const ContinuationMap *map, int pieces) {
    const double low = fmin(map->request.from, map->request.to);
    const double spacing = fabs(map->request.to - map->request.from) / SAMPLES;
    int curve = first_onset(map, ANY_WAVENUMBER, low + spacing / 2, pieces).curve;
    *changes = NULL;
    *count = 0;
    for (int k = 1; k < SAMPLES; k++) {
        const double weight = low + (k + 0.5) * spacing;
        const int next = first_onset(map, ANY_WAVENUMBER, weight, pieces).curve;
        if (next == curve) {
            continue;
        }
        const ContinuationChange change = bisect(map, weight - spacing, weight, pieces);
        if (is_change_of_kind(&change, map, spacing)) {
            LIST_APPEND(*changes, *count, change);
        }
        curve = next;
    }
    return 0;
}

/* The error of a change is how far it moves when chords replace the cubics. */
PetscErrorCode continuation_map_changes(ContinuationChange **changes, int *count,
                                        const ContinuationMap *map) {
    ContinuationChange *rough = NULL;
    int rough_count = 0;
    PetscCall(find_changes(changes, count, map, SMOOTH_PIECES));
    PetscCall(find_changes(&rough, &rough_count, map, CHORD_PIECES));
    for (int k = 0; k < *count; k++) {
        ContinuationChange *change = &(*changes)[k];
        for (int j = 0; j < rough_count; j++) {
            if (rough[j].before.curve == change->before.curve &&
                rough[j].after.curve == change->after.curve) {
                change->error = fmin(change->error, fabs(rough[j].weight - change->weight));
            }
        }
    }
    return PetscFree(rough);
}

PetscErrorCode continuation_map_destroy(ContinuationMap *map) {
    for (int number = 0; number < map->count; number++) {
        PetscCall(PetscFree(map->curves[number].crossings));
    }
    PetscCall(PetscFree(map->curves));
    *map = (ContinuationMap){0};
    return 0;
}
