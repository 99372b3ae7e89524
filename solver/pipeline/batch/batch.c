#include "solver/pipeline/batch/batch.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/pipeline/batch/job.h"

#include <errno.h>
#include <omp.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_PARALLEL = 1024 };

typedef struct {
    JobSettings settings;
    char *texts[STEP_COUNT]; /* behind the words of the settings */
    Plan plan;
    int rank, ranks, jobs;
    int lock; /* keeps other batches out of the folder */
} Batch;

static PetscErrorCode make_plan(Plan *plan, const BatchOptions *options) {
    PetscFunctionBeginUser;
    if (options->audited) {
        PetscCall(plan_find_certificates(plan, options->audited));
        PetscFunctionReturn(0);
    }
    for (int i = 0; i < options->source_count; i++) {
        PetscCall(plan_add_source(plan, options->sources[i]));
    }
    if (options->list) {
        PetscCall(plan_add_list(plan, options->list));
    }
    PetscCall(plan_complete(plan, options->amplitudes));
    PetscFunctionReturn(0);
}

static PetscErrorCode prepare_commands(Batch *batch, const BatchOptions *options, FileSet *files) {
    JobSettings *settings = &batch->settings;
    Error error;
    PetscFunctionBeginUser;
    PetscCheck(options->search || !options->step_options[STEP_SEARCH], PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "--search-options needs --search");
    for (Step step = 0; step < STEP_COUNT; step++) {
        const char *text = options->step_options[step];
        Words *words = &settings->words[step];
        PetscCall(PetscStrallocpy(text ? text : "", &batch->texts[step]));
        PetscCall(words_split(words, batch->texts[step]));
        for (int i = 0; i < words->count; i++) {
            CHECK_COMMON(file_set_add_word(files, words->word[i], &error), PETSC_ERR_USER_INPUT,
                         error);
        }
        PetscCall(words_add(words, step == STEP_VERIFY ? 0 : options->petsc_count,
                            (const char *const *)options->petsc));
    }
    PetscCheck(realpath(options->solver, settings->solver), PETSC_COMM_SELF, PETSC_ERR_SYS,
               "cannot find this program's file: %s", strerror(errno));
    if (!options->spectrum_only) {
        PetscCall(child_find_verifier(settings->verifier, options->verifier, settings->solver));
    }
    PetscFunctionReturn(0);
}

/* By default, one case for each core or for each rank, and the cores left over as threads. */
static PetscErrorCode share_cores(Batch *batch, const BatchOptions *options) {
    const int cores = batch->ranks > 1 ? 1 : omp_get_num_procs();
    PetscFunctionBeginUser;
    PetscCheck(PetscMin(options->jobs, options->threads) >= 0 &&
                   PetscMax(options->jobs, options->threads) <= MAX_PARALLEL,
               PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "--jobs and --threads must be from 1 to %d",
               MAX_PARALLEL);
    const int fitting = PetscMin(cores / PetscMax(options->threads, 1), batch->plan.count);
    batch->jobs = options->jobs ? options->jobs : PetscMax(fitting, 1);
    batch->settings.threads =
        options->threads ? options->threads : PetscMax(cores / batch->jobs, 1);
    PetscFunctionReturn(0);
}

