#include "solver/cli/options.h"

#include "solver/terms/spelling.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, MAX_NAME = 64, HELP_WIDTH = 80, HELP_INDENT = 26 };

bool options_json;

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

static void gather(OptionSet *set, const Usage *usage, Invocation *invocation) {
    const Option shared[] = {
        {"skip-finished", .flag = &invocation->skip_finished,
         .help = "Do nothing if this same command and program made the output from these inputs."},
        {"quiet", 'q', .help = "Show no progress.", .flag = &invocation->quiet},
        {"help", 'h', .help = "Show this help.", .flag = &invocation->help},
        {"version", .help = "Show the version.", .flag = &invocation->version},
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

static int find_name(const OptionSet *set, const char *name) {
    for (int i = 0; i < set->count; i++) {
        if (strcmp(set->options[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}

/* `word` is --NAME, --NAME=VALUE or a dash and one letter. */
static int find_option(const OptionSet *set, const char *word, Error *error) {
    char name[MAX_NAME];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    error_set(error, "unknown option %.2s%s", word, name);
    for (int i = set->count - 1; i >= 0; i--) {
        const Option *option = &set->options[i];
        if (word[1] == '-' ? strcmp(name, option->name) == 0 : word[1] == option->letter) {
            return i;
        }
        if (*name && spelling_resembles(name, option->name)) {
            error_set(error, "unknown option --%s; did you mean --%s?", name, option->name);
        }
    }
    return -1;
}

static bool store_integer(const Option *option, const char *value, Error *error) {
    char *end = NULL;
    errno = 0;
    const long number = strtol(value, &end, 10);
    if (end == value || *end || errno || number < INT_MIN || number > INT_MAX) {
        return error_set(error, "--%s needs a whole number, not '%s'", option->name, value);
    }
    if (option->positive && number <= 0) {
        return error_set(error, "--%s must be from 1 up, not %s", option->name, value);
    }
    *option->integer = (int)number;
    return true;
}

static bool store_real(const Option *option, const char *value, Error *error) {
    char *end = NULL;
    const double number = strtod(value, &end);
    if (end == value || *end || !isfinite(number)) {
        return error_set(error, "--%s needs a number, not '%s'", option->name, value);
    }
    if (option->positive && number <= 0) {
        return error_set(error, "--%s must be positive, not %s", option->name, value);
    }
    *option->real = number;
    return true;
}

static bool store(const Option *option, const char *value, Error *error) {
    if (option->integer) {
        return store_integer(option, value, error);
    }
    if (option->real) {
        return store_real(option, value, error);
    }
    *option->text = value;
    return true;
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
    /* A value may begin with dashes, as "--mesh fine" does, but is never one of our options. */
    if (!next || (strncmp(next, "--", 2) == 0 && find_name(set, next + 2) >= 0)) {
        return error_set(error, "--%s needs a value", option->name);
    }
    return store(option, next, error) ? 2 : 0;
}

static bool is_option(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool check_complete(const OptionSet *set, const Usage *usage, const Invocation *invocation,
                           Error *error) {
    if (invocation->operand_count < usage->min_operands) {
        return error_set(error, "an argument is missing: leray-solve %s %s%s", usage->name,
                         usage->synopsis,
                         invocation->petsc_count ? " (put PETSc's options last)" : "");
    }
    if (invocation->operand_count > usage->max_operands) {
        return error_set(error, "unexpected argument '%s'",
                         invocation->operands[usage->max_operands]);
    }
    for (int i = 0; i < set->count; i++) {
        if (set->options[i].required && !set->given[i]) {
            return error_set(error, "--%s is required", set->options[i].name);
        }
    }
    return true;
}

/* The command line as a shell would take it. */
char *options_join_words(int count, char **words) {
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    for (int i = 0; stream && i < count; i++) {
        const char *word = i == 0 ? "leray-solve" : words[i];
        bool plain = *word != '\0';
        for (const char *letter = word; *letter; letter++) {
            plain &= isalnum((unsigned char)*letter) || strchr("%+,-./:=@_", *letter);
        }
        (void)fprintf(stream, "%s%s", i == 0 ? "" : " ", plain ? "" : "'");
        for (const char *letter = word; *letter; letter++) {
            (void)fprintf(stream, *letter == '\'' ? "%c\\''" : "%c", *letter);
        }
        (void)fputs(plain ? "" : "'", stream);
    }
    return stream && fclose(stream) == 0 ? line : NULL;
}

bool options_parse(Invocation *invocation, const Usage *usage, int count, char **words,
                   Error *error) {
    static char **lists; /* PETSc points into it until the process ends */
    lists = calloc(3 * (size_t)count + 1, sizeof(char *));
    *invocation = (Invocation){.operands = lists, .command_line = options_join_words(count, words)};
    if (!lists || !invocation->command_line) {
        return error_set(error, "out of memory");
    }
    lists[count] = words[0];
    invocation->petsc = lists + count + 1;
    invocation->words = memcpy(lists + 2 * (size_t)count, words, (size_t)count * sizeof(char *));
    invocation->words[0] = "/proc/self/exe";
    OptionSet set;
    gather(&set, usage, invocation);
    bool options_ended = false;
    for (int i = 2, used = 1; i < count; i += used) {
        char *word = words[i];
        char *next = i + 1 < count ? words[i + 1] : NULL;
        used = 1;
        if (options_ended || !is_option(word)) {
            invocation->operands[invocation->operand_count++] = word;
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
            invocation->petsc[invocation->petsc_count++] = word;
            if (next && !is_option(next)) {
                invocation->petsc[invocation->petsc_count++] = next;
                used = 2;
            }
        }
    }
    return invocation->help || invocation->version ||
           check_complete(&set, usage, invocation, error);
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
    Invocation unused;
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
