#include "solver/batch/child.h"

#include "solver/batch/cores.h"
#include "solver/failure.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

PetscErrorCode words_add(Words *words, int count, const char *const *more) {
    for (int i = 0; i < count; i++) {
        CHECK_INPUT(words->count < WORDS_MAX, "a stage's command has more than %d words",
                    WORDS_MAX);
        words->word[words->count] = more[i];
        words->count += more[i] != NULL;
    }
    return 0;
}

PetscErrorCode words_split(Words *words, char *text) {
    while (*(text += strspn(text, " \t\r\n\f\v"))) {
        const char *word = text;
        char *end = text;
        char quote = '\0';
        for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (*text == quote) {
                quote = '\0';
            } else if (!quote && (*text == '\'' || *text == '"')) {
                quote = *text;
            } else {
                *end++ = *text;
            }
        }
        text += *text != '\0';
        *end = '\0';
        CHECK_INPUT(!quote, "cannot read a stage's options: a quote is not closed in '%s'", word);
        PetscCall(words_add(words, 1, &word));
    }
    return 0;
}

/* With a launcher's variables the child would try to join this process's MPI job. */
static void leave_mpi_job(void) {
    static const char *const prefixes[] = {"OMPI_", "ORTE_", "PMI_", "PMIX_", "SLURM_"};
    char **kept = environ;
    for (char **variable = environ; *variable; variable++) {
        bool inherited = true;
        for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
            inherited &= strncmp(*variable, prefixes[i], strlen(prefixes[i])) != 0;
        }
        *kept = *variable;
        kept += inherited;
    }
    *kept = NULL;
}

static _Noreturn void become(const Child *child, const Words *command, int threads, pid_t parent) {
    char count[16];
    (void)snprintf(count, sizeof count, "%d", threads);
    leave_mpi_job();
    cores_release_binding();
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
        setenv("OMP_NUM_THREADS", count, 1) == 0 && setenv("OPENBLAS_NUM_THREADS", count, 1) == 0 &&
        dup2(fileno(child->output ? child->output : child->log), STDOUT_FILENO) >= 0 &&
        dup2(fileno(child->log), STDERR_FILENO) >= 0) {
        execv(command->word[0], (char *const *)command->word);
    }
    (void)dprintf(fileno(child->log), "cannot run %s: %s\n", command->word[0], strerror(errno));
    _exit(127);
}

static FILE *open_scratch(void) {
    return fdopen(memfd_create("leray", MFD_CLOEXEC), "w+");
}

PetscErrorCode child_start(Child *child, const Words *command, int threads, const char *log,
                           bool keeps_output) {
    const pid_t parent = getpid();
    child_destroy(child);
    child->log = log ? fopen(log, "a+e") : NULL;
    child->log = child->log ? child->log : open_scratch();
    child->output = keeps_output ? open_scratch() : NULL;
    PetscCheck(child->log && (child->output || !keeps_output), PETSC_COMM_SELF, PETSC_ERR_SYS,
               "cannot run %s: %s", command->word[0], strerror(errno));
    for (int i = 0; i < command->count; i++) {
        (void)fprintf(child->log, "%s %s", i == 0 ? "$" : "", command->word[i]);
    }
    (void)fputc('\n', child->log);
    (void)fflush(child->log);
    child->log_start = ftell(child->log);
    child->seconds = -MPI_Wtime();
    const pid_t process = fork();
    if (process == 0) {
        become(child, command, threads, parent);
    }
    PetscCheck(process > 0, PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot run %s: %s", command->word[0],
               strerror(errno));
    child->process = process;
    return 0;
}

/* The program's own last message, which a monitor's lines may follow; or else the last line. */
static void read_reason(Child *child) {
    char line[sizeof child->reason.message];
    bool found = false;
    (void)fseek(child->log, child->log_start, SEEK_SET);
    while (fgets(line, sizeof line, child->log)) {
        const char *colon = strncmp(line, "leray-", 6) == 0 ? strstr(line, ": ") : NULL;
        const char *message = colon ? colon + 2 : line;
        if (*message != '\n' && (colon || !found)) {
            error_set(&child->reason, "%.*s", (int)strcspn(message, "\n"), message);
            found = colon && strncmp(message, "warning", 7) != 0;
        }
    }
}

void child_finish(Child *child, int status) {
    child->process = 0;
    child->seconds += MPI_Wtime();
    child->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (WIFSIGNALED(status)) {
        error_set(&child->reason, "ended by signal %d (%s)%s", WTERMSIG(status),
                  strsignal(WTERMSIG(status)),
                  WTERMSIG(status) == SIGKILL ? "; if memory ran out, lower --jobs" : "");
    } else {
        error_set(&child->reason, "exit status %d", child->status);
        read_reason(child);
    }
    if (child->output) {
        rewind(child->output);
    }
}

void child_destroy(Child *child) {
    if (child->log) {
        (void)fclose(child->log);
    }
    if (child->output) {
        (void)fclose(child->output);
    }
    *child = (Child){0};
}

static bool try_folder(char path[PATH_MAX], const char *folder, size_t length, const char *rest) {
    const int written = snprintf(path, PATH_MAX, "%.*s/%sleray-verify", (int)length, folder, rest);
    return length > 0 && written < PATH_MAX && access(path, X_OK) == 0;
}

PetscErrorCode child_find_verifier(char path[PATH_MAX], const char *chosen, const char *solver) {
    const size_t own = (size_t)(strrchr(solver, '/') - solver);
    CHECK_INPUT(!chosen || (realpath(chosen, path) && access(path, X_OK) == 0),
                "cannot run the verifier %s: %s", chosen, strerror(errno));
    bool found = chosen || try_folder(path, solver, own, "") ||
                 try_folder(path, solver, own, "../verifier/");
    for (const char *list = getenv("PATH"); !found && list && *list;) {
        const size_t length = strcspn(list, ":");
        found = try_folder(path, list, length, "");
        list += length + (list[length] == ':');
    }
    CHECK_INPUT(found,
                "leray-verify is neither beside this program nor on PATH; name it with --verifier");
    return 0;
}
