#include "solver/cli/options.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, MAX_NAME = 64, HELP_WIDTH = 80, HELP_INDENT = 26 };

/* The command's own options, then those that every command has. */
typedef struct {
    Option options[MAX_OPTIONS];
    bool given[MAX_OPTIONS];
    int count;
} OptionSet;

static const Option *find_in_table(const Usage *usage, const char *name) {
    const Option *option = usage->options;
    while (option->name && strcmp(option->name, name) != 0) {
        option++;
    }
    return option;
}

static void gather(OptionSet *set, const Usage *usage, Arguments *arguments) {
    const Option shared[] = {
        {"skip-finished", .flag = &arguments->skip_finished,
         .help = "Do nothing if this same command and program made the output from these inputs."},
        {"quiet", 'q', .help = "Show no progress.", .flag = &arguments->quiet},
        {"help", 'h', .help = "Show this help.", .flag = &arguments->help},
        {"version", .help = "Show the version.", .flag = &arguments->version},
    };
    const int shared_count = sizeof shared / sizeof *shared;
    const Option *output = find_in_table(usage, "output");
    *set = (OptionSet){0};
    for (const Option *option = usage->options;
         option->name && set->count < MAX_OPTIONS - shared_count; option++) {
        set->options[set->count++] = *option;
    }
    for (int i = output->required && output->file == FILE_OUTPUT ? 0 : 1; i < shared_count; i++) {
        set->options[set->count++] = shared[i];
    }
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

bool options_resemble(const char *typed, const char *name) {
    size_t length = strlen(name);
    if (length >= MAX_NAME) {
        return false;
    }
    if (strlen(typed) >= 3 && strncmp(typed, name, strlen(typed)) == 0) {
        return true;
    }
    size_t distance[MAX_NAME]; /* one row of Levenshtein's table */
    for (size_t j = 0; j <= length; j++) {
        distance[j] = j;
    }
    for (size_t i = 0; typed[i]; i++) {
        size_t diagonal = distance[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)typed[i]) != name[j - 1]);
            diagonal = distance[j];
            distance[j] = smaller(replaced, smaller(distance[j], distance[j - 1]) + 1);
        }
    }
    return distance[length] <= 2;
}

