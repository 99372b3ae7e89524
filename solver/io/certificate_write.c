#include "solver/io/certificate_write.h"

#include "common/certificate_layout.h"
#include "common/version.h"
#include "solver/io/image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { GZIP_LEVEL = 4, SMALLEST_COMPRESSED = 256 };

static bool write_attribute(hid_t file, const char *group, const char *name, hid_t type,
                            const void *value) {
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute =
        H5Acreate_by_name(file, group, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    bool written = attribute >= 0 && H5Awrite(attribute, type, value) >= 0;
    H5Aclose(attribute);
    H5Sclose(space);
    return written;
}

static bool write_text(hid_t file, const char *group, const char *name, const char *text) {
    hid_t type = H5Tcopy(H5T_C_S1);
    bool written = H5Tset_size(type, H5T_VARIABLE) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0 &&
                   write_attribute(file, group, name, type, (const void *)&text);
    H5Tclose(type);
    return written;
}

/* Creates the groups on the way to a path that are not there yet. */
static bool write_groups(hid_t file, const char *path) {
    hid_t creation = image_timeless_properties(H5P_GROUP_CREATE);
    bool written = true;
    for (const char *end = strchr(path + 1, '/'); written && end; end = strchr(end + 1, '/')) {
        char name[LAYOUT_PATH];
        (void)snprintf(name, sizeof name, "%.*s", (int)(end - path), path);
        written = H5Lexists(file, name, H5P_DEFAULT) > 0 ||
                  H5Gclose(H5Gcreate2(file, name, H5P_DEFAULT, creation, H5P_DEFAULT)) >= 0;
    }
    H5Pclose(creation);
    return written;
}

static bool write_number(Walk *walk, const char *group, const char *name, double *value,
                         bool is_integer) {
    hid_t file = *(const hid_t *)walk->context;
    int whole = is_integer ? (int)*value : 0;
    return write_groups(file, group) &&
           (is_integer ? write_attribute(file, group, name, H5T_NATIVE_INT, &whole)
                       : write_attribute(file, group, name, H5T_NATIVE_DOUBLE, value));
}

/* An empty table is left out, since h5repack fails on one. */
static bool write_dataset(Walk *walk, const LayoutDataset *entry) {
    hid_t file = *(const hid_t *)walk->context;
    const Array *array = entry->array;
    if (array_size(array) == 0) {
        return true;
    }
    const hsize_t extent[3] = {array->count, array->rows, array->columns};
    const hsize_t chunk[3] = {1, array->rows, array->columns};
    int first = 3 - entry->rank;
    hid_t space = H5Screate_simple(entry->rank, extent + first, NULL);
    hid_t creation = image_timeless_properties(H5P_DATASET_CREATE);
    bool written = write_groups(file, entry->path) &&
                   (array_size(array) < SMALLEST_COMPRESSED ||
                    (H5Pset_chunk(creation, entry->rank, chunk + first) >= 0 &&
                     H5Pset_shuffle(creation) >= 0 && H5Pset_deflate(creation, GZIP_LEVEL) >= 0));
    hid_t type = image_type(array);
    hid_t dataset = H5Dcreate2(file, entry->path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    written = written && H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                  array->values) >= 0;
    written = H5Dclose(dataset) >= 0 && written;
    H5Pclose(creation);
    H5Sclose(space);
    return written;
}

static bool write_kind(Walk *walk, const char *group, ClaimKind *kind) {
    hid_t file = *(const hid_t *)walk->context;
    return write_groups(file, group) && write_text(file, group, "kind", claim_kind_name(*kind));
}

static bool write_link(hid_t file, int claim, const char *name) {
    return write_groups(file, name) && H5Lcreate_hard(file, layout_numbered("claims", claim).text,
                                                      file, name, H5P_DEFAULT, H5P_DEFAULT) >= 0;
}

/* Scripts written for version 2 find the claims under their old names too. Leray never reads these.
 */
static bool write_old_names(hid_t file, const Certificate *certificate) {
    static const ClaimKind kinds[] = {CLAIM_PROFILE, CLAIM_EIGENPAIR, CLAIM_MAJORANT};
    bool written = !certificate_is_poisson(certificate) || write_link(file, 0, "/poisson");
    for (size_t k = 0; written && k < sizeof kinds / sizeof *kinds; k++) {
        char name[LAYOUT_PATH];
        int count = 0;
        for (int i = 0; written && i < certificate->count; i++) {
            if (certificate->claims[i].kind == kinds[k]) {
                (void)snprintf(name, sizeof name, "/%ss/%d", claim_kind_name(kinds[k]), count++);
                written = write_link(file, i, name);
            }
        }
        (void)snprintf(name, sizeof name, "%s_count", claim_kind_name(kinds[k]));
        written = written && write_attribute(file, "/", name, H5T_NATIVE_INT, &count);
    }
    return written;
}

typedef struct {
    Certificate *certificate;
    const char *command;
    IoClaimSource source; /* NULL if the certificate holds its claims */
    void *context;
    Error *cause; /* of a failure that is not HDF5's */
} Contents;

static bool write_claim(Walk *walk, const Contents *contents, int index) {
    Certificate *certificate = contents->certificate;
    if (!contents->source) {
        return layout_walk_claim(walk, certificate, index);
    }
    StoredClaim *claim = &certificate->claims[index];
    const StoredClaim outline = *claim;
    *claim = (StoredClaim){0};
    const bool written = contents->source(claim, index, contents->context, contents->cause) &&
                         certificate_validate_claim(certificate, index, contents->cause) &&
                         layout_walk_claim(walk, certificate, index);
    claim_destroy(claim);
    *claim = outline;
    return written;
}

/* The format of HDF5 1.8 has checksums on its headers. It is chosen only once the file exists,
 * because H5Fget_file_image spoils a superblock's checksum. */
static bool write_contents(hid_t file, const void *context) {
    const Contents *contents = context;
    Certificate *certificate = contents->certificate;
    const int version = CERTIFICATE_VERSION;
    Walk walk = {write_number, write_dataset, &file, contents->cause, .kind = write_kind};
    bool written = H5Fset_libver_bounds(file, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0 &&
                   write_text(file, "/", "format", CERTIFICATE_FORMAT) &&
                   write_attribute(file, "/", "version", H5T_NATIVE_INT, &version) &&
                   write_text(file, "/", "command", contents->command ? contents->command : "") &&
                   write_text(file, "/", "leray_version", LERAY_VERSION) &&
                   write_text(file, "/", "leray_commit", version_commit()) &&
                   layout_walk_heading(&walk, certificate);
    for (int index = 0; written && index < certificate->count; index++) {
        written = write_claim(&walk, contents, index);
    }
    return written && (certificate_is_interval(certificate) || write_old_names(file, certificate));
}

bool io_certificate_write(const char *path, const Certificate *certificate, const char *command,
                          Error *error) {
    Error cause;
    if (!certificate_validate(certificate, &cause)) {
        return error_set(error, "cannot write %s: %s", path, cause.message);
    }
    Certificate walked = *certificate;
    return image_write(path, write_contents, &(Contents){&walked, command, .cause = &cause}, error);
}

bool io_certificate_write_claims(const char *path, const Certificate *outline, IoClaimSource source,
                                 void *context, const char *command, Error *error) {
    Error cause = {0};
    Certificate walked = *outline;
    const size_t size = (size_t)outline->count * sizeof *outline->claims;
    walked.claims = malloc(size);
    if (!walked.claims) {
        return error_set(error, "cannot write %s: out of memory", path);
    }
    memcpy(walked.claims, outline->claims, size);
    const Contents contents = {&walked, command, source, context, &cause};
    const bool written = image_write_large(path, write_contents, &contents, &cause, error);
    free(walked.claims);
    return written;
}
