/* Errors that name their cause. */
#ifndef LERAY_COMMON_ERROR_H
#define LERAY_COMMON_ERROR_H

#include <stdbool.h>

typedef struct {
    char message[1024];
} Error;

/* Stores the message and returns false, so that `return error_set(...)` reports a failure. */
bool error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
