/* leray-solve batch and reverify: many cases side by side, and their summary. */
#include "solver/batch/batch.h"
#include "solver/cli/command.h"

static BatchOptions batch = {.solver = "/proc/self/exe"};
static double amplitude = NAN;
static const char *const summaries[] = {"summary.csv", "summary.json", NULL};

// clang-format off
#define SHARED_OPTIONS                                                                             \
    {"jobs", 'j', "N", "Cases at once (default: one for each core, or for each MPI rank).",        \
     .integer = &batch.jobs, .positive = true},                                                    \
    {"threads", 0, "N", "Threads for each case (default: its share of the cores).",                \
     .integer = &batch.threads, .positive = true},                                                 \
    {"verify-options", 0, "WORDS", "Options for leray-verify, in quotes.",                         \
     .text = &batch.step_options[BATCH_VERIFY]},                                                    \
    {"verifier", 0, "PROGRAM", "The path of leray-verify (default: the one built with this).",     \
     .text = &batch.verifier, .file = FILE_INPUT},                                                 \
    {"json", 0, NULL, "Print the summary as JSON, in place of the table.", .flag = &options_json}
// clang-format on

static const Option batch_options[] = {
    {"output", 'o', "FOLDER", "Where to put the cases, summary.csv and summary.json.",
     .required = true, .text = &batch.folder, .file = FILE_FOLDER, .companions = summaries},
    {"list", 0, "FILE", "More far fields, one a line; paths are relative to this file.",
     .text = &batch.list, .file = FILE_INPUT},
    {"amplitudes", 0, "RANGE",
     "Multiply each far field by each of these: A,B,... or FIRST:LAST:COUNT, evenly spaced.",
     .text = &batch.amplitudes},
    {"amplitude", 0, "S", "The same for one factor.", .real = &amplitude},
    {"profile", 0, "N", "Take the Nth profile of each case, as spectrum does (default 1).",
     .integer = &batch.profile, .positive = true},
    {"search", 0, NULL, "Take each far field as the start of a search.", .flag = &batch.search},
    {"spectrum-only", 0, NULL, "Stop at the eigenvalues, and attempt no proof.",
     .flag = &batch.spectrum_only},
    {"search-options", 0, "WORDS", "Options for search, in quotes.",
     .text = &batch.step_options[BATCH_SEARCH]},
    {"spectrum-options", 0, "WORDS", "Options for spectrum, in quotes.",
     .text = &batch.step_options[BATCH_SPECTRUM]},
    {"certificate-options", 0, "WORDS", "Options for certificate, in quotes.",
     .text = &batch.step_options[BATCH_CERTIFICATE]},
    SHARED_OPTIONS,
    {0}};

static const Option reverify_options[] = {
    {"output", 'o', "FOLDER", "Also write summary.csv and summary.json there.",
     .text = &batch.folder, .file = FILE_FOLDER, .companions = summaries},
    SHARED_OPTIONS,
    {0}};

static PetscErrorCode publish(json_t *rows, const Invocation *invocation) {
    json_t *summary = NULL;
    PetscCall(
        batch_summary_create(&summary, rows, invocation->command_line, invocation->petsc_options));
    if (options_json) {
        PetscCall(io_json_print(invocation->json, summary, BATCH_SUMMARY_STYLE));
    } else {
        batch_summary_print_table(stdout, rows);
    }
    if (batch.folder && invocation->rank == 0) {
        PetscCall(batch_summary_write(batch.folder, summary));
    }
    json_decref(summary);
    const size_t count = json_array_size(rows);
    const size_t failed = batch.audited ? count - batch_summary_count(rows, BATCH_PROVED)
                                        : batch_summary_count(rows, BATCH_FAILED);
    PetscCheck(failed == 0, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s: %zu of %zu",
               batch.audited ? "certificates without a proof" : "cases without a verdict", failed,
               count);
    return 0;
}

static PetscErrorCode run(const Invocation *invocation) {
    static char one_amplitude[32];
    json_t *rows = NULL;
    if (!isnan(amplitude)) {
        CHECK_INPUT(!batch.amplitudes, "give --amplitude or --amplitudes, not both");
        (void)snprintf(one_amplitude, sizeof one_amplitude, "%.17g", amplitude);
        batch.amplitudes = one_amplitude;
    }
    batch.source_count = invocation->operand_count;
    batch.sources = invocation->operands;
    batch.petsc_count = invocation->petsc_count;
    batch.petsc = invocation->petsc;
    batch.petsc_options = invocation->petsc_options;
    PetscErrorCode code = batch_run(PETSC_COMM_WORLD, &batch, invocation->files, &rows);
    code = code != 0 ? code : publish(rows, invocation);
    json_decref(rows);
    return code;
}

static PetscErrorCode reverify(const Invocation *invocation) {
    batch.audited = invocation->operands[0];
    return run(invocation);
}

const Command command_batch = {
    {"batch", "Take many far fields, amplitudes or searches to a verdict", "[FAR...] -o FOLDER",
     "Computes the spectrum of each case and, if it is unstable, its certificate and its proof. "
     "The cases run side by side, each in its own folder, and one that fails does not stop the "
     "rest. A rerun skips each stage whose program, input and options have not changed. The exit "
     "status is 1 if a case failed to reach a verdict.",
     "leray-solve batch fields/*.csv -o survey\n"
     "leray-solve batch guillod-sverak:1 --amplitudes 200:300:6 --spectrum-only -o scan\n"
     "leray-solve batch a.csv b.csv --search --spectrum-options '--mesh medium' -o starts\n"
     "mpiexec -n 8 leray-solve batch --list fields.txt -o survey",
     0, INT_MAX, batch_options},
    .run = run,
    .forwards_petsc_options = true};

const Command command_reverify = {
    {"reverify", "Verify every certificate in a folder again", "FOLDER",
     "Runs leray-verify on every file *.h5 in the folder and below it, trusting no earlier result "
     "and writing nothing there. NAME.h5 must also imply NAME.statement, if that lies beside it. "
     "The exit status is 0 only if every one is proved.",
     "leray-solve reverify survey\n"
     "leray-solve reverify results --verify-options '--backend mpfi' -o audit",
     1, 1, reverify_options},
    .run = reverify};
