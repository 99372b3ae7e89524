#include "solver/batch/job.h"

#include "common/escape.h"
#include "common/progress.h"
#include "solver/batch/stamp.h"
#include "solver/batch/summary.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/source.h"
#include "solver/io/atomic_file.h"
#include "solver/io/checkpoint.h"
#include "solver/io/far_field_write.h"
#include "solver/io/folder.h"
#include "solver/io/json.h"
#include "solver/profile/name.h"

#include <errno.h>
#include <sys/stat.h>

/* The results are in the order of the steps; the logs follow. */
enum { START, FAR_FIELD, SPECTRUM, CERTIFICATE, REPORT, LOGS, FILE_COUNT = LOGS + BATCH_STEPS };

static const char *const file_names[FILE_COUNT] = {
    "start.csv",  "far-field.csv", "spectrum.json",   "certificate.h5", "report.json",
    "search.log", "spectrum.log",  "certificate.log", "verify.log"};

static const struct {
    const char *name;
    int input, result;
    bool prints_result; /* as JSON; otherwise the command is told where to write it */
} steps[BATCH_STEPS] = {
    [BATCH_SEARCH] = {"search", START, FAR_FIELD, false},
    [BATCH_SPECTRUM] = {"spectrum", FAR_FIELD, SPECTRUM, true},
    [BATCH_CERTIFICATE] = {"certificate", FAR_FIELD, CERTIFICATE, false},
    [BATCH_VERIFY] = {"verify", CERTIFICATE, REPORT, true},
};

struct Job {
    const JobSettings *settings;
    const Case *subject;
    char path[FILE_COUNT][PATH_MAX];
    char saved[PATH_MAX]; /* the source, if it is a saved profile that the stages start from */
    BatchStep step;       /* BATCH_STEPS once there is a verdict */
    Child child;
    BatchStamp stamp;
    BatchDigest old_result;
    json_t *row, *printed;
    double seconds; /* also of the earlier runs whose results were kept */
    bool executed;  /* some stage had to run */
};

static PetscErrorCode locate(char path[PATH_MAX], const char *folder, const Case *subject,
                             const char *name) {
    const char *lead = folder[0] == '-' ? "./" : ""; /* or the path would pass for an option */
    CHECK_INPUT(snprintf(path, PATH_MAX, "%s%s/%s/%s", lead, folder, subject->name, name) <
                    PATH_MAX,
                "the path of a case's folder is too long");
    return 0;
}

PetscErrorCode job_declare_files(const BatchOptions *options, const Case *subject,
                                 IoFileSet *files) {
    Error error;
    CHECK_COMMON(io_file_set_add(files, subject->source, IO_USE_INPUT, &error),
                 PETSC_ERR_USER_INPUT, error);
    for (int i = 0; i < FILE_COUNT && !options->audited; i++) {
        char path[PATH_MAX];
        PetscCall(locate(path, options->folder, subject, file_names[i]));
        CHECK_COMMON(io_file_set_add(files, path, IO_USE_OUTPUT, &error), PETSC_ERR_USER_INPUT,
                     error);
    }
    return 0;
}

/* Removes the results that were made from `file`, directly or not. */
static void remove_derived(const Job *job, int file) {
    bool stale[FILE_COUNT] = {false};
    for (BatchStep step = 0; step < BATCH_STEPS; step++) {
        if (steps[step].input == file || stale[steps[step].input]) {
            stale[steps[step].result] = true;
            (void)remove(job->path[steps[step].result]);
        }
    }
}

/* The stages read a copy in standard form, so only a change in the numbers makes them run again. */
static PetscErrorCode copy_source(Job *job) {
    const BatchOptions *options = job->settings->options;
    const int copy = steps[job->step].input;
    const char *source = job->subject->source;
    char folder[PATH_MAX];
    FarField far_field;
    FarField old;
    PetscCall(locate(folder, options->folder, job->subject, ""));
    PetscCall(io_folder_make(folder));
    PetscCall(profile_far_field_load(&far_field, source, job->subject->amplitude));
    if (!options->search && io_checkpoint_is_hdf5(source)) {
        (void)snprintf(job->saved, sizeof job->saved, "%s%s", source[0] == '-' ? "./" : "", source);
    }
    if (far_field_table_read(&old, job->path[copy]) != 0 || !far_field_equal(&old, &far_field)) {
        (void)remove(job->path[START]);
        remove_derived(job, copy);
        PetscCall(io_far_field_write(job->path[copy], &far_field, NULL));
    }
    return 0;
}

