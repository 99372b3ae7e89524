#include "solver/io/image.h"

#include "common/certificate_layout.h"
#include "solver/io/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

hid_t image_timeless_properties(hid_t class) {
    const hid_t properties = H5Pcreate(class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

hid_t image_type(const Array *array) {
    for (size_t i = 0; i < array_size(array); i++) {
        if (fabs(array->values[i]) > FLT_MAX || (float)array->values[i] != array->values[i]) {
            return H5T_IEEE_F64LE;
        }
    }
    return H5T_IEEE_F32LE;
}

bool image_write(const char *path, bool (*fill)(hid_t file, const void *contents),
                 const void *contents, Error *error) {
    void *image = NULL;
    ssize_t size = -1;
    bool built = false;
    H5E_BEGIN_TRY {
        const hid_t creation = image_timeless_properties(H5P_FILE_CREATE);
        const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
        H5Pset_fapl_core(access, 1 << 20, false);
        const hid_t file = H5Fcreate(CERTIFICATE_IMAGE_NAME, H5F_ACC_TRUNC, creation, access);
        if (file >= 0 && fill(file, contents) && H5Fflush(file, H5F_SCOPE_GLOBAL) >= 0) {
            size = H5Fget_file_image(file, NULL, 0);
        }
        image = size > 0 ? malloc((size_t)size) : NULL;
        built = image && H5Fget_file_image(file, image, (size_t)size) == size;
        H5Fclose(file);
        H5Pclose(access);
        H5Pclose(creation);
    }
    H5E_END_TRY;
    built = built ? io_atomic_write(path, image, (size_t)size, error)
                  : error_set(error, "cannot write %s: HDF5 could not build it in memory", path);
    free(image);
    return built;
}

/* In the child. After a failure the file stays open, since closing it may crash. */
static bool fill_on_disk(const char *path, bool (*fill)(hid_t file, const void *contents),
                         const void *contents, Error *cause) {
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    const hid_t creation = image_timeless_properties(H5P_FILE_CREATE);
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(access, true, true); /* a file system without locks is no error */
    const hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    if (file >= 0 && fill(file, contents) && H5Fclose(file) >= 0) {
        return true;
    }
    if (!cause->message[0]) {
        const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO;
        error_set(cause, "%s", full ? strerror(errno) : "HDF5 could not write it");
    }
    return false;
}

/* The child reports through a pipe, with an empty message for success. */
static bool fill_in_child(const char *path, bool (*fill)(hid_t file, const void *contents),
                          const void *contents, Error *cause) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        return error_set(cause, "%s", strerror(errno));
    }
    const pid_t child = fork();
    if (child == 0) {
        (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
        (void)signal(SIGXFSZ, SIG_IGN);
        if (fill_on_disk(path, fill, contents, cause)) {
            *cause = (Error){0};
        }
        _exit(write(ends[1], cause, sizeof *cause) != sizeof *cause);
    }
    const char *silence = child < 0 ? strerror(errno) : "the process that wrote it was killed";
    (void)close(ends[1]);
    if (TEMP_FAILURE_RETRY(read(ends[0], cause, sizeof *cause)) != sizeof *cause) {
        error_set(cause, "%s", silence);
    }
    (void)close(ends[0]);
    if (child > 0) {
        (void)TEMP_FAILURE_RETRY(waitpid(child, NULL, 0));
    }
    return !cause->message[0];
}

bool image_write_large(const char *path, bool (*fill)(hid_t file, const void *contents),
                       const void *contents, Error *cause, Error *error) {
    struct stat found;
    if (stat(path, &found) == 0 && !S_ISREG(found.st_mode)) {
        return image_write(path, fill, contents, error); /* HDF5 cannot seek in a pipe */
    }
    IoAtomicFile file;
    if (!io_atomic_open(&file, path, error)) {
        return false;
    }
    (void)flock(fileno(file.stream), LOCK_UN); /* HDF5 takes the lock over */
    if (!fill_in_child(file.temporary, fill, contents, cause)) {
        io_atomic_discard(&file);
        return error_set(error, "cannot write %s: %s", path, cause->message);
    }
    return io_atomic_commit(&file, error);
}
