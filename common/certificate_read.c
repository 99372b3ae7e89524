/* libhdf5 can crash, hang or take all memory on a damaged file. So a child process with limited
 * time and memory parses the bytes and sends plain numbers back, and the caller validates those. */
#include "common/certificate_layout.h"
#include "common/certificate_parse.h"
#include "common/escape.h"
#include "common/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child's first message. The attributes follow, then each array's shape and numbers. */
typedef struct {
    int parsed, swirl, has_eigenpair, has_witness;
    FarField far_field;
    Error error;
} Reply;

static bool load_stream(unsigned char **bytes, size_t *size, FILE *stream, Error *error) {
    struct stat status;
    if (fstat(fileno(stream), &status) != 0 || !S_ISREG(status.st_mode)) {
        return error_set(error, "not a regular file");
    }
    if (status.st_size == 0) {
        return error_set(error, "not an HDF5 file: it is empty");
    }
    if (status.st_size > LIMIT_FILE_BYTES) {
        return error_set(error, "the file is past the limit of %d MiB", LIMIT_FILE_BYTES >> 20);
    }
    *size = (size_t)status.st_size;
    *bytes = malloc(*size);
    if (!*bytes) {
        return error_set(error, "out of memory");
    }
    if (fread(*bytes, 1, *size, stream) != *size) {
        return error_set(error, "cannot read: %s",
                         ferror(stream) ? strerror(errno) : "the file shrank");
    }
    return true;
}

static bool load(unsigned char **bytes, size_t *size, const char *path, Error *error) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC); /* a FIFO must not block */
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (!stream) {
        error_set(error, "cannot open: %s", strerror(errno));
        if (descriptor >= 0) {
            close(descriptor);
        }
        return false;
    }
    bool loaded = load_stream(bytes, size, stream, error);
    (void)fclose(stream);
    return loaded;
}

static void lower_limit(int resource, rlim_t value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value < limit.rlim_cur) {
        limit.rlim_cur = value;
        setrlimit(resource, &limit);
    }
}

/* From now on the child may use the processor for two seconds, plus a microsecond a number. */
static void allow_time(size_t count) {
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
    allow_time(file_size >> 4);
    char pages[32];
    FILE *usage = fopen("/proc/self/statm", "r");
    if (usage && fgets(pages, sizeof pages, usage)) {
        lower_limit(RLIMIT_AS, strtoul(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) +
                                   2 * file_size + 5 * sizeof(double) * LIMIT_TOTAL_NUMBERS);
    }
    if (usage) {
        (void)fclose(usage);
    }
}

static bool put(FILE *stream, const void *data, size_t size) {
    return fwrite(data, 1, size, stream) == size;
}

static bool get(FILE *stream, void *data, size_t size) {
    return fread(data, 1, size, stream) == size;
}

static bool parse_and_send(FILE *stream, void *bytes, size_t size) {
    Certificate certificate;
    Reply reply = {0};
    reply.parsed = certificate_parse(&certificate, bytes, size, allow_time, &reply.error);
    reply.swirl = certificate.swirl;
    reply.has_eigenpair = certificate.has_eigenpair;
    reply.has_witness = certificate.has_witness;
    reply.far_field = certificate.far_field;
    bool sent = put(stream, &reply, sizeof reply);
    Layout layout = reply.parsed ? certificate_layout(&certificate) : (Layout){0};
    for (size_t i = 0; sent && i < layout.attribute_count; i++) {
        sent = put(stream, layout.attributes[i].value, sizeof(double));
    }
    for (size_t i = 0; sent && i < layout.dataset_count; i++) {
        Array *array = layout.datasets[i].array;
        sent = put(stream, array, sizeof *array) &&
               put(stream, array->values, layout_array_size(array) * sizeof(double));
        array_destroy(array);
    }
    return sent && fflush(stream) == 0;
}

/* Leaves the message alone if the stream ends early. */
static bool receive(Certificate *certificate, FILE *stream, Error *error) {
    Reply reply;
    if (!get(stream, &reply, sizeof reply)) {
        return false;
    }
    if (!reply.parsed) {
        reply.error.message[sizeof reply.error.message - 1] = '\0';
        escape_text(error->message, sizeof error->message, reply.error.message);
        return false;
    }
    certificate->swirl = reply.swirl != 0;
    certificate->has_eigenpair = reply.has_eigenpair != 0;
    certificate->has_witness = reply.has_witness != 0;
    certificate->far_field = reply.far_field;
    Layout layout = certificate_layout(certificate);
    for (size_t i = 0; i < layout.attribute_count; i++) {
        if (!get(stream, layout.attributes[i].value, sizeof(double))) {
            return false;
        }
    }
    size_t total = 0;
    for (size_t i = 0; i < layout.dataset_count; i++) {
        Array shape;
        Array *array = layout.datasets[i].array;
        if (!get(stream, &shape, sizeof shape) ||
            !layout_admit(&total, &layout.datasets[i], &shape, error)) {
            return false;
        }
        if (!array_create(array, shape.count, shape.rows, shape.columns)) {
            return error_set(error, "out of memory");
        }
        if (!get(stream, array->values, layout_array_size(array) * sizeof(double))) {
            return false;
        }
    }
    return true;
}

static bool parse_in_child(Certificate *certificate, void *bytes, size_t size, Error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(error, "cannot make a pipe: %s", strerror(errno));
    }
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        confine_child(size);
        FILE *output = fdopen(ends[1], "wb");
        _exit(output && parse_and_send(output, bytes, size) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    error->message[0] = '\0';
    FILE *input = child < 0 ? NULL : fdopen(ends[0], "rb");
    if (!input) {
        error_set(error, "cannot start the parsing process: %s", strerror(errno));
    }
    close(ends[1]);
    bool received = input && receive(certificate, input, error);
    (void)(input ? fclose(input) : close(ends[0]));
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (received || error->message[0]) {
        return received;
    }
    return error_set(error, "the file is damaged: the HDF5 library %s on it",
                     WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF ? "ran past its time limit"
                                                                        : "crashed");
}

static void digest(char sha256[65], const unsigned char *bytes, size_t size) {
    struct sha256_ctx context;
    uint8_t sum[SHA256_DIGEST_SIZE];
    sha256_init(&context);
    sha256_update(&context, size, bytes);
    sha256_digest(&context, sizeof sum, sum);
    for (size_t i = 0; i < sizeof sum; i++) {
        (void)snprintf(sha256 + 2 * i, 3, "%02x", sum[i]);
    }
}

bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error) {
    *certificate = (Certificate){0};
    unsigned char *bytes = NULL;
    size_t size = 0;
    Error cause;
    bool valid = load(&bytes, &size, path, &cause) &&
                 parse_in_child(certificate, bytes, size, &cause) &&
                 certificate_validate(certificate, &cause);
    if (valid && sha256) {
        digest(sha256, bytes, size);
    }
    free(bytes);
    if (valid) {
        return true;
    }
    certificate_destroy(certificate);
    char name[512];
    return error_set(error, "%s: %s", escape_text(name, sizeof name, path), cause.message);
}
