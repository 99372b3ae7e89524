/* Tables of numbers as spreadsheets, NumPy, MATLAB, Fortran and people write them.
 * docs/far-fields.md lists what is accepted. */
#ifndef LERAY_COMMON_NUMBER_TABLE_H
#define LERAY_COMMON_NUMBER_TABLE_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

enum { TABLE_MAX_COLUMNS = 4, TABLE_MAX_ROWS = 20001 };

/* One kind of table. A file without a header has these columns, in this order. */
typedef struct {
    int count;
    struct {
        const char *name;
        const char *spellings; /* lower-case letters and digits, each between spaces: " l deg " */
    } column[TABLE_MAX_COLUMNS];
} TableLayout;

typedef struct {
    long line;
    double value[TABLE_MAX_COLUMNS]; /* in the layout's order, and finite */
} TableRow;

typedef struct {
    const TableLayout *layout;
    size_t count;
    TableRow *rows;
} NumberTable;

/* Parses UTF-8 text as one of `layouts`, which end with {0} and differ in their numbers of columns.
 * An error names `path` and the line, and leaves the table empty. */
bool number_table_parse(NumberTable *table, const char *text, const TableLayout *layouts,
                        const char *path, Error *error);

void number_table_destroy(NumberTable *table);

#endif
