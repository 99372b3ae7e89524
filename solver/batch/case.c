#include "solver/batch/case.h"

#include "common/escape.h"
#include "common/progress.h"
#include "solver/batch/summary.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/source.h"
#include "solver/far_field/table.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>

typedef enum { START, FAR_FIELD, SPECTRUM, CERTIFICATE, REPORT, FILE_COUNT } CaseFile;

static const char *const file_names[FILE_COUNT] = {"start.csv", "far-field.csv", "spectrum.json",
                                                   "certificate.h5", "report.json"};

static const struct {
    const char *name;
    const char *before_input, *after_input; /* words of the command, or NULL */
    CaseFile input, result;
} steps[STEP_COUNT] = {
    [STEP_SEARCH] = {"search", "--start", NULL, START, FAR_FIELD},
    [STEP_SPECTRUM] = {"spectrum", "--odd-only", "--json", FAR_FIELD, SPECTRUM},
    [STEP_CERTIFICATE] = {"certificate", NULL, NULL, FAR_FIELD, CERTIFICATE},
    [STEP_VERIFY] = {"verify", NULL, "--json", CERTIFICATE, REPORT},
};

typedef struct {
    const CaseSettings *settings;
    char folder[PATH_MAX];
    char path[FILE_COUNT][PATH_MAX];
    StageTally tally;
    json_t *row;
} Run;

bool folder_create(const char *path, Error *error) {
    char part[PATH_MAX];
    size_t length = strlen(path);
    if (length == 0 || length >= PATH_MAX) {
        return error_set(error, "the name of the folder is %s", length ? "too long" : "empty");
    }
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0') {
            continue;
        }
        (void)snprintf(part, sizeof part, "%.*s", (int)end, path);
        int cause = mkdir(part, 0777) == 0 ? 0 : errno;
        struct stat found;
        if (stat(part, &found) != 0 || !S_ISDIR(found.st_mode)) {
            return error_set(error, "cannot make the folder %s: %s", part, strerror(cause));
        }
    }
    return true;
}

static bool prepare_folder(Run *run, const char *name, Error *error) {
    const char *batch = run->settings->folder;
    const char *lead = batch[0] == '-' ? "./" : ""; /* or the path would pass for an option */
    bool fits = snprintf(run->folder, PATH_MAX, "%s%s/%s", lead, batch, name) < PATH_MAX;
    for (int i = 0; i < FILE_COUNT && fits; i++) {
        fits = snprintf(run->path[i], PATH_MAX, "%s/%s", run->folder, file_names[i]) < PATH_MAX;
    }
    return fits ? folder_create(run->folder, error)
                : error_set(error, "the path of the case's folder is too long");
}

static bool equal(const FarField *left, const FarField *right) {
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (left->coefficient[degree] != right->coefficient[degree]) {
            return false;
        }
    }
    return true;
}

/* Reads a far field, or writes it. PETSc is not thread-safe. */
static bool transfer(FarField *far_field, const char *path, bool write, Error *error) {
    bool done = false;
#pragma omp critical(petsc)
    {
        const PetscErrorCode code =
            write ? far_field_table_write(path, far_field, NULL) : far_field_load(far_field, path);
        done = code == 0 || error_set(error, "%s", failure_message(code));
    }
    return done;
}

/* The stages read a copy in standard form, so only a change in the numbers makes them run again. */
static bool copy_input(const Run *run, const Case *subject, Error *error) {
    FarField far_field;
    if (!transfer(&far_field, subject->source, false, error)) {
        return false;
    }
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        far_field.coefficient[degree] *= subject->amplitude;
    }
    const char *path = run->path[run->settings->search ? START : FAR_FIELD];
    FarField old;
    Error unread;
    return (transfer(&old, path, false, &unread) && equal(&old, &far_field)) ||
           transfer(&far_field, path, true, error);
}

static bool take_step(Run *run, Step step, Error *error) {
    const CaseSettings *settings = run->settings;
    Stage stage = {.name = steps[step].name,
                   .folder = run->folder,
                   .result = run->path[steps[step].result],
                   .prints_result = step == STEP_SPECTRUM || step == STEP_VERIFY,
                   .is_verifier = step == STEP_VERIFY,
                   .threads = settings->threads};
    const char *words[] = {stage.is_verifier ? settings->verifier : settings->solver,
                           stage.is_verifier ? NULL : stage.name, steps[step].before_input,
                           run->path[steps[step].input], steps[step].after_input};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (words[i]) {
            words_add(&stage.command, words[i]);
        }
    }
    words_append(&stage.command, &settings->options[step]);
    return stage_complete(&run->tally, &stage, error);
}

static bool estimate(double *lambda, Run *run, Error *error) {
    FarField far_field;
    if (!transfer(&far_field, run->path[FAR_FIELD], false, error)) {
        return false;
    }
    summary_set_number(run->row, "size", far_field_magnitude(&far_field));
    if (!take_step(run, STEP_SPECTRUM, error)) {
        return false;
    }
    json_t *spectrum = json_load_file(run->path[SPECTRUM], 0, NULL);
    bool found = json_unpack(spectrum, "{s:F}", "lambda", lambda) == 0;
    json_decref(spectrum);
    summary_set_number(run->row, "lambda", found ? *lambda : NAN);
    return found || error_set(error, "%s has no lambda", run->path[SPECTRUM]);
}

static bool prove(Run *run, Error *error) {
    if (!take_step(run, STEP_CERTIFICATE, error) || !take_step(run, STEP_VERIFY, error)) {
        return false;
    }
    json_t *report = json_load_file(run->path[REPORT], 0, NULL);
    bool understood = summary_add_report(run->row, report, run->path[CERTIFICATE], error);
    json_decref(report);
    return understood;
}

static bool reach_verdict(Run *run, const Case *subject, Error *error) {
    double lambda = 0;
    if (!prepare_folder(run, subject->name, error) || !copy_input(run, subject, error) ||
        (run->settings->search && !take_step(run, STEP_SEARCH, error)) ||
        !estimate(&lambda, run, error)) {
        return false;
    }
    if (run->settings->spectrum_only) {
        summary_set_verdict(run->row, VERDICT_NOT_CHECKED, lambda < 0 ? "unstable" : "stable");
    } else if (lambda >= 0) {
        summary_set_verdict(run->row, VERDICT_NOT_PROVED, "stable");
    } else {
        return prove(run, error);
    }
    return true;
}

json_t *case_run(const Case *subject, const CaseSettings *settings) {
    Run run = {.settings = settings, .row = summary_row(subject->name, subject->source)};
    if (!run.row) {
        return NULL;
    }
    char name[4 * sizeof subject->name];
    escape_text(name, sizeof name, subject->name);
    progress_note("%s: starting", name);
    summary_set_number(run.row, "amplitude", subject->amplitude);
    Error error;
    bool reached = reach_verdict(&run, subject, &error);
    if (!reached) {
        summary_set_verdict(run.row, VERDICT_FAILED, error.message);
    }
    summary_set_number(run.row, "seconds", round(1000 * run.tally.seconds) / 1000);
    progress_note("%s: %s%s", name, json_string_value(json_object_get(run.row, "verdict")),
                  reached && run.tally.executed == 0 ? ", from an earlier run" : "");
    return run.row;
}
