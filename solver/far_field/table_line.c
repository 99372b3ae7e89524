#include "solver/far_field/table_line.h"

#include "solver/far_field/far_field.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char digits[] = "0123456789";

/* The characters beyond ASCII that mean something in a table. */
static const struct {
    const char *character, *spelling;
} spellings[] = {
    {"\u03b8", "theta"}, {"\u03d1", "theta"}, {"\u0398", "theta"}, {"\u03c6", "phi"},
    {"\u03d5", "phi"},   {"\u03a6", "phi"},   {"\u2113", "l"},     {"\u2212", "-"},
    {"\u2013", "-"},     {"\u2011", "-"},     {"\u00a0", " "},     {"\u202f", " "},
    {"\u2009", " "},     {"\u3000", " "},     {"\u200b", ""},      {"\u200e", ""},
    {"\u201c", "\""},    {"\u201d", "\""},    {"\uff0c", ","},
};

/* Spells the character at `*text` in ASCII, '?' if it has no spelling, and moves past it. */
static const char *spell(char plain[2], const char **text) {
    unsigned char first = (unsigned char)**text;
    for (size_t i = 0; first > 0x7f && i < sizeof spellings / sizeof *spellings; i++) {
        size_t length = strlen(spellings[i].character);
        if (strncmp(*text, spellings[i].character, length) == 0) {
            *text += length;
            return spellings[i].spelling;
        }
    }
    plain[0] = first == '\t' || (first >= ' ' && first <= '~') ? **text : '?';
    plain[1] = '\0';
    do {
        ++*text;
    } while (((unsigned char)**text & 0xc0) == 0x80);
    return plain;
}

/* A spreadsheet's error value begins with '#', and must not vanish as a comment. */
static bool is_comment_mark(const char *text) {
    static const char *const errors[] = {"#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#DIV/0!"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++) {
        if (strncmp(text, errors[i], strlen(errors[i])) == 0) {
            return false;
        }
    }
    return *text == '#' || *text == '%' || *text == '!' || strncmp(text, "//", 2) == 0;
}

static void cut_trailing_comment(char *text) {
    bool quoted = false;
    for (char *at = text; *at; at++) {
        quoted ^= *at == '"';
        if (quoted || at == text || !is_comment_mark(at)) {
            continue;
        }
        bool percentage = *at == '%' && !isalpha((unsigned char)at[strspn(at, "% ")]);
        if (!percentage && (isblank((unsigned char)at[-1]) || (*at == '#' && at[1] == ' '))) {
            *at = '\0';
            return;
        }
    }
}

static void remove_marks(TableLine *line) {
    char *start = line->text + strspn(line->text, " \t\"");
    line->comment = is_comment_mark(start);
    size_t length = strlen(line->text);
    if (line->comment) {
        start += strspn(start, "#%!/");
    } else if (line->text[0] == '"' && strchr(line->text + 1, '"') == line->text + length - 1) {
        /* A spreadsheet that took the whole line for one cell has put it in quotes. */
        line->text[length - 1] = '\0';
    } else {
        start = line->text;
    }
    memmove(line->text, start, strlen(start) + 1);
    cut_trailing_comment(line->text);
}

bool table_line_next(TableLine *line, const char **cursor) {
    if (**cursor == '\0') {
        return false;
    }
    size_t length = 0;
    line->too_long = false;
    while (**cursor && **cursor != '\n') {
        char plain[2];
        for (const char *letter = spell(plain, cursor); *letter; letter++) {
            if (length < TABLE_MAX_LINE) {
                line->text[length++] = *letter;
            } else {
                line->too_long = true;
            }
        }
    }
    *cursor += **cursor == '\n';
    line->text[length] = '\0';
    remove_marks(line);
    line->blank = !line->too_long && line->text[strspn(line->text, " \t,;|\"")] == '\0';
    return true;
}

static char *trim(char *cell) {
    cell += strspn(cell, " \t\"'");
    size_t length = strlen(cell);
    while (length > 0 && strchr(" \t\"'", cell[length - 1])) {
        cell[--length] = '\0';
    }
    return cell;
}

void table_line_split(TableCells *cells, const char *text, char separator) {
    (void)snprintf(cells->storage, sizeof cells->storage, "%s", text);
    cells->count = 0;
    for (int i = 0; i < TABLE_MAX_CELLS; i++) {
        cells->cell[i] = "";
    }
    char *at = cells->storage;
    for (int index = 0; *at; index++) {
        at += separator == ' ' ? strspn(at, " \t") : 0;
        char *start = at;
        for (bool quoted = false; *at; at++) {
            quoted ^= *at == '"';
            if (!quoted && (*at == separator || (separator == ' ' && *at == '\t'))) {
                *at++ = '\0';
                break;
            }
        }
        const char *cell = trim(start);
        if (index < TABLE_MAX_CELLS) {
            cells->cell[index] = cell;
        }
        if (*cell) {
            cells->count = index + 1;
        }
    }
}

