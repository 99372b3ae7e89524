#include "solver/search/descent.h"

#include <cblas.h>
#include <lapacke.h>

#include "solver/search/projection.h"

/* Steps are limited to this share of the profile's size, as the tangent space measures both. */
static const double TRUST = 0.25;

/* A step that promises less than this is not worth taking. */
static const double LEAST_GAIN = 5e-4;

/* The share of the promised gain that a step must deliver. */
static const double SUFFICIENT_SHARE = 0.1;

/* A step that lands this far past the aim is shortened: a larger profile costs more to certify. */
static const double OVERSHOOT = 0.003;

static const double BACKTRACK = 0.4;

/* Between that of the outflow of degree 2, which is 0.56, and that of a rigid swirl. */
static const double STRAIN_PER_SPEED = 0.7;

/* The eigenvalue near the present far field, to first order. */
typedef struct {
    int degrees;
    SearchObjective objective;
    double gradient[SEARCH_MAX_DEGREES];
    double metric[SEARCH_MAX_DEGREES * SEARCH_MAX_DEGREES];
} Model;

static FemOptions choose_options(const SearchOptions *search, const JournalEntry *entry) {
    FemOptions options = search->fem;
    const double strain = search->objective == SEARCH_SPEED ? entry->gamma * STRAIN_PER_SPEED
                                                            : entry->gamma / GAMMA_PER_STRAIN;
    options.mesh = entry->level == LEVEL_FINAL ? options.mesh : JOURNAL_MESHES[entry->level];
    options.scale = 2 * sqrt(1 + strain);
    return options;
}

static void read_summary(const FemSummary *summary, JournalEntry *entry) {
    entry->lambda = fem_track_lowest(summary);
    entry->next_lambda = summary->mode_count > 1 ? summary->modes[1].real : FEM_CONTINUUM_EDGE;
}

PetscErrorCode descent_review(Descent *descent) {
    const FemOptions options = choose_options(descent->options, &descent->current);
    PetscCall(fem_track_review(descent->track, &options, &descent->summary));
    read_summary(&descent->summary, &descent->current);
    return 0;
}

/* Moves the track, or makes one, and fills in the entry's eigenvalues: infinite if it stalls. */
static PetscErrorCode evaluate(Descent *descent, JournalEntry *entry) {
    const FarField far_field = journal_far_field(entry);
    const FemOptions options = choose_options(descent->options, entry);
    if (descent->track == NULL) {
        PetscCall(fem_track_create(descent->communicator, &far_field, &options, &descent->track,
                                   &descent->summary));
    } else {
        PetscCall(fem_track_move(descent->track, &far_field, &options, &descent->summary));
    }
    read_summary(&descent->summary, entry);
    return 0;
}

PetscErrorCode descent_place(Descent *descent, const JournalEntry *entry) {
    if (descent->current.level != entry->level) {
        PetscCall(fem_track_destroy(&descent->track));
    }
    descent->current = *entry;
    PetscCall(evaluate(descent, &descent->current));
    if (isinf(descent->current.lambda)) {
        PetscCall(fem_track_destroy(&descent->track));
        PetscCall(evaluate(descent, &descent->current));
    }
    return 0;
}

static double square_norm(const Model *model, const double *vector) {
    double product[SEARCH_MAX_DEGREES];
    cblas_dsymv(CblasColMajor, CblasLower, model->degrees, 1, model->metric, model->degrees, vector,
                1, 0, product, 1);
    return cblas_ddot(model->degrees, vector, 1, product, 1);
}

/* The Barzilai-Borwein length |s|^2 / (s . y), or infinity where the eigenvalue is not convex. */
static double secant_length(const Model *model, const JournalEntry *current,
                            const JournalEntry *previous) {
    double step[SEARCH_MAX_DEGREES];
    double curvature = 0;
    if (previous == NULL) {
        return INFINITY;
    }
    for (int index = 0; index < model->degrees; index++) {
        step[index] = current->coefficient[index] - previous->coefficient[index];
        curvature += step[index] * (model->gradient[index] - current->gradient[index]);
    }
    return curvature > 0 ? square_norm(model, step) / curvature : INFINITY;
}

/* The step to the projection of a move down the gradient. */
static PetscErrorCode propose(const Model *model, const JournalEntry *current,
                              const JournalEntry *previous, double step[SEARCH_MAX_DEGREES]) {
    const int degrees = model->degrees;
    Model solved = *model; /* its gradient becomes the gradient in the metric */
    FarField trial = journal_far_field(current);
    const bool swirl = far_field_has_swirl(&trial);
    PetscCheck(LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', degrees, 1, solved.metric, degrees,
                             solved.gradient, degrees) == 0,
               PETSC_COMM_SELF, PETSC_ERR_MAT_CH_ZRPVT,
               "the tangent space is degenerate. Try fewer --degrees");
    const double longest = TRUST * sqrt(square_norm(model, current->coefficient) /
                                        square_norm(model, solved.gradient));
    const double length = fmin(secant_length(model, current, previous), longest);
    cblas_daxpy(degrees, -length, solved.gradient, 1, &trial.coefficient[1], 1);
    PetscCall(projection_apply(&trial, degrees, model->metric, current->gamma, model->objective));
    /* By symmetry, a far field without swirl gains none. Rounding errors must not add any. */

    for (int index = 0; index < degrees; index++) {
        const bool moves = swirl || index % 2 == 1;
        step[index] = moves ? trial.coefficient[index + 1] - current->coefficient[index] : 0;
    }
    return 0;
}

PetscErrorCode descent_step(Descent *descent, const JournalEntry *previous, double aim,
                            bool *moved) {
    const JournalEntry start = descent->current;
    Model model = {.degrees = descent->options->degrees, .objective = descent->options->objective};
    double step[SEARCH_MAX_DEGREES] = {0};
    bool strayed = false;
    PetscCall(fem_track_gradient(descent->track, model.degrees, model.gradient, model.metric));
    descent->growth = cblas_ddot(model.degrees, model.gradient, 1, start.coefficient, 1);
    PetscCall(propose(&model, &start, previous, step));
    const double promise = -cblas_ddot(model.degrees, model.gradient, 1, step, 1);
    double fraction = promise > 0 ? fmin(1, (start.lambda - aim) / promise) : 0;
    *moved = false;
    while (!*moved && fraction * promise >= LEAST_GAIN) {
        JournalEntry trial = start;
        cblas_daxpy(model.degrees, fraction, step, 1, trial.coefficient, 1);
        memcpy(trial.gradient, model.gradient, sizeof trial.gradient);
        PetscCall(evaluate(descent, &trial));
        const double gain = start.lambda - trial.lambda;
        const double to_aim = fraction * (start.lambda - aim) / gain;
        const bool overshot = trial.lambda < aim - OVERSHOOT && to_aim * promise >= LEAST_GAIN;
        *moved = !overshot && gain >= SUFFICIENT_SHARE * fraction * promise;
        strayed = !*moved;
        descent->current = *moved ? trial : start;
        fraction = overshot ? to_aim : BACKTRACK * fraction;
    }
    if (strayed) {
        PetscCall(descent_place(descent, &start));
    }
    return 0;
}
