/* One line of a table: its characters, its cells and their numbers. Used by number_table.c. */
#ifndef LERAY_SOLVER_FAR_FIELD_TABLE_LINE_H
#define LERAY_SOLVER_FAR_FIELD_TABLE_LINE_H

#include <stdbool.h>
#include <stddef.h>

enum { TABLE_MAX_LINE = 4096, TABLE_MAX_CELLS = 64 };

#define TABLE_COMMA_ADVICE "; with decimal commas, separate by semicolons"

typedef struct {
    char text[TABLE_MAX_LINE + 1]; /* ASCII, without a comment at its end or a mark at its start */
    bool comment;                  /* the whole line is a comment */
    bool blank;                    /* there is nothing but separators */
    bool too_long;
} TableLine;

typedef struct {
    int count; /* up to the last cell that is not empty; it may exceed TABLE_MAX_CELLS */
    const char *cell[TABLE_MAX_CELLS];
    char storage[TABLE_MAX_LINE + 1];
} TableCells;

typedef enum {
    NUMBER_INVALID,
    NUMBER_WHOLE,
    NUMBER_POINT,          /* 1.5 */
    NUMBER_COMMA,          /* 1,5 */
    NUMBER_COMMA_AMBIGUOUS /* 1,500: read with a decimal comma, but perhaps meant as thousands */
} NumberStyle;

/* Takes the line at `*cursor`, in UTF-8, and moves on to the next. False at the end of the text. */
bool table_line_next(TableLine *line, const char **cursor);

/* Splits at `separator`, trimming blanks and quotes. ' ' stands for any run of blanks. */
void table_line_split(TableCells *cells, const char *text, char separator);

/* Reads a finite decimal number, with an exponent as C or Fortran writes it, perhaps inside the
 * name of its type, as NumPy prints one: np.float64(-40.0). A fraction of integers of at most 15
 * digits, as in -130/3, counts as whole. */
NumberStyle table_cell_number(double *value, const char *cell);

/* Spells such a number with the same digits, a decimal point and `e`. Empty if it does not fit. */
void table_cell_spell(char *text, size_t size, const char *cell);

/* True if there is a number anywhere in a text. The digits of a name or a unit, as in Var1, c_2,
 * m^2 or 1/s, are none. */
bool table_text_holds_number(const char *text);

/* The FarFieldFamily that a cell names, in any case; -1 if it names none. */
int table_cell_family(const char *cell);

#endif
