/* What the modes of a survey say, and what they leave in doubt. */
#include <stdarg.h>

#include "solver/fem/survey.h"

/* Rougher profiles have given eigenvalues that are wrong in the second digit. */
static const double RESOLVED_ROUGHNESS = 0.015;

/* Of secondary interest are the first mode of a wavenumber, if it is this near the lowest of all,
 * and those of the sector of lambda up to this real part. */
static const double CONTENDER = 0.25;
static const double LAST_SECONDARY = 0.1;

int survey_lambda(const Survey *survey) {
    for (int index = 0; index < survey->count; index++) {
        if (survey->findings[index].mode.m == 0 &&
            survey->findings[index].mode.parity != FEM_EVEN) {
            return index;
        }
    }
    return -1;
}

static bool is_unstable(const Survey *survey) {
    for (int index = 0; index < survey->count; index++) {
        if (survey->findings[index].mode.real + survey->findings[index].mode.error < 0) {
            return true;
        }
    }
    return survey->rival_grows;
}

bool survey_needs(const Survey *survey, int index, double tolerance, bool secondary) {
    const FemMode *mode = &survey->findings[index].mode;
    const double lowest = survey->findings[0].mode.real;
    const int lambda = survey_lambda(survey);
    bool leads = mode->real < lowest + CONTENDER;
    for (int other = 0; other < index; other++) {
        leads = leads && survey->findings[other].mode.m != mode->m;
    }
    const bool beside_lambda =
        mode->m == 0 && mode->parity != FEM_EVEN && mode->real < LAST_SECONDARY;
    const bool doubtful = fabs(mode->real) <= mode->error && !is_unstable(survey);
    const bool decides =
        index == 0 || index == lambda || doubtful || mode->real - mode->error < lowest;
    return mode->error > tolerance && (decides || (secondary && (leads || beside_lambda)));
}

static __attribute__((format(printf, 3, 4))) void
append(char text[FEM_MAX_TEXT], const char *separator, const char *format, ...) {
    va_list arguments;
    size_t length = strlen(text);
    (void)snprintf(text + length, FEM_MAX_TEXT - length, "%s", length > 0 ? separator : "");
    length = strlen(text);
    va_start(arguments, format);
    (void)vsnprintf(text + length, FEM_MAX_TEXT - length, format, arguments);
    va_end(arguments);
}

static void describe(FemSummary *summary, const FemOptions *options) {
    const FemWindow *first = &summary->windows[0];
    const FemWindow *last = &summary->windows[summary->window_count - 1];
    const bool both = options->wavenumbers != NULL || options->even_modes;
    char *text = summary->examined;
    if (last->m - first->m == summary->window_count - 1 && last != first) {
        append(text, "", "m = %d to %d", first->m, last->m);
    } else {
        for (const FemWindow *window = first; window <= last; window++) {
            append(text, ", ", "%s%d", window == first ? "m = " : "", window->m);
        }
    }
    append(text, ", ", "%s",
           !summary->has_parity ? "with no parity"
           : both               ? "in both parities"
                                : "odd only");
    append(text, "; ", "Im lambda from %.1f to %.1f", first->low, first->high);
    if (last->low != first->low || last->high != first->high) {
        append(text, " ", "at m = %d, and from %.1f to %.1f at m = %d", first->m, last->low,
               last->high, last->m);
    }
    append(text, "; ", "Re lambda up to %.2f in the middle and 0 at the ends",
           floor(100 * last->edge) / 100);
}

static void judge(const Survey *survey, const FemOptions *options, FemSummary *summary) {
    const bool adapts = fem_profile_adapts(options);
    const bool unstable = is_unstable(survey);
    const char *remedy = adapts ? "" : ": leave out --mesh and the mesh adapts";
    char *doubt = summary->doubt;
    bool near_zero = false;
    bool inexact = false;
    for (int index = 0; index < survey->count; index++) {
        near_zero = near_zero || !(summary->modes[index].real > summary->modes[index].error);
        inexact = inexact || (adapts && survey_needs(survey, index, options->tolerance, false));
    }
    if (!summary->resolved) {
        append(doubt, "; ", "the mesh hardly resolves this profile (roughness %.2g)%s",
               summary->roughness, remedy);
    } else if (survey->rejected > 0) {
        append(doubt, "; ", "%d modes were rejected as artefacts of the mesh%s", survey->rejected,
               remedy);
    }
    if (survey->crowded || survey->unsettled) {
        append(doubt, "; ", "there may be more modes than are listed");
    }
    if (!unstable && near_zero) {
        append(doubt, "; ", "a real part is within its error of zero");
    }
    if (!unstable && !survey->risen) {
        const bool odd_only =
            options->wavenumbers == NULL && !options->even_modes && summary->has_parity;
        append(doubt, "; ", "%sother wavenumbers were not examined",
               odd_only ? "the even modes and " : "");
    }
    summary->stability = stability_judge(unstable, doubt[0] != '\0');
    if (inexact) {
        append(doubt, "; ", "the mesh reached its largest size before the tolerance %g",
               options->tolerance);
    }
}

PetscErrorCode survey_summarise(const Survey *survey, const FemOptions *options,
                                FemSummary *summary) {
    Space *space = &survey->profile->space;
    const Geometry *geometry = &space->geometry;
    const int lambda = survey_lambda(survey);
    *summary = (FemSummary){
        .spectrum = {{.rejected = survey->axisymmetric_rejected[FEM_EVEN]},
                     {.rejected = survey->axisymmetric_rejected[FEM_ODD]}},
        .lambda = survey->windows[0].m == 0 ? FEM_CONTINUUM_EDGE : NAN,
        .scale = geometry->scale,
        .radius =
            geometry->domain == FEM_BALL ? geometry->scale * tan(geometry->outer_angle) : INFINITY,
        .cells = space->mesh.cell_count,
        .unknowns = space->mesh.unknowns,
        .has_parity = sector_has_parity(&survey->profile->sector),
        .rejected = survey->rejected,
        .mode_count = survey->count,
        .window_count = survey->window_count,
        .way = fem_profile_way(survey->profile),
    };
    memcpy(summary->windows, survey->windows, sizeof survey->windows);
    for (int index = 0; index < survey->count; index++) {
        const FemMode *mode = &survey->findings[index].mode;
        summary->modes[index] = *mode;
        summary->lambda = index == lambda ? mode->real : summary->lambda;
        if (mode->m == 0 && summary->has_parity &&
            summary->spectrum[mode->parity].count < FEM_MAX_EIGENVALUES) {
            FemSpectrum *spectrum = &summary->spectrum[mode->parity];
            spectrum->real[spectrum->count] = mode->real;
            spectrum->imaginary[spectrum->count++] = mode->imaginary;
        }
    }
    PetscCall(space_roughness(space, survey->profile->state, NULL, &summary->roughness, NULL));
    summary->resolved = summary->roughness < RESOLVED_ROUGHNESS;
    describe(summary, options);
    judge(survey, options, summary);
    return 0;
}
