#include "solver/io/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_WRITERS = 100 };

static bool fail(IoAtomicFile *file, const char *path, int cause, Error *error) {
    error_set(error, "cannot write %s: %s", path, strerror(cause));
    io_atomic_discard(file);
    errno = cause;
    return false;
}

/* True when this process now holds the only lock on the file that has this name. */
static bool claim(int descriptor, const char *name) {
    struct stat opened;
    struct stat named;
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return false;
    }
    return fstat(descriptor, &opened) == 0 && lstat(name, &named) == 0 &&
           opened.st_ino == named.st_ino;
}

/* Takes the first name PATH.partialN that no live writer has locked. The leavings of a killed
 * program are thereby reused, and do not pile up. Returns a descriptor, or -1 with errno set. */
static int open_temporary(IoAtomicFile *file) {
    for (int index = 0; index < MAX_WRITERS; index++) {
        char *name = NULL;
        if (asprintf(&name, "%s.partial%d", file->path, index) < 0) {
            return -1;
        }
        int descriptor = open(name, O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (descriptor >= 0 && claim(descriptor, name)) {
            file->temporary = name;
            return descriptor;
        }
        free(name);
        if (descriptor < 0) {
            return -1;
        }
        (void)close(descriptor);
    }
    errno = EBUSY;
    return -1;
}

bool io_atomic_open(IoAtomicFile *file, const char *path, Error *error) {
    *file = (IoAtomicFile){0};
    if (path[0] == '\0') {
        return error_set(error, "cannot write a file with an empty name");
    }
    struct stat old;
    bool exists = stat(path, &old) == 0;
    bool regular = exists && S_ISREG(old.st_mode);
    file->path = regular ? realpath(path, NULL) : strdup(path);
    if (!file->path) {
        return fail(file, path, errno, error);
    }
    if (exists && !regular) {
        file->stream = fopen(path, "we");
        return file->stream ? true : fail(file, path, errno, error);
    }
    int descriptor = open_temporary(file);
    if (descriptor < 0) {
        return fail(file, path, errno, error);
    }
    if (exists) {
        (void)fchmod(descriptor, (old.st_mode & 0777) | S_IWUSR);
    }
    file->stream = ftruncate(descriptor, 0) == 0 ? fdopen(descriptor, "w") : NULL;
    if (!file->stream) {
        fail(file, path, errno, error);
        (void)close(descriptor);
        return false;
    }
    return true;
}

/* Makes the rename durable. Some file systems cannot, which loses nothing already written. */
static void synchronise_folder(char *path) {
    int descriptor = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        (void)fsync(descriptor);
        (void)close(descriptor);
    }
}

bool io_atomic_commit(IoAtomicFile *file, Error *error) {
    if (fflush(file->stream) != 0 || ferror(file->stream)) {
        return fail(file, file->path, errno ? errno : EIO, error);
    }
    if (file->temporary) {
        if (fsync(fileno(file->stream)) != 0 || rename(file->temporary, file->path) != 0) {
            return fail(file, file->path, errno, error);
        }
        synchronise_folder(file->temporary);
        free(file->temporary);
        file->temporary = NULL;
    }
    io_atomic_discard(file);
    return true;
}

void io_atomic_discard(IoAtomicFile *file) {
    if (file->temporary) {
        (void)unlink(file->temporary);
    }
    if (file->stream) {
        (void)fclose(file->stream);
    }
    free(file->temporary);
    free(file->path);
    *file = (IoAtomicFile){0};
}

bool io_atomic_write(const char *path, const void *bytes, size_t size, Error *error) {
    IoAtomicFile file;
    if (!io_atomic_open(&file, path, error)) {
        return false;
    }
    if (size > 0 && fwrite(bytes, 1, size, file.stream) != size) {
        return fail(&file, path, errno, error);
    }
    return io_atomic_commit(&file, error);
}

bool io_atomic_probe(const char *path, Error *error) {
    struct stat old;
    if (stat(path, &old) == 0 && S_ISFIFO(old.st_mode)) {
        return true; /* opening and closing a pipe would end its reader */
    }
    IoAtomicFile file;
    bool writable = io_atomic_open(&file, path, error);
    io_atomic_discard(&file);
    return writable;
}
