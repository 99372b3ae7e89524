#include "solver/batch/child.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <omp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* With a launcher's variables the child would try to join this process's MPI job. */
static bool is_inherited(const char *variable) {
    static const char *const dropped[] = {
        "OMPI_", "ORTE_", "PMI_", "PMIX_", "SLURM_", "OMP_NUM_THREADS=", "OPENBLAS_NUM_THREADS="};
    for (size_t i = 0; i < sizeof dropped / sizeof *dropped; i++) {
        if (strncmp(variable, dropped[i], strlen(dropped[i])) == 0) {
            return false;
        }
    }
    return true;
}

/* Returns the child's process, or -1 with errno set. */
static pid_t start(const char *const *words, int threads, int output, int errors) {
    size_t count = 0;
    while (environ[count]) {
        count++;
    }
    char **variables = calloc(count + 3, sizeof *variables);
    if (!variables) {
        return -1;
    }
    char limits[2][48];
    (void)snprintf(limits[0], sizeof limits[0], "OMP_NUM_THREADS=%d", threads);
    (void)snprintf(limits[1], sizeof limits[1], "OPENBLAS_NUM_THREADS=%d", threads);
    size_t kept = 0;
    variables[kept++] = limits[0];
    variables[kept++] = limits[1];
    for (size_t i = 0; i < count; i++) {
        if (is_inherited(environ[i])) {
            variables[kept++] = environ[i];
        }
    }
    pid_t parent = getpid();
    pid_t child = _Fork(); /* no library's fork handlers run, so any thread may call it */
    if (child == 0) {
        static const char failure[] = "the program could not be started\n";
        if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
            dup2(output, STDOUT_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0) {
            closefrom(STDERR_FILENO + 1);
            execve(words[0], (char *const *)words, variables);
        }
        _exit(write(STDERR_FILENO, failure, sizeof failure - 1) < 0 ? 126 : 127);
    }
    free(variables);
    return child;
}

/* Copies standard error to the log as it comes. A log that cannot be written is no failure. */
static void follow(Error *reason, FILE *errors, const char *log, const char *const *words) {
    FILE *copy = log ? fopen(log, "ae") : NULL;
    for (size_t i = 0; copy && words[i]; i++) {
        (void)fprintf(copy, "%s%s%s", i == 0 ? "$ " : " ", words[i], words[i + 1] ? "" : "\n");
    }
    char line[sizeof reason->message];
    while (fgets(line, sizeof line, errors)) {
        if (copy) {
            (void)fputs(line, copy);
            (void)fflush(copy);
        }
        const char *colon = strncmp(line, "leray-", 6) == 0 ? strstr(line, ": ") : NULL;
        const char *message = colon ? colon + 2 : line;
        if (*message != '\n') {
            error_set(reason, "%.*s", (int)strcspn(message, "\n"), message);
        }
    }
    if (copy) {
        (void)fclose(copy);
    }
}

static bool finish(ChildResult *result, pid_t child, int output) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    result->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (WIFSIGNALED(status)) {
        error_set(&result->reason, "ended by signal %d (%s)%s", WTERMSIG(status),
                  strsignal(WTERMSIG(status)),
                  WTERMSIG(status) == SIGKILL ? "; if memory ran out, lower --jobs" : "");
    } else if (result->reason.message[0] == '\0') {
        error_set(&result->reason, "exit status %d", result->status);
    }
    off_t size = lseek(output, 0, SEEK_END);
    result->output = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
    return result->output && pread(output, result->output, (size_t)size, 0) == size;
}

bool child_run(ChildResult *result, const char *const *words, int threads, const char *log,
               Error *error) {
    *result = (ChildResult){0};
    double began = omp_get_wtime();
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(error, "cannot run %s: %s", words[0], strerror(errno));
    }
    FILE *errors = fdopen(ends[0], "r");
    int output = memfd_create("output", MFD_CLOEXEC);
    pid_t child = errors && output >= 0 ? start(words, threads, output, ends[1]) : -1;
    (void)close(ends[1]);
    if (child > 0) {
        follow(&result->reason, errors, log, words);
    }
    bool ran = child > 0 && finish(result, child, output);
    if (!ran) {
        error_set(error, "cannot run %s: %s", words[0], strerror(errno));
        free(result->output);
        result->output = NULL;
    }
    (void)(errors ? fclose(errors) : close(ends[0]));
    (void)close(output);
    result->seconds = omp_get_wtime() - began;
    return ran;
}

bool child_find_self(char path[PATH_MAX], Error *error) {
    return realpath("/proc/self/exe", path) ||
           error_set(error, "cannot find this program's file: %s", strerror(errno));
}

static bool try_folder(char path[PATH_MAX], const char *folder, size_t length, const char *rest) {
    int written = snprintf(path, PATH_MAX, "%.*s/%sleray-verify", (int)length, folder, rest);
    return length > 0 && written < PATH_MAX && access(path, X_OK) == 0;
}

bool child_find_verifier(char path[PATH_MAX], const char *chosen, Error *error) {
    if (chosen) {
        return (realpath(chosen, path) && access(path, X_OK) == 0) ||
               error_set(error, "cannot run the verifier %s: %s", chosen, strerror(errno));
    }
    char self[PATH_MAX];
    if (!child_find_self(self, error)) {
        return false;
    }
    const char *folder = dirname(self);
    if (try_folder(path, folder, strlen(folder), "") ||
        try_folder(path, folder, strlen(folder), "../verifier/")) {
        return true;
    }
    for (const char *list = getenv("PATH"); list && *list;) {
        size_t length = strcspn(list, ":");
        if (try_folder(path, list, length, "")) {
            return true;
        }
        list += length + (list[length] == ':');
    }
    return error_set(error, "leray-verify is neither beside this program nor on PATH; name it "
                            "with --verifier");
}
