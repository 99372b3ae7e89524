/* SHA-256 of words and files, by which a batch knows finished work. */
#ifndef LERAY_SOLVER_BATCH_DIGEST_H
#define LERAY_SOLVER_BATCH_DIGEST_H

#include <stdbool.h>

typedef struct {
    char hexadecimal[65];
} Digest;

/* Of a regular file's bytes. False if there is no such file or it cannot be read. */
bool digest_file(Digest *digest, const char *path);

/* Of a list of words that ends in NULL. */
Digest digest_words(const char *const *words);

#endif
