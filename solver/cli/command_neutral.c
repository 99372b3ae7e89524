/* leray-solve neutral: the curves of neutral stability in the plane of two far fields. */
#include "solver/cli/family.h"
#include "solver/cli/profile_options.h"
#include "solver/continuation/neutral.h"
#include "solver/terms/sector.h"

static ContinuationOptions chosen = {.from = NAN};
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;
static const char *direction_source;

static const Option options[] = {
    {"direction", 0, "FAR2", "The second far field of the plane s FAR + t FAR2.", .required = true,
     .text = &direction_source, .file = FILE_INPUT},
    {"to", 0, "WEIGHT", "The weight t at which to end.", .required = true, .real = &chosen.to},
    {"from", 0, "WEIGHT", "The weight at which to start (default 0).", .real = &chosen.from},
    {"output", 'o', "FOLDER", "Where to put neutral.json and the crossings.", .required = true,
     .text = &chosen.folder, .file = FILE_FOLDER,
     .companions = (const char *const[]){"neutral.json", "curve-*.h5", NULL}},
    PROFILE_OPTIONS(choice),
    {"wavenumber", 0, "LIST",
     "The wavenumbers whose crossings are followed, as in 0,2-4 (default 0).",
     .text = &chosen.wavenumbers},
    FAMILY_FREQUENCY_OPTION(chosen),
    {"step", 0, "SHARE", "The longest step along a curve, as a share of the range (default 0.1).",
     .real = &chosen.step, .positive = true},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    {0}};

static void print_crossing(const ContinuationCrossing *crossing) {
    printf("%-12.6g  %-12.8g  %-7.1e  %-9.4f  %s", crossing->weight, crossing->factor,
           crossing->error, crossing->imaginary, crossing->file);
    if (crossing->growing > 0) {
        printf(" (another mode of this m grows)");
    }
    if (crossing->growing < 0) {
        printf(" (the other modes of this m are unresolved)");
    }
    printf("%s\n", crossing->other_profile ? " (not the profile from rest)" : "");
}

static void print_curve(const ContinuationCurve *curve, int number) {
    if (curve->count == 0) {
        printf("curve %d: m = %d, no crossing\n\n", number, curve->sector.wavenumber);
        return;
    }
    printf("curve %d: m = %d, parity %s\n", number, curve->sector.wavenumber,
           sector_parity_name(&curve->sector));
    printf("weight        factor        error    imaginary  file\n");
    for (int k = 0; k < curve->count; k++) {
        print_crossing(&curve->crossings[k]);
    }
    printf("\n");
}

static void print_onset(const ContinuationOnset *onset, const ContinuationMap *map) {
    const Symmetry *sector = &map->curves[onset->curve].sector;
    printf("m = %d (parity %s, imaginary %.4f)", sector->wavenumber, sector_parity_name(sector),
           onset->imaginary);
}

static PetscErrorCode print_text(const ContinuationMap *map, const ProfileName *name) {
    ContinuationChange *changes = NULL;
    int count = 0;
    for (int number = 0; number < map->count; number++) {
        print_curve(&map->curves[number], number);
    }
    PetscCall(continuation_map_changes(&changes, &count, map));
    for (int k = 0; k < count; k++) {
        printf("At the weight %.5g and the factor %.5g, the first instability changes from ",
               changes[k].weight, fmin(changes[k].before.factor, changes[k].after.factor));
        print_onset(&changes[k].before, map);
        printf(" to ");
        print_onset(&changes[k].after, map);
        printf(".\n");
    }
    family_print_scope(&map->request, name);
    return PetscFree(changes);
}

static PetscErrorCode print_json(const ContinuationMap *map, const ProfileName *name,
                                 const Invocation *invocation) {
    json_t *result = NULL;
    PetscCall(continuation_map_json(&result, map));
    const json_t *first = json_array_get(json_object_get(result, "curves"), 0);
    CHECK_MEMORY(json_object_set(result, "curve", json_object_get(first, "points")) == 0,
                 "the results");
    return family_print_json(result, name, invocation);
}

static PetscErrorCode check_complete(const ContinuationMap *map) {
    for (int number = 0; number < map->count; number++) {
        const ContinuationCurve *curve = &map->curves[number];
        const int m = curve->sector.wavenumber;
        PetscCheck(curve->end != CONTINUATION_STALLED, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "curve %d, for m = %d, stalled: %s. The map so far is in %s", number, m,
                   curve->reason, chosen.folder);
        const ContinuationCrossing *overtaken = continuation_map_overtaken(map, m);
        PetscCheck(
            !overtaken, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "the map lacks a curve: at the weight %.6g, a mode with m = %d grows already below "
            "the factor %.6g",
            overtaken->weight, m, overtaken->factor);
    }
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    static FarField direction;
    ProfileName name;
    ContinuationMap map;
    chosen.command = invocation->command_line;
    chosen.direction = &direction;
    PetscCall(profile_name_load(&name, invocation->operands[0], &choice));
    PetscCall(profile_far_field_load(&direction, direction_source, 1));
    PetscCall(continuation_neutral_run(&map, &name, &chosen));
    if (options_json) {
        PetscCall(print_json(&map, &name, invocation));
    } else {
        PetscCall(print_text(&map, &name));
    }
    PetscCall(check_complete(&map));
    PetscCall(continuation_map_destroy(&map));
    return profile_name_destroy(&name);
}

const Command command_neutral = {
    {"neutral", "Follow crossings through the plane of two far fields: a stability map",
     "FAR --direction FAR2 --to WEIGHT -o FOLDER",
     "Finds the factor s at which s FAR + t FAR2 turns unstable in each chosen wavenumber, at the "
     "first weight t, and follows that crossing through the plane, past its turning points. It "
     "marks "
     "where the first instability changes its kind. Each crossing is saved with its mode, and "
     "other "
     "commands take the file in place of FAR. Repeat the command to resume an interrupted run, or "
     "with a further --to to extend one. It is floating point, and proves nothing.",
     "leray-solve neutral far.csv --direction swirl.csv --to 20 --wavenumber 0-2 -o map", 1, 1,
     options},
    .run = run,
    .serial = true};
