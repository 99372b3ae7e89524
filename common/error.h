/* Errors that name their cause. */
#ifndef LERAY_COMMON_ERROR_H
#define LERAY_COMMON_ERROR_H

#include <stdbool.h>

typedef struct {
    char message[1024];
} Error;

/* Stores the message and returns false, so that `return error_set(...)` reports a failure. */
bool error_set(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#ifdef __clang_analyzer__
/* The static analyser does not look into error.c, and would suppose that true may come back. */
static inline bool error_always_false(bool ignored) {
    (void)ignored;
    return false;
}
#define error_set(...) error_always_false(error_set(__VA_ARGS__))
#endif

#endif
