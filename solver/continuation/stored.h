/* What branch.json and neutral.json have in common. A function that makes a value gives NULL when
 * memory runs out. Readers take a number however it is written, since other programs turn 1.0 into
 * 1, and clear `*whole` if an entry is missing or of no use. */
#ifndef LERAY_SOLVER_CONTINUATION_STORED_H
#define LERAY_SOLVER_CONTINUATION_STORED_H

#include "solver/continuation/request.h"
#include "solver/io/json.h"

typedef struct {
    const char *name; /* the value of `format` */
    const char *noun; /* for messages */
    int version;      /* the highest */
} StoredFormat;

/* Loads a file of this format, which the caller releases. */
PetscErrorCode stored_load(json_t **object, const char *path, const StoredFormat *format);

/* Releases a loaded object, and refuses its file unless it was whole. */
PetscErrorCode stored_close(json_t *object, bool whole, const char *path);

/* Adds the header, replaces the file atomically, and releases the object. */
PetscErrorCode stored_save(const char *path, json_t *object, const IoJsonHeader *header);

/* Takes both over, and returns the first object with the members of the second. */
json_t *stored_merge(json_t *object, json_t *more);

json_t *stored_real_or_null(double value);                        /* null for NaN */
json_t *stored_count_or_null(int count);                          /* null if it is negative */
json_t *stored_sector_json(Symmetry sector);                      /* `m` and `parity` */
json_t *stored_end_json(ContinuationEnd end, const char *reason); /* `end` and `reason` */
json_t *stored_request_json(const ContinuationRequest *request);

double stored_real(bool *whole, const json_t *object, const char *key);
double stored_optional_real(const json_t *object, const char *key); /* NaN if there is none */
int stored_integer(bool *whole, const json_t *object, const char *key, int least, int most);
int stored_optional_count(bool *whole, const json_t *object, const char *key); /* or -1 */
const json_t *stored_list(bool *whole, const json_t *object, const char *key);
void stored_file_name(char name[CONTINUATION_NAME_SIZE], bool *whole, const json_t *object);
Symmetry stored_sector(bool *whole, const json_t *object);
ContinuationEnd stored_end(char reason[CONTINUATION_REASON_SIZE], const json_t *object);
ContinuationRequest stored_request(bool *whole, const json_t *object);

#endif
