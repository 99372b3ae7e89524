/* Every step is entered in the diagram with its eigenvalues, and a bifurcation shows as a change of
 * sign between two of them. The diagram is the whole state, so a resumed run is like any other. */
#include "common/progress.h"
#include "solver/continuation/diagram.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/fem/fem.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/solve/branch.h"

/* Lengths are shares of the larger factor. */
static const double LONGEST_STEP = 0.2, FIRST_STEP = 0.1, FIRST_SIDE_STEP = 0.03, LEAST_STEP = 5e-4;
static const double NEWTON_TOLERANCE = 0.02;

/* A point is located when the real part, or at a fold the slope, is this small. */
static const double REAL_TOLERANCE = 2e-4, SLOPE_TOLERANCE = 1e-2;
enum { MOST_TRIALS = 10, MOST_STEPS = 400 };

static const char *const PARITY_NAMES[] = {"even", "odd", "none"};
enum { NO_PARITY = 2 };

typedef struct {
    const FarField *far_field;
    const ContinuationOptions *options;
    json_t *diagram;
    SolveRange range;
    double unit;
    int number; /* of the branch at hand */
} Tracer;

/* What changes sign at a point: the slope, or the real part of this place in a class's order. */
typedef struct {
    bool fold;
    int m, parity, place;
} Signal;

static double factor_of(const SolveBranch *branch) {
    return creal(spectral_field_scalar(branch->point, 0));
}

static bool is_even(const SolveBranch *branch) {
    return !spectral_field_space(branch->point)->symmetry.has[PARITY_ODD];
}

/* Adds the eigenvalues of one class to the modes of a record. */
static PetscErrorCode examine(json_t *record, bool *doubtful, const SolveBranch *branch, int m,
                              int parity) {
    SolveSpectrum spectrum;
    const SolveEigenRequest request = {{m, {parity == PARITY_EVEN, parity != PARITY_EVEN}, false},
                                       .spectrum = &spectrum};
    SpectralField *mode = NULL;
    double residual = 0;
    PetscCall(solve_eigenpair_find(&mode, &residual, branch->point, &request));
    *doubtful |= spectrum.doubtful;
    for (int k = 0; k < spectrum.count; k++) {
        const double complex lambda = spectrum.lambda[k];
        PetscCall(diagram_append(record, "modes",
                                 json_pack("{s:i, s:s, s:f, s:f, s:b}", "m", m, "parity",
                                           PARITY_NAMES[parity], "real", creal(lambda), "imaginary",
                                           cimag(lambda), "pair",
                                           spectrum.real_operator && cimag(lambda) != 0)));
    }
    return spectral_field_destroy(&mode);
}

/* The mode at a signal's place in a record, where a pair takes two places; NULL if there is none.
 */
static json_t *mode_at(const json_t *record, Signal signal) {
    size_t index = 0;
    json_t *mode = NULL;
    json_array_foreach(json_object_get(record, "modes"), index, mode) {
        if (io_json_number(mode, "m") == signal.m &&
            strcmp(io_json_text(mode, "parity"), PARITY_NAMES[signal.parity]) == 0) {
            signal.place -= 1 + json_is_true(json_object_get(mode, "pair"));
            if (signal.place < 0) {
                return mode;
            }
        }
    }
    return NULL;
}

static double value_of(Signal signal, const json_t *record, const SolveBranch *branch) {
    const json_t *mode = mode_at(record, signal);
    return signal.fold ? branch->slope : mode ? io_json_number(mode, "real") : FEM_CONTINUUM_EDGE;
}

/* Writes a profile, with a mode if there is one, and enters it in a record. */
static PetscErrorCode describe(json_t *record, const Tracer *tracer, const SolveBranch *branch,
                               SpectralField *mode, const char *name) {
    char path[PETSC_MAX_PATH_LEN];
    double norm[2];
    PetscCall(io_folder_join(path, tracer->options->folder, name));
    PetscCall(io_fields_write(path, branch->point, mode != NULL, &mode, tracer->options->command));
    PetscCall(spectral_field_norm(&norm[PARITY_EVEN], branch->point, PARITY_EVEN));
    PetscCall(spectral_field_norm(&norm[PARITY_ODD], branch->point, PARITY_ODD));
    json_t *more = json_pack("{s:f, s:f, s:f, s:s}", "factor", factor_of(branch), "norm",
                             hypot(norm[0], norm[1]), "odd_norm", norm[PARITY_ODD], "file", name);
    CHECK_MEMORY(json_object_update_new(record, more) == 0, name);
    return 0;
}

