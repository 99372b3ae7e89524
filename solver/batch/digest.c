#include "solver/batch/digest.h"

#include "common/sha256.h"

#include <nettle/base16.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static Digest conclude(struct sha256_ctx *context) {
    uint8_t bytes[SHA256_DIGEST_SIZE];
    Digest digest = {0};
    sha256_finish(context, bytes);
    base16_encode_update(digest.hexadecimal, sizeof bytes, bytes);
    return digest;
}

bool digest_file(Digest *digest, const char *path) {
    struct stat kind;
    FILE *stream = stat(path, &kind) == 0 && S_ISREG(kind.st_mode) ? fopen(path, "rbe") : NULL;
    if (!stream) {
        return false;
    }
    struct sha256_ctx context;
    sha256_init(&context);
    uint8_t block[1 << 16];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, stream)) > 0;) {
        sha256_update(&context, size, block);
    }
    bool complete = !ferror(stream);
    (void)fclose(stream);
    *digest = conclude(&context);
    return complete;
}

Digest digest_words(const char *const *words) {
    struct sha256_ctx context;
    sha256_init(&context);
    for (; *words; words++) {
        sha256_update(&context, strlen(*words) + 1, (const uint8_t *)*words);
    }
    return conclude(&context);
}
