/* What the solver's JSON has in common. A function that makes a value gives NULL when memory runs
 * out, and one that takes a value over accepts that NULL. */
#ifndef LERAY_SOLVER_IO_JSON_H
#define LERAY_SOLVER_IO_JSON_H

#include <jansson.h>
#include <petscsys.h>
#include <stdbool.h>

/* What a result says of its own origin: see docs/format.md#headers. */
typedef struct {
    /* The name of a format that is read again, such as "leray-branch"; NULL for a report. */
    const char *stored_format;
    int version;               /* of that format, or of the report's layout */
    const char *command;       /* the command line */
    const char *petsc_options; /* those in force; NULL leaves the key out */
    bool keeps_utf8;           /* the texts are those of io_json_readable, not of io_json_escape */
} IoJsonHeader;

/* Sets the keys of the header in `result`, with the release and the commit of this build. New keys
 * follow those that are there. A NULL result is out of memory. */
PetscErrorCode io_json_set_header(json_t *result, const IoJsonHeader *header);

/* A member of an object; 0, or empty, if there is none of that type. */
double io_json_number(const json_t *object, const char *key);
const char *io_json_text(const json_t *object, const char *key);

/* A string of untrusted text, as escape_text shows it. */
json_t *io_json_escape(const char *text);

/* The same, but printable UTF-8 stays as it is. NULL gives null. */
json_t *io_json_readable(const char *text);

/* Takes both over, and returns the list with the value at its end. */
json_t *io_json_push(json_t *list, json_t *value);

/* Writes a value and a newline, in a style made of Jansson's flags. A file is replaced atomically.
 */
PetscErrorCode io_json_print(FILE *stream, const json_t *value, size_t style);
PetscErrorCode io_json_write(const char *path, const json_t *value, size_t style);

#endif
