#include "common/hdf5_newer.h"

#include <hdf5.h>
#include <string.h>

static bool met_unknown_version;

/* Few of these errors have the code H5E_VERSION. The rest say "bad version number for layout
 * message", "bad superblock version number" and the like. */
static herr_t note_record(unsigned depth, const H5E_error2_t *record, void *unused) {
    (void)depth, (void)unused;
    if (record->min_num == H5E_VERSION || (record->desc && strstr(record->desc, "version"))) {
        met_unknown_version = true;
    }
    return 0;
}

/* The next call of the library clears the stack, so it is read as each error is raised. */
static herr_t note_stack(hid_t stack, void *unused) {
    return H5Ewalk2(stack, H5E_WALK_UPWARD, note_record, unused);
}

void hdf5_watch_errors(void) {
    met_unknown_version = false;
    H5Eset_auto2(H5E_DEFAULT, note_stack, NULL);
}

void hdf5_explain_newer(const char *subject, Error *error) {
    if (met_unknown_version) {
        error_set(error,
                  "%s seems to need a newer HDF5 than this program's %d.%d.%d. Write it again in "
                  "the format of HDF5 1.8, as with libver='earliest' in h5py, or build with a "
                  "newer HDF5",
                  subject, H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
    }
}
