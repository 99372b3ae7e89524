#include "solver/evolution/evolution.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/checkpoint.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/profile/reach.h"
#include "solver/solve/flow.h"
#include "solver/solve/solve.h"

#include <unistd.h>

/* Times that differ by less than this share are the same. */
static const double TIME_ROUNDING = 1e-9;

typedef struct {
    const FarField *far_field;
    const EvolutionOptions *options;
    IoHistory *history;
    SpectralField *profile, *modes[CERTIFICATE_EIGENPAIRS];
    SolveFlow *flow;
    SolveFlowOptions stepping;
    IoFolderLock lock;
    char key[256];
    IoCheckpointLabel label;
    char checkpoint_path[PETSC_MAX_PATH_LEN], profile_path[PETSC_MAX_PATH_LEN];
} Run;

static PetscErrorCode check_options(const FarField *far_field, const EvolutionOptions *options) {
    const struct {
        const char *name;
        double value, least, greatest;
    } ranges[] = {{"the perturbation", options->perturbation, -1e6, 1e6},
                  {"the last time", options->until, 0, 1e6},
                  {"the time between snapshots", options->every, 1e-6, 1e6},
                  {"the residual", options->residual, 1e-9, 1e3},
                  {"the tolerance", options->tolerance, 1e-10, 0.1},
                  {"the step", options->step == 0 ? 1 : options->step, 1e-6, 1e6}};
    for (size_t k = 0; k < sizeof ranges / sizeof *ranges; k++) {
        CHECK_INPUT(ranges[k].value >= ranges[k].least && ranges[k].value <= ranges[k].greatest,
                    "%s must lie between %g and %g, not %g", ranges[k].name, ranges[k].least,
                    ranges[k].greatest, ranges[k].value);
    }
    CHECK_INPUT(options->until / options->every < IO_HISTORY_MOST_SNAPSHOTS,
                "that is more than %d snapshots; raise --every", IO_HISTORY_MOST_SNAPSHOTS);
    const char *parity = options->parity;
    CHECK_INPUT(!parity || strcmp(parity, "even") == 0 || strcmp(parity, "odd") == 0,
                "the parity is even or odd, not '%s'", parity);
    CHECK_INPUT(!parity || far_field_is_even(far_field),
                "this far field has no mirror symmetry, so its modes have no parity");
    return 0;
}

/* Finds the axisymmetric mode of lowest real part, if there is one. */
static PetscErrorCode find_mode(Run *run) {
    const char *wanted = run->options->parity;
    const bool even = far_field_is_even(run->far_field);
    for (int parity = even; parity >= PARITY_EVEN; parity--) {
        const SolveEigenRequest request = {.symmetry.has = {!parity, parity}};
        SpectralField *mode = NULL;
        double residual = 0;
        if (!wanted || strcmp(wanted, parity == PARITY_ODD ? "odd" : "even") == 0) {
            PetscCall(solve_eigenpair_find(&mode, &residual, run->profile, &request));
        }
        if (mode && (!run->modes[0] || creal(spectral_field_scalar(mode, 0)) <
                                           creal(spectral_field_scalar(run->modes[0], 0)))) {
            SpectralField *higher = run->modes[0];
            run->modes[0] = mode;
            mode = higher;
        }
        PetscCall(spectral_field_destroy(&mode));
    }
    PetscCheck(run->modes[0] || run->options->perturbation == 0, PETSC_COMM_SELF,
               PETSC_ERR_NOT_CONVERGED,
               "there is no eigenfunction to perturb along: no %s%saxisymmetric eigenvalue was "
               "found below 1/4. Try a larger far field",
               wanted ? wanted : "", wanted ? " " : "");
    return run->modes[0] ? spectral_field_normalise(run->modes[0], true) : 0;
}

static PetscErrorCode start(Run *run) {
    const EvolutionOptions *options = run->options;
    double residual = 0;
    PetscCall(profile_reach(&run->profile, run->far_field, &(ProfileOptions){0}));
    PetscCall(solve_refine(run->profile, &residual, NULL,
                           &(SolveRefinement){.target = options->residual}));
    PetscCall(solve_flow_settle_profile(run->profile));
    PetscCall(find_mode(run));
    PetscCall(io_fields_write(run->profile_path, run->profile, run->modes[0] != NULL, run->modes,
                              options->command));
    return solve_flow_create(&run->flow, run->profile,
                             options->perturbation != 0 ? run->modes[0] : NULL,
                             options->perturbation, &(SolveFlowState){0}, &run->stepping);
}

