#include "common/progress.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Seconds between two reports of one stage. */
static const double terminal_interval = 0.2;
static const double log_interval = 10;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool silenced;
static bool line_open; /* the terminal's last line is a status that will be overwritten */
static double program_began;
static struct {
    char name[128];
    double began, reported;
    long first, done;
} current;

static double now(void) {
    struct timespec time;
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void erase_status(void) {
    if (line_open) {
        (void)fputs("\r\033[K", stderr);
        line_open = false;
    }
}

__attribute__((constructor)) static void start_clock(void) {
    program_began = now();
    (void)atexit(erase_status);
}

static bool on_terminal(void) {
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

static void write_line(const char *text, bool transient) {
    long seconds = (long)(now() - program_began);
    char line[1200];
    (void)snprintf(line, sizeof line, "[%2ld:%02ld] %s", seconds / 60, seconds % 60, text);
    erase_status();
    if (transient) {
        /* A status that wrapped could not be overwritten. */
        struct winsize window;
        bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1;
        (void)fprintf(stderr, "%.*s", known ? window.ws_col - 1 : 79, line);
        line_open = true;
    } else {
        (void)fprintf(stderr, "%s\n", line);
    }
}

void progress_clear(void) {
    (void)pthread_mutex_lock(&lock);
    erase_status();
    (void)pthread_mutex_unlock(&lock);
}

void progress_set_quiet(bool quiet) {
    (void)pthread_mutex_lock(&lock);
    erase_status();
    silenced = quiet;
    (void)pthread_mutex_unlock(&lock);
}

void progress_note(const char *format, ...) {
    char text[1100];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    (void)pthread_mutex_lock(&lock);
    if (!silenced) {
        write_line(text, false);
    }
    (void)pthread_mutex_unlock(&lock);
}

static void report_step(const char *stage, long done, long total) {
    double time = now();
    bool terminal = on_terminal();
    if (strncmp(stage, current.name, sizeof current.name - 1) != 0 ||
        (done < current.done && done <= 1)) {
        (void)snprintf(current.name, sizeof current.name, "%s", stage);
        current.began = time;
        current.reported = terminal ? time - terminal_interval : time;
        current.first = done;
    }
    current.done = done;
    if (done >= total) {
        erase_status();
        current.name[0] = '\0';
        return;
    }
    if (time - current.reported < (terminal ? terminal_interval : log_interval)) {
        return;
    }
    current.reported = time;
    char remaining[64] = "";
    if (done > current.first) {
        double pace = (time - current.began) / (double)(done - current.first);
        long seconds = (long)(pace * (double)(total - done) + 0.5);
        (void)snprintf(remaining, sizeof remaining, ", about %ld:%02ld left", seconds / 60,
                       seconds % 60);
    }
    char text[256];
    (void)snprintf(text, sizeof text, "%s: %ld of %ld%s", current.name, done, total, remaining);
    write_line(text, terminal);
}

void progress_step(const char *stage, long done, long total) {
    (void)pthread_mutex_lock(&lock);
    if (!silenced) {
        report_step(stage, done, total);
    }
    (void)pthread_mutex_unlock(&lock);
}