static PetscErrorCode add_branch(Tracer *tracer, json_t *origin, bool even, double step) {
    return diagram_append(
        tracer->diagram, "branches",
        json_pack("{s:o, s:s, s:n, s:f, s:f, s:[]}", "origin", origin, "parity",
                  even ? "even" : "none", "end", "heading",
                  copysign(1, tracer->options->to - io_json_number(tracer->diagram, "from")),
                  "step", step * tracer->unit, "steps"));
}

/* Enters a point. `found` is the record of its eigenvalue, which a fold has not. */
static PetscErrorCode add_point(Tracer *tracer, const SolveBranch *at, Signal signal,
                                const json_t *found, bool located) {
    const size_t number = json_array_size(json_object_get(tracer->diagram, "points"));
    const double complex lambda =
        io_json_number(found, "real") + I * io_json_number(found, "imaginary");
    const char *kind = signal.fold ? "fold" : cimag(lambda) != 0 ? "hopf" : "pitchfork";
    const SolveEigenRequest request = {
        {signal.m, {signal.parity == PARITY_EVEN, signal.parity != PARITY_EVEN}, false},
        .has_guess = true,
        .guess = lambda,
        .spectrum = NULL};
    SpectralField *mode = NULL;
    double residual = 0;
    char name[64];
    (void)snprintf(name, sizeof name, "point-%zu.h5", number);
    PetscCall(found && located ? solve_eigenpair_find(&mode, &residual, at->point, &request) : 0);
    json_t *point =
        json_pack("{s:s, s:i, s:s, s:f, s:f, s:b, s:i}", "kind", kind, "m", signal.m, "parity",
                  PARITY_NAMES[signal.parity], "real", creal(lambda), "imaginary", cimag(lambda),
                  "located", located, "branch", tracer->number);
    PetscCall(diagram_append(tracer->diagram, "points", point));
    PetscCall(describe(point, tracer, at, mode, name));
    progress_note("%s with m = %d %s the factor %.6g", kind, signal.m,
                  located ? "at" : "roughly near", factor_of(at));
    if (mode && signal.m == 0 && signal.parity == PARITY_ODD && cimag(lambda) == 0) {
        PetscCall(add_branch(tracer, json_integer((json_int_t)number), false, FIRST_SIDE_STEP));
    }
    return spectral_field_destroy(&mode);
}

/* Finds where a signal changes sign within a step, by the secant method kept inside a bracket. */
static PetscErrorCode locate(Tracer *tracer, Signal signal, const SolveBranch *from, double length,
                             double before, double after) {
    double bracket[2] = {0, 1.1 * length};
    double steps[2] = {0, length};
    double values[2] = {before, after};
    /* A trial must not land on a bound. A step that did has only about this length. */
    const SolveRange range = {-INFINITY, INFINITY, tracer->range.least_step / 100,
                              NEWTON_TOLERANCE};
    for (int trial = 1;; trial++) {
        double step = steps[1] - values[1] * (steps[1] - steps[0]) / (values[1] - values[0]);
        step = step > bracket[0] && step < bracket[1] ? step : (bracket[0] + bracket[1]) / 2;
        SolveBranch at;
        json_t *record = json_pack("{s:[]}", "modes");
        bool doubtful = false;
        PetscCall(solve_branch_advance(&at, from, fmax(step, range.least_step), &range));
        PetscCheck(at.point, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "Newton's method failed at a bifurcation near the factor %.6g", factor_of(from));
        PetscCall(signal.fold ? 0 : examine(record, &doubtful, &at, signal.m, signal.parity));
        const double value = value_of(signal, record, &at);
        const bool located = fabs(value) <= (signal.fold ? SLOPE_TOLERANCE : REAL_TOLERANCE);
        if (located || trial == MOST_TRIALS) {
            PetscCall(add_point(tracer, &at, signal, signal.fold ? NULL : mode_at(record, signal),
                                located));
        }
        bracket[(value < 0) != (before < 0)] = at.taken;
        steps[0] = steps[1];
        values[0] = values[1];
        steps[1] = at.taken;
        values[1] = value;
        json_decref(record);
        PetscCall(solve_branch_destroy(&at));
        if (located || trial == MOST_TRIALS) {
            return 0;
        }
    }
}

