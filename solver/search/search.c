/* The outer loop of the search: over gamma_U, and from mesh to mesh. */
#include "solver/search/search.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/search/descent.h"
#include "solver/search/projection.h"

/* The search aims this far below the target, and is content with the smaller margin. */
static const double AIM_MARGIN = 0.01;
static const double LEAST_MARGIN = 0.005;

/* The least speed is found when lambda is within this of the target, and below it. */
static const double SPEED_MARGIN = 1e-3;
static const double SPEED_RATIO = 1.1; /* the largest, of successive bounds */

/* This far below the target, the speed shrinks without waiting for the descent to stall. */
static const double SPEED_SURPLUS = 0.03;

static const double GAMMA_GROWTH = 1.08;
static const double START_GROWTH = 1.25;

static PetscErrorCode check_options(const SearchOptions *options) {
    CHECK_INPUT(options->degrees >= 1 && options->degrees <= SEARCH_MAX_DEGREES,
                "the number of degrees must be from 1 to %d", SEARCH_MAX_DEGREES);
    CHECK_INPUT(options->target < FEM_CONTINUUM_EDGE,
                "the target must be below 1/4, where the continuous spectrum begins");
    CHECK_INPUT(options->first_gamma >= 0 && options->last_gamma > 0 &&
                    options->last_gamma >= options->first_gamma,
                "gamma must be positive, and its first value at most its last");
    CHECK_INPUT(far_field_is_even(&options->start),
                "the search keeps mirror symmetry, and the start has none. Leave out its odd part");
    CHECK_INPUT(options->max_steps > 0, "the number of steps must be positive");
    PetscCall(fem_track_check(&options->fem));
    return 0;
}

/* Cuts the start to the degrees and to the first gamma. A start with no eigenvalue has no gradient
 * either, so it is enlarged until it has one. */
static PetscErrorCode begin(Descent *descent) {
    const SearchOptions *options = descent->options;
    JournalEntry entry = {.level = LEVEL_COARSE};
    memcpy(entry.coefficient, &options->start.coefficient[1], sizeof(double) * options->degrees);
    const FarField start = journal_far_field(&entry);
    const double size = projection_gamma(&start, options->objective);
    CHECK_INPUT(size > 0,
                "the start is zero in degrees 1 to %d. Give another --start, or more --degrees",
                options->degrees);
    CHECK_INPUT(
        options->first_gamma > 0 || size <= options->last_gamma,
        "the start needs gamma = %.6g, which is above the limit of %.6g. Raise --max-gamma, or "
        "shrink the start with --gamma",
        size, options->last_gamma);
    double factor = options->first_gamma > 0 ? fmin(1, options->first_gamma / size) : 1;
    do {
        entry.gamma = fmax(options->first_gamma, factor * size);
        PetscCheck(entry.gamma <= options->last_gamma, descent->communicator,
                   PETSC_ERR_NOT_CONVERGED,
                   "found no eigenvalue to follow, on the coarse mesh, at multiples of the start "
                   "with gamma up to %.6g. Try another --start, or a larger --max-gamma",
                   descent->current.gamma);
        for (int index = 0; index < options->degrees; index++) {
            entry.coefficient[index] = factor * start.coefficient[index + 1];
        }
        PetscCall(descent_place(descent, &entry));
        factor *= START_GROWTH;
    } while (descent->current.lambda >= FEM_CONTINUUM_EDGE);
    return 0;
}

static PetscErrorCode record(const Descent *descent, Journal *journal) {
    const JournalEntry *entry = &descent->current;
    progress_note("search: step %d, gamma %.1f, lambda %.5f on the %s mesh", journal->count,
                  entry->gamma, entry->lambda, JOURNAL_MESHES[entry->level]);
    PetscCall(journal_append(journal, entry));
    PetscCall(journal_save(descent->communicator, descent->options, journal));
    return 0;
}

/* The entry that the last step came from, if the last entry is a step. */
static const JournalEntry *previous_entry(const Journal *journal) {
    if (journal->count < 2) {
        return NULL;
    }
    const JournalEntry *last = &journal->entries[journal->count - 1];
    return last[-1].level == last->level && last[-1].gamma == last->gamma ? last - 1 : NULL;
}

static bool is_on_target(const Descent *descent) {
    const double excess = descent->current.lambda - descent->options->target;
    return descent->options->objective == SEARCH_SPEED ? excess < 0 && excess > -SPEED_MARGIN
                                                       : excess < -LEAST_MARGIN;
}

