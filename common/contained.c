#include "common/contained.h"

#include "common/escape.h"
#include "common/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child's first message. */
typedef struct {
    int parsed;
    Error error;
} Outcome;

static void lower_limit(int resource, rlim_t value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value < limit.rlim_cur) {
        limit.rlim_cur = value;
        setrlimit(resource, &limit);
    }
}

void contained_allow_time(size_t count) {
    const struct itimerval timer = {.it_value.tv_sec = (time_t)(2 + count / 1000000)};
    setitimer(ITIMER_PROF, &timer, NULL);
}

/* Leaves room for HDF5's two copies of the file, and to unpack the largest table in one chunk. */
static void confine_child(size_t file_size) {
    const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPROF, SIGPIPE};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        (void)signal(fatal[i], SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    lower_limit(RLIMIT_CORE, 0);
    contained_allow_time(file_size >> 4);
    char pages[32];
    FILE *usage = fopen("/proc/self/statm", "r");
    if (usage && fgets(pages, sizeof pages, usage)) {
        lower_limit(RLIMIT_AS, strtoul(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) +
                                   2 * file_size + 2 * sizeof(double) * LIMIT_TOTAL_NUMBERS);
    }
    if (usage) {
        (void)fclose(usage);
    }
}

static bool parse_and_send(const Contained *job, FILE *stream) {
    Outcome outcome = {0};
    outcome.parsed = job->parse(job->context, &outcome.error);
    return contained_put(stream, &outcome, sizeof outcome) &&
           (!outcome.parsed || job->send(job->context, stream)) && fflush(stream) == 0;
}

static bool receive(const Contained *job, FILE *stream, Error *error) {
    Outcome outcome;
    if (!contained_get(stream, &outcome, sizeof outcome)) {
        return false;
    }
    if (!outcome.parsed) {
        outcome.error.message[sizeof outcome.error.message - 1] = '\0';
        escape_text(error->message, sizeof error->message, outcome.error.message);
        return false;
    }
    return job->receive(job->context, stream, error);
}

bool contained_run(const Contained *job, Error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(error, "cannot make a pipe: %s", strerror(errno));
    }
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        confine_child(job->file_size);
        FILE *output = fdopen(ends[1], "wb");
        _exit(output && parse_and_send(job, output) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    error->message[0] = '\0';
    FILE *input = child < 0 ? NULL : fdopen(ends[0], "rb");
    if (!input) {
        error_set(error, "cannot start the parsing process: %s", strerror(errno));
    }
    close(ends[1]);
    bool received = input && receive(job, input, error);
    (void)(input ? fclose(input) : close(ends[0]));
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (received || error->message[0]) {
        return received;
    }
    return error_set(error, "%s is damaged: the library that parses it %s", job->subject,
                     WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF ? "ran past its time limit"
                                                                        : "crashed");
}