enum { WORD_SIZE = 48 };

/* Adds the words that name the case's profile, of which `storage` holds two. A copy of the far
 * field would name the profile that is reached from rest, so a saved one is passed on as it is. */
static PetscErrorCode name_profile(Words *command, char storage[2][WORD_SIZE], const Job *job) {
    const int number = job->settings->options->profile;
    const char *words[3] = {job->path[FAR_FIELD]};
    if (*job->saved) {
        words[0] = job->saved;
        (void)snprintf(storage[0], WORD_SIZE, "--amplitude=%.17g", job->subject->amplitude);
        words[1] = storage[0];
    }
    if (number > 1) {
        (void)snprintf(storage[1], WORD_SIZE, "--profile=%d", number);
        words[2] = storage[1];
    }
    return words_add(command, 3, words);
}

static bool names_statement(const Words *options) {
    for (int i = 0; i < options->count; i++) {
        if (strncmp(options->word[i], "--statement", strlen("--statement")) == 0) {
            return true;
        }
    }
    return false;
}

/* An audit also checks NAME.statement, if that lies beside NAME.h5. A link to nothing counts, so
 * that it fails. */
static PetscErrorCode add_statement(Words *command, char path[PATH_MAX], const Job *job) {
    const char *certificate = job->path[CERTIFICATE];
    const int stem = (int)(strrchr(certificate, '.') - certificate);
    struct stat found;
    CHECK_INPUT(snprintf(path, PATH_MAX, "%.*s.statement", stem, certificate) < PATH_MAX,
                "the path of the statement is too long");
    if (lstat(path, &found) != 0) {
        return 0;
    }
    json_object_set_new(job->row, "statement", io_json_readable(path));
    return words_add(command, 2, (const char *[]){"--statement", path});
}

/* Starts the step's program, unless its stamp shows that the result is there already. */
static PetscErrorCode begin_step(Job *job) {
    const JobSettings *settings = job->settings;
    const bool audit = settings->options->audited != NULL;
    const bool verifies = job->step == BATCH_VERIFY;
    const bool prints = steps[job->step].prints_result;
    const char *result = job->path[steps[job->step].result];
    const char *const words[] = {verifies ? settings->verifier : settings->solver,
                                 verifies ? NULL : steps[job->step].name,
                                 job->step == BATCH_SEARCH ? "--start" : NULL};
    const int input = steps[job->step].input;
    char storage[2][WORD_SIZE];
    char statement[PATH_MAX];
    Words command = {0};
    PetscCall(words_add(&command, sizeof words / sizeof *words, words));
    if (input == FAR_FIELD) {
        PetscCall(name_profile(&command, storage, job));
    } else {
        PetscCall(words_add(&command, 1, (const char *[]){job->path[input]}));
    }
    if (audit && !names_statement(&settings->words[BATCH_VERIFY])) {
        PetscCall(add_statement(&command, statement, job));
    }
    PetscCall(words_add(&command, prints ? 1 : 0, (const char *[]){"--json"}));
    PetscCall(
        words_add(&command, settings->words[job->step].count, settings->words[job->step].word));
    PetscCall(words_add(&command, prints ? 0 : 2, (const char *[]){"-o", result}));
    if (!audit) {
        PetscCall(batch_stamp_read(&job->stamp, steps[job->step].name, result, command.word,
                                   verifies ? "" : settings->options->petsc_options));
    }
    if (job->stamp.current) {
        job->seconds += job->stamp.seconds;
        job->printed = prints ? json_load_file(result, 0, NULL) : NULL;
    } else {
        job->executed = true;
        job->old_result = batch_digest_file(result);
        PetscCall(child_start(&job->child, &command, settings->threads,
                              audit ? NULL : job->path[LOGS + job->step], prints));
    }
    return 0;
}

static PetscErrorCode save_output(FILE *output, const char *path) {
    IoAtomicFile file;
    Error error;
    CHECK_COMMON(io_atomic_open(&file, path, &error), PETSC_ERR_SYS, error);
    rewind(output);
    for (int byte = 0; (byte = fgetc(output)) != EOF;) {
        (void)fputc(byte, file.stream);
    }
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}

