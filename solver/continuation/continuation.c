/* Every step is entered in the diagram with its eigenvalues, and a bifurcation shows as a change of
 * sign between two of them. The diagram is the whole state, so a resumed run is like any other. */
#include "solver/continuation/continuation.h"

#include "common/progress.h"
#include "solver/continuation/list.h"
#include "solver/continuation/place.h"
#include "solver/continuation/points.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/terms/sector.h"

#include <unistd.h>

/* Lengths are shares of the larger factor. */
static const double LONGEST_STEP = 0.2, FIRST_STEP = 0.1, FIRST_SIDE_STEP = 0.03, LEAST_STEP = 1e-4;

/* A step that lands on a bound may be longer than the others by this ratio. */
static const double LANDING = 1.2;
enum { MOST_STEPS = 400, DEFAULT_WAVENUMBERS = 4 };

typedef struct {
    ContinuationDiagram *diagram;
    ProfileName *name;
    const ContinuationOptions *options;
    char path[PETSC_MAX_PATH_LEN];
    SolveLine line;
    SolveStepping stepping;
    double unit;
    int number; /* of the branch at hand */
} Tracer;

static ContinuationBranch *branch_of(const Tracer *tracer) {
    return &tracer->diagram->branches[tracer->number];
}

static PetscErrorCode save(const Tracer *tracer) {
    return continuation_diagram_write(tracer->path, tracer->diagram, tracer->options->command);
}

static PetscErrorCode add_branch(Tracer *tracer, int origin, Symmetry sector, double step) {
    ContinuationDiagram *diagram = tracer->diagram;
    const ContinuationBranch branch = {
        origin, sector, .heading = copysign(1, diagram->request.to - diagram->request.from),
        .step = step * tracer->unit};
    LIST_APPEND(diagram->branches, diagram->branch_count, branch);
    return 0;
}

/* Adds the axisymmetric branches that leave the points from this one on. */
static PetscErrorCode add_side_branches(Tracer *tracer, int first) {
    for (int k = first; k < tracer->diagram->point_count; k++) {
        const ContinuationPoint *point = &tracer->diagram->points[k];
        if (point->kind != CONTINUATION_PITCHFORK || point->sector.wavenumber != 0 ||
            !sector_is(&point->sector, PARITY_ODD)) {
            continue;
        }
        if (sector_has_parity(&branch_of(tracer)->sector)) {
            PetscCall(add_branch(tracer, k, sector_without_parity(0), FIRST_SIDE_STEP));
        } else if (tracer->number == 0) {
            /* The run began on a side branch, and has come back to the one that this left. */
            PetscCall(add_branch(tracer, k, sector_of(0, PARITY_EVEN), FIRST_SIDE_STEP));
        }
    }
    return 0;
}

/* Saves a place of the branch at hand, and enters it with its eigenvalues. */
static PetscErrorCode add_step(Tracer *tracer, const SolveBranch *at) {
    const ContinuationRequest *request = &tracer->diagram->request;
    ContinuationBranch *branch = branch_of(tracer);
    ContinuationStep step = {.place.factor = at->factor, .residual = at->residual};
    (void)snprintf(step.place.file, sizeof step.place.file, "branch-%d-step-%d.h5", tracer->number,
                   branch->count);
    PetscCall(place_save(&step.place, at->point, NULL, tracer->options));
    for (int m = 0; m <= FEM_MAX_WAVENUMBER; m++) {
        if (request->tracked[m]) {
            PetscCall(continuation_census_take(&step.census, at->point, &at->spectrum, m,
                                               request->frequency));
        }
    }
    LIST_APPEND(branch->steps, branch->count, step);
    branch->heading = copysign(1, at->slope);
    return 0;
}

static PetscErrorCode report_step(const Tracer *tracer) {
    const ContinuationStep *step = continuation_last_step(branch_of(tracer));
    progress_note("branch %d, factor %.6g: %d growing%s", tracer->number, step->place.factor,
                  PetscMax(continuation_census_growing(&step->census), 0),
                  step->census.doubtful ? " or more" : "");
    return save(tracer);
}

static PetscErrorCode start_first(SolveBranch *at, Tracer *tracer) {
    const ContinuationRequest *request = &tracer->diagram->request;
    SpectralField *profile = NULL;
    PetscCall(place_first(&profile, tracer->name, request));
    PetscCall(solve_branch_start(at, profile, &tracer->line, request->from,
                                 branch_of(tracer)->heading, &tracer->stepping));
    branch_of(tracer)->sector = spectral_field_space(at->point)->symmetry;
    PetscCall(add_step(tracer, at));
    PetscCall(report_step(tracer));
    return spectral_field_destroy(&profile);
}

