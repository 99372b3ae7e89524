/* leray-solve batch: many far fields, amplitudes or searches, each in its own folder. */
#include "solver/batch/case.h"
#include "solver/batch/child.h"
#include "solver/batch/schedule.h"
#include "solver/batch/summary.h"
#include "solver/cli/command.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static CaseSettings settings;
static Schedule schedule;
static const char *list, *amplitudes, *verifier;
static const char *step_options[STEP_COUNT];
static bool json;

static const Option options[] = {
    {"output", 'o', "FOLDER", "Where to put the cases, summary.csv and summary.json.",
     .required = true, .text = &settings.folder},
    {"list", 0, "FILE", "More far fields, one a line; paths are relative to this file.",
     .text = &list},
    {"amplitudes", 0, "RANGE",
     "Multiply each far field by each of these: A,B,... or FIRST:LAST:COUNT, evenly spaced.",
     .text = &amplitudes},
    {"search", 0, NULL, "Take each far field as the start of a search.", .flag = &settings.search},
    {"spectrum-only", 0, NULL, "Stop at the eigenvalue, and attempt no proof.",
     .flag = &settings.spectrum_only},
    {"jobs", 'j', "N", "Cases at once (default: one for each core, or for each MPI rank).",
     .integer = &schedule.jobs},
    {"threads", 0, "N", "Threads for each case (default: its share of the cores).",
     .integer = &schedule.threads},
    {"search-options", 0, "WORDS", "Options for search, in quotes.",
     .text = &step_options[STEP_SEARCH]},
    {"spectrum-options", 0, "WORDS", "Options for spectrum, in quotes.",
     .text = &step_options[STEP_SPECTRUM]},
    {"certificate-options", 0, "WORDS", "Options for certificate, in quotes.",
     .text = &step_options[STEP_CERTIFICATE]},
    {"verify-options", 0, "WORDS", "Options for leray-verify, in quotes.",
     .text = &step_options[STEP_VERIFY]},
    {"verifier", 0, "PROGRAM", "The path of leray-verify (default: the one built with this).",
     .text = &verifier},
    {"json", 0, NULL, "Print summary.json in place of the table.", .flag = &json},
    {0}};

static bool make_plan(Plan *plan, const Invocation *invocation, Error *error) {
    for (int i = 0; i < invocation->operand_count; i++) {
        if (!plan_add_source(plan, invocation->operands[i], error)) {
            return false;
        }
    }
    return (!list || plan_add_list(plan, list, error)) && plan_complete(plan, amplitudes, error);
}

/* `copies` receives the memory behind the words. */
static bool gather_options(char *copies[STEP_COUNT], const Invocation *invocation, Error *error) {
    if (step_options[STEP_SEARCH] && !settings.search) {
        return error_set(error, "--search-options needs --search");
    }
    for (int step = 0; step < STEP_COUNT; step++) {
        copies[step] = strdup(step_options[step] ? step_options[step] : "");
        Error cause = {"out of memory"};
        if (!copies[step] || !words_split(&settings.options[step], copies[step], &cause)) {
            return error_set(error, "cannot read the options '%s': %s", step_options[step],
                             cause.message);
        }
        for (int i = 0; i < invocation->petsc_count && step != STEP_VERIFY; i++) {
            words_add(&settings.options[step], invocation->petsc[i]);
        }
    }
    return true;
}

/* Makes the folder and keeps other batches out of it, until `*lock` is closed. */
static bool occupy_folder(int *lock, Error *error) {
    if (!folder_create(settings.folder, error)) {
        return false;
    }
    *lock = open(settings.folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0 || access(settings.folder, W_OK) != 0) {
        return error_set(error, "cannot write in %s: %s", settings.folder, strerror(errno));
    }
    return flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           error_set(error, "another batch is running in %s", settings.folder);
}

static json_t *work(size_t index, const void *plan) {
    return case_run(&((const Plan *)plan)->cases[index], &settings);
}

static Status run(const Invocation *invocation) {
    Plan plan = {0};
    char *copies[STEP_COUNT] = {0};
    int lock = -1;
    Error error;
    schedule.communicator = MPI_COMM_WORLD;
    bool ready =
        make_plan(&plan, invocation, &error) && gather_options(copies, invocation, &error) &&
        schedule_resolve(&schedule, plan.count, &error) &&
        child_find_self(settings.solver, &error) &&
        (settings.spectrum_only || child_find_verifier(settings.verifier, verifier, &error)) &&
        (invocation->rank != 0 || occupy_folder(&lock, &error));
    Status status = STATUS_OK;
    if (schedule_all_ready(&schedule, ready, &error)) {
        settings.threads = schedule.threads;
        json_t *rows = schedule_run(&schedule, plan.count, work, &plan);
        if (invocation->rank == 0 && !summary_publish(rows, settings.folder, invocation->json,
                                                      invocation->command_line, &error)) {
            status = command_fail(STATUS_FAILED, "%s", error.message);
        } else if (summary_count(rows, VERDICT_FAILED) > 0) {
            status = STATUS_FAILED;
        }
        json_decref(rows);
    } else {
        status = command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    if (lock >= 0) {
        (void)close(lock);
    }
    for (int step = 0; step < STEP_COUNT; step++) {
        free(copies[step]);
    }
    plan_destroy(&plan);
    return status;
}

const Command command_batch = {
    {"batch", "Take many far fields, amplitudes or searches to a verdict", "[FAR...] -o FOLDER",
     "Computes the spectrum of each case and, if it is unstable, its certificate and its proof. "
     "The cases run side by side, each in its own folder, and one that fails does not stop the "
     "rest. A rerun skips each stage whose input and options have not changed. The exit status is "
     "1 if a case failed to reach a verdict.",
     "leray-solve batch fields/*.csv -o survey\n"
     "leray-solve batch guillod-sverak:1 --amplitudes 200:300:6 --spectrum-only -o scan\n"
     "leray-solve batch a.csv b.csv --search --spectrum-options '--mesh medium' -o starts\n"
     "mpiexec -n 8 leray-solve batch --list fields.txt -o survey",
     0, INT_MAX, options},
    .run = run,
    .forwards_petsc_options = true};
