#include "solver/batch/batch.h"

#include "common/progress.h"
#include "solver/batch/cores.h"
#include "solver/batch/job.h"
#include "solver/batch/summary.h"
#include "solver/failure.h"
#include "solver/io/folder.h"

#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_PARALLEL = 1024 };

typedef struct {
    JobSettings settings;
    char *texts[BATCH_STEPS]; /* behind the words of the settings */
    Plan plan;
    int rank, ranks, jobs;
    IoFolderLock lock;
} Batch;

static PetscErrorCode make_plan(Plan *plan, const BatchOptions *options) {
    if (options->audited) {
        return plan_find_certificates(plan, options->audited);
    }
    for (int i = 0; i < options->source_count; i++) {
        PetscCall(plan_add_source(plan, options->sources[i]));
    }
    if (options->list) {
        PetscCall(plan_add_list(plan, options->list));
    }
    return plan_complete(plan, options->amplitudes);
}

static PetscErrorCode prepare_commands(Batch *batch, const BatchOptions *options,
                                       IoFileSet *files) {
    JobSettings *settings = &batch->settings;
    Error error;
    CHECK_INPUT(options->search || !options->step_options[BATCH_SEARCH],
                "--search-options needs --search");
    for (BatchStep step = 0; step < BATCH_STEPS; step++) {
        const char *text = options->step_options[step];
        Words *words = &settings->words[step];
        PetscCall(PetscStrallocpy(text ? text : "", &batch->texts[step]));
        PetscCall(words_split(words, batch->texts[step]));
        for (int i = 0; i < words->count; i++) {
            CHECK_COMMON(io_file_set_add_word(files, words->word[i], &error), PETSC_ERR_USER_INPUT,
                         error);
        }
        PetscCall(words_add(words, step == BATCH_VERIFY ? 0 : options->petsc_count,
                            (const char *const *)options->petsc));
    }
    PetscCheck(realpath(options->solver, settings->solver), PETSC_COMM_SELF, PETSC_ERR_SYS,
               "cannot find this program's file: %s", strerror(errno));
    if (!options->spectrum_only) {
        PetscCall(child_find_verifier(settings->verifier, options->verifier, settings->solver));
    }
    return 0;
}

/* By default, one case for each core or for each rank, and the cores left over as threads. */
static PetscErrorCode share_cores(Batch *batch, const BatchOptions *options) {
    const int cores = batch->ranks > 1 ? 1 : cores_count();
    CHECK_INPUT(PetscMin(options->jobs, options->threads) >= 0 &&
                    PetscMax(options->jobs, options->threads) <= MAX_PARALLEL,
                "--jobs and --threads must be from 1 to %d", MAX_PARALLEL);
    const int fitting = PetscMin(cores / PetscMax(options->threads, 1), batch->plan.count);
    batch->jobs = options->jobs ? options->jobs : PetscMax(fitting, 1);
    batch->settings.threads =
        options->threads ? options->threads : PetscMax(cores / batch->jobs, 1);
    return 0;
}

/* Keeps up to batch->jobs of this rank's cases going, and sets their rows. */
static PetscErrorCode run_share(const Batch *batch, json_t *rows) {
    const char *stage = batch->ranks > 1 ? "cases of the first rank" : "cases";
    const int share = (batch->plan.count + batch->ranks - 1 - batch->rank) / batch->ranks;
    Job *slots[MAX_PARALLEL] = {0};
    pid_t ended = 0;
    int status = 0;
    for (int next = batch->rank, done = 0; done < share;) {
        for (Job **job = slots; job < slots + batch->jobs; job++) {
            /* A slot takes cases until one has to wait. */
            while (*job ? job_resume(*job, ended, status) : next < batch->plan.count) {
                if (*job) {
                    PetscCall(job_destroy(job));
                    done++;
                } else {
                    PetscCall(job_create(&batch->settings, &batch->plan.cases[next],
                                         json_array_get(rows, next), job));
                    next += batch->ranks;
                }
            }
        }
        progress_step(stage, done, share);
        ended = done < share ? waitpid(-1, &status, 0) : 0;
        PetscCheck(ended >= 0 || errno == EINTR, PETSC_COMM_SELF, PETSC_ERR_SYS,
                   "cannot wait for a stage: %s", strerror(errno));
    }
    return 0;
}

static PetscErrorCode exchange_rows(MPI_Comm communicator, const Batch *batch, json_t *rows) {
    MPI_Request request = MPI_REQUEST_NULL;
    int arrived = 0;
    /* A blocking call would spin on a core that a case may need. */
    PetscCallMPI(MPI_Ibarrier(communicator, &request));
    while (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && !arrived) {
        (void)usleep(20000);
    }
    for (int i = 0; i < batch->plan.count; i++) {
        static char text[1 << 18];
        const int owner = i % batch->ranks;
        int length = (int)json_dumpb(json_array_get(rows, i), text, sizeof text, 0);
        length = PetscMin(length, (int)sizeof text);
        PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, owner, communicator));
        PetscCallMPI(MPI_Bcast(text, length, MPI_CHAR, owner, communicator));
        CHECK_MEMORY(json_array_set_new(rows, i, json_loadb(text, (size_t)length, 0, NULL)) == 0,
                     "the summary");
    }
    return 0;
}

static PetscErrorCode work(MPI_Comm communicator, Batch *batch, IoFileSet *files, json_t *rows) {
    const BatchOptions *options = batch->settings.options;
    PetscCallMPI(MPI_Comm_rank(communicator, &batch->rank));
    PetscCallMPI(MPI_Comm_size(communicator, &batch->ranks));
    PetscCall(make_plan(&batch->plan, options));
    PetscCall(prepare_commands(batch, options, files));
    PetscCall(share_cores(batch, options));
    for (int i = 0; i < batch->plan.count; i++) {
        const Case *subject = &batch->plan.cases[i];
        PetscCall(job_declare_files(options, subject, files));
        CHECK_MEMORY(json_array_append_new(rows, summary_row(subject->name, subject->source)) == 0,
                     "the summary");
    }
    if (batch->rank == 0 && options->folder) {
        PetscCall(io_folder_lock(&batch->lock, options->folder));
    }
    PetscCallMPI(MPI_Barrier(communicator)); /* no rank begins unless all can */
    PetscCall(run_share(batch, rows));
    return exchange_rows(communicator, batch, rows);
}

PetscErrorCode batch_run(MPI_Comm communicator, const BatchOptions *options, IoFileSet *files,
                         json_t **rows) {
    Batch batch = {.settings = {.options = options}};
    *rows = json_array();
    const PetscErrorCode code = work(communicator, &batch, files, *rows);
    io_folder_unlock(&batch.lock);
    for (BatchStep step = 0; step < BATCH_STEPS; step++) {
        PetscCall(PetscFree(batch.texts[step]));
    }
    PetscCall(plan_destroy(&batch.plan));
    return code;
}
