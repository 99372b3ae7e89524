/* The outcome of each case as a row, and all rows as a table, CSV and JSON: docs/batches.md. */
#ifndef LERAY_SOLVER_BATCH_SUMMARY_H
#define LERAY_SOLVER_BATCH_SUMMARY_H

#include "common/error.h"

#include <jansson.h>
#include <stdbool.h>

typedef enum {
    VERDICT_PROVED,
    VERDICT_NOT_PROVED,
    VERDICT_NOT_CHECKED,
    VERDICT_FAILED,
    VERDICT_COUNT
} Verdict;

/* A row with every key, and null for each value but the name. NULL when memory runs out. */
json_t *summary_row(const char *name, const char *source);

/* `reason` may be NULL. */
void summary_set_verdict(json_t *row, Verdict verdict, const char *reason);

/* Stores a number, to ten digits in the files. One that is not finite leaves the row as it is. */
void summary_set_number(json_t *row, const char *key, double value);

/* Copies the verdict, the enclosure and the margins from the JSON of leray-verify, and notes the
 * size of the file at `certificate`. False if `report` is no such JSON. */
bool summary_add_report(json_t *row, const json_t *report, const char *certificate, Error *error);

size_t summary_count(const json_t *rows, Verdict verdict);

/* Prints the rows on standard output, as a table or as JSON. Unless `folder` is NULL, it replaces
 * summary.csv and summary.json there. NULL for `rows` is reported as a lack of memory. */
bool summary_publish(json_t *rows, const char *folder, FILE *json, const char *command,
                     Error *error);

#endif
