#include "solver/far_field/number_table.h"

#include "common/error.h"
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/table_family.h"
#include "solver/terms/spelling.h"

#include <ctype.h>

/* Tried in this order, each on the whole table. */
static const char separators[] = ";|\t, ";

/* Where a layout's columns are among the cells of a row. */
typedef struct {
    const TableLayout *layout; /* NULL while unknown */
    int position[TABLE_MAX_COLUMNS];
    int found; /* how many of the layout's columns have a position */
    FamilyColumn family;
    int cells;
    bool repeated;
    long line;
} Header;

typedef struct {
    const TableLayout *layouts;
    Header header;
    const char *text;
    const char *rows; /* the text from the first row on */
    long first_line;
    long title_line;                             /* the last one that was passed over */
    long style_line[NUMBER_COMMA_AMBIGUOUS + 1]; /* the first line with a number of each style */
    long line;                                   /* being read */
    int understood; /* how far into that line the reading came, to rank the separators' errors */
    Error error;    /* of this attempt; only the best attempt's is raised */
} Parser;

/* " atheta " for "A_Theta". */
static void normalise_name(char *name, size_t size, const char *cell) {
    size_t length = 0;
    name[length++] = ' ';
    for (; *cell && length + 2 < size; cell++) {
        if (isalnum((unsigned char)*cell)) {
            name[length++] = (char)tolower((unsigned char)*cell);
        }
    }
    name[length++] = ' ';
    name[length] = '\0';
}

static bool names_family(const char *normalised) {
    return spelling_resembles(normalised, " family ") || strcmp(normalised, " families ") == 0;
}

static Header match_header(const TableCells *cells, const TableLayout *layout) {
    Header header = {.layout = layout,
                     .position = {-1, -1, -1, -1},
                     .family.position = -1,
                     .cells = cells->count};
    for (int i = 0; i < cells->count && i < TABLE_MAX_CELLS; i++) {
        char name[64];
        normalise_name(name, sizeof name, cells->cell[i]);
        if (layout->has_family && names_family(name)) {
            header.family.position = i;
        }
        for (int column = 0; column < layout->count; column++) {
            if (strstr(layout->column[column].spellings, name)) {
                header.repeated |= header.position[column] >= 0;
                header.found += header.position[column] < 0;
                header.position[column] = i;
            }
        }
    }
    return header;
}

static bool is_complete(const Header *header) {
    return header->layout && header->found == header->layout->count;
}

/* The best reading of a line as a header. Units in brackets are passed over. */
static Header read_header(const char *text, const TableLayout *layouts) {
    char bare[TABLE_MAX_LINE + 1];
    size_t length = 0;
    for (bool bracketed = false; *text; text++) {
        bracketed |= *text == '(' || *text == '[';
        if (!bracketed) {
            bare[length++] = *text;
        }
        bracketed &= *text != ')' && *text != ']';
    }
    bare[length] = '\0';
    Header best = {0};
    for (const char *separator = separators; *separator; separator++) {
        TableCells cells;
        table_line_split(&cells, bare, *separator);
        for (const TableLayout *layout = layouts; layout->count; layout++) {
            Header header = match_header(&cells, layout);
            if (header.found > best.found && !is_complete(&best)) {
                best = header;
            }
        }
    }
    return best;
}

/* True of a number, and of what damage leaves of one: 2-40.0, -4O, ****, NaN, #REF!. */
static bool resembles_number(const char *word) {
    int digits = 0;
    int letters = 0;
    for (const char *at = word; *at; at++) {
        digits += isdigit((unsigned char)*at) != 0;
        letters += isalpha((unsigned char)*at) != 0;
    }
    char name[16];
    normalise_name(name, sizeof name, word);
    const bool is_unit = strchr("([", *word) && letters > 0;
    return (digits > 0 && digits >= letters && !is_unit) || *word == '#' ||
           word[strspn(word, "*")] == '\0' || strstr(" nan inf infinity na null none ", name);
}

/* A line's words, whatever separates them, apart from the name of a family. */
typedef struct {
    int all, numbers, like_numbers;
    bool begins_like_number;
} WordCount;

static WordCount count_words(TableLine line) {
    static const char gaps[] = ";|\t, \"'";
    WordCount count = {0};
    char *rest = NULL;
    for (char *word = strtok_r(line.text, gaps, &rest); word; word = strtok_r(NULL, gaps, &rest)) {
        if (table_cell_family(word) >= 0) {
            continue;
        }
        double value = 0;
        const bool is_number = table_cell_number(&value, word) != NUMBER_INVALID;
        count.numbers += is_number;
        count.like_numbers += is_number || resembles_number(word);
        count.begins_like_number |= count.all++ == 0 && count.like_numbers > 0;
    }
    return count;
}

/* A rule or a line of units, as may stand between a header and its rows. */
static bool is_ornament(const char *text) {
    text += strspn(text, ";|\t, \"");
    const bool begins_so =
        strchr("([-=:", *text) || strncmp(text, "rad", 3) == 0 || strncmp(text, "deg", 3) == 0;
    return begins_so && !table_text_holds_number(text);
}

