#include "common/certificate_file.h"

#include "common/escape.h"
#include "common/limits.h"
#include "common/sha256.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool certificate_file_digest(char sha256[65], const CertificateFile *file, Error *error) {
    struct sha256_ctx context;
    uint8_t bytes[1 << 16];
    sha256_init(&context);
    for (size_t done = 0; done < file->size;) {
        size_t wanted = file->size - done < sizeof bytes ? file->size - done : sizeof bytes;
        ssize_t got = pread(file->descriptor, bytes, wanted, (off_t)done);
        if (got <= 0) {
            return error_set(error, "cannot read: %s",
                             got < 0 ? strerror(errno) : "the file shrank");
        }
        sha256_update(&context, (size_t)got, bytes);
        done += (size_t)got;
    }
    uint8_t sum[SHA256_DIGEST_SIZE];
    sha256_finish(&context, sum);
    for (size_t i = 0; i < sizeof sum; i++) {
        (void)snprintf(sha256 + 2 * i, 3, "%02x", sum[i]);
    }
    return true;
}

bool certificate_file_open(CertificateFile **file, const char *path, Error *error) {
    CertificateFile *opened = calloc(1, sizeof *opened);
    *file = opened;
    if (!opened) {
        return error_set(error, "out of memory");
    }
    escape_text(opened->name, sizeof opened->name, path);
    opened->descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC); /* a FIFO must not block */
    if (opened->descriptor < 0) {
        return error_set(error, "cannot open: %s", strerror(errno));
    }
    struct stat status;
    if (fstat(opened->descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        return error_set(error, "not a regular file");
    }
    if (status.st_size == 0) {
        return error_set(error, "not an HDF5 file: it is empty");
    }
    if (status.st_size > (off_t)LIMIT_FILE_GIB << 30) {
        return error_set(error, "the file is past the limit of %d GiB", LIMIT_FILE_GIB);
    }
    opened->size = (size_t)status.st_size;
    return true;
}

void certificate_file_close(CertificateFile **file) {
    if (!*file) {
        return;
    }
    if ((*file)->descriptor >= 0) {
        close((*file)->descriptor);
    }
    free((*file)->loads);
    free(*file);
    *file = NULL;
}