static PetscErrorCode occupy_folder(Batch *batch, const char *folder) {
    PetscFunctionBeginUser;
    PetscCall(job_make_folder(folder));
    batch->lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    PetscCheck(batch->lock >= 0 && access(folder, W_OK) == 0, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN,
               "cannot write in %s: %s", folder, strerror(errno));
    PetscCheck(flock(batch->lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK, PETSC_COMM_SELF,
               PETSC_ERR_USER_INPUT, "another batch is running in %s", folder);
    PetscFunctionReturn(0);
}

/* Keeps up to batch->jobs of this rank's cases going, and sets their rows. */
static PetscErrorCode run_share(const Batch *batch, json_t *rows) {
    const char *stage = batch->ranks > 1 ? "cases of the first rank" : "cases";
    const int share = (batch->plan.count + batch->ranks - 1 - batch->rank) / batch->ranks;
    Job *slots[MAX_PARALLEL] = {0};
    pid_t ended = 0;
    int status = 0;
    PetscFunctionBeginUser;
    for (int next = batch->rank, done = 0; done < share;) {
        for (Job **job = slots; job < slots + batch->jobs; job++) {
            if (*job && job_resume(*job, ended, status)) {
                PetscCall(job_destroy(job));
                done++;
            }
            for (; !*job && next < batch->plan.count; next += batch->ranks) {
                PetscCall(job_create(&batch->settings, &batch->plan.cases[next], job));
                json_array_set(rows, (size_t)next, job_row(*job));
                if (job_resume(*job, 0, 0)) {
                    PetscCall(job_destroy(job));
                    done++;
                }
            }
        }
        progress_step(stage, done, share);
        ended = done < share ? waitpid(-1, &status, 0) : 0;
        PetscCheck(ended >= 0 || errno == EINTR, PETSC_COMM_SELF, PETSC_ERR_SYS,
                   "cannot wait for a stage: %s", strerror(errno));
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode exchange_rows(MPI_Comm communicator, const Batch *batch, json_t *rows) {
    MPI_Request request = MPI_REQUEST_NULL;
    int arrived = 0;
    PetscFunctionBeginUser;
    /* A blocking call would spin on a core that a case may need. */
    PetscCallMPI(MPI_Ibarrier(communicator, &request));
    while (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && !arrived) {
        (void)usleep(20000);
    }
    for (int i = 0; i < batch->plan.count; i++) {
        static char text[1 << 18];
        const int owner = i % batch->ranks;
        int length = (int)json_dumpb(json_array_get(rows, i), text, sizeof text, JSON_ENCODE_ANY);
        length = PetscMin(length, (int)sizeof text);
        PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, owner, communicator));
        PetscCallMPI(MPI_Bcast(text, length, MPI_CHAR, owner, communicator));
        PetscCheck(json_array_set_new(rows, i, json_loadb(text, (size_t)length, 0, NULL)) == 0,
                   PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for the summary");
    }
    PetscFunctionReturn(0);
}

static PetscErrorCode work(MPI_Comm communicator, Batch *batch, FileSet *files, json_t *rows) {
    const BatchOptions *options = batch->settings.options;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(communicator, &batch->rank));
    PetscCallMPI(MPI_Comm_size(communicator, &batch->ranks));
    PetscCall(make_plan(&batch->plan, options));
    PetscCall(prepare_commands(batch, options, files));
    PetscCall(share_cores(batch, options));
    for (int i = 0; i < batch->plan.count; i++) {
        PetscCall(job_declare_files(options, &batch->plan.cases[i], files));
        json_array_append_new(rows, json_null());
    }
    if (batch->rank == 0 && options->folder) {
        PetscCall(occupy_folder(batch, options->folder));
    }
    PetscCallMPI(MPI_Barrier(communicator)); /* no rank begins unless all can */
    PetscCall(run_share(batch, rows));
    PetscCall(exchange_rows(communicator, batch, rows));
    PetscFunctionReturn(0);
}

PetscErrorCode batch_run(MPI_Comm communicator, const BatchOptions *options, FileSet *files,
                         json_t **rows) {
    Batch batch = {.settings = {.options = options}, .lock = -1};
    PetscFunctionBeginUser;
    *rows = json_array();
    const PetscErrorCode code = work(communicator, &batch, files, *rows);
    if (batch.lock >= 0) {
        (void)close(batch.lock);
    }
    for (Step step = 0; step < STEP_COUNT; step++) {
        PetscCall(PetscFree(batch.texts[step]));
    }
    PetscCall(plan_destroy(&batch.plan));
    PetscFunctionReturn(code);
}
