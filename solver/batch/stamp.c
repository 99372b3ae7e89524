#include "solver/batch/stamp.h"

#include "common/sha256.h"
#include "solver/failure.h"
#include "solver/io/atomic_file.h"

#include <jansson.h>
#include <nettle/base16.h>
#include <sys/stat.h>

enum { STAMP_FORMAT = 1 };

static void add_text(struct sha256_ctx *context, const char *text) {
    sha256_update(context, strlen(text) + 1, (const uint8_t *)text);
}

static BatchDigest conclude(struct sha256_ctx *context) {
    uint8_t bytes[SHA256_DIGEST_SIZE];
    BatchDigest digest = {0};
    sha256_finish(context, bytes);
    base16_encode_update(digest.hexadecimal, sizeof bytes, bytes);
    return digest;
}

BatchDigest batch_digest_text(const char *text) {
    struct sha256_ctx context;
    sha256_init(&context);
    add_text(&context, text);
    return conclude(&context);
}

BatchDigest batch_digest_file(const char *path) {
    struct stat kind;
    FILE *stream = stat(path, &kind) == 0 && S_ISREG(kind.st_mode) ? fopen(path, "rbe") : NULL;
    if (!stream) {
        return (BatchDigest){0};
    }
    struct sha256_ctx context;
    sha256_init(&context);
    uint8_t block[1 << 16];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, stream)) > 0;) {
        sha256_update(&context, size, block);
    }
    const bool complete = !ferror(stream);
    (void)fclose(stream);
    return complete ? conclude(&context) : (BatchDigest){0};
}

static BatchDigest digest_command(const char *const *words, const char *result,
                                  const char *petsc_options) {
    struct sha256_ctx context;
    sha256_init(&context);
    add_text(&context, petsc_options);
    for (; *words; words++) {
        const char *equals = **words == '-' ? strchr(*words, '=') : NULL;
        const char *path = equals ? equals + 1 : *words;
        if (strcmp(path, result) != 0) {
            const BatchDigest content = batch_digest_file(path);
            const bool is_path = *content.hexadecimal && !equals && strchr(path, '/');
            add_text(&context, is_path ? "" : *words);
            add_text(&context, content.hexadecimal);
        }
    }
    return conclude(&context);
}

PetscErrorCode batch_stamp_read(BatchStamp *stamp, const char *name, const char *result,
                                const char *const *words, const char *petsc_options) {
    const char *slash = strrchr(result, '/');
    const char *own_name = slash ? slash + 1 : result;
    *stamp = (BatchStamp){.result = result, .inputs = digest_command(words, result, petsc_options)};
    CHECK_INPUT(snprintf(stamp->path, PATH_MAX, "%.*s.%s.done", (int)(own_name - result), result,
                         name ? name : own_name) < PATH_MAX,
                "the path of the output is too long");
    json_t *record = json_load_file(stamp->path, 0, NULL);
    int format = 0;
    const char *inputs = NULL;
    const char *content = NULL;
    stamp->current = json_unpack(record, "{s:i, s:s, s:s, s:F}", "format", &format, "inputs",
                                 &inputs, "result", &content, "seconds", &stamp->seconds) == 0 &&
                     format == STAMP_FORMAT && strcmp(inputs, stamp->inputs.hexadecimal) == 0 &&
                     strcmp(content, batch_digest_file(result).hexadecimal) == 0;
    json_decref(record);
    return 0;
}

PetscErrorCode batch_stamp_write(const BatchStamp *stamp, double seconds) {
    const BatchDigest content = batch_digest_file(stamp->result);
    char text[256];
    Error error;
    PetscCheck(*content.hexadecimal, PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot read %s",
               stamp->result);
    (void)snprintf(text, sizeof text,
                   "{\"format\": %d, \"inputs\": \"%s\", \"result\": \"%s\", \"seconds\": %.3f}\n",
                   STAMP_FORMAT, stamp->inputs.hexadecimal, content.hexadecimal, seconds);
    CHECK_COMMON(io_atomic_write(stamp->path, text, strlen(text), &error), PETSC_ERR_SYS, error);
    return 0;
}
