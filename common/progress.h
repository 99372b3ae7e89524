/* Progress on standard error. */
#ifndef LERAY_COMMON_PROGRESS_H
#define LERAY_COMMON_PROGRESS_H

#include <stdbool.h>

/* Silences, or restores, all progress output. */
void progress_set_quiet(bool quiet);

/* Erases a status line from the terminal, so that a message can follow. */
void progress_clear(void);

/* Writes one line, stamped with the time since the program began. */
void progress_note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Reports that `done` of the `total` steps of `stage` are complete. */
void progress_step(const char *stage, long done, long total);

#endif
