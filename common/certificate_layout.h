/* Where each number of a certificate lies in the file, and its limits. The reader, the writer and
 * the validation all walk this one list. */
#ifndef LERAY_COMMON_CERTIFICATE_LAYOUT_H
#define LERAY_COMMON_CERTIFICATE_LAYOUT_H

#include "common/certificate.h"

#define CERTIFICATE_FORMAT "leray-certificate"

/* HDF5 wants a name for a file in memory, and tries it on disk. No file can have this one. */
#define CERTIFICATE_IMAGE_NAME "/dev/null/certificate"

typedef struct {
    const char *group, *name; /* the group ends in a slash */
    double *value;
    double minimum, maximum;
} LayoutAttribute;

typedef struct {
    const char *group, *name;
    Array *array;
    int rank;          /* the file holds the last `rank` of count, rows and columns */
    size_t maximum[3]; /* of count, rows and columns */
} LayoutDataset;

typedef struct {
    size_t attribute_count, dataset_count;
    LayoutAttribute attributes[8];
    LayoutDataset datasets[20];
} Layout;

/* Lists the real attributes and the arrays that has_eigenpair and has_witness call for. The list
 * points into the certificate. */
Layout certificate_layout(Certificate *certificate);

/* Checks a shape against the dataset's limits, and adds its size to `total`, which has a limit
 * too. Call it before allocating. */
bool layout_admit(size_t *total, const LayoutDataset *dataset, const Array *shape, Error *error);

static inline size_t layout_array_size(const Array *array) {
    return array->count * array->rows * array->columns;
}

#endif
