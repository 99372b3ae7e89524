/* Libraries can crash, hang or take all memory on a damaged file. So a child process with limited
 * time and memory parses the file, and sends plain numbers back. This is no security sandbox. */
#ifndef LERAY_COMMON_CONTAINED_H
#define LERAY_COMMON_CONTAINED_H

#include "common/error.h"

#include <stdio.h>

typedef struct {
    const char *subject; /* what a message calls the file */
    size_t file_size;    /* the child's allowances grow with it */
    void *context;
    bool (*parse)(void *context, Error *error); /* in the child */
    bool (*send)(void *context, FILE *stream);  /* in the child, after a successful parse */
    /* In the caller. It leaves the message alone if the stream ends early. */
    bool (*receive)(void *context, FILE *stream, Error *error);
} Contained;

/* True if all three steps succeed. A message from the child is escaped. */
bool contained_run(const Contained *job, Error *error);

/* From now on the child may use the processor for two seconds, plus a microsecond a number. */
void contained_allow_time(size_t count);

static inline bool contained_put(FILE *stream, const void *data, size_t size) {
    return fwrite(data, 1, size, stream) == size;
}

static inline bool contained_get(FILE *stream, void *data, size_t size) {
    return fread(data, 1, size, stream) == size;
}

#endif