static int find_name(const OptionSet *set, const char *name) {
    for (int i = 0; i < set->count; i++) {
        if (strcmp(set->options[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}

static int find_option(const OptionSet *set, const char *word, Error *error) {
    if (word[1] != '-') {
        for (int i = 0; i < set->count; i++) {
            if (set->options[i].letter == word[1] && word[2] == '\0') {
                return i;
            }
        }
        error_set(error, "unknown option %s", word);
        return -1;
    }
    char name[MAX_NAME];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    int index = find_name(set, name);
    if (index < 0) {
        error_set(error, "unknown option --%s", name);
        for (int i = set->count - 1; i >= 0; i--) {
            if (options_resemble(name, set->options[i].name)) {
                error_set(error, "unknown option --%s; did you mean --%s?", name,
                          set->options[i].name);
            }
        }
    }
    return index;
}

static bool store(const Option *option, const char *value, Error *error) {
    char *end = NULL;
    errno = 0;
    if (option->integer) {
        long number = strtol(value, &end, 10);
        if (end == value || *end || errno || number < INT_MIN || number > INT_MAX) {
            return error_set(error, "--%s needs a whole number, not '%s'", option->name, value);
        }
        *option->integer = (int)number;
    } else if (option->real) {
        double number = strtod(value, &end);
        if (end == value || *end || !isfinite(number)) {
            return error_set(error, "--%s needs a number, not '%s'", option->name, value);
        }
        *option->real = number;
    } else {
        *option->text = value;
    }
    return true;
}

/* A value may begin with dashes, as "--mesh fine" does, but is never one of our own options. */
static bool names_option(const OptionSet *set, const char *word) {
    return strncmp(word, "--", 2) == 0 && find_name(set, word + 2) >= 0;
}

/* Reads one option, and its value from `next` if it needs that. Returns the words used, or 0. */
static int parse_option(OptionSet *set, const char *word, const char *next, Error *error) {
    int index = find_option(set, word, error);
    if (index < 0) {
        return 0;
    }
    const Option *option = &set->options[index];
    const char *equals = strchr(word, '=');
    set->given[index] = true;
    if (option->flag) {
        *option->flag = true;
        return equals ? error_set(error, "--%s takes no value", option->name) : 1;
    }
    if (equals) {
        return store(option, equals + 1, error) ? 1 : 0;
    }
    if (!next || names_option(set, next)) {
        return error_set(error, "--%s needs a value", option->name);
    }
    return store(option, next, error) ? 2 : 0;
}

static bool is_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool check_complete(const OptionSet *set, const Usage *usage, const Arguments *arguments,
                           Error *error) {
    if (arguments->operand_count < usage->min_operands) {
        return error_set(error, "an argument is missing: leray-solve %s %s%s", usage->name,
                         usage->synopsis,
                         arguments->petsc_count ? " (put PETSc's options last)" : "");
    }
    if (arguments->operand_count > usage->max_operands) {
        return error_set(error, "unexpected argument '%s'",
                         arguments->operands[usage->max_operands]);
    }
    for (int i = 0; i < set->count; i++) {
        if (set->options[i].required && !set->given[i]) {
            return error_set(error, "--%s is required", set->options[i].name);
        }
    }
    return true;
}

static void print_quoted(FILE *stream, const char *word) {
    bool plain = *word != '\0';
    for (const char *letter = word; *letter; letter++) {
        plain = plain && (isalnum((unsigned char)*letter) || strchr("%+,-./:=@_", *letter));
    }
    (void)fputs(plain ? " " : " '", stream);
    for (const char *letter = word; *letter; letter++) {
        (void)fprintf(stream, *letter == '\'' ? "%c\\''" : "%c", *letter);
    }
    (void)fputs(plain ? "" : "'", stream);
}

/* The command line as a shell would take it, in memory that the caller frees. */
static char *join_words(int argc, char **argv) {
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    if (stream) {
        (void)fputs("leray-solve", stream);
        for (int i = 1; i < argc; i++) {
            print_quoted(stream, argv[i]);
        }
        (void)fclose(stream);
    }
    return line;
}

bool options_parse(Arguments *arguments, const Usage *usage, int count, char **words,
                   Error *error) {
    char **lists = calloc(3 * (size_t)count + 1, sizeof(char *));
    *arguments = (Arguments){.operands = lists, .command_line = join_words(count, words)};
    if (!lists || !arguments->command_line) {
        return error_set(error, "out of memory");
    }
    lists[count] = words[0];
    arguments->petsc = lists + count + 1;
    arguments->words = memcpy(lists + 2 * (size_t)count, words, (size_t)count * sizeof(char *));
    arguments->words[0] = "/proc/self/exe";
    OptionSet set;
    gather(&set, usage, arguments);
    bool options_ended = false;
    for (int i = 2, used = 1; i < count; i += used) {
        char *word = words[i];
        char *next = i + 1 < count ? words[i + 1] : NULL;
        used = 1;
        if (options_ended || !is_option(word)) {
            arguments->operands[arguments->operand_count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (word[1] == '-' || word[2] == '\0') {
            used = parse_option(&set, word, next, error);
            if (used == 0) {
                return false;
            }
        } else if (find_name(&set, word + 1) >= 0 && strcmp(word, "-help") != 0) {
            return error_set(error, "unknown option %s; did you mean -%s?", word, word);
        } else {
            arguments->petsc[arguments->petsc_count++] = word;
            if (next && !is_option(next)) {
                arguments->petsc[arguments->petsc_count++] = next;
                used = 2;
            }
        }
    }
    return arguments->help || arguments->version || check_complete(&set, usage, arguments, error);
}

void arguments_destroy(Arguments *arguments) {
    free(arguments->operands);
    free(arguments->command_line);
    *arguments = (Arguments){0};
}

bool options_flag(const Usage *usage, const char *name) {
    const Option *option = find_in_table(usage, name);
    return option->flag && *option->flag;
}

const char *options_text(const Usage *usage, const char *name) {
    const Option *option = find_in_table(usage, name);
    return option->text ? *option->text : NULL;
}

/* Continues a line that has reached `column`. A newline in the text is kept. */
static void print_wrapped(FILE *stream, const char *text, int column, int indent) {
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > HELP_WIDTH) {
            (void)fputc('\n', stream);
            column = 0;
        }
        int gap = column <= indent ? indent - column : 1;
        column += fprintf(stream, "%*s%.*s", gap, "", length, text);
        text += length;
        if (*text == '\n' && text[1]) {
            (void)fputc('\n', stream);
            column = 0;
        }
        text += *text != '\0';
    }
    (void)fputc('\n', stream);
}

static void print_option(FILE *stream, const Option *option) {
    int column = option->letter ? fprintf(stream, "  -%c, --%s", option->letter, option->name)
                                : fprintf(stream, "      --%s", option->name);
    if (!option->flag) {
        column += fprintf(stream, " %s", option->placeholder ? option->placeholder : "VALUE");
    }
    if (column > HELP_INDENT - 2) {
        (void)fputc('\n', stream);
        column = 0;
    }
    print_wrapped(stream, option->help ? option->help : "", column, HELP_INDENT);
}

void options_print_help(FILE *stream, const Usage *usage) {
    Arguments unused;
    OptionSet set;
    gather(&set, usage, &unused);
    (void)fprintf(stream, "Usage: leray-solve %s %s\n\n", usage->name, usage->synopsis);
    print_wrapped(stream, usage->description ? usage->description : usage->summary, 0, 0);
    (void)fputs("\nOptions:\n", stream);
    for (int i = 0; i < set.count; i++) {
        print_option(stream, &set.options[i]);
    }
    (void)fputs("\nExamples:\n", stream);
    for (const char *line = usage->examples; line && *line;) {
        int length = (int)strcspn(line, "\n");
        (void)fprintf(stream, "  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}