static const char *missing_column(const Header *header) {
    int column = 0;
    while (column + 1 < header->layout->count && header->position[column] >= 0) {
        column++;
    }
    return header->layout->column[column].name;
}

/* Finds the header, if any, and the first row. What lies above a header is a title. Without a
 * header, a line that may be a damaged row is taken for one, so that it cannot be lost unseen. */
static bool find_rows(Parser *parser, const char *text) {
    Header partial = {0};
    TableLine line;
    long number = 0;
    for (const char *start = text; table_line_next(&line, &text); start = text) {
        number++;
        if (line.blank) {
            continue;
        }
        const WordCount words = count_words(line);
        Header header = read_header(line.text, parser->layouts);
        header.line = number;
        if (is_complete(&header) &&
            !(line.comment && header.cells > header.found + 1 + (header.family.position >= 0))) {
            if (!line.comment || !parser->rows) {
                parser->header = header;
                parser->rows = NULL;
            }
        } else if (line.comment) {
            continue;
        } else if (parser->header.layout
                       ? words.like_numbers > 0 || !is_ornament(line.text)
                       : words.begins_like_number || 2 * words.like_numbers >= words.all) {
            if (!parser->rows) {
                parser->rows = start;
                parser->first_line = number;
            }
            if (parser->header.layout || (words.numbers == words.all && words.all >= 2)) {
                break;
            }
        } else if (!parser->rows) {
            parser->title_line = number;
            partial = header.found > 0 && header.cells <= 2 * header.found ? header : partial;
        }
    }
    if (parser->header.repeated) {
        parser->line = parser->header.line;
        return error_set(&parser->error, "the header names a column twice");
    }
    if (!parser->header.layout && partial.layout && partial.cells > 1) {
        parser->line = partial.line;
        return error_set(&parser->error, "the header has no column %s", missing_column(&partial));
    }
    return parser->rows || error_set(&parser->error, "there are no rows of numbers");
}

/* Without a header, the first row's width tells the layout. Empty columns may precede it. */
static bool infer_header(Header *header, const TableCells *cells, Parser *parser) {
    int first = 0;
    while (first < TABLE_MAX_CELLS - TABLE_MAX_COLUMNS && cells->cell[first][0] == '\0') {
        first++;
    }
    for (const TableLayout *layout = parser->layouts; layout->count; layout++) {
        const int end = first + layout->count;
        double value = 0;
        if (end == cells->count ||
            (layout->has_family && end + 1 == cells->count &&
             table_cell_number(&value, cells->cell[end]) == NUMBER_INVALID)) {
            *header = (Header){.layout = layout,
                               .family.position = layout->has_family ? end : -1,
                               .cells = end + layout->has_family};
            for (int column = 0; column < layout->count; column++) {
                header->position[column] = first + column;
            }
            return true;
        }
    }
    return error_set(&parser->error,
                     "the number of columns, %d, fits no table; keep the numbers apart, begin a "
                     "title with #, name the columns in a header, and do not use the comma both "
                     "as separator and as decimal mark",
                     cells->count - first);
}

static bool read_row(TableRow *row, const Header *header, const TableCells *cells, char separator,
                     Parser *parser) {
    /* Blanks cannot mark an empty cell, so with them every cell must be there, but for a
     * family that follows the numbers. */
    const int family = header->family.position;
    const bool family_ends =
        !header->family.inferred && family == header->layout->count && header->cells == family + 1;
    if (cells->count > header->cells ||
        (separator == ' ' && cells->count < header->cells - family_ends)) {
        return error_set(&parser->error, "%d values where %d are expected%s", cells->count,
                         header->cells, separator == ',' ? TABLE_COMMA_ADVICE : "");
    }
    row->line = parser->line;
    for (int column = 0; column < header->layout->count; column++) {
        const char *cell = cells->cell[header->position[column]];
        const char *name = header->layout->column[column].name;
        if (*cell == '\0') {
            return error_set(&parser->error, "the value of %s is missing", name);
        }
        NumberStyle style = table_cell_number(&row->value[column], cell);
        if (style == NUMBER_INVALID) {
            return error_set(&parser->error,
                             "%s is '%.40s', which is not a plain finite number (begin a line "
                             "with # to make it a comment)",
                             name, cell);
        }
        table_cell_spell(row->typed, sizeof row->typed, cell);
        if (parser->style_line[style] == 0) {
            parser->style_line[style] = parser->line;
        }
    }
    return !header->layout->has_family ||
           table_family_read(row, cells, header->family, &parser->error);
}