/* Locates the points of one class between two records. A fold accounts for one real eigenvalue of
 * the branch's own class. */
static PetscErrorCode locate_class(Tracer *tracer, Signal signal, const SolveBranch *from,
                                   const SolveBranch *next, const json_t *last,
                                   const json_t *record) {
    bool fold = from->slope * next->slope < 0 && signal.m == 0 && signal.parity != PARITY_ODD;
    for (; mode_at(last, signal) || mode_at(record, signal); signal.place++) {
        const double before = value_of(signal, last, from);
        const double after = value_of(signal, record, next);
        const bool pair =
            json_is_true(json_object_get(mode_at(before < 0 ? last : record, signal), "pair"));
        if ((before < 0) == (after < 0)) {
            continue;
        }
        if (fold && !pair) {
            fold = false;
        } else {
            PetscCall(locate(tracer, signal, from, next->taken, before, after));
            signal.place += pair;
        }
    }
    return 0;
}

/* Enters a step with the points since the last one, which was at `from`, and saves the diagram. */
static PetscErrorCode add_step(Tracer *tracer, json_t *branch, const SolveBranch *from,
                               SolveBranch *next) {
    const json_t *last = continuation_last_step(branch);
    const int first = is_even(next) ? PARITY_EVEN : NO_PARITY;
    double residual = 0;
    bool doubtful = false;
    char name[64];
    PetscCall(solve_branch_resolve(next, &residual, NEWTON_TOLERANCE));
    json_t *record = json_pack("{s:f, s:[]}", "residual", residual, "modes");
    (void)snprintf(name, sizeof name, "branch-%d-step-%zu.h5", tracer->number,
                   json_array_size(json_object_get(branch, "steps")));
    PetscCall(describe(record, tracer, next, NULL, name));
    if (last && from->slope * next->slope < 0) {
        PetscCall(locate(tracer, (Signal){.fold = true, .parity = first}, from, next->taken,
                         from->slope, next->slope));
    }
    size_t index = 0;
    json_t *item = NULL;
    json_array_foreach(json_object_get(tracer->diagram, "wavenumbers"), index, item) {
        for (int parity = first; parity <= PetscMax(first, PARITY_ODD); parity++) {
            const Signal signal = {.m = (int)json_integer_value(item), .parity = parity};
            PetscCall(examine(record, &doubtful, next, signal.m, parity));
            PetscCall(last ? locate_class(tracer, signal, from, next, last, record) : 0);
        }
    }
    int growing = 0;
    json_array_foreach(json_object_get(record, "modes"), index, item) {
        growing += io_json_number(item, "real") < 0;
    }
    json_object_set_new(record, "growing",
                        doubtful && !growing ? json_null() : json_integer(growing));
    json_object_set_new(branch, "heading", json_real(copysign(1, next->slope)));
    PetscCall(diagram_append(branch, "steps", record));
    progress_note("branch %d, factor %.6g: %d growing%s", tracer->number, factor_of(next), growing,
                  doubtful ? " or more" : "");
    return diagram_save(tracer->diagram, tracer->options->folder);
}

