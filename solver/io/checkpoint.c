#include "common/progress.h"
#include "common/version.h"
#include "solver/failure.h"
#include "solver/io/entries.h"
#include "solver/io/image.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

static NamedEntry *find(const IoCheckpoint *checkpoint, const char *name) {
    NamedEntry *entry = checkpoint->first;
    while (entry && strcmp(entry->name, name) != 0) {
        entry = entry->next;
    }
    return entry;
}

static PetscErrorCode add(IoCheckpoint *checkpoint, const char *name, NamedEntry **entry) {
    *entry = find(checkpoint, name) ? NULL : entries_add(checkpoint, name);
    PetscCheck(*entry, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "the checkpoint's name %s is taken or too long", name);
    return 0;
}

PetscErrorCode io_checkpoint_put_array(IoCheckpoint *checkpoint, const char *name,
                                       const Array *array) {
    NamedEntry *entry = NULL;
    if (array_size(array) > 0) {
        PetscCall(add(checkpoint, name, &entry));
        entry->array = *array;
        entry->borrowed = true;
    }
    return 0;
}

PetscErrorCode io_checkpoint_put_numbers(IoCheckpoint *checkpoint, const char *name, size_t count,
                                         const double *numbers) {
    NamedEntry *entry = NULL;
    if (count > 0) {
        PetscCall(add(checkpoint, name, &entry));
        CHECK_MEMORY(array_create(&entry->array, 1, 1, count), name);
        memcpy(entry->array.values, numbers, count * sizeof *numbers);
    }
    return 0;
}

PetscErrorCode io_checkpoint_put_text(IoCheckpoint *checkpoint, const char *name,
                                      const char *text) {
    NamedEntry *entry = NULL;
    PetscCall(add(checkpoint, name, &entry));
    PetscCall(PetscStrallocpy(text ? text : "", &entry->text));
    return 0;
}

PetscErrorCode io_checkpoint_create(const IoCheckpointLabel *label, IoCheckpoint **checkpoint) {
    PetscCall(PetscNew(checkpoint));
    PetscCall(io_checkpoint_put_text(*checkpoint, "kind", label->kind));
    PetscCall(io_checkpoint_put_numbers(*checkpoint, "version", 1, &(double){label->version}));
    PetscCall(io_checkpoint_put_text(*checkpoint, "key", label->key));
    PetscCall(io_checkpoint_put_text(*checkpoint, "leray_version", LERAY_VERSION));
    PetscCall(io_checkpoint_put_text(*checkpoint, "leray_commit", version_commit()));
    return 0;
}

PetscErrorCode io_checkpoint_destroy(IoCheckpoint **checkpoint) {
    while (*checkpoint && (*checkpoint)->first) {
        NamedEntry *entry = (*checkpoint)->first;
        (*checkpoint)->first = entry->next;
        if (!entry->borrowed) {
            array_destroy(&entry->array);
        }
        PetscCall(PetscFree(entry->text));
        PetscCall(PetscFree(entry));
    }
    PetscCall(PetscFree(*checkpoint));
    return 0;
}

const Array *io_checkpoint_array(const IoCheckpoint *checkpoint, const char *name) {
    const NamedEntry *entry = find(checkpoint, name);
    return entry && entry->array.values ? &entry->array : NULL;
}

const char *io_checkpoint_text(const IoCheckpoint *checkpoint, const char *name) {
    const NamedEntry *entry = find(checkpoint, name);
    return entry ? entry->text : NULL;
}

PetscErrorCode io_checkpoint_get_numbers(const IoCheckpoint *checkpoint, const char *name,
                                         size_t count, double *numbers) {
    const Array *array = io_checkpoint_array(checkpoint, name);
    PetscCheck(array && array_size(array) == count, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "the checkpoint does not have %zu numbers under the name %s", count, name);
    memcpy(numbers, array->values, count * sizeof *numbers);
    return 0;
}

Array io_checkpoint_take_array(IoCheckpoint *checkpoint, const char *name) {
    NamedEntry *entry = find(checkpoint, name);
    Array array = {0};
    if (entry) {
        array = entry->array;
        entry->array = (Array){0};
    }
    return array;
}

PetscErrorCode io_checkpoint_pass_fields(IoCheckpoint *checkpoint, const char *prefix,
                                         const char *suffix, Fields *fields) {
    static const char *const names[] = {"poloidal", "toroidal", "pressure", "axial"};
    Array *const arrays[] = {&fields->poloidal, &fields->toroidal, &fields->pressure,
                             &fields->axial};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        char name[sizeof checkpoint->first->name];
        (void)snprintf(name, sizeof name, "%s/%s%s", prefix, names[k], suffix);
        if (checkpoint->was_read) {
            *arrays[k] = io_checkpoint_take_array(checkpoint, name);
        } else {
            PetscCall(io_checkpoint_put_array(checkpoint, name, arrays[k]));
        }
    }
    return 0;
}

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x100000001b3;
    return hash ^ (hash >> 32);
}

/* HDF5's own checksums cover neither a lost name nor a lost chunk. This one depends on the entries
 * alone, in any order, so it survives h5repack. */
