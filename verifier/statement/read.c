/* The reader of statements. It is trusted, so it guesses nothing. */
#include "common/escape.h"
#include "verifier/statement/number.h"
#include "verifier/statement/statement.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES = 1 << 20, LONGEST_LINE = 2000, MOST_LINES = 2000, MOST_WORDS = 6 };

/* A letter of `fields` is an integer (i), a family (f), a kind of bifurcation (b) or a number (x).
 */
static const struct {
    const char *keyword, *fields, *usage;
} forms[LINE_KINDS] = {
    [LINE_COEFFICIENT] = {"coefficient", "ifx", "DEGREE poloidal|toroidal VALUE"},
    [LINE_EIGENVALUE] = {"eigenvalue", "ixx", "WAVENUMBER LOW HIGH"},
    [LINE_SOLUTIONS] = {"solutions", "i", "NUMBER"},
    [LINE_STABLE] = {"stable", "", "and nothing else"},
    [LINE_STABLE_SOLUTIONS] = {"stable_solutions", "i", "NUMBER"},
    [LINE_UNSTABLE_DIMENSION] = {"unstable_dimension", "i", "NUMBER"},
    [LINE_FACTOR] = {"factor", "xx", "LOW HIGH"},
    [LINE_BIFURCATION] = {"bifurcation", "bixx", "pitchfork|circle|rotating WAVENUMBER LOW HIGH"}};

static const char *const families[] = {"poloidal", "toroidal", NULL};
static const char *const bifurcations[] = {"pitchfork", "circle", "rotating", NULL};

static bool choose(const char **chosen, const char *const *choices, const char *word) {
    for (; *choices != NULL; choices++) {
        if (strcmp(*choices, word) == 0) {
            *chosen = *choices;
            return true;
        }
    }
    return false;
}

static bool refuse_word(Error *error, const char *word, const char *complaint) {
    char shown[128];
    return error_set(error, "'%s' is %s", escape_text(shown, sizeof shown, word), complaint);
}

static bool parse_field(Line *line, int *values, char field, const char *word, Error *error) {
    switch (field) {
    case 'i':
        return number_parse_integer(&line->integer, word) ||
               refuse_word(error, word, "no integer from 0 to 999999");
    case 'f':
        return choose(&line->word, families, word) ||
               refuse_word(error, word, "neither poloidal nor toroidal");
    case 'b':
        return choose(&line->word, bifurcations, word) ||
               refuse_word(error, word, "none of pitchfork, circle and rotating");
    default:
        return number_parse_exact(line->value[(*values)++], word) ||
               refuse_word(error, word, "no decimal or fraction, such as -0.25, 1e-3 or -130/3");
    }
}

static bool parse_words(Line *line, char *const *words, size_t count, Error *error) {
    while (line->kind < LINE_KINDS && strcmp(forms[line->kind].keyword, words[0]) != 0) {
        line->kind++;
    }
    if (line->kind == LINE_KINDS) {
        return refuse_word(error, words[0], "no kind of line that a statement may have");
    }
    const char *fields = forms[line->kind].fields;
    if (count != 1 + strlen(fields)) {
        return error_set(error, "it must read: %s %s", words[0], forms[line->kind].usage);
    }
    int values = 0;
    for (size_t i = 1; i < count; i++) {
        if (!parse_field(line, &values, fields[i - 1], words[i], error)) {
            return false;
        }
    }
    if (values == 2 && mpq_cmp(line->value[0], line->value[1]) > 0) {
        return error_set(error, "the range is empty: its lower end must come first");
    }
    if (line->kind == LINE_COEFFICIENT &&
        (line->integer < 1 || line->integer > FAR_FIELD_MAX_DEGREE)) {
        return error_set(error, "the degree must be from 1 to %d", FAR_FIELD_MAX_DEGREE);
    }
    return true;
}

static bool check_new(const Statement *statement, const Line *line, Error *error) {
    for (const Line *old = statement->line; old < line; old++) {
        bool same_term = line->kind == LINE_COEFFICIENT && old->integer == line->integer &&
                         old->word == line->word;
        if (old->kind == line->kind && (same_term || line->kind == LINE_FACTOR)) {
            return error_set(error, "line %d gives this already", old->number);
        }
    }
    return true;
}

