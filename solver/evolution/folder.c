#include "solver/evolution/run.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/checkpoint.h"
#include "solver/io/fields.h"

#include <unistd.h>

enum { CHECKPOINT_VERSION = 1, KEY_SIZE = 256 + PROFILE_KEY_SIZE };

/* The far field is not in the key, but is compared with that of the stored profile. */
static IoCheckpointLabel make_label(char key[KEY_SIZE], const Run *run) {
    const EvolutionOptions *options = run->options;
    const char *profile = run->name->key;
    (void)snprintf(key, KEY_SIZE,
                   "perturb %.17g, parity %.4s, residual %.17g, tolerance %.17g, step %.17g%s%s",
                   options->perturbation, options->parity ? options->parity : "any",
                   options->residual, options->tolerance, options->step,
                   *profile ? ", profile " : "", profile);
    return (IoCheckpointLabel){"evolution", CHECKPOINT_VERSION, key};
}

static PetscErrorCode snapshot_path(char path[PETSC_MAX_PATH_LEN], const Run *run, size_t index) {
    char name[64];
    (void)snprintf(name, sizeof name, IO_HISTORY_SNAPSHOT, index);
    return io_folder_join(path, run->options->folder, name);
}

PetscErrorCode folder_open(Run *run, bool *begun) {
    const char *folder = run->options->folder;
    char index[PETSC_MAX_PATH_LEN];
    PetscCall(io_folder_lock(&run->lock, folder));
    PetscCall(io_folder_join(run->checkpoint_path, folder, EVOLUTION_CHECKPOINT));
    PetscCall(io_folder_join(run->profile_path, folder, IO_HISTORY_PROFILE));
    PetscCall(io_folder_join(index, folder, IO_HISTORY_INDEX));
    *begun = access(run->checkpoint_path, F_OK) == 0 || access(index, F_OK) == 0;
    return 0;
}

static PetscErrorCode pass_departure(IoCheckpoint *checkpoint, Blocks *blocks) {
    PetscCall(
        io_checkpoint_pass_fields(checkpoint, "even", "", &blocks->block[PARITY_EVEN][REAL_PART]));
    return io_checkpoint_pass_fields(checkpoint, "odd", "", &blocks->block[PARITY_ODD][REAL_PART]);
}

static PetscErrorCode restore_history(Run *run, const IoCheckpoint *checkpoint) {
    IoHistory *history = run->history;
    const Array *rows = io_checkpoint_array(checkpoint, "history");
    PetscCheck(rows && rows->count == 1 && rows->rows > 0 && rows->columns == IO_HISTORY_COLUMNS,
               PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "%s has no history",
               run->checkpoint_path);
    history->count = rows->rows;
    PetscCall(PetscMalloc1(history->count, &history->rows));
    memcpy(history->rows, rows->values, history->count * sizeof *history->rows);
    return 0;
}

/* The checkpoints of version 1.0 of the program have no onset, and their snapshots stand in. */
static void restore_onset(Run *run, const IoCheckpoint *checkpoint) {
    const IoHistory *history = run->history;
    const Array *onset = io_checkpoint_array(checkpoint, "onset");
    if (onset && onset->columns == ONSET_COLUMNS) {
        for (size_t k = 0; k < onset->rows; k++) {
            const double *sample = onset->values + k * ONSET_COLUMNS;
            onset_add(&run->onset, sample[ONSET_TIME], sample[ONSET_DISTANCE]);
        }
        return;
    }
    for (size_t k = 0; k < history->count; k++) {
        const double *row = history->rows[k];
        onset_add(&run->onset, row[IO_HISTORY_TIME], row[IO_HISTORY_DISTANCE]);
    }
}

/* Nor do they say which profile they have, and it need not be the one that is reached from rest. So
 * it is named by its file. */