static PetscErrorCode pass_departure(IoCheckpoint *checkpoint, Blocks *blocks) {
    PetscCall(
        io_checkpoint_pass_fields(checkpoint, "even", "", &blocks->block[PARITY_EVEN][REAL_PART]));
    return io_checkpoint_pass_fields(checkpoint, "odd", "", &blocks->block[PARITY_ODD][REAL_PART]);
}

static PetscErrorCode restore(Run *run, IoCheckpoint *checkpoint) {
    IoHistory *history = run->history;
    const Array *rows = io_checkpoint_array(checkpoint, "history");
    PetscCheck(rows && rows->count == 1 && rows->rows > 0 && rows->columns == IO_HISTORY_COLUMNS,
               PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "%s has no history",
               run->checkpoint_path);
    PetscCall(io_fields_read(run->profile_path, &run->profile, NULL, run->modes));
    CHECK_INPUT(far_field_equal(spectral_field_far_field(run->profile), run->far_field),
                "%s has another far field", run->profile_path);
    history->count = rows->rows;
    PetscCall(PetscMalloc1(history->count, &history->rows));
    memcpy(history->rows, rows->values, history->count * sizeof *history->rows);

    SolveFlowState state = {.time = history->rows[history->count - 1][IO_HISTORY_TIME]};
    const SpectralSpace *space = spectral_field_space(run->profile);
    Blocks blocks = {0};
    SpectralField *departure = NULL;
    PetscCall(io_checkpoint_get_numbers(checkpoint, "step", 1, &state.step));
    PetscCall(pass_departure(checkpoint, &blocks));
    PetscCall(spectral_field_from_blocks(&departure, &blocks, space->kappa, space->symmetry, NULL));
    blocks_destroy(&blocks);
    PetscCall(solve_flow_create(&run->flow, run->profile, departure, 1, &state, &run->stepping));
    progress_note("resuming from tau = %g", state.time);
    return spectral_field_destroy(&departure);
}

/* Snapshots took long to make, so a run that cannot be resumed is not replaced. */
static PetscErrorCode resume(Run *run) {
    IoCheckpoint *checkpoint = NULL;
    PetscErrorCode code = io_checkpoint_read(run->checkpoint_path, &run->label, &checkpoint);
    code = code ? code : restore(run, checkpoint);
    Error cause;
    error_set(&cause, "%s", code ? failure_message(code) : "");
    PetscCall(io_checkpoint_destroy(&checkpoint));
    PetscCheck(!code, PETSC_COMM_SELF, code,
               "%s. The run in %s cannot be continued by this command: choose another folder, or "
               "remove that one",
               cause.message, run->options->folder);
    return 0;
}

static PetscErrorCode write_checkpoint(const Run *run, const SpectralField *departure,
                                       double step) {
    const Array rows = {1, run->history->count, IO_HISTORY_COLUMNS, run->history->rows[0]};
    IoCheckpoint *checkpoint = NULL;
    Blocks blocks = {0};
    PetscCall(spectral_field_to_blocks(&blocks, departure));
    PetscCall(io_checkpoint_create(&run->label, &checkpoint));
    PetscCall(pass_departure(checkpoint, &blocks));
    PetscCall(io_checkpoint_put_array(checkpoint, "history", &rows));
    PetscCall(io_checkpoint_put_numbers(checkpoint, "step", 1, &step));
    PetscCall(io_checkpoint_write(checkpoint, run->checkpoint_path));
    blocks_destroy(&blocks);
    return io_checkpoint_destroy(&checkpoint);
}

static void warn_if_unresolved(const Run *run, size_t from) {
    const size_t first = io_history_first_unresolved(run->history);
    if (first >= from && first < run->history->count) {
        const double *row = run->history->rows[first];
        run->options->warn("at tau = %g the flow has outgrown its resolution: %.1f%% of its "
                           "distance from the profile is in the finest modes. Do not trust it from "
                           "there on; a smaller --residual gives more modes",
                           row[IO_HISTORY_TIME], 100 * row[IO_HISTORY_TAIL]);
    }
}