static bool check_decimal_marks(Parser *parser, char separator) {
    long point = parser->style_line[NUMBER_POINT];
    long comma = parser->style_line[NUMBER_COMMA];
    long ambiguous = parser->style_line[NUMBER_COMMA_AMBIGUOUS];
    if (point && (comma || ambiguous)) {
        parser->line = comma ? comma : ambiguous;
        return error_set(&parser->error,
                         "a number has a comma, but one on line %ld has a point; use one decimal "
                         "mark, and no thousands separator",
                         point);
    }
    if (ambiguous && !comma && separator != ';') {
        parser->line = ambiguous;
        return error_set(&parser->error, "the comma in a number may mark decimals or thousands; "
                                         "use a decimal point, and no thousands separator");
    }
    return true;
}

/* How well a separator suits a line: by the numbers that it sets apart, then by splitting it. */
static int count_understood(const TableCells *cells) {
    int score = cells->count > 1;
    for (int i = 0; i < cells->count && i < TABLE_MAX_CELLS; i++) {
        double value = 0;
        score += table_cell_number(&value, cells->cell[i]) != NUMBER_INVALID;
    }
    return score;
}

/* A column that holds a family in one row holds it in all, whatever the header calls it. */
static void infer_family_column(Header *header, const char *rows, char separator) {
    TableLine line;
    TableCells cells;
    while (header->family.position < 0 && table_line_next(&line, &rows)) {
        table_line_split(&cells, line.comment ? "" : line.text, separator);
        header->family = (FamilyColumn){table_family_find(&cells), .inferred = true};
    }
}

/* A row in a notation that is not understood still has the table's shape, and numbers in it. */
static bool may_be_row(const char *text, const TableLayout *layout, char separator) {
    TableCells cells;
    table_line_split(&cells, text, separator);
    int filled = 0;
    for (int i = 0; i < cells.count && i < TABLE_MAX_CELLS; i++) {
        filled += *cells.cell[i] != '\0';
    }
    /* Between blanks, three words are more often a title than a row with an unknown family. */
    const bool has_family =
        layout->has_family && (separator != ' ' || table_family_find(&cells) >= 0);
    const bool shaped = filled == layout->count || (has_family && filled == layout->count + 1);
    return shaped && table_text_holds_number(text);
}

/* Without a header nothing marks the end of a title, so none of its lines may pass for a row. */
static bool check_title(Parser *parser, const TableLayout *layout, char separator) {
    TableLine line;
    const char *text = parser->text;
    for (long number = 1; number < parser->first_line && table_line_next(&line, &text); number++) {
        if (!line.comment && may_be_row(line.text, layout, separator)) {
            parser->line = number;
            return error_set(&parser->error,
                             "'%.60s' has the shape of a row, but not plain numbers; if it is a "
                             "title, begin it with #",
                             line.text);
        }
    }
    return true;
}

static bool read_rows(NumberTable *table, Parser *parser, char separator) {
    Header header = parser->header;
    if (header.layout && header.layout->has_family) {
        infer_family_column(&header, parser->rows, separator);
    }
    TableLine line;
    TableCells cells;
    table->count = 0;
    parser->line = parser->first_line;
    for (const char *text = parser->rows; table_line_next(&line, &text); parser->line++) {
        if (line.blank || line.comment) {
            continue;
        }
        if (line.too_long) {
            return error_set(&parser->error, "longer than %d characters", TABLE_MAX_LINE);
        }
        if (table->count == TABLE_MAX_ROWS) {
            return error_set(&parser->error, "more than the limit of %d rows", TABLE_MAX_ROWS);
        }
        table_line_split(&cells, line.text, separator);
        if ((!header.layout && !infer_header(&header, &cells, parser)) ||
            !read_row(&table->rows[table->count], &header, &cells, separator, parser)) {
            parser->understood = count_understood(&cells);
            return false;
        }
        table->count++;
    }
    table->layout = header.layout;
    const bool inferred = header.layout && !parser->header.layout;
    if (inferred && !check_title(parser, header.layout, separator)) {
        return false;
    }
    return check_decimal_marks(parser, separator);
}

/* On failure, `parser` has the error of the separator that came furthest. */
static bool try_separators(NumberTable *table, Parser *parser) {
    const Parser fresh = *parser;
    size_t most_rows = 0;
    for (const char *separator = separators; *separator; separator++) {
        Parser attempt = fresh;
        if (read_rows(table, &attempt, *separator)) {
            return true;
        }
        if (separator == separators || table->count > most_rows ||
            (table->count == most_rows && attempt.understood > parser->understood)) {
            most_rows = table->count;
            *parser = attempt;
        }
    }
    return false;
}

PetscErrorCode number_table_parse(NumberTable *table, const char *text,
                                  const TableLayout *layouts) {
    Parser parser = {.layouts = layouts, .text = text};
    const bool valid = find_rows(&parser, text) && try_separators(table, &parser);
    CHECK_INPUT(valid || parser.line > 0, "%s: %s", table->path, parser.error.message);
    CHECK_INPUT(valid, "%s, line %ld: %s", table->path, parser.line, parser.error.message);
    if (parser.title_line > 0 && !parser.header.layout) {
        progress_note("far field: the text down to line %ld is taken as a title",
                      parser.title_line);
    }
    return 0;
}