static PetscErrorCode start_at_origin(SolveBranch *at, const Tracer *tracer) {
    const ContinuationBranch *branch = branch_of(tracer);
    const ContinuationPlace *origin = &tracer->diagram->points[branch->origin].place;
    SolveCritical crossing;
    PetscCall(place_load_crossing(&crossing, &(SolvePlane){.line = tracer->line},
                                  tracer->options->folder, origin->file));
    if (sector_has_parity(&branch->sector)) {
        PetscCall(solve_branch_start(at, crossing.profile, &tracer->line, origin->factor,
                                     branch->heading, &tracer->stepping));
    } else {
        PetscCall(solve_branch_start_along(at, crossing.profile, &tracer->line, origin->factor,
                                           crossing.mode));
    }
    return solve_critical_destroy(&crossing);
}

/* Starts at the branch's last step, or at its origin, or else at the first factor. */
static PetscErrorCode take_up(SolveBranch *at, Tracer *tracer) {
    const ContinuationBranch *branch = branch_of(tracer);
    const ContinuationStep *last = continuation_last_step(branch);
    if (!last) {
        return branch->origin < 0 ? start_first(at, tracer) : start_at_origin(at, tracer);
    }
    char path[PETSC_MAX_PATH_LEN];
    SpectralField *profile = NULL;
    PetscCall(io_folder_join(path, tracer->options->folder, last->place.file));
    PetscCall(io_fields_read(path, &profile, NULL, NULL));
    PetscCall(solve_branch_start(at, profile, &tracer->line, last->place.factor, branch->heading,
                                 &tracer->stepping));
    return spectral_field_destroy(&profile);
}

static bool has_arrived(const ContinuationBranch *branch, const SolveStepping *stepping) {
    const ContinuationStep *last = continuation_last_step(branch);
    return last && last->place.factor == (branch->heading > 0 ? stepping->high : stepping->low);
}

static bool is_finished(const ContinuationBranch *branch, const SolveStepping *stepping) {
    return branch->end == CONTINUATION_JOINED ||
           (branch->end == CONTINUATION_REACHED && has_arrived(branch, stepping));
}

static void stall(ContinuationBranch *branch, const char *reason) {
    branch->end = CONTINUATION_STALLED;
    (void)snprintf(branch->reason, sizeof branch->reason, "%s", reason);
}

/* Moves `at` one step on, and enters that with the points that it passes. */
static PetscErrorCode advance(SolveBranch *at, Tracer *tracer) {
    ContinuationDiagram *diagram = tracer->diagram;
    const double step = fmin(branch_of(tracer)->step, diagram->request.step * tracer->unit);
    const int first_point = diagram->point_count;
    SolveBranch next;
    SolveStop stop = SOLVE_STOP_NONE;
    PetscCall(solve_branch_advance(&next, &stop, at, step, &tracer->stepping));
    if (stop == SOLVE_STOP_BRANCH_POINT) {
        stall(branch_of(tracer), "another branch crosses it, or passes too close to be told apart");
        return save(tracer);
    }
    if (stop == SOLVE_STOP_NEWTON) {
        stall(branch_of(tracer), "no step can be corrected, however short");
        return save(tracer);
    }
    PetscCall(add_step(tracer, &next));
    if (branch_of(tracer)->count > 1) {
        PetscCall(points_enter(diagram, tracer->number, &(Stride){at, &next, &tracer->stepping},
                               tracer->options));
        PetscCall(add_side_branches(tracer, first_point));
    }
    ContinuationBranch *branch = branch_of(tracer);
    if (has_arrived(branch, &tracer->stepping)) {
        branch->end =
            CONTINUATION_REACHED; /* and an extension need not start with a landing's step */
    } else {
        branch->step = next.step;
    }
    if (next.reflected) {
        branch->end = CONTINUATION_JOINED;
    }
    PetscCall(solve_branch_destroy(at));
    *at = next;
    return report_step(tracer);
}

static PetscErrorCode trace(Tracer *tracer) {
    SolveBranch at = {0};
    if (has_arrived(branch_of(tracer), &tracer->stepping)) {
        branch_of(tracer)->end = CONTINUATION_REACHED;
        return save(tracer);
    }
    branch_of(tracer)->end = CONTINUATION_OPEN;
    PetscCall(take_up(&at, tracer));
    for (int count = 0; count < MOST_STEPS && branch_of(tracer)->end == CONTINUATION_OPEN;
         count++) {
        PetscCall(advance(&at, tracer));
    }
    if (branch_of(tracer)->end == CONTINUATION_OPEN) {
        stall(branch_of(tracer), "it took all the steps of one run; repeat the command to go on");
        PetscCall(save(tracer));
    }
    return solve_branch_destroy(&at);
}

