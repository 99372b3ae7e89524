/* Where each number of a certificate lies in the file, and its limits. The reader, the writer and
 * the validation all take this one walk, so no list of names can fill up or fall out of step. */
#ifndef LERAY_COMMON_CERTIFICATE_LAYOUT_H
#define LERAY_COMMON_CERTIFICATE_LAYOUT_H

#include "common/certificate.h"

#define CERTIFICATE_FORMAT "leray-certificate"

/* HDF5 wants a name for a file in memory, and tries it on disk. No file can have this one. */
#define CERTIFICATE_IMAGE_NAME "/dev/null/certificate"

enum { LAYOUT_PATH = 96 };

typedef struct {
    char path[LAYOUT_PATH];
    Array *array;
    int rank;          /* the file holds the last `rank` of count, rows and columns */
    size_t maximum[3]; /* of count, rows and columns */
} LayoutDataset;

/* The two visitors may read what they are given, or replace it. A group ends in a slash. */
typedef struct Walk {
    bool (*attribute)(struct Walk *walk, const char *group, const char *name, double *value,
                      bool is_integer);
    bool (*dataset)(struct Walk *walk, const LayoutDataset *dataset);
    void *context;
    Error *error;
    size_t total; /* of the sizes given to layout_admit */
} Walk;

/* Visits every attribute and array, until a visitor fails or an attribute is outside its limits.
 * An attribute is visited before the parts whose presence it decides. */
bool layout_walk(Walk *walk, Certificate *certificate);

/* Fills a zeroed certificate, but for its counts, through the names of version 1. */
bool layout_walk_version_1(Walk *walk, Certificate *certificate);

/* Checks a shape against the dataset's limits, and adds its size to the walk's total, which has a
 * limit too. Call it before allocating. */
bool layout_admit(Walk *walk, const LayoutDataset *dataset, const Array *shape);

#endif