/* Takes the result of the program that has ended. "Not proved" is a result too. */
static PetscErrorCode end_step(Job *job) {
    const Child *child = &job->child;
    const bool audit = job->settings->options->audited != NULL;
    const int result = steps[job->step].result;
    job->seconds += child->seconds;
    job->printed = child->output ? json_loadf(child->output, 0, NULL) : NULL;
    PetscCheck((child->status == 0 || (child->status == 1 && job->step == BATCH_VERIFY)) &&
                   (job->printed || !child->output),
               PETSC_COMM_SELF, PETSC_ERR_LIB, "%s%s%s", audit ? "" : steps[job->step].name,
               audit ? "" : ": ", child->status ? child->reason.message : "it printed no JSON");
    if (audit) {
        return 0;
    }
    if (child->output) {
        PetscCall(save_output(child->output, job->path[result]));
    }
    if (strcmp(batch_digest_file(job->path[result]).hexadecimal, job->old_result.hexadecimal) !=
        0) {
        remove_derived(job, result);
    }
    return batch_stamp_write(&job->stamp, child->seconds);
}

/* An eigenvalue that is negative, if only doubtfully, is worth a proof, which settles the doubt. */
static PetscErrorCode judge_spectrum(Job *job) {
    const bool spectrum_only = job->settings->options->spectrum_only;
    Stability stability = STABILITY_UNRESOLVED;
    bool negative = false;
    PetscCall(summary_add_spectrum(job->row, job->printed, &stability, &negative));
    if (stability == STABILITY_STABLE) {
        remove_derived(job, CERTIFICATE);
        (void)remove(job->path[CERTIFICATE]);
    }
    if (spectrum_only || !negative) {
        summary_set_verdict(job->row, spectrum_only ? BATCH_NOT_CHECKED : BATCH_NOT_PROVED,
                            stability_name(stability));
        job->step = BATCH_VERIFY;
    }
    return 0;
}

static PetscErrorCode advance(Job *job, bool step_has_ended) {
    if (!step_has_ended && !job->settings->options->audited) {
        PetscCall(copy_source(job));
    }
    for (; job->step < BATCH_STEPS; job->step++, step_has_ended = false) {
        if (job->step == BATCH_SPECTRUM && !step_has_ended) {
            FarField far_field;
            PetscCall(far_field_table_read(&far_field, job->path[FAR_FIELD]));
            summary_set_number(job->row, "size", far_field_magnitude(&far_field));
        }
        PetscCall(step_has_ended ? end_step(job) : begin_step(job));
        if (job->child.process) {
            break;
        }
        if (job->step == BATCH_VERIFY) {
            PetscCall(summary_add_report(job->row, job->printed, job->path[CERTIFICATE]));
        } else if (job->step == BATCH_SPECTRUM) {
            PetscCall(judge_spectrum(job));
        }
        json_decref(job->printed);
        job->printed = NULL;
    }
    return 0;
}

static void report_progress(const Job *job, const char *state, const char *remark) {
    char name[PATH_MAX];
    progress_note("%s: %s%s", escape_text(name, sizeof name, job->subject->name), state, remark);
}

bool job_resume(Job *job, pid_t ended, int status) {
    const pid_t awaited = job->child.process;
    if (awaited && awaited != ended) {
        return false;
    }
    if (awaited) {
        child_finish(&job->child, status);
    }
    const PetscErrorCode code = advance(job, awaited != 0);
    if (code != 0) {
        summary_set_verdict(job->row, BATCH_FAILED, failure_message(code));
    } else if (job->step < BATCH_STEPS) {
        return false;
    }
    summary_set_number(job->row, "seconds", round(1000 * job->seconds) / 1000);
    report_progress(job, io_json_text(job->row, "verdict"),
                    code != 0 || job->executed ? "" : ", from an earlier run");
    return true;
}

PetscErrorCode job_create(const JobSettings *settings, const Case *subject, json_t *row,
                          Job **created) {
    const BatchOptions *options = settings->options;
    PetscCall(PetscNew(created));
    Job *job = *created;
    job->settings = settings;
    job->subject = subject;
    job->row = row;
    if (options->audited) {
        job->step = BATCH_VERIFY;
        PetscCall(PetscStrncpy(job->path[CERTIFICATE], subject->source, PATH_MAX));
    } else {
        job->step = options->search ? BATCH_SEARCH : BATCH_SPECTRUM;
        summary_set_number(job->row, "amplitude", subject->amplitude);
        for (int i = 0; i < FILE_COUNT; i++) {
            PetscCall(locate(job->path[i], options->folder, subject, file_names[i]));
        }
    }
    report_progress(job, "starting", "");
    return 0;
}

PetscErrorCode job_destroy(Job **job) {
    child_destroy(&(*job)->child);
    json_decref((*job)->printed);
    return PetscFree(*job);
}
