#include "solver/io/entries.h"

#include "common/certificate_layout.h"
#include "common/contained.h"
#include "common/hdf5_newer.h"
#include "common/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    IoCheckpoint *checkpoint;
    const char *path;
    EntriesParser parser;
    void *bytes;
    size_t size;
} Reading;

NamedEntry *entries_add(IoCheckpoint *checkpoint, const char *name) {
    NamedEntry *entry = NULL;
    if (strlen(name) >= sizeof entry->name || PetscNew(&entry) != 0) {
        return NULL;
    }
    memcpy(entry->name, name, strlen(name));
    entry->next = checkpoint->first;
    checkpoint->first = entry;
    return entry;
}

hid_t entries_open_hdf5(void *bytes, size_t size) {
    hdf5_watch_errors();
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, 1 << 20, false);
    H5Pset_file_image(access, bytes, size);
    const hid_t file = H5Fopen(CERTIFICATE_IMAGE_NAME, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    return file;
}

/* Nothing is closed: this runs in the child, which ends soon. */
bool entries_read_dataset(IoCheckpoint *checkpoint, hid_t file, const char *name) {
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset);
    hid_t type = H5Dget_type(dataset);
    const int rank = H5Sget_simple_extent_ndims(space);
    hsize_t shape[3] = {1, 1, 1};
    NamedEntry *entry = entries_add(checkpoint, name);
    if (!entry || rank < 0 || rank > 3 ||
        H5Sget_simple_extent_dims(space, shape + 3 - rank, NULL) < 0) {
        return false;
    }
    if (H5Tget_class(type) == H5T_STRING) {
        return rank == 0 && H5Tis_variable_str(type) == 0 &&
               PetscCalloc1(H5Tget_size(type) + 1, &entry->text) == 0 &&
               H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, entry->text) >= 0;
    }
    const double size = (double)shape[0] * (double)shape[1] * (double)shape[2];
    if (size > LIMIT_TOTAL_NUMBERS || !array_create(&entry->array, shape[0], shape[1], shape[2])) {
        return false;
    }
    contained_allow_time((size_t)size);
    type = H5T_NATIVE_DOUBLE;
    return H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, entry->array.values) >= 0;
}

static bool parse(void *context, Error *error) {
    const Reading *reading = context;
    if (reading->parser(reading->checkpoint, reading->path, reading->bytes, reading->size, error)) {
        return true;
    }
    hdf5_explain_newer(reading->path, error);
    return false;
}

/* Each entry is its struct, a length and its bytes. A struct with no name ends the list. */
static bool send(void *context, FILE *stream) {
    bool sent = true;
    for (NamedEntry *entry = ((Reading *)context)->checkpoint->first; entry; entry = entry->next) {
        const size_t size =
            entry->text ? strlen(entry->text) : array_size(&entry->array) * sizeof(double);
        sent = sent && contained_put(stream, entry, sizeof *entry) &&
               contained_put(stream, &size, sizeof size) &&
               contained_put(stream, entry->text ? (void *)entry->text : entry->array.values, size);
        array_destroy(&entry->array);
    }
    return sent && contained_put(stream, &(NamedEntry){0}, sizeof(NamedEntry));
}

static bool receive(void *context, FILE *stream, Error *error) {
    NamedEntry sent;
    while (contained_get(stream, &sent, sizeof sent)) {
        size_t size = 0;
        sent.name[sizeof sent.name - 1] = '\0';
        if (!sent.name[0] || !contained_get(stream, &size, sizeof size)) {
            return !sent.name[0];
        }
        NamedEntry *entry = entries_add(((Reading *)context)->checkpoint, sent.name);
        const Array *shape = &sent.array;
        if (!entry ||
            (sent.text ? PetscCalloc1(size + 1, &entry->text) != 0
                       : !array_create(&entry->array, shape->count, shape->rows, shape->columns))) {
            return error_set(error, "out of memory for %s", ((Reading *)context)->path);
        }
        if (sent.text
                ? !contained_get(stream, entry->text, size)
                : !contained_get(stream, entry->array.values, array_size(shape) * sizeof(double))) {
            return false;
        }
    }
    return false;
}

bool entries_parse(IoCheckpoint *checkpoint, const char *path, EntriesParser parser, Error *error) {
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        return error_set(error, "cannot open %s: %s", path, strerror(errno));
    }
    struct stat status;
    const bool regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    Reading reading = {checkpoint, path, parser, MAP_FAILED, regular ? (size_t)status.st_size : 0};
    if (regular) {
        reading.bytes = mmap(NULL, reading.size + 1, PROT_READ, MAP_PRIVATE, descriptor, 0);
    }
    close(descriptor);
    if (reading.bytes == MAP_FAILED) {
        return error_set(error, regular ? "%s cannot be mapped" : "%s is not a regular file", path);
    }
    const bool parsed =
        contained_run(&(Contained){path, reading.size, &reading, parse, send, receive}, error);
    munmap(reading.bytes, reading.size + 1);
    return parsed;
}