static void take_checksum(const IoCheckpoint *checkpoint, char checksum[17]) {
    uint64_t sum = 0;
    for (const NamedEntry *entry = checkpoint->first; entry; entry = entry->next) {
        uint64_t hash = mix(mix(1, entry->array.rows), entry->array.columns);
        for (const char *letter = entry->name; *letter; letter++) {
            hash = mix(hash, (unsigned char)*letter);
        }
        for (const char *letter = entry->text; letter && *letter; letter++) {
            hash = mix(hash, (unsigned char)*letter);
        }
        for (size_t index = 0; index < array_size(&entry->array); index++) {
            uint64_t bits = 0;
            memcpy(&bits, entry->array.values + index, sizeof bits);
            hash = mix(hash, bits);
        }
        sum += strcmp(entry->name, "checksum") == 0 ? 0 : hash;
    }
    (void)snprintf(checksum, 17, "%016" PRIx64, sum);
}

static bool write_entry(hid_t file, hid_t links, const NamedEntry *entry) {
    const Array *array = &entry->array;
    const hsize_t shape[3] = {array->count, array->rows, array->columns};
    const int rank = entry->text ? 0 : array->count > 1 ? 3 : array->rows > 1 ? 2 : 1;
    const hid_t space = H5Screate_simple(rank, shape + 3 - rank, NULL);
    const hid_t type = H5Tcopy(entry->text ? H5T_C_S1 : image_type(array));
    if (entry->text) {
        H5Tset_size(type, strlen(entry->text) + 1);
    }
    const hid_t dataset =
        H5Dcreate2(file, entry->name, type, space, links, H5P_DEFAULT, H5P_DEFAULT);
    const bool written =
        H5Dwrite(dataset, entry->text ? type : H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                 entry->text ? (const void *)entry->text : array->values) >= 0;
    H5Tclose(type);
    H5Sclose(space);
    return H5Dclose(dataset) >= 0 && written;
}

static bool write_entries(hid_t file, const void *first) {
    const hid_t links = H5Pcreate(H5P_LINK_CREATE);
    bool written = H5Pset_create_intermediate_group(links, 1) >= 0;
    for (const NamedEntry *entry = first; written && entry; entry = entry->next) {
        written = write_entry(file, links, entry);
    }
    return H5Pclose(links) >= 0 && written;
}

PetscErrorCode io_checkpoint_write(const IoCheckpoint *checkpoint, const char *path) {
    char checksum[17];
    Error error;
    take_checksum(checkpoint, checksum);
    const NamedEntry first = {"checksum", .text = checksum, .next = checkpoint->first};
    CHECK_COMMON(image_write(path, write_entries, &first, &error), PETSC_ERR_FILE_WRITE, error);
    return 0;
}

static herr_t read_link(hid_t file, const char *name, const H5L_info_t *link, void *checkpoint) {
    const bool read = link->type == H5L_TYPE_HARD &&
                      (H5Iget_type(H5Oopen(file, name, H5P_DEFAULT)) == H5I_GROUP ||
                       entries_read_dataset(checkpoint, file, name));
    return read ? 0 : -1;
}

static bool parse(IoCheckpoint *checkpoint, const char *path, void *bytes, size_t size,
                  Error *error) {
    const hid_t file = entries_open_hdf5(bytes, size);
    if (file >= 0 && H5Lexists(file, "kind", H5P_DEFAULT) == 0) {
        return error_set(error, "%s is an HDF5 file, but not a checkpoint", path);
    }
    return (file >= 0 && H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, read_link, checkpoint) == 0) ||
           error_set(error, "%s is damaged, or is not a checkpoint", path);
}

static bool has_text(const IoCheckpoint *checkpoint, const char *name, const char *expected) {
    const char *text = io_checkpoint_text(checkpoint, name);
    return text && strcmp(text, expected) == 0;
}

static bool load(IoCheckpoint *checkpoint, const char *path, const IoCheckpointLabel *label,
                 Error *error) {
    if (!entries_parse(checkpoint, path, parse, error)) {
        return false;
    }
    char checksum[17];
    take_checksum(checkpoint, checksum);
    const Array *version = io_checkpoint_array(checkpoint, "version");
    if (!has_text(checkpoint, "checksum", checksum) || !version) {
        return error_set(error, "%s is damaged: its checksum is wrong", path);
    }
    if (!has_text(checkpoint, "kind", label->kind)) {
        return error_set(error, "%s is not a %s checkpoint", path, label->kind);
    }
    if (version->values[0] > label->version) {
        return error_set(error, "%s has version %g, and this release reads up to %d", path,
                         version->values[0], label->version);
    }
    return !label->key || has_text(checkpoint, "key", label->key) ||
           error_set(error, "%s is for another far field or other options", path);
}

PetscErrorCode io_checkpoint_read(const char *path, const IoCheckpointLabel *label,
                                  IoCheckpoint **checkpoint) {
    Error error;
    PetscCall(PetscNew(checkpoint));
    (*checkpoint)->was_read = true;
    if (!load(*checkpoint, path, label, &error)) {
        PetscCall(io_checkpoint_destroy(checkpoint));
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s", error.message);
    }
    return 0;
}

PetscErrorCode io_checkpoint_resume(const char *path, const IoCheckpointLabel *label,
                                    IoCheckpoint **checkpoint) {
    *checkpoint = NULL;
    const PetscErrorCode code =
        access(path, F_OK) == 0 ? io_checkpoint_read(path, label, checkpoint) : 0;
    if (code == PETSC_ERR_FILE_READ) {
        progress_note("starting afresh, as %s", failure_message(code));
    }
    return code == PETSC_ERR_FILE_READ ? 0 : code;
}

bool io_checkpoint_is_hdf5(const char *path) {
    char start[4] = "";
    struct stat status; /* a pipe would lose what is read from it */
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    const bool read = stream && fread(start, sizeof start, 1, stream) == 1;
    return stream && fclose(stream) == 0 && read && memcmp(start, "\211HDF", sizeof start) == 0;
}