/* In this order of writing, whatever a checkpoint or an index lists is on the disk. */
static PetscErrorCode take_snapshot(Run *run) {
    const EvolutionOptions *options = run->options;
    IoHistory *history = run->history;
    const SpectralField *departure = NULL;
    const SpectralField *whole = NULL;
    SolveFlowState state;
    char name[64];
    char path[PETSC_MAX_PATH_LEN];
    PetscCall(solve_flow_state(&state, run->flow));
    PetscCall(solve_flow_fields(&departure, &whole, run->flow));
    (void)snprintf(name, sizeof name, IO_HISTORY_SNAPSHOT, history->count);
    PetscCall(io_folder_join(path, options->folder, name));
    PetscCall(io_fields_write(path, whole, 0, NULL, options->command));

    const double row[IO_HISTORY_COLUMNS] = {state.time, state.distance, state.odd_norm, state.tail};
    PetscCall(PetscRealloc((history->count + 1) * sizeof row, &history->rows));
    memcpy(history->rows[history->count++], row, sizeof row);
    PetscCall(write_checkpoint(run, departure, state.step));
    PetscCall(io_history_write(options->folder, history, options->command));
    progress_note("tau %g: distance %.6g, odd part %.6g, tail %.1e", state.time, state.distance,
                  state.odd_norm, state.tail);
    warn_if_unresolved(run, history->count - 1);
    return 0;
}

static void show_progress(void *context, double time) {
    const double until = ((const Run *)context)->options->until;
    progress_step("time", lround(100 * time / until), 100);
}

static PetscErrorCode evolve(Run *run) {
    const EvolutionOptions *options = run->options;
    IoHistory *history = run->history;
    char index[PETSC_MAX_PATH_LEN];
    PetscCall(check_options(run->far_field, options));
    PetscCall(io_folder_lock(&run->lock, options->folder));
    PetscCall(io_folder_join(run->checkpoint_path, options->folder, EVOLUTION_CHECKPOINT));
    PetscCall(io_folder_join(run->profile_path, options->folder, IO_HISTORY_PROFILE));
    PetscCall(io_folder_join(index, options->folder, IO_HISTORY_INDEX));
    const bool begun = access(run->checkpoint_path, F_OK) == 0 || access(index, F_OK) == 0;
    PetscCall(begun ? resume(run) : start(run));

    const SpectralField *mode = run->modes[0];
    history->resolution = spectral_field_space(run->profile)->resolution;
    history->lambda = mode ? spectral_field_scalar(mode, 0) : NAN * (1 + I);
    history->symmetry = mode ? spectral_field_space(mode)->symmetry : (Symmetry){0};
    warn_if_unresolved(run, 0);
    PetscCall(begun ? io_history_write(options->folder, history, options->command)
                    : take_snapshot(run));
    const double end = options->until * (1 - TIME_ROUNDING);
    for (double time = history->rows[history->count - 1][IO_HISTORY_TIME]; time < end;) {
        time = options->every * (floor(time / options->every * (1 + TIME_ROUNDING)) + 1);
        time = time < end ? time : options->until;
        PetscCall(solve_flow_advance(run->flow, time));
        PetscCall(take_snapshot(run));
    }
    return 0;
}

PetscErrorCode evolution_run(IoHistory *history, const FarField *far_field,
                             const EvolutionOptions *options) {
    Run run = {.far_field = far_field, .options = options, .history = history};
    run.stepping = (SolveFlowOptions){options->tolerance, options->step, show_progress, &run};
    run.label = (IoCheckpointLabel){"evolution", 1, run.key};
    (void)snprintf(run.key, sizeof run.key,
                   "perturb %.17g, parity %.4s, residual %.17g, tolerance %.17g, step %.17g",
                   options->perturbation, options->parity ? options->parity : "any",
                   options->residual, options->tolerance, options->step);
    *history = (IoHistory){.perturbation = options->perturbation};
    const PetscErrorCode code = evolve(&run);
    io_folder_unlock(&run.lock);
    PetscCall(solve_flow_destroy(&run.flow));
    for (int k = 0; k < CERTIFICATE_EIGENPAIRS; k++) {
        PetscCall(spectral_field_destroy(&run.modes[k]));
    }
    PetscCall(spectral_field_destroy(&run.profile));
    return code;
}
