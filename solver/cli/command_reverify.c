/* leray-solve reverify: leray-verify on every certificate in a folder. */
#include "common/escape.h"
#include "common/progress.h"
#include "solver/batch/case.h"
#include "solver/batch/child.h"
#include "solver/batch/schedule.h"
#include "solver/batch/summary.h"
#include "solver/cli/command.h"

#include <errno.h>
#include <fts.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static Schedule schedule;
static const char *output, *chosen_verifier;
static const char *verify_options = "";
static bool json;

static const Option options[] = {
    {"output", 'o', "FOLDER", "Also write summary.csv and summary.json there.", .text = &output},
    {"jobs", 'j', "N", "Certificates at once (default: one for each core, or for each MPI rank).",
     .integer = &schedule.jobs},
    {"threads", 0, "N", "Threads for each certificate (default: its share of the cores).",
     .integer = &schedule.threads},
    {"verify-options", 0, "WORDS", "Options for leray-verify, in quotes.", .text = &verify_options},
    {"verifier", 0, "PROGRAM", "The path of leray-verify (default: the one built with this).",
     .text = &chosen_verifier},
    {"json", 0, NULL, "Print JSON in place of the table.", .flag = &json},
    {0}};

typedef struct {
    Plan files;           /* the certificates are its sources */
    size_t folder_length; /* of the part of each path that is left out of the case's name */
    char verifier[PATH_MAX];
    Words options;
} Audit;

static int compare_entries(const FTSENT **left, const FTSENT **right) {
    return strcmp((*left)->fts_name, (*right)->fts_name);
}

static bool is_certificate(const FTSENT *entry) {
    const char *dot = strrchr(entry->fts_name, '.');
    return entry->fts_name[0] != '.' && dot &&
           (strcasecmp(dot, ".h5") == 0 || strcasecmp(dot, ".hdf5") == 0);
}

/* A folder that cannot be read is an error, so that no certificate goes unchecked unseen. */
static bool visit(Audit *audit, const FTSENT *entry, Error *error) {
    int kind = entry->fts_info;
    if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS) {
        return error_set(error, "cannot read %s: %s", entry->fts_path, strerror(entry->fts_errno));
    }
    bool is_folder = kind == FTS_D || kind == FTS_DP || kind == FTS_DC;
    if (entry->fts_level == 0) {
        audit->folder_length =
            entry->fts_pathlen - (entry->fts_path[entry->fts_pathlen - 1] == '/');
        return is_folder || error_set(error, "%s is not a folder; for one file, run leray-verify",
                                      entry->fts_path);
    }
    return is_folder || !is_certificate(entry) ||
           plan_add_source(&audit->files, entry->fts_path, error);
}

static bool find_certificates(Audit *audit, const char *folder, Error *error) {
    char root[PATH_MAX + 2];
    (void)snprintf(root, sizeof root, "%s%s", folder[0] == '-' ? "./" : "", folder);
    FTS *tree = fts_open((char *[]){root, NULL}, FTS_LOGICAL, compare_entries);
    if (!tree) {
        return error_set(error, "cannot read %s: %s", folder, strerror(errno));
    }
    bool valid = true;
    for (const FTSENT *entry = NULL; valid && (entry = fts_read(tree));) {
        valid = visit(audit, entry, error);
    }
    (void)fts_close(tree);
    return valid && (audit->files.source_count > 0 ||
                     error_set(error, "there is no file *.h5 in or below %s", folder));
}

static bool verify(json_t *row, const char *path, const Audit *audit, Error *error) {
    Words command = {{audit->verifier, path, "--json"}, .count = 3};
    words_append(&command, &audit->options);
    if (command.overflowed) {
        return error_set(error, "the command has more than %d words", WORDS_MAX);
    }
    ChildResult child;
    if (!child_run(&child, command.word, schedule.threads, NULL, error)) {
        return false;
    }
    summary_set_number(row, "seconds", round(1000 * child.seconds) / 1000);
    json_t *report = json_loads(child.output, 0, NULL);
    bool decided = child.status <= 1 ? summary_add_report(row, report, path, error)
                                     : error_set(error, "%s", child.reason.message);
    json_decref(report);
    free(child.output);
    return decided;
}

static json_t *work(size_t index, const void *context) {
    const Audit *audit = context;
    const char *path = audit->files.sources[index];
    json_t *row = summary_row(path + audit->folder_length + 1, path);
    Error error;
    if (row) {
        if (!verify(row, path, audit, &error)) {
            summary_set_verdict(row, VERDICT_FAILED, error.message);
        }
        char safe[PATH_MAX];
        progress_note("%s: %s", escape_text(safe, sizeof safe, path),
                      json_string_value(json_object_get(row, "verdict")));
    }
    return row;
}

static Status run(const Invocation *invocation) {
    Audit audit = {0};
    Error error = {"out of memory"};
    char *words = strdup(verify_options);
    schedule.communicator = MPI_COMM_WORLD;
    bool ready = words && words_split(&audit.options, words, &error) &&
                 find_certificates(&audit, invocation->operands[0], &error) &&
                 schedule_resolve(&schedule, audit.files.source_count, &error) &&
                 child_find_verifier(audit.verifier, chosen_verifier, &error) &&
                 (!output || invocation->rank != 0 || folder_create(output, &error));
    Status status = STATUS_OK;
    if (schedule_all_ready(&schedule, ready, &error)) {
        json_t *rows = schedule_run(&schedule, audit.files.source_count, work, &audit);
        if (invocation->rank != 0) {
            status = STATUS_OK;
        } else if (!summary_publish(rows, output, invocation->json, invocation->command_line,
                                    &error)) {
            status = command_fail(STATUS_FAILED, "%s", error.message);
        } else if (summary_count(rows, VERDICT_PROVED) < audit.files.source_count) {
            status = STATUS_FAILED;
        }
        json_decref(rows);
    } else {
        status = command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    free(words);
    plan_destroy(&audit.files);
    return status;
}

const Command command_reverify = {
    {"reverify", "Verify every certificate in a folder again", "FOLDER",
     "Runs leray-verify on every file *.h5 in the folder and below it, trusting no earlier result "
     "and writing nothing there. The exit status is 0 only if every one is proved.",
     "leray-solve reverify survey\n"
     "leray-solve reverify results --verify-options '--backend mpfi' -o audit",
     1, 1, options},
    .run = run};