/* Starts at a branch's last step, or at its origin, or else at the first factor. */
static PetscErrorCode take_up(SolveBranch *at, const Tracer *tracer, const json_t *branch) {
    const json_t *last = continuation_last_step(branch);
    const json_t *origin =
        json_array_get(json_object_get(tracer->diagram, "points"),
                       (size_t)json_integer_value(json_object_get(branch, "origin")));
    const json_t *saved = last || tracer->number == 0 ? last : origin;
    const double factor =
        saved ? io_json_number(saved, "factor") : io_json_number(tracer->diagram, "from");
    SpectralField *profile = NULL;
    SpectralField *modes[IO_FIELDS_MODES] = {0};
    if (saved) {
        char path[PETSC_MAX_PATH_LEN];
        int count = 0;
        PetscCall(io_folder_join(path, tracer->options->folder, io_json_text(saved, "file")));
        PetscCall(io_fields_read(path, &profile, &count, modes));
    } else {
        FarField scaled = {0};
        far_field_combine(&scaled, factor, tracer->far_field, 0, tracer->far_field);
        PetscCall(solve_profile_start(&profile, &scaled, 0, false, NULL, NULL));
    }
    PetscCall(solve_branch_start(at, profile, tracer->far_field, factor, modes[0],
                                 io_json_number(branch, "heading")));
    for (int k = 0; k < IO_FIELDS_MODES; k++) {
        PetscCall(spectral_field_destroy(&modes[k]));
    }
    return spectral_field_destroy(&profile);
}

static bool has_arrived(const Tracer *tracer, const json_t *branch) {
    const json_t *last = continuation_last_step(branch);
    const double bound =
        io_json_number(branch, "heading") > 0 ? tracer->range.high : tracer->range.low;
    return last && io_json_number(last, "factor") == bound;
}

static PetscErrorCode trace(Tracer *tracer, json_t *branch) {
    const double longest =
        (tracer->options->step ? tracer->options->step : LONGEST_STEP) * tracer->unit;
    SolveBranch at = {0};
    json_object_set_new(branch, "end", json_null());
    PetscCall(has_arrived(tracer, branch) ? 0 : take_up(&at, tracer, branch));
    if (tracer->number == 0 && !continuation_last_step(branch)) {
        json_object_set_new(branch, "parity", json_string(is_even(&at) ? "even" : "none"));
        PetscCall(add_step(tracer, branch, NULL, &at));
    }
    for (int count = 0; count < MOST_STEPS && at.point && !has_arrived(tracer, branch); count++) {
        SolveBranch next;
        PetscCall(solve_branch_advance(&next, &at, fmin(io_json_number(branch, "step"), longest),
                                       &tracer->range));
        if (next.point) {
            json_object_set_new(branch, "step",
                                json_real(fmax(next.step, FIRST_SIDE_STEP * tracer->unit)));
            PetscCall(add_step(tracer, branch, &at, &next));
        }
        PetscCall(solve_branch_destroy(&at));
        at = next;
    }
    json_object_set_new(branch, "end",
                        json_string(has_arrived(tracer, branch) ? "reached" : "stalled"));
    PetscCall(solve_branch_destroy(&at));
    return diagram_save(tracer->diagram, tracer->options->folder);
}

PetscErrorCode continuation_run(json_t **diagram, const FarField *far_field,
                                const ContinuationOptions *options) {
    CHECK_INPUT(options->step == 0 || (options->step >= 10 * LEAST_STEP && options->step <= 1),
                "the step must lie between %g and 1, not %g", 10 * LEAST_STEP, options->step);
    PetscCall(diagram_open(diagram, far_field, options));
    const double from = io_json_number(*diagram, "from");
    const double unit = fmax(fabs(from), fabs(options->to));
    Tracer tracer = {
        far_field,
        options,
        *diagram,
        {fmin(from, options->to), fmax(from, options->to), LEAST_STEP * unit, NEWTON_TOLERANCE},
        unit,
        0};
    const json_t *branches = json_object_get(*diagram, "branches");
    PetscCall(json_array_size(branches) == 0 ? add_branch(&tracer, json_null(), true, FIRST_STEP)
                                             : 0);
    for (; tracer.number < (options->no_switch ? 1 : (int)json_array_size(branches));
         tracer.number++) {
        PetscCall(trace(&tracer, json_array_get(branches, tracer.number)));
    }
    return 0;
}