/* An editor may break a line at a control character, or turn it round, and so show a comment as a
 * claim. Beside those of ASCII, these are U+0080-009F, U+2028-202E and U+2066-2069 in UTF-8. */
static bool has_control(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        unsigned char next[3] = {0};
        memcpy(next, text + i, length - i < 3 ? length - i : 3);
        bool of_ascii = (next[0] < ' ' && next[0] != '\t') || next[0] == 0x7f;
        bool of_latin = next[0] == 0xc2 && next[1] >= 0x80 && next[1] <= 0x9f;
        bool breaks = next[0] == 0xe2 && next[1] == 0x80 && next[2] >= 0xa8 && next[2] <= 0xae;
        bool isolates = next[0] == 0xe2 && next[1] == 0x81 && next[2] >= 0xa6 && next[2] <= 0xa9;
        if (of_ascii || of_latin || breaks || isolates) {
            return true;
        }
    }
    return false;
}

static bool parse_line(Statement *statement, const char *text, size_t length, int number,
                       Error *error) {
    length -= length > 0 && text[length - 1] == '\r';
    if (length > LONGEST_LINE) {
        return error_set(error, "it is longer than %d bytes", LONGEST_LINE);
    }
    if (has_control(text, length)) {
        return error_set(error, "it holds a control character; save the file as plain UTF-8 text");
    }
    char copy[LONGEST_LINE + 1] = "";
    memcpy(copy, text, length);
    copy[strcspn(copy, "#")] = '\0';
    char *words[MOST_WORDS];
    char *rest = NULL;
    size_t count = 0;
    for (char *word = strtok_r(copy, " \t", &rest); word != NULL && count < MOST_WORDS;
         word = strtok_r(NULL, " \t", &rest)) {
        words[count++] = word;
    }
    if (count == 0) {
        return true;
    }
    if (statement->count == MOST_LINES) {
        return error_set(error, "a statement may have at most %d lines", MOST_LINES);
    }
    Line *line = &statement->line[statement->count++];
    line->number = number;
    mpq_inits(line->value[0], line->value[1], NULL);
    return parse_words(line, words, count, error) && check_new(statement, line, error);
}

bool statement_parse(Statement *statement, const char *text, size_t size, Error *error) {
    *statement = (Statement){0, runtime_allocate(MOST_LINES, sizeof(Line))};
    size_t at = size >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; /* a byte-order mark */
    for (int number = 1; at < size; number++) {
        const char *end = memchr(text + at, '\n', size - at);
        size_t length = end != NULL ? (size_t)(end - text) - at : size - at;
        Error cause;
        if (!parse_line(statement, text + at, length, number, &cause)) {
            return error_set(error, "line %d: %s", number, cause.message);
        }
        at += length + 1;
    }
    for (int i = 0; i < statement->count; i++) {
        if (statement->line[i].kind == LINE_COEFFICIENT) {
            return true;
        }
    }
    return error_set(error, "there is no `coefficient` line, so it names no far field");
}

static bool read_stream(Statement *statement, FILE *stream, Error *error) {
    char *text = runtime_allocate(MOST_BYTES + 1, 1);
    size_t size = fread(text, 1, MOST_BYTES + 1, stream);
    bool valid = false;
    if (ferror(stream)) {
        error_set(error, "cannot read: %s", strerror(errno));
    } else if (size > MOST_BYTES) {
        error_set(error, "it is larger than %d bytes", MOST_BYTES);
    } else {
        valid = statement_parse(statement, text, size, error);
    }
    free(text);
    return valid;
}

bool statement_read(Statement *statement, const char *path, Error *error) {
    *statement = (Statement){0};
    Error cause;
    FILE *stream = fopen(path, "rb");
    bool valid = stream != NULL ? read_stream(statement, stream, &cause)
                                : error_set(&cause, "cannot open: %s", strerror(errno));
    if (stream != NULL) {
        (void)fclose(stream);
    }
    char name[512];
    return valid || error_set(error, "%s: %s", escape_text(name, sizeof name, path), cause.message);
}

void statement_destroy(Statement *statement) {
    for (int i = 0; i < statement->count; i++) {
        mpq_clears(statement->line[i].value[0], statement->line[i].value[1], NULL);
    }
    free(statement->line);
    *statement = (Statement){0};
}
