/* What a row of a table says of its family. Used by number_table.c. */
#ifndef LERAY_SOLVER_FAR_FIELD_TABLE_FAMILY_H
#define LERAY_SOLVER_FAR_FIELD_TABLE_FAMILY_H

#include "common/error.h"
#include "solver/far_field/number_table.h"
#include "solver/far_field/table_line.h"

/* Where a table has its families. */
typedef struct {
    int position;  /* among a row's cells; -1 if that is not known */
    bool inferred; /* from a row that has one there, and not from the header */
} FamilyColumn;

/* The first cell that names a family, or -1. */
int table_family_find(const TableCells *cells);

/* Sets the row's family and hint. A family counts in any column, so that a header with another name
 * for it cannot lose it. False for a cell that may be meant as a family, and is none. */
bool table_family_read(TableRow *row, const TableCells *cells, FamilyColumn column, Error *error);

#endif