/* The exponent that ends a number: "" for none, NULL if `text` is something else. */
static const char *find_exponent(const char *text, bool after_point) {
    if (*text == '\0') {
        return text;
    }
    bool lettered = strchr("eEdDqQ", *text) != NULL;
    const char *exponent = text + lettered;
    bool has_sign = *exponent == '+' || *exponent == '-';
    size_t length = strspn(exponent + has_sign, digits);
    /* Fortran leaves the letter out of an exponent of three digits. */
    bool valid = lettered ? length > 0 : after_point && has_sign && length == 3;
    return valid && exponent[has_sign + length] == '\0' ? exponent : NULL;
}

/* A number, and its standard spelling. */
typedef struct {
    double value;
    char text[TABLE_MAX_LINE + 32];
} Number;

/* Both integers are exact as doubles, so their quotient is the double nearest to the fraction. */
static NumberStyle read_fraction(Number *number, const char *cell) {
    enum { MOST_DIGITS = 15 };
    const char *above = cell + (*cell == '+' || *cell == '-');
    const size_t above_length = strspn(above, digits);
    if (above_length == 0 || above_length > MOST_DIGITS || above[above_length] != '/') {
        return NUMBER_INVALID;
    }
    const char *below = above + above_length + 1;
    const size_t below_length = strspn(below, digits);
    if (below_length > MOST_DIGITS || below[below_length] != '\0' || strtod(below, NULL) == 0) {
        return NUMBER_INVALID;
    }
    number->value = strtod(cell, NULL) / strtod(below, NULL);
    (void)snprintf(number->text, sizeof number->text, "%s", cell);
    return NUMBER_WHOLE;
}

static NumberStyle read_plain_number(Number *number, const char *cell) {
    const char *whole = cell + (*cell == '+' || *cell == '-');
    size_t whole_length = strspn(whole, digits);
    char mark = whole[whole_length];
    bool marked = mark == '.' || mark == ',';
    const char *fraction = whole + whole_length + marked;
    size_t fraction_length = strspn(fraction, digits);
    const char *exponent = find_exponent(fraction + fraction_length, mark == '.');
    if (!exponent || whole_length + fraction_length == 0 ||
        (mark == ',' && (whole_length == 0 || fraction_length == 0))) {
        return NUMBER_INVALID;
    }
    const int length = snprintf(number->text, sizeof number->text, "%.*s%s%.*s",
                                (int)(whole + whole_length - cell), cell,
                                fraction_length > 0 ? "." : "", (int)fraction_length, fraction);
    if (*exponent) {
        (void)snprintf(number->text + length, sizeof number->text - (size_t)length, "e%ld",
                       strtol(exponent, NULL, 10));
    }
    number->value = strtod(number->text, NULL);
    if (!isfinite(number->value)) {
        return NUMBER_INVALID;
    }
    if (mark != ',') {
        return marked ? NUMBER_POINT : NUMBER_WHOLE;
    }
    bool grouped = whole_length <= 3 && *whole != '0' && fraction_length == 3 && !*exponent;
    return grouped ? NUMBER_COMMA_AMBIGUOUS : NUMBER_COMMA;
}

/* What follows the bracket of np.float64( or np.int32( and their like; NULL for any other cell. */
static const char *skip_numpy_type(const char *cell) {
    static const char *const types[] = {"np.float", "np.int", "np.uint"};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (strncmp(cell, types[i], strlen(types[i])) == 0) {
            const char *bits = cell + strlen(types[i]);
            const char *bracket = bits + strspn(bits, digits);
            return *bracket == '(' ? bracket + 1 : NULL;
        }
    }
    return NULL;
}

static NumberStyle read_number(Number *number, const char *cell) {
    if (strchr(cell, '/')) {
        return read_fraction(number, cell);
    }
    const char *inner = skip_numpy_type(cell);
    if (!inner) {
        return read_plain_number(number, cell);
    }
    const size_t length = strcspn(inner, ",)");
    char plain[TABLE_MAX_LINE + 1];
    (void)snprintf(plain, sizeof plain, "%.*s", (int)length, inner);
    return strcmp(inner + length, ")") == 0 ? read_plain_number(number, plain) : NUMBER_INVALID;
}

NumberStyle table_cell_number(double *value, const char *cell) {
    Number number;
    const NumberStyle style = read_number(&number, cell);
    if (style != NUMBER_INVALID) {
        *value = number.value;
    }
    return style;
}

void table_cell_spell(char *text, size_t size, const char *cell) {
    Number number;
    text[0] = '\0';
    if (read_number(&number, cell) != NUMBER_INVALID && strlen(number.text) < size) {
        memcpy(text, number.text, strlen(number.text) + 1);
    }
}

bool table_text_holds_number(const char *text) {
    for (const char *at = text; *(at += strcspn(at, digits)); at += strspn(at, digits)) {
        const char before = at > text ? at[-1] : ' ';
        const bool in_name = isalpha((unsigned char)before) || before == '_';
        const bool is_power = before == '^' || (at > text + 1 && at[-2] == '^');
        const bool is_reciprocal = strncmp(at, "1/", 2) == 0 && isalpha((unsigned char)at[2]);
        if (!in_name && !is_power && !is_reciprocal) {
            return true;
        }
    }
    return false;
}

int table_cell_family(const char *cell) {
    if (strcasecmp(cell, "poloidal") == 0) {
        return FAR_FIELD_POLOIDAL;
    }
    return strcasecmp(cell, "toroidal") == 0 ? FAR_FIELD_TOROIDAL : -1;
}
