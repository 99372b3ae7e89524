/* A file is replaced at each write, so it cannot carry a lock, and a lock file would outlive a
 * killed run. The lock is therefore on one byte of its folder, at an offset made from its name. */
#include "solver/io/file_claim.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The hash FNV-1a, cut so that it is a valid offset. */
static off_t offset_of(const char *name) {
    uint64_t hash = 0xcbf29ce484222325;
    for (; *name; name++) {
        hash = (hash ^ (unsigned char)*name) * 0x100000001b3;
    }
    return (off_t)(hash >> 2);
}

/* A folder opens only for reading, which allows only shared locks. So each run takes one, and then
 * asks whether there is another. */
static bool is_contested(int folder, off_t offset) {
    struct flock own = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = offset, .l_len = 1};
    struct flock other = own;
    other.l_type = F_WRLCK;
    return fcntl(folder, F_OFD_SETLK, &own) == 0 && fcntl(folder, F_OFD_GETLK, &other) == 0 &&
           other.l_type != F_UNLCK;
}

bool io_file_claim(const char *path, Error *error) {
    struct stat found;
    if (stat(path, &found) == 0 && !S_ISREG(found.st_mode)) {
        return true;
    }
    char target[PATH_MAX];
    if (!realpath(path, target)) {
        (void)snprintf(target, sizeof target, "%s", path);
    }
    const char *slash = strrchr(target, '/');
    const off_t offset = offset_of(slash ? slash + 1 : target);
    const int folder = open(dirname(target), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0 && is_contested(folder, offset)) {
        (void)close(folder);
        return error_set(error, "another run is writing %s; wait for it, or name another output",
                         path);
    }
    return true; /* the descriptor stays open, as it holds the lock */
}
