/* Chooses the wavenumbers, and for each the part of the plane in which to look. */
#include "solver/fem/survey.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/parity.h"
#include "solver/fem/track.h"

/* The quick look: -15.2 < lambda < 0.237 on the real axis, and |lambda| < 1.9 on the imaginary. */
static const Window NARROW = {.shift = -0.2, .modulus = 1.06, .products = 48, .tolerance = 1e-11};
static const double NARROW_HALF_WIDTH = 1.9;
static const double LAST_EIGENVALUE = 0.237;

/* A mode turns with a mean of the fluid's rotation, and oscillates at a rate that the shear limits.
 * The modes that we have met reach 0.5 of the extreme rotation, and 0.06 of the largest shear. */
static const double FREQUENCY_PER_ROTATION = 0.75;
static const double FREQUENCY_PER_SHEAR = 0.2;

/* A wide window is searched until a neutral mode at its end would have grown by this factor. */
static const double GROWTH = 100;
static const double WIDE_TOLERANCE = 1e-5;

/* A mode is computed again with the shift this far to its left. */
static const double OFFSET = 1e-4;

/* Two eigenvalues of one sector on one mesh are the same if they are this near. */
static const double SAME = 1e-6;

/* The real parts are clearly rising when they gain this much over two wavenumbers. */
static const double CLEAR_RISE = 0.05;
enum { LEAST_LAST_WAVENUMBER = 3 };

/* A profile this rough is mostly noise. Its rates mean nothing, so the windows stay
 * narrow, and a survey of all wavenumbers ends at the first. */
static const double HOPELESS_ROUGHNESS = 0.1;

/* A real part below this is negative on any mesh that resolves the profile. */
static const double CLEAR_GROWTH = -0.02;

/* Only the lowest modes of a wide window are listed. */
enum { LISTED = 3 };

PetscErrorCode fem_wavenumbers_parse(const char *text, bool wanted[FEM_MAX_WAVENUMBER + 1],
                                     bool *all) {
    *all = text != NULL && strcmp(text, "all") == 0;
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        wanted[m] = *all || (text == NULL && m == 0);
    }
    for (const char *item = text; item != NULL && !*all;) {
        char *end = NULL;
        const long first = strtol(item, &end, 10);
        const bool has_first = end != item;
        const long last =
            *end == '-' && end[1] >= '0' && end[1] <= '9' ? strtol(end + 1, &end, 10) : first;
        CHECK_INPUT(has_first && first >= 0 && first <= last && last <= FEM_MAX_WAVENUMBER &&
                        (*end == ',' || *end == '\0'),
                    "'%s' does not name wavenumbers. Give all, or numbers and ranges from 0 to %d, "
                    "as in 0,2-4",
                    text, FEM_MAX_WAVENUMBER);
        for (long m = first; m <= last; m++) {
            wanted[m] = true;
        }
        item = *end == ',' ? end + 1 : NULL;
    }
    return 0;
}

PetscErrorCode survey_leave_mesh(Survey *survey) {
    for (int index = 0; index < survey->count; index++) {
        survey->findings[index].place = -1;
        PetscCall(PetscFree(survey->findings[index].shares));
    }
    return PetscFree(survey->spurious);
}

PetscErrorCode survey_clear(Survey *survey) {
    PetscCall(survey_leave_mesh(survey));
    *survey = (Survey){.profile = survey->profile, .modes = survey->modes};
    return 0;
}

static PetscErrorCode solve(Survey *survey, const Symmetry *sector, const Window *window,
                            ModeList *list) {
    if (survey->spurious == NULL) {
        PetscCall(PetscCalloc1(survey->profile->space.mesh.cell_count, &survey->spurious));
    }
    for (int index = 0; index < survey->count; index++) {
        survey->findings[index].place = -1;
    }
    PetscCall(modes_solve(survey->modes, sector, window, list, survey->spurious));
    survey->rejected += list->rejected;
    survey->axisymmetric_rejected[fem_parity_of(sector)] +=
        sector->wavenumber == 0 ? list->rejected : 0;
    survey->crowded = survey->crowded || list->crowded;
    return 0;
}

static bool is_known(const Survey *survey, const Symmetry *sector, double complex lambda,
                     double distance) {
    for (const Finding *finding = survey->findings; finding < survey->findings + survey->count;
         finding++) {
        const FemMode *mode = &finding->mode;
        const Symmetry own = fem_mode_sector(mode);
        if (sector_equal(&own, sector) &&
            cabs(mode->real + mode->imaginary * I - lambda) < distance) {
            return true;
        }
    }
    return false;
}