/* After a stall: gamma grows; or the far field and its top speed take a Newton step together. */
static PetscErrorCode change_gamma(const Descent *descent, JournalEntry *next) {
    const SearchOptions *options = descent->options;
    const double excess = next->lambda - options->target + SPEED_MARGIN / 2;
    const double newton =
        descent->growth < 0 ? 1 - excess / descent->growth : copysign(INFINITY, excess);
    const bool speed = options->objective == SEARCH_SPEED;
    const double ratio = speed ? fmin(fmax(newton, 1 / SPEED_RATIO), SPEED_RATIO) : GAMMA_GROWTH;
    const double gamma = fmin(next->gamma * ratio, options->last_gamma);
    PetscCheck(gamma != next->gamma, descent->communicator, PETSC_ERR_NOT_CONVERGED,
               "the descent stalled at lambda = %.5f with gamma = %.6g. Try a larger "
               "--max-gamma, more --degrees or another --start",
               next->lambda, next->gamma);
    for (int index = 0; speed && index < options->degrees; index++) {
        next->coefficient[index] *= gamma / next->gamma;
    }
    next->gamma = gamma;
    return 0;
}

/* Makes the next entry: a step further down, with another gamma, or on a finer mesh. What it does
 * depends on the journal alone, so a resumed search takes the same path. */
static PetscErrorCode advance(Descent *descent, const Journal *journal, bool *finished) {
    const SearchOptions *options = descent->options;
    const char *mesh = options->fem.mesh != NULL ? options->fem.mesh : "";
    const bool speed = options->objective == SEARCH_SPEED;
    bool moved = false;
    *finished = !speed && descent->current.level == LEVEL_FINAL && is_on_target(descent);
    PetscCheck(*finished || journal->count <= options->max_steps, descent->communicator,
               PETSC_ERR_NOT_CONVERGED,
               "lambda is %.5f after %d steps. A larger --max-steps resumes from there",
               descent->current.lambda, journal->count - 1);
    descent->growth = 0;
    if (speed ? descent->current.lambda > options->target - SPEED_SURPLUS
              : !is_on_target(descent)) {
        PetscCall(descent_step(descent, previous_entry(journal),
                               speed ? -INFINITY : options->target - AIM_MARGIN, &moved));
    }
    if (moved) {
        return 0;
    }
    JournalEntry next = descent->current;
    if (!is_on_target(descent)) {
        PetscCall(change_gamma(descent, &next));
    } else if (next.level != LEVEL_FINAL) {
        next.level = strcmp(mesh, "coarse") != 0 && strcmp(mesh, "medium") != 0 ? next.level + 1
                                                                                : LEVEL_FINAL;
    } else {
        PetscCall(descent_review(descent));
        *finished = is_on_target(descent);
        return 0;
    }
    return descent_place(descent, &next);
}

static PetscErrorCode descend(Descent *descent, Journal *journal) {
    PetscCall(journal_load(descent->communicator, descent->options, journal));
    if (journal->count > 0) {
        journal->count--;
        progress_note("search: resuming at step %d", journal->count);
        PetscCall(descent_place(descent, &journal->entries[journal->count]));
    } else {
        PetscCall(begin(descent));
    }
    for (bool finished = false; !finished;) {
        PetscCall(record(descent, journal));
        PetscCall(advance(descent, journal, &finished));
    }
    return 0;
}

PetscErrorCode search_run(MPI_Comm communicator, const SearchOptions *options,
                          SearchResult *result) {
    Descent descent = {.communicator = communicator, .options = options};
    Journal journal = {0};
    PetscCall(check_options(options));
    const PetscErrorCode failure = descend(&descent, &journal);
    *result = (SearchResult){.far_field = journal_far_field(&descent.current),
                             .summary = descent.summary,
                             .gamma = descent.current.gamma,
                             .steps = journal.count - 1};
    result->speed = far_field_magnitude(&result->far_field);
    far_field_bounds(&result->strain, &result->curvature, &result->far_field);
    PetscCall(PetscFree(journal.entries));
    /* Destruction is collective, and only a lack of convergence is sure to be on every rank. */
    if (failure == 0 || failure == PETSC_ERR_NOT_CONVERGED) {
        PetscCall(fem_track_destroy(&descent.track));
    }
    PetscCall(failure);
    return 0;
}