static int branches_wanted(const Tracer *tracer) {
    return tracer->options->no_switch ? 1 : tracer->diagram->branch_count;
}

/* The longest step that a diagram was allowed. Release 1.0 left only the steps to tell it by. */
static double longest_step(const ContinuationDiagram *diagram) {
    const ContinuationRequest *request = &diagram->request;
    if (request->step != 0) {
        return request->step;
    }
    double longest = 0;
    for (int number = 0; number < diagram->branch_count; number++) {
        const ContinuationStep *steps = diagram->branches[number].steps;
        for (int k = 1; k < diagram->branches[number].count; k++) {
            longest = fmax(longest, fabs(steps[k].place.factor - steps[k - 1].place.factor));
        }
    }
    return longest / (LANDING * fmax(fabs(request->from), fabs(request->to)));
}

static void aim(Tracer *tracer) {
    const ContinuationRequest *request = &tracer->diagram->request;
    tracer->unit = fmax(fabs(request->from), fabs(request->to));
    tracer->line = place_line(request);
    tracer->stepping = (SolveStepping){fmin(request->from, request->to),
                                       fmax(request->from, request->to),
                                       LEAST_STEP * tracer->unit,
                                       SOLVE_CARE_GUARDED,
                                       .resolves = true,
                                       .frequency = request->frequency};
}

static PetscErrorCode resume(Tracer *tracer, const ContinuationRequest *request) {
    ContinuationDiagram *diagram = tracer->diagram;
    PetscCall(continuation_diagram_read(diagram, tracer->path));
    const double had = longest_step(diagram);
    const bool extends = request->to != diagram->request.to;
    PetscCall(
        continuation_request_resume(&diagram->request, request, tracer->options, tracer->path));
    aim(tracer);
    bool finished = diagram->branch_count > 0;
    for (int number = 0; finished && number < branches_wanted(tracer); number++) {
        finished = is_finished(&diagram->branches[number], &tracer->stepping);
    }
    if (tracer->options->step != 0) {
        PetscCall(continuation_request_shorten(had, request->step, finished, tracer->path));
    }
    progress_note("resuming the branch from %s", tracer->path);
    if (diagram->branch_count > 0 && diagram->branches->count > 0) {
        PetscCall(place_first(NULL, tracer->name, &diagram->request));
    }
    return extends && finished ? save(tracer) : 0;
}

static PetscErrorCode make_request(ContinuationRequest *request, const ProfileName *name,
                                   const ContinuationOptions *options) {
    ContinuationRequest defaults = {.from = 1, .step = LONGEST_STEP};
    if (options->direction || (options->to == 1 && name->identity.origin == PROFILE_FROM_REST)) {
        defaults.from = 0;
    }
    for (int m = 0; m < DEFAULT_WAVENUMBERS; m++) {
        defaults.tracked[m] = true;
    }
    CHECK_INPUT(options->direction || far_field_degree(&name->far_field) > 0,
                "the far field is zero, and so are all its multiples");
    return continuation_request_make(request, name, options, &defaults);
}

PetscErrorCode continuation_run(ContinuationDiagram *diagram, ProfileName *name,
                                const ContinuationOptions *options) {
    Tracer tracer = {diagram, name, options, .number = 0};
    ContinuationRequest request;
    IoFolderLock lock = {0};
    PetscCall(make_request(&request, name, options));
    PetscCall(io_folder_join(tracer.path, options->folder, CONTINUATION_DIAGRAM_FILE));
    CHECK_INPUT(request.from != request.to || access(tracer.path, F_OK) == 0,
                "the branch would start and end at the factor %g", request.from);
    PetscCall(io_folder_lock(&lock, options->folder));
    *diagram = (ContinuationDiagram){.request = request};
    if (access(tracer.path, F_OK) == 0) {
        PetscCall(resume(&tracer, &request));
    } else {
        aim(&tracer);
    }
    if (diagram->branch_count == 0) {
        PetscCall(add_branch(&tracer, -1, sector_of(0, PARITY_EVEN), FIRST_STEP));
    }
    for (; tracer.number < branches_wanted(&tracer); tracer.number++) {
        if (!is_finished(branch_of(&tracer), &tracer.stepping)) {
            PetscCall(trace(&tracer));
        }
    }
    io_folder_unlock(&lock);
    return 0;
}
