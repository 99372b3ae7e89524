#include "solver/evolution/evolution.h"

#include "common/progress.h"
#include "solver/evolution/run.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/fields.h"
#include "solver/profile/reach.h"
#include "solver/terms/sector.h"

/* Times that differ by less than this share are the same. */
static const double TIME_ROUNDING = 1e-9;

static bool is_even(const SpectralField *profile) {
    return sector_is(&spectral_field_space(profile)->symmetry, PARITY_EVEN);
}

static PetscErrorCode check_options(const ProfileName *name, const EvolutionOptions *options) {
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
    Symmetry sector;
    CHECK_INPUT(!parity || (sector_parse(&sector, 0, parity) && sector_has_parity(&sector)),
                "the parity is even or odd, not '%s'", parity);
    CHECK_INPUT(!parity || far_field_is_even(&name->far_field),
                "this far field has no mirror symmetry, so its modes have no parity");
    CHECK_INPUT(!parity || !name->saved || is_even(name->saved),
                "this profile has no mirror symmetry, so its modes have no parity");
    return solve_flow_check_petsc_options();
}

/* Keeps the lowest mode of a sector, if it has one below the mode so far. */
static PetscErrorCode try_sector(Run *run, Symmetry sector) {
    SpectralField *mode = NULL;
    double residual = 0;
    PetscCall(solve_eigenpair_find(&mode, &residual, run->profile,
                                   &(SolveEigenRequest){.symmetry = sector}));
    if (mode && (!run->modes[0] || creal(spectral_field_scalar(mode, 0)) <
                                       creal(spectral_field_scalar(run->modes[0], 0)))) {
        PetscCall(spectral_field_destroy(&run->modes[0]));
        run->modes[0] = mode;
        return 0;
    }
    return spectral_field_destroy(&mode);
}

/* Finds the axisymmetric mode of lowest real part, if there is one. */
static PetscErrorCode find_mode(Run *run) {
    const char *wanted = run->options->parity;
    Symmetry sector = sector_without_parity(0);
    if (wanted) {
        CHECK_INPUT(is_even(run->profile) && sector_parse(&sector, 0, wanted),
                    "this profile has no mirror symmetry, so its modes have no parity");
    } else if (is_even(run->profile)) {
        PetscCall(try_sector(run, sector_of(0, PARITY_ODD)));
        sector = sector_of(0, PARITY_EVEN);
    }
    PetscCall(try_sector(run, sector));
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
    PetscCall(profile_name_reach(&run->profile, run->name, &(ProfileOptions){.rough = true}));
    run->history->which_profile = profile_identity_json(&run->name->identity);
    CHECK_MEMORY(run->history->which_profile, "the results");
    PetscCall(solve_refine(run->profile, &residual, NULL,
                           &(SolveRefinement){.target = options->residual}));
    PetscCall(solve_flow_settle_profile(run->profile));
    PetscCall(find_mode(run));
    PetscCall(io_fields_write(run->profile_path, run->profile, run->modes[0] != NULL, run->modes,
                              options->command));
    onset_add(&run->onset, 0, fabs(options->perturbation)); /* the mode has unit norm */
    return solve_flow_create(&run->flow, run->profile,
                             options->perturbation != 0 ? run->modes[0] : NULL,
                             options->perturbation, &(SolveFlowState){0}, &run->stepping);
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

static PetscErrorCode write_index(Run *run) {
    IoHistory *history = run->history;
    if (history->perturbation == 0) {
        history->growth = (IoGrowth){NAN, "there is no perturbation"};
    } else {
        history->growth = onset_growth(&run->onset, cimag(history->lambda));
    }
    return io_history_write(run->options->folder, history, run->options->command);
}

/* In this order of writing, whatever a checkpoint or an index lists is on the disk. */
static PetscErrorCode take_snapshot(Run *run) {
    IoHistory *history = run->history;
    SolveFlowState state;
    PetscCall(solve_flow_state(&state, run->flow));
    const double row[IO_HISTORY_COLUMNS] = {state.time, state.distance, state.odd_norm, state.tail};
    PetscCall(PetscRealloc((history->count + 1) * sizeof row, &history->rows));
    memcpy(history->rows[history->count++], row, sizeof row);
    PetscCall(folder_save_snapshot(run));
    PetscCall(write_index(run));
    progress_note("tau %g: distance %.6g, odd part %.6g, tail %.1e", state.time, state.distance,
                  state.odd_norm, state.tail);
    warn_if_unresolved(run, history->count - 1);
    return 0;
}

static void note_step(void *context, double time, double distance) {
    Run *run = context;
    onset_add(&run->onset, time, distance);
    progress_step("time", lround(100 * time / run->options->until), 100);
}

static PetscErrorCode evolve(Run *run) {
    const EvolutionOptions *options = run->options;
    IoHistory *history = run->history;
    bool begun = false;
    PetscCall(check_options(run->name, options));
    PetscCall(folder_open(run, &begun));
    PetscCall(begun ? folder_resume(run) : start(run));

    const SpectralField *mode = run->modes[0];
    history->resolution = spectral_field_space(run->profile)->resolution;
    history->lambda = mode ? spectral_field_scalar(mode, 0) : NAN * (1 + I);
    history->symmetry = mode ? spectral_field_space(mode)->symmetry : (Symmetry){0};
    warn_if_unresolved(run, 0);
    PetscCall(begun ? write_index(run) : take_snapshot(run));
    const double end = options->until * (1 - TIME_ROUNDING);
    for (double time = history->rows[history->count - 1][IO_HISTORY_TIME]; time < end;) {
        time = options->every * (floor(time / options->every * (1 + TIME_ROUNDING)) + 1);
        time = time < end ? time : options->until;
        PetscCall(solve_flow_advance(run->flow, time));
        PetscCall(take_snapshot(run));
    }
    return 0;
}

PetscErrorCode evolution_run(IoHistory *history, ProfileName *name,
                             const EvolutionOptions *options) {
    Run run = {.name = name, .options = options, .history = history};
    run.stepping = (SolveFlowOptions){options->tolerance, options->step, note_step, &run};
    *history = (IoHistory){.perturbation = options->perturbation};
    const PetscErrorCode code = evolve(&run);
    io_folder_unlock(&run.lock);
    PetscCall(solve_flow_destroy(&run.flow));
    for (int k = 0; k < IO_FIELDS_MODES; k++) {
        PetscCall(spectral_field_destroy(&run.modes[k]));
    }
    PetscCall(spectral_field_destroy(&run.profile));
    return code;
}