/* Adds the modes of the last solve, in order. A full list drops its highest. */
static PetscErrorCode record(Survey *survey, const Symmetry *sector, const ModeList *list,
                             bool estimate) {
    const bool is_complex =
        sector->wavenumber > 0 && far_field_has_swirl(&survey->profile->far_field);
    for (int place = 0; place < list->count; place++) {
        const double real = creal(list->lambda[place]);
        const double imaginary =
            is_complex ? cimag(list->lambda[place]) : fabs(cimag(list->lambda[place]));
        Finding found = {{sector->wavenumber, fem_parity_of(sector), real,
                          !is_complex && imaginary < SAME ? 0 : imaginary, NAN},
                         NULL,
                         place};
        if (real >= LAST_EIGENVALUE || is_known(survey, sector, real + imaginary * I, SAME)) {
            continue;
        }
        if (estimate) {
            PetscCall(PetscMalloc1(survey->profile->space.mesh.cell_count, &found.shares));
            PetscCall(modes_error(survey->modes, place, &found.mode.error, found.shares));
        }
        if (survey->count == FEM_MAX_MODES) {
            survey->count--;
            survey->crowded = true;
            PetscCall(PetscFree(survey->findings[survey->count].shares));
        }
        int index = survey->count++;
        for (; index > 0 && survey->findings[index - 1].mode.real > real; index--) {
            survey->findings[index] = survey->findings[index - 1];
        }
        survey->findings[index] = found;
    }
    return 0;
}

static Window beside(double complex lambda) {
    return (Window){.shift = lambda - OFFSET, .tolerance = NARROW.tolerance};
}

static PetscErrorCode add_nearest(Survey *survey, const Symmetry *sector, double complex lambda,
                                  bool estimate, double *moved) {
    const Window window = beside(lambda);
    ModeList list;
    PetscCall(solve(survey, sector, &window, &list));
    *moved = list.count > 0 ? cabs(list.lambda[0] - lambda) : INFINITY;
    return record(survey, sector, &list, estimate);
}

PetscErrorCode survey_add(Survey *survey, const FemMode *mode) {
    const Symmetry sector = fem_mode_sector(mode);
    double moved = 0;
    return add_nearest(survey, &sector, mode->real + mode->imaginary * I, true, &moved);
}

PetscErrorCode survey_polish(Survey *survey, int index) {
    const FemMode mode = survey->findings[index].mode;
    const Symmetry sector = fem_mode_sector(&mode);
    const int count = survey->count--;
    double moved = 0;
    PetscCall(PetscFree(survey->findings[index].shares));
    PetscCall(PetscArraymove(&survey->findings[index], &survey->findings[index + 1],
                             survey->count - index));
    PetscCall(add_nearest(survey, &sector, mode.real + mode.imaginary * I, true, &moved));
    const bool lost = survey->count < count && mode.real + moved < LAST_EIGENVALUE;
    survey->unsettled = survey->unsettled || lost || moved > CLEAR_RISE;
    return 0;
}

PetscErrorCode survey_recall(Survey *survey, int index, int *place) {
    Finding *finding = &survey->findings[index];
    if (finding->place < 0) {
        const FemMode *mode = &finding->mode;
        const Symmetry sector = fem_mode_sector(mode);
        const Window window = beside(mode->real + mode->imaginary * I);
        ModeList list;
        PetscCall(solve(survey, &sector, &window, &list));
        PetscCheck(
            list.count > 0, survey->profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
            "the eigenvalue %g turned out to be an artefact of the mesh. Try a finer mesh (--mesh)",
            mode->real);
        finding->place = 0;
    }
    *place = finding->place;
    return 0;
}

static PetscErrorCode choose_window(Survey *survey, int m, bool hopeless, Window *window) {
    Space *space = &survey->profile->space;
    CellValues *flows = NULL;
    Rates rates = {0};
    PetscCall(space_cell_values(space, NULL, survey->profile->state, &flows));
    for (PetscInt cell = 0; cell < space->mesh.cell_count && !hopeless; cell++) {
        element_rates(&rates, &space->elements[cell], flows[cell]);
    }
    const double turns =
        far_field_has_swirl(&survey->profile->far_field) ? FREQUENCY_PER_ROTATION * m / 2 : 0;
    const double half_width =
        fmax(NARROW_HALF_WIDTH,
             turns * (rates.rotation[1] - rates.rotation[0]) + FREQUENCY_PER_SHEAR * rates.shear);
    const double left = half_width / 2;
    *window = (Window){.shift = -left + turns * (rates.rotation[0] + rates.rotation[1]) * I};
    window->modulus = hypot(left + 2 * FEM_CONTINUUM_EDGE, half_width) / hypot(left, half_width);
    window->products = (int)ceil(log(GROWTH) / log(window->modulus));
    window->tolerance = WIDE_TOLERANCE;
    const double edge =
        (left + 2 * FEM_CONTINUUM_EDGE - window->modulus * left) / (1 + window->modulus);
    survey->windows[survey->window_count++] =
        (FemWindow){m, cimag(window->shift) - half_width, cimag(window->shift) + half_width, edge};
    return PetscFree(flows);
}

