/* Tables of numbers as spreadsheets, NumPy, MATLAB, Fortran and people write them.
 * docs/researchers.md lists what is accepted. */
#ifndef LERAY_SOLVER_FAR_FIELD_NUMBER_TABLE_H
#define LERAY_SOLVER_FAR_FIELD_NUMBER_TABLE_H

#include "solver/far_field/source.h"

#include <petscsys.h>
#include <stdbool.h>

enum { TABLE_MAX_COLUMNS = 4, TABLE_MAX_ROWS = 20001 };

/* One kind of table. A file without a header has these columns, in this order. */
typedef struct {
    int count;
    struct {
        const char *name;
        const char *spellings; /* lower-case letters and digits, each between spaces: " l deg " */
    } column[TABLE_MAX_COLUMNS];
    bool has_family; /* a row may also say poloidal or toroidal */
} TableLayout;

typedef struct {
    long line;
    double value[TABLE_MAX_COLUMNS];  /* in the layout's order, and finite */
    int family;                       /* a FarFieldFamily, or -1 if the row names none */
    int hint;                         /* the one that a remark in the row speaks of, or -1 */
    char typed[FAR_FIELD_TYPED_SIZE]; /* the last value, as table_cell_spell gives it */
} TableRow;

typedef struct {
    const char *path; /* for messages */
    TableRow *rows;   /* room for TABLE_MAX_ROWS */
    size_t count;
    const TableLayout *layout;
} NumberTable;

/* Parses UTF-8 text as one of `layouts`, which end with {0} and differ in their numbers of columns.
 * The caller sets the table's path and gives it room. An error names the path and the line. */
PetscErrorCode number_table_parse(NumberTable *table, const char *text, const TableLayout *layouts);

/* Fits coefficients to rows theta, A_r, A_theta, A_phi, with no more degrees than their precision
 * supports, and notes the misfit as progress. Samples of one hemisphere are mirrored. Those
 * that break the divergence constraint, or do not resolve the field, are refused with the defect's
 * size. */
PetscErrorCode far_field_from_samples(FarField *far_field, double *largest_misfit,
                                      const NumberTable *samples);

#endif
