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
    char text[LAYOUT_PATH];
} LayoutPath;

typedef struct {
    char path[LAYOUT_PATH];
    Array *array;
    int rank;          /* the file holds the last `rank` of count, rows and columns */
    size_t maximum[3]; /* of count, rows and columns */
    bool in_outline;   /* its numbers are read with the attributes */
} LayoutDataset;

/* The visitors may read what they are given, or replace it. A group ends in a slash. */
typedef struct Walk {
    bool (*attribute)(struct Walk *walk, const char *group, const char *name, double *value,
                      bool is_integer);
    bool (*dataset)(struct Walk *walk, const LayoutDataset *dataset);
    void *context;
    Error *error;
    size_t total; /* of the sizes given to layout_admit since the claim began */
    /* A file stores a kind by its name. Without this visitor it is an integer attribute. */
    bool (*kind)(struct Walk *walk, const char *group, ClaimKind *kind);
} Walk;

/* Each walk goes on until a visitor fails or an attribute is outside its limits. An attribute is
 * visited before the parts whose presence it decides.
 *
 * The heading is all that belongs to no claim, and the claims' kinds. If the certificate has no
 * list of claims, the walk makes one. */
bool layout_walk_heading(Walk *walk, Certificate *certificate);
bool layout_walk_claim(Walk *walk, Certificate *certificate, int index);
bool layout_walk(Walk *walk, Certificate *certificate);

/* Checks a shape against the dataset's limits, and adds its size to the walk's total, which has a
 * limit too. Call it before allocating. */
bool layout_admit(Walk *walk, const LayoutDataset *dataset, const Array *shape);

/* The parts that the walks of older versions share with today's. */
LayoutPath layout_join(const char *first, const char *second);
LayoutPath layout_numbered(const char *list, int index);
bool layout_real(Walk *walk, const char *group, const char *name, double *value, double minimum,
                 double maximum);
bool layout_integer(Walk *walk, const char *group, const char *name, int *value, int minimum,
                    int maximum);
bool layout_flag(Walk *walk, const char *group, const char *name, bool *value);
bool layout_table(Walk *walk, const char *group, const char *name, Part part, Array *array,
                  size_t count, size_t rows, size_t columns);
bool layout_far_field(Walk *walk, const char *name, double values[FAR_FIELD_MAX_DEGREE + 1]);
bool layout_fields(Walk *walk, const char *group, Part part, Fields *stored, size_t count,
                   bool has_axial);
bool layout_deflation(Walk *walk, const char *group, StoredDeflation *stored, int parts);
bool layout_majorant(Walk *walk, const char *group, const char *name, StoredMajorant *stored);

/* All of a claim that version 2 had too, once its degrees are known. */
bool layout_contents(Walk *walk, const char *group, StoredClaim *claim);

/* Makes a list of zeroed claims, unless there is one. */
bool layout_make_list(Walk *walk, Certificate *certificate);

#endif
