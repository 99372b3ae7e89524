#include "solver/io/folder.h"

#include "solver/failure.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

PetscErrorCode io_folder_make(const char *path) {
    const size_t length = strlen(path);
    CHECK_INPUT(length > 0 && length < PATH_MAX, "the name of the folder is %s",
                length ? "too long" : "empty");
    for (size_t end = 0; end < length;) {
        char part[PATH_MAX];
        struct stat found;
        end += 1 + strcspn(path + end + 1, "/");
        (void)snprintf(part, sizeof part, "%.*s", (int)end, path);
        const int cause = mkdir(part, 0777) == 0 ? 0 : errno;
        PetscCheck(stat(part, &found) == 0 && S_ISDIR(found.st_mode), PETSC_COMM_SELF,
                   PETSC_ERR_FILE_OPEN, "cannot make the folder %s: %s", part, strerror(cause));
    }
    return 0;
}

PetscErrorCode io_folder_lock(IoFolderLock *lock, const char *path) {
    *lock = (IoFolderLock){0};
    PetscCall(io_folder_make(path));
    const bool writable = access(path, W_OK | X_OK) == 0;
    const int descriptor = writable ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    PetscCheck(descriptor >= 0, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "cannot write in %s: %s",
               path, strerror(errno));
    /* Any other failure is that of a file system without locks, where a run must still work. */
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        (void)close(descriptor);
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                "another run is using the folder %s; wait for it, or name another folder", path);
    }
    *lock = (IoFolderLock){true, descriptor};
    return 0;
}

void io_folder_unlock(IoFolderLock *lock) {
    if (lock->held) {
        (void)close(lock->descriptor);
    }
    *lock = (IoFolderLock){0};
}

PetscErrorCode io_folder_join(char path[PETSC_MAX_PATH_LEN], const char *folder, const char *name) {
    CHECK_INPUT(snprintf(path, PETSC_MAX_PATH_LEN, "%s/%s", folder, name) < PETSC_MAX_PATH_LEN,
                "the name of the folder is too long");
    return 0;
}