/* A wide window converges slowly, so each of its modes is finished from a shift beside it. */
static PetscErrorCode examine(Survey *survey, const Symmetry *sector, const Window *wide,
                              bool estimate) {
    ModeList list;
    if (sector->wavenumber == 0) {
        PetscCall(solve(survey, sector, &NARROW, &list));
        PetscCall(record(survey, sector, &list, estimate));
    }
    if (wide != NULL) {
        PetscCall(solve(survey, sector, wide, &list));
        for (int index = 0; index < PetscMin(list.count, estimate ? LISTED : 1); index++) {
            double moved = 0;
            if (!is_known(survey, sector, list.lambda[index], 100 * WIDE_TOLERANCE)) {
                PetscCall(add_nearest(survey, sector, list.lambda[index], estimate, &moved));
            }
        }
    }
    return 0;
}

static double lowest_real_part(const Survey *survey, int m) {
    for (int index = 0; index < survey->count; index++) {
        if (survey->findings[index].mode.m == m) {
            return survey->findings[index].mode.real;
        }
    }
    return INFINITY;
}

static bool has_risen(const Survey *survey, int m) {
    const double last = lowest_real_part(survey, m);
    const double middle = lowest_real_part(survey, m - 1);
    const double first = lowest_real_part(survey, m - 2);
    return m >= LEAST_LAST_WAVENUMBER && last >= middle && middle >= first &&
           last >= first + CLEAR_RISE;
}

/* Lists the sectors of a wavenumber that are to be examined, and returns their number. */
static int choose_sectors(Symmetry sectors[2], const Survey *survey, const FemOptions *options,
                          const Symmetry *only, int m) {
    if (only != NULL) {
        sectors[0] = *only;
        return 1;
    }
    if (!sector_has_parity(&survey->profile->sector)) {
        sectors[0] = sector_without_parity(m);
        return 1;
    }
    int count = 0;
    if (options->wavenumbers != NULL || options->even_modes) {
        sectors[count++] = sector_of(m, PARITY_EVEN);
    }
    sectors[count++] = sector_of(m, PARITY_ODD);
    return count;
}

static PetscErrorCode examine_all(Survey *survey, const FemOptions *options, const Symmetry *only,
                                  bool estimate) {
    const bool quick = options->wavenumbers == NULL;
    bool wanted[FEM_MAX_WAVENUMBER + 1];
    bool all = false;
    PetscCall(fem_wavenumbers_parse(options->wavenumbers, wanted, &all));
    PetscCall(survey_clear(survey));
    double roughness = 0;
    PetscCall(
        space_roughness(&survey->profile->space, survey->profile->state, NULL, &roughness, NULL));
    const bool hopeless = roughness > HOPELESS_ROUGHNESS;
    const int last = hopeless && all && only == NULL ? 0 : FEM_MAX_WAVENUMBER;
    for (int m = 0; m <= last && !survey->risen; m++) {
        Window wide;
        if (only != NULL ? m != only->wavenumber : !wanted[m]) {
            continue;
        }
        if (estimate) {
            progress_note("finite elements: eigenvalues of wavenumber %d", m);
        }
        if (quick) {
            survey->windows[survey->window_count++] =
                (FemWindow){0, -NARROW_HALF_WIDTH, NARROW_HALF_WIDTH, LAST_EIGENVALUE};
        } else {
            PetscCall(choose_window(survey, m, hopeless, &wide));
        }
        Symmetry sectors[2];
        const int count = choose_sectors(sectors, survey, options, only, m);
        for (int index = 0; index < count; index++) {
            PetscCall(examine(survey, &sectors[index], quick ? NULL : &wide, estimate));
        }
        survey->risen = all && only == NULL && has_risen(survey, m);
    }
    return 0;
}

PetscErrorCode survey_all(Survey *survey, const FemOptions *options) {
    return examine_all(survey, options, NULL, true);
}

PetscErrorCode survey_until_growth(Survey *survey) {
    const FemOptions all = {.wavenumbers = "all"};
    PetscCall(survey_clear(survey));
    for (int turn = 0; turn <= FEM_MAX_WAVENUMBER && !survey->risen; turn++) {
        const int m = turn < 2 ? 1 - turn : turn; /* a tilt is the likeliest to grow */
        Symmetry sectors[2];
        Window wide;
        PetscCall(choose_window(survey, m, false, &wide));
        /* The odd modes, which come last, are the likelier to grow. */
        for (int index = choose_sectors(sectors, survey, &all, NULL, m) - 1; index >= 0; index--) {
            PetscCall(examine(survey, &sectors[index], &wide, false));
            if (survey->count > 0 && survey->findings[0].mode.real < CLEAR_GROWTH) {
                return 0;
            }
        }
        survey->risen = has_risen(survey, m);
    }
    return 0;
}

PetscErrorCode survey_again(Survey *survey, const FemOptions *options) {
    const Symmetry lowest = fem_mode_sector(&survey->findings[0].mode);
    return examine_all(survey, options, survey->count > 0 ? &lowest : NULL, false);
}