static PetscErrorCode restore_identity(Run *run, const IoCheckpoint *checkpoint) {
    const char *stored = io_checkpoint_text(checkpoint, PROFILE_IDENTITY_KEY);
    const ProfileIdentity by_file = {PROFILE_SAVED, run->profile_path, .amplitude = 1, .number = 1,
                                     .count = 1};
    run->history->which_profile =
        stored ? json_loads(stored, 0, NULL) : profile_identity_json(&by_file);
    PetscCheck(run->history->which_profile, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s does not name its profile", run->checkpoint_path);
    return 0;
}

/* The index will list them all, so each must still open. */
static PetscErrorCode check_snapshots(const Run *run) {
    for (size_t k = 0; k < run->history->count; k++) {
        char path[PETSC_MAX_PATH_LEN];
        SpectralField *snapshot = NULL;
        PetscCall(snapshot_path(path, run, k));
        CHECK_INPUT(access(path, F_OK) == 0, "%s, the snapshot at tau = %g, is missing", path,
                    run->history->rows[k][IO_HISTORY_TIME]);
        PetscCall(io_fields_read(path, &snapshot, NULL, NULL));
        PetscCall(spectral_field_destroy(&snapshot));
    }
    return 0;
}

static PetscErrorCode restore_flow(Run *run, IoCheckpoint *checkpoint) {
    const IoHistory *history = run->history;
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

static PetscErrorCode restore(Run *run, IoCheckpoint **checkpoint) {
    char key[KEY_SIZE];
    const IoCheckpointLabel label = make_label(key, run);
    PetscCall(io_checkpoint_read(run->checkpoint_path, &label, checkpoint));
    PetscCall(io_fields_read(run->profile_path, &run->profile, NULL, run->modes));
    CHECK_INPUT(far_field_equal(spectral_field_far_field(run->profile), &run->name->far_field),
                "%s has another far field", run->profile_path);
    PetscCall(restore_history(run, *checkpoint));
    PetscCall(restore_identity(run, *checkpoint));
    restore_onset(run, *checkpoint);
    PetscCall(check_snapshots(run));
    return restore_flow(run, *checkpoint);
}

/* Snapshots took long to make, so a run that cannot be resumed is not replaced. */
PetscErrorCode folder_resume(Run *run) {
    IoCheckpoint *checkpoint = NULL;
    const PetscErrorCode code = restore(run, &checkpoint);
    Error cause;
    error_set(&cause, "%s", code ? failure_message(code) : "");
    PetscCall(io_checkpoint_destroy(&checkpoint));
    PetscCheck(!code, PETSC_COMM_SELF, code,
               "%s. The run in %s cannot be continued by this command: choose another folder, or "
               "remove that one",
               cause.message, run->options->folder);
    return 0;
}

static PetscErrorCode put_identity(IoCheckpoint *checkpoint, const json_t *identity) {
    char *text = json_dumps(identity, 0);
    CHECK_MEMORY(text, "the checkpoint");
    const PetscErrorCode code = io_checkpoint_put_text(checkpoint, PROFILE_IDENTITY_KEY, text);
    free(text);
    return code;
}

static PetscErrorCode write_checkpoint(const Run *run, const SpectralField *departure,
                                       double step) {
    const Array rows = {1, run->history->count, IO_HISTORY_COLUMNS, run->history->rows[0]};
    const Array onset = {1, run->onset.count, ONSET_COLUMNS, (double *)run->onset.samples};
    char key[KEY_SIZE];
    const IoCheckpointLabel label = make_label(key, run);
    IoCheckpoint *checkpoint = NULL;
    Blocks blocks = {0};
    PetscCall(spectral_field_to_blocks(&blocks, departure));
    PetscCall(io_checkpoint_create(&label, &checkpoint));
    PetscCall(pass_departure(checkpoint, &blocks));
    PetscCall(io_checkpoint_put_array(checkpoint, "history", &rows));
    PetscCall(io_checkpoint_put_array(checkpoint, "onset", &onset));
    PetscCall(put_identity(checkpoint, run->history->which_profile));
    PetscCall(io_checkpoint_put_numbers(checkpoint, "step", 1, &step));
    PetscCall(io_checkpoint_write(checkpoint, run->checkpoint_path));
    blocks_destroy(&blocks);
    return io_checkpoint_destroy(&checkpoint);
}

PetscErrorCode folder_save_snapshot(const Run *run) {
    const SpectralField *departure = NULL;
    const SpectralField *whole = NULL;
    SolveFlowState state;
    char path[PETSC_MAX_PATH_LEN];
    PetscCall(solve_flow_state(&state, run->flow));
    PetscCall(solve_flow_fields(&departure, &whole, run->flow));
    PetscCall(snapshot_path(path, run, run->history->count - 1));
    PetscCall(io_fields_write(path, whole, 0, NULL, run->options->command));
    return write_checkpoint(run, departure, state.step);
}
